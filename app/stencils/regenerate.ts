// Writes generated/: the TypeScript kernels of the built-in schemes and equations.

import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { longestStep } from "../../generator/analysis/stability.ts";
import { emitStandalone } from "../../generator/emit/standalone/index.ts";
import { printIndex, printKernelSet, printTable } from "../../generator/emit/typescript.ts";
import { BUILT_IN_LAWS, equationKernels } from "../../generator/kernel/equations/kernels.ts";
import type { KernelSet } from "../../generator/kernel/kernel.ts";
import { schemeKernels } from "../../generator/kernel/scheme/kernels.ts";
import { tableaux } from "../../generator/kernel/tableau.ts";
import { pascalCase } from "../../runtime/convention.ts";
import { WEIGHT_CHOICES } from "../../runtime/setup.ts";
import { packagePath } from "../system/package-root.ts";
import { fingerprint } from "./fingerprint.ts";
import { builtInFormula } from "./formula.ts";
import { loadStencil } from "./load.ts";
import { formulasOf, suitsAll } from "./weighting.ts";

const PAPER_STENCILS = ["hweno-u-1d", "hweno-u-2d"];
const COMPARISON_STENCILS = ["hweno-m-1d", "hweno-m-2d", "weno-zq-1d", "weno-zq-2d", "weno-js-1d"];

const SCHEME_NOTE = [
  "Each kernel treats one scalar field at a repeat. Modes are the sums of coefficients whose squares make up β;",
  "u_m1 is the average one cell to the left. docs/architecture.md has the calling convention.",
];
const EQUATION_NOTE = ["The solver's kernels for one equation. docs/architecture.md has the calling convention."];

function schemeSet(name: string): KernelSet {
  const stencil = loadStencil(name);
  const formulas = WEIGHT_CHOICES.map(builtInFormula).filter((formula) => suitsAll(formula, stencil));
  const all = [formulasOf(stencil), ...formulas.map((formula) => formulasOf(stencil, formula))];
  const set = schemeKernels(stencil, new Map(all.map((weighting) => [weighting.name, weighting])));
  const facts = { fingerprint: fingerprint(stencil), ...set.facts };
  return { ...set, facts };
}

/** File name -> content. */
function generatedFiles(): Map<string, string> {
  const files = new Map<string, string>();
  const exports = new Map<string, string[]>();
  const add = (set: KernelSet, heading: string[]): void => {
    const exported = set.name[0] + pascalCase(set.name).slice(1);
    files.set(`${set.name}.ts`, printKernelSet(set, exported, heading));
    exports.set(`${set.name}.ts`, [exported]);
  };
  for (const name of [...PAPER_STENCILS, ...COMPARISON_STENCILS]) {
    add(schemeSet(name), [`The solver's kernels for examples/stencils/${name}.json.`, ...SCHEME_NOTE]);
  }
  for (const law of Object.keys(BUILT_IN_LAWS) as (keyof typeof BUILT_IN_LAWS)[]) {
    for (const dimension of [1, 2] as const) add(equationKernels({ law, dimension }), EQUATION_NOTE);
  }
  for (const name of PAPER_STENCILS) {
    const stencil = loadStencil(name);
    files.set(`${name}.standalone.ts`, emitStandalone(stencil, formulasOf(stencil), { lang: "ts" }).source);
    exports.set(`${name}.standalone.ts`, []);
  }
  files.set("integrators.ts", printTable("integrators", tableaux(), ["The stages of each Runge-Kutta method."]));
  const limits = Object.fromEntries(
    [...PAPER_STENCILS, "hweno-u-3d"].map((name) => [name, longestStep(loadStencil(name))]),
  );
  files.set(
    "limits.ts",
    printTable("cflLimits", limits, [
      "The CFL limits of HWENO-U with SSP-RK3, and the transverse shares that they hold for.",
    ]),
  );
  return files.set("index.ts", printIndex(exports, ["`hweno/kernels`"]));
}

/** Gives the files that differed from what the generator prints. Unless `check`, it mends them. */
export async function regenerate({ check }: { check: boolean }, folder = packagePath("generated")): Promise<string[]> {
  const files = generatedFiles();
  const stale = [...new Set([...files.keys(), ...readdirSync(folder)])].filter((name) => {
    const path = join(folder, name);
    // Editors and file managers leave files of their own; only a leftover module is ours to remove.
    if (!files.has(name)) return name.endsWith(".ts") && readFileSync(path, "utf8").includes("`hweno generate`");
    return !existsSync(path) || readFileSync(path, "utf8") !== files.get(name);
  });
  for (const name of check ? [] : stale) {
    const content = files.get(name);
    if (content === undefined) rmSync(join(folder, name));
    else writeFileSync(join(folder, name), content);
  }
  return stale.map((name) => join("generated", name));
}
