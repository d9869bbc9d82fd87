// A run's nonlinear weights, and the settings that it shares between them and its problem.

import type { Formula } from "../../generator/kernel/scheme/weights.ts";
import { blendsOf } from "../../generator/stencil/blends.ts";
import type { Stencil } from "../../generator/stencil/types.ts";
import { SetupError } from "../../runtime/errors.ts";
import { WEIGHT_CHOICES } from "../../runtime/setup.ts";
import type { Settings } from "../files/settings.ts";
import type { Problem } from "../problems/types.ts";
import { builtInFormula } from "../stencils/formula.ts";
import { settle, suitsAll, UnsuitedWeights } from "../stencils/weighting.ts";

/**
 * A problem file's own equation may have any offset and need not be convex, so it prefers the affine weights to the
 * general-purpose ones. Any other formula is part of what its stencil's scheme is.
 */
function preferred({ equation }: Problem, stencil: Stencil): Formula | undefined {
  const isGeneral = blendsOf(stencil).every(
    ({ blend: { weights = "linear" } }) =>
      typeof weights === "string" && WEIGHT_CHOICES.some((name) => name === weights.trim().toLowerCase()),
  );
  if (typeof equation.law === "string" || !isGeneral) return undefined;
  const affine = builtInFormula("affine");
  return suitsAll(affine, stencil) ? affine : undefined;
}

/** Also gives the settings that are the problem's. */
export function chooseWeights(
  problem: Problem,
  stencil: Stencil,
  chosen: Formula | undefined,
  settings: Settings = {},
): ReturnType<typeof settle> {
  const formula = chosen ?? preferred(problem, stencil);
  try {
    return settle(problem.parameters, stencil, formula, settings);
  } catch (error) {
    throw error instanceof UnsuitedWeights ? new SetupError(error.message) : error;
  }
}
