// Settles the nonlinear weights of each of a stencil's blends.

import { isDeepStrictEqual } from "node:util";
import { InputError, type KeyPath } from "../../generator/input/errors.ts";
import { tryWeights } from "../../generator/kernel/scheme/trial.ts";
import type { Formula, Weighting } from "../../generator/kernel/scheme/weights.ts";
import { blendsOf, isCentral } from "../../generator/stencil/blends.ts";
import type { BlendDocument, StencilDocument } from "../../generator/stencil/document.ts";
import type { Coordinates } from "../../generator/stencil/quadrature.ts";
import type { Blend, Stencil } from "../../generator/stencil/types.ts";
import { checkDocument } from "../files/check.ts";
import { documentOf } from "../files/document.ts";
import { builtinNames, builtinPath } from "../files/locate.ts";
import { type Settings, settingsSchema, shareOut } from "../files/settings.ts";
import { builtInFormula, formulaAt, loadFormula, type WeightsSource, withSettings } from "./formula.ts";
import { originOf } from "./origin.ts";

export interface WeightsOptions {
  /** The nonlinear weights: a built-in name, a path, or a weights file's content. By default, the stencil's. */
  readonly weights?: WeightsSource;
  /** Values for the weights' parameters. */
  readonly set?: Settings;
}

/** A formula was meant for another kind of blend. */
export class UnsuitedWeights extends InputError {}

const suits = ({ document }: Formula, blend: Blend): boolean =>
  document.for === undefined || (document.for === "central") === isCentral(blend);

export const suitsAll = (formula: Formula, stencil: Stencil): boolean =>
  blendsOf(stencil).every(({ blend }) => suits(formula, blend));

/** `chosen` replaces every blend's formula. Otherwise a blend that names none has that of the blend around it. */
export function formulasOf(stencil: Stencil, chosen?: Formula): Weighting {
  const { document } = originOf(stencil);
  const formulas = new Map<Blend, Formula>();
  const blends = blendsOf(stencil);
  const isWithin = (keys: KeyPath, outer: KeyPath): boolean =>
    keys.length > outer.length && outer.every((key, k) => key === keys[k]);
  for (const { blend, keys } of blends) {
    const outer = blends.findLast((other) => isWithin(keys, other.keys));
    const formula =
      chosen ??
      (blend.weights === undefined ? undefined : formulaAt(document, [...keys, "weights"], blend.weights)) ??
      (outer && formulas.get(outer.blend)) ??
      builtInFormula(isCentral(blend) ? "scale-invariant" : "original");
    formulas.set(blend, formula);
  }
  return { name: formulas.get(stencil)?.document.name as string, formulas };
}

function parametersOf({ formulas }: Weighting): string[] {
  return [...new Set([...formulas.values()].flatMap(({ document }) => Object.keys(document.parameters ?? {})))];
}

export const isBuiltIn = ({ formulas }: Weighting): boolean => [...formulas.values()].every(({ builtIn }) => builtIn);

export const isShippedStencil = (stencil: Stencil): boolean =>
  originOf(stencil).document.path === builtinPath("stencils", stencil.name);

/** A built-in stencil with its own weights. None of these earns a warning, and the search for one is slow. */
export function isAsShipped(stencil: Stencil, { formulas }: Weighting): boolean {
  if (!isShippedStencil(stencil)) return false;
  return [...formulasOf(stencil).formulas].every(([blend, { document }]) =>
    isDeepStrictEqual(document, formulas.get(blend)?.document),
  );
}

/**
 * The weighting with its share of the settings, once it is found to work on the stencil at these points. Also gives the
 * settings that are a problem's, if there is one with these parameters.
 */
export function settle(
  problem: readonly string[] | undefined,
  stencil: Stencil,
  chosen: Formula | undefined,
  settings: Settings,
  points?: readonly Coordinates[],
): { weighting: Weighting; ofProblem: Settings } {
  const given = formulasOf(stencil, chosen);
  const shares = shareOut<string>(settings, { ...(problem && { problem }), weights: parametersOf(given) });
  for (const [blend, formula] of given.formulas) {
    if (suits(formula, blend)) continue;
    const others = builtinNames("weights").filter((name) => suitsAll(builtInFormula(name), stencil));
    const { name, for: kind } = formula.document;
    throw new UnsuitedWeights(
      `${name} weights do not apply to ${stencil.name}, being for a ${kind} blend: use ${others.join(", ")}`,
    );
  }
  const formulas = new Map(
    [...given.formulas].map(([blend, formula]) => [blend, withSettings(formula, shares.weights)]),
  );
  const weighting = { ...given, formulas };
  // The built-in formulas are positive on any data.
  if (!isBuiltIn(weighting)) tryWeights(stencil, weighting, points);
  return { weighting, ofProblem: shares.problem ?? {} };
}

/** The same, from a caller's options. */
export function weightingBeside(
  problem: readonly string[] | undefined,
  stencil: Stencil,
  options: WeightsOptions = {},
  points?: readonly Coordinates[],
): ReturnType<typeof settle> {
  const chosen = options.weights === undefined ? undefined : loadFormula(options.weights);
  return settle(problem, stencil, chosen, checkDocument(settingsSchema, documentOf(options.set ?? {}, "set")), points);
}

export const weightingFor = (stencil: Stencil, options?: WeightsOptions, points?: readonly Coordinates[]): Weighting =>
  weightingBeside(undefined, stencil, options, points).weighting;

/** The stencil's document with each blend's formula spelt out, so that it needs no other file. */
export function selfContained(stencil: Stencil, { formulas }: Weighting): StencilDocument {
  const { $schema: _, description: __, ...contents } = structuredClone(originOf(stencil).contents);
  for (const { blend, keys } of blendsOf(stencil)) {
    const part = keys.reduce<object>((outer, key) => Reflect.get(outer, key), contents) as BlendDocument;
    Object.assign(part, { weights: formulas.get(blend)?.document });
  }
  return contents;
}
