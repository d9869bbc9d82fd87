// A sum over cells that has the same bits however the cells are shared out.
//
// Terms are added in pairs, pairs in pairs and so on, along a tree that the cells' numbers alone fix. A run of cells
// leaves at most two unfinished subtrees of each size, and those are all that ranks need to exchange.

import type { Block } from "../problems/grid.ts";

export interface Subtotal extends Block {
  readonly sum: number;
}

/** Adds what follows on from the last of the subtotals. */
export function addSubtotal(subtotals: Subtotal[], next: Subtotal): void {
  let { first, count, sum } = next;
  for (let last = subtotals.at(-1); last?.count === count && last.first % (2 * count) === 0; last = subtotals.at(-1)) {
    subtotals.pop();
    first = last.first;
    count *= 2;
    sum += last.sum;
  }
  subtotals.push({ first, count, sum });
}

/** The same for terms that are numbered from `first`, without an object for each. It overwrites them. */
export function subtotalsOf(first: number, terms: Float64Array): Subtotal[] {
  const subtotals: Subtotal[] = [];
  for (let at = 0, count = 1; at < terms.length; at += count, count = 1) {
    while ((first + at) % (2 * count) === 0 && at + 2 * count <= terms.length) count *= 2;
    for (let gap = 1; gap < count; gap *= 2) for (let k = at; k < at + count; k += 2 * gap) terms[k] += terms[k + gap];
    subtotals.push({ first: first + at, count, sum: terms[at] });
  }
  return subtotals;
}

/** The total of all ranks' subtotals, given in order. */
export function totalOf(subtotals: readonly Subtotal[]): number {
  const merged: Subtotal[] = [];
  for (const subtotal of subtotals) addSubtotal(merged, subtotal);
  return merged.reduce((total, { sum }) => total + sum, 0);
}
