// Gets a run's kernels ready: compiled for `native`; for `ts` the committed ones, or else freshly printed ones.

import { existsSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { printScript } from "../../generator/emit/script.ts";
import { printVectorC, VECTOR_FLAGS } from "../../generator/emit/vector-c.ts";
import { equationKernels } from "../../generator/kernel/equations/kernels.ts";
import type { EquationSpec } from "../../generator/kernel/equations/spec.ts";
import type { KernelSet } from "../../generator/kernel/kernel.ts";
import { schemeKernels } from "../../generator/kernel/scheme/kernels.ts";
import { hasMoments } from "../../generator/stencil/evolved.ts";
import type { Kernels } from "../../runtime/kernels.ts";
import { link } from "../../runtime/link.ts";
import { planRun } from "../../runtime/plan.ts";
import { fingerprint } from "../stencils/fingerprint.ts";
import { OWN } from "../stencils/formula.ts";
import { packagePath } from "../system/package-root.ts";
import { findCompiler, openLibrary } from "./compiler.ts";
import { importSet, type KernelSource } from "./load.ts";
import { type KernelRequest, weightsChoice } from "./request.ts";

type Wanted = Pick<KernelRequest, "stencil" | "weighting" | "equation">;

const needsMorePoints = ({ stencil, equation }: Wanted): boolean =>
  equation.source !== undefined && !hasMoments(stencil);

/** Building a 2D scheme takes longer than a small run, and a study makes many runs with few schemes. */
const built = new Map<string, KernelSet>();

function once(key: string, build: () => KernelSet): KernelSet {
  const set = built.get(key) ?? build();
  built.delete(key);
  built.set(key, set);
  if (built.size > 16) built.delete(built.keys().next().value as string);
  return set;
}

function schemeSet(wanted: Wanted): KernelSet {
  const inside = needsMorePoints(wanted);
  const { stencil, weighting } = wanted;
  const key = JSON.stringify([
    fingerprint(stencil),
    [...weighting.formulas.values()].map(({ document }) => document),
    inside,
  ]);
  return once(key, () => schemeKernels(stencil, new Map([[weightsChoice(weighting), weighting]]), inside));
}

const builtInName = ({ law, dimension, ...additions }: EquationSpec): string | undefined =>
  typeof law === "string" && Object.keys(additions).length === 0 ? `${law}-${dimension}d` : undefined;

export function kernelSets(wanted: Wanted): [KernelSet, KernelSet] {
  const name = builtInName(wanted.equation);
  const build = (): KernelSet => equationKernels(wanted.equation);
  return [schemeSet(wanted), name ? once(name, build) : build()];
}

/** The sets as the runtime links them, without their functions. */
export function describeSets(sets: readonly KernelSet[]): Kernels {
  const [scheme, equation] = sets.map(({ name, facts, kernels }) => {
    const entries = kernels.map((kernel) => [
      kernel.name,
      { operands: kernel.operands.map((operand) => operand.name) },
    ]);
    return { name, ...facts, kernels: Object.fromEntries(entries) };
  });
  return { scheme, equation } as Kernels;
}

/** The compiled kernels, or why this process cannot have them. */
export async function prepareNative(request: KernelRequest): Promise<KernelSource | string> {
  const compiler = await findCompiler("CC", ["cc", "gcc", "clang"]).catch((error: Error) => error);
  if (compiler instanceof Error) return compiler.message;
  if (!compiler) return process.env.CC ? `the C compiler ${process.env.CC} does not run` : "no C compiler was found";
  const { setup, method, group } = request;
  const sets = kernelSets(request);
  const kernels = describeSets(sets);
  const { variants } = link(kernels, planRun(kernels, setup, method, 1, group.rank, group.size), 0);
  const host = process.arch === "x64" ? "-march=native" : "-mcpu=native";
  try {
    const { path } = await openLibrary(printVectorC(sets, variants), compiler, [...VECTOR_FLAGS, host]);
    return { backend: "native", library: path, kernels };
  } catch (error) {
    return (error as Error).message;
  }
}

/** The built module of a file in generated/. */
function committed(name: string): string | undefined {
  const path = packagePath("dist/generated", `${name}.js`);
  return /^[a-z0-9-]+-[12]d$/.test(name) && existsSync(path) ? pathToFileURL(path).href : undefined;
}

const printed = (set: KernelSet): string =>
  `data:text/javascript;base64,${Buffer.from(printScript(set)).toString("base64")}`;

export async function prepareScript(wanted: Wanted): Promise<KernelSource> {
  const { stencil, weighting, equation } = wanted;
  const scheme = needsMorePoints(wanted) || weightsChoice(weighting) === OWN ? undefined : committed(stencil.name);
  const current = scheme && (await importSet<{ fingerprint?: string }>(scheme)).fingerprint === fingerprint(stencil);
  const builtIn = builtInName(equation);
  return {
    backend: "ts",
    scheme: current ? scheme : printed(schemeSet(wanted)),
    equation: (builtIn && committed(builtIn)) || printed(equationKernels(equation)),
  };
}
