// Named sets of options: the scheme as the paper prints it, and what we recommend for real work.

import { cflLimits } from "../../generated/limits.ts";
import { INTEGRATORS } from "../../generator/analysis/integrators.ts";
import { cflLimit } from "../../generator/analysis/stability.ts";
import { tryWeights } from "../../generator/kernel/scheme/trial.ts";
import type { Formula } from "../../generator/kernel/scheme/weights.ts";
import type { Stencil } from "../../generator/stencil/types.ts";
import { type Method, WEIGHT_CHOICES } from "../../runtime/setup.ts";
import { unlessFaulty } from "../files/faults.ts";
import type { Preset } from "../problems/schema.ts";
import type { Problem } from "../problems/types.ts";
import { builtInFormula } from "../stencils/formula.ts";
import { formulasOf, isShippedStencil, suitsAll } from "../stencils/weighting.ts";
import type { Notify } from "../system/notices.ts";

/** Of the linear stability limit. */
const SAFE_SHARE = 0.975;
/** Over an integrator's default. A wider stencil is linearly stable further, but its shocks ring. */
const MOST_CFL_GAIN = 4 / 3;

/** Which weights of a stencil each preset replaces. Any others are part of what its scheme is. */
const REPLACED: Readonly<Record<Preset, readonly string[]>> = {
  sharp: [...WEIGHT_CHOICES, "sharp"],
  paper: ["scale-invariant", "paper", "sharp"],
};

type Step = Pick<Required<Method>, "cfl" | "transverse">;

/** The analysis of a 2D stencil takes longer than a small run, so the generator does it for the paper's. */
const knownLimit = (stencil: Stencil): Step | undefined =>
  isShippedStencil(stencil) ? Reflect.get(cflLimits, stencil.name) : undefined;

/** Rounded down, though not for an error in the last place. */
function twoDigitsOf(value: number): number {
  const [digits, exponent] = value.toExponential(9).split("e");
  return Number(`${digits.slice(0, 3)}e${exponent}`);
}

function safeStep(stencil: Stencil, integrator: Required<Method>["integrator"], isGas: boolean): Partial<Step> {
  const { defaultCfl } = INTEGRATORS[integrator];
  const known = integrator === "ssprk3" ? knownLimit(stencil) : undefined;
  const limit = known?.cfl ?? unlessFaulty(() => cflLimit(stencil, integrator));
  // An unstable scheme gets its warning from the run.
  const cfl = limit ? twoDigitsOf(Math.min(SAFE_SHARE * limit, MOST_CFL_GAIN * defaultCfl)) : defaultCfl;
  // A jump rings if it really moves that fast on a diagonal, as a scalar's does. In 3D, blasts lose what the share gains.
  return known && isGas && stencil.dimension === 2 ? { ...known, cfl } : { cfl };
}

/** What a preset stands for, beside the options that are `given` with it. */
export function presetMethod(preset: Preset, { equation }: Problem, stencil: Stencil, given: Method): Method {
  const { integrator = "ssprk3" } = given;
  if (preset === "paper") return { flux: "lax-friedrichs", integrator, positivity: false, ...given };
  const isGas = equation.law === "euler";
  const step = given.cfl === undefined && safeStep(stencil, integrator, isGas);
  return { flux: isGas ? "hllc-cured" : "rusanov", integrator, ...step, ...given };
}

function works(formula: Formula, stencil: Stencil): boolean {
  if (knownLimit(stencil) !== undefined) return true;
  const suits = unlessFaulty(() => {
    tryWeights(stencil, formulasOf(stencil, formula));
    return suitsAll(formula, stencil);
  });
  return suits ?? false;
}

/** The preset's weights, unless the stencil keeps its own. */
export function presetWeights(preset: Preset, stencil: Stencil, notify?: Notify): Formula | undefined {
  const formula = builtInFormula(preset);
  const own = formulasOf(stencil);
  const isReplaced = [...own.formulas.values()].every(
    ({ builtIn, document }) => builtIn && REPLACED[preset].includes(document.name as string),
  );
  if (isReplaced && works(formula, stencil)) return formula;
  notify?.(`${stencil.name} keeps its ${own.name} weights under the ${preset} preset`);
  return undefined;
}
