// Observed orders of accuracy, and how tables print them.

import type { Norms } from "./norms.ts";

/** An order is null on the first mesh, and where an error is zero. */
export interface NormsWithOrders extends Norms {
  readonly l1Order: number | null;
  readonly linfOrder: number | null;
}

/** `refinement` is the ratio of the coarser mesh's cell width to this one's. */
export function withOrders({ l1, linf }: Norms, coarser: Norms | undefined, refinement: number): NormsWithOrders {
  const order = (error: number, before = Number.NaN): number | null => {
    const found = Math.log(before / error) / Math.log(refinement);
    return Number.isFinite(found) ? found : null;
  };
  return { l1, linf, l1Order: order(l1, coarser?.l1), linfOrder: order(linf, coarser?.linf) };
}

export const formatError = (error: number): string => error.toExponential(2).replace(/([+-])(\d)$/, "$10$2");

export const formatOrder = (order: number | null): string => order?.toFixed(2) ?? "–";

export const formatSeconds = (seconds: number): string => (seconds < 100 ? seconds.toPrecision(3) : seconds.toFixed(0));
