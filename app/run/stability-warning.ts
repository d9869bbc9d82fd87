// Warns when a stencil is run beyond its stability limit.

import { InputError } from "../../generator/input/errors.ts";
import type { Stencil } from "../../generator/stencil/types.ts";
import { rounded } from "../../runtime/axes.ts";
import type { Method } from "../../runtime/setup.ts";
import { widthsOf } from "../problems/grid.ts";
import type { Problem } from "../problems/types.ts";

/** A short run may get by with less growth in a step, so it is worth knowing. */
const SLOW_GROWTH = 0.01;

async function warningAt(
  cfl: number,
  stencil: Stencil,
  { integrator, transverse }: Required<Method>,
): Promise<string | undefined> {
  const { cflLimit, largestGrowth, LARGEST_CFL } = await import("../../generator/analysis/stability.ts");
  const limit = cflLimit(stencil, integrator, true, undefined, transverse);
  if (limit === 0) return `warning: ${stencil.name} is linearly unstable with ${integrator} at every CFL number`;
  if (cfl <= limit) return undefined;
  const growth = largestGrowth(stencil, integrator, Math.min(cfl, LARGEST_CFL), undefined, transverse);
  const beyond = `is beyond the stability limit of ${stencil.name} with ${integrator}, ${rounded(limit, 5)}`;
  const share = transverse < 1 ? ` and --transverse ${transverse}` : "";
  const flow = stencil.dimension > 1 ? ` for the worst direction of flow${share}` : "";
  const rate = growth < SLOW_GROWTH ? ` (waves grow by up to ${rounded(100 * growth, 2)}% a step)` : "";
  return `warning: CFL ${rounded(cfl, 5)} ${beyond}${flow}${rate}; lower it with --cfl`;
}

export async function stabilityWarning(
  { setup }: Problem,
  stencil: Stencil,
  method: Required<Method>,
): Promise<string | undefined> {
  const factors = widthsOf(setup).map((width) => width ** (method.dtPower - 1));
  try {
    return await warningAt(method.cfl * Math.max(...factors), stencil, method);
  } catch (error) {
    if (error instanceof InputError) return `warning: the CFL number is not checked: ${error.message}`;
    throw error;
  }
}
