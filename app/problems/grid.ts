// Places on a problem's grid, and fields sampled there.

import { centreAt, strideOf } from "../../runtime/axes.ts";
import { bindField, type Points } from "../../runtime/sampling.ts";
import type { Field, Setup } from "../../runtime/setup.ts";

export type Grid = Pick<Setup, "domain" | "cells">;

export type { Points };

/** Consecutive cells, numbered with x running fastest. */
export interface Block {
  readonly first: number;
  readonly count: number;
}

/** Small enough that what is worked out for a block is short-lived garbage, which adds little to a run's memory. */
export const BLOCK_CELLS = 512;

export function* blocksOf(cellCount: number): Generator<Block> {
  for (let first = 0; first < cellCount; first += BLOCK_CELLS) {
    yield { first, count: Math.min(BLOCK_CELLS, cellCount - first) };
  }
}

/** Of a cell, in each direction. */
export const widthsOf = ({ domain, cells }: Grid): number[] => domain.map(([low, high], d) => (high - low) / cells[d]);

/** Dividing last gives the shortest digits: 0.35 where a product with the spacing gives 0.35000000000000003. */
export const midpoint = (interval: readonly [number, number], count: number, index: number): number =>
  interval[0] + ((index + 0.5) * (interval[1] - interval[0])) / count;

/** The middles of `count` equal parts of an interval. */
export function midpoints(interval: readonly [number, number], count: number): Float64Array {
  return new Float64Array(count).map((_, index) => midpoint(interval, count, index));
}

export function centresOf({ domain, cells }: Grid, { first, count }: Block, centreOf = midpoint): Float64Array[] {
  return cells.map((along, direction) => {
    const stride = strideOf(cells, direction);
    const centres = new Float64Array(count);
    for (let n = 0; n < count; n++) {
      centres[n] = centreOf(domain[direction], along, Math.floor((first + n) / stride) % along);
    }
    return centres;
  });
}

export function sampleField(field: Field, points: Points, time = 0): readonly Float64Array[] {
  return bindField(field, points)(time);
}

/** 1 for each solid cell, or nothing if the problem has no solid. On its edge, the solver's rounding of a centre decides. */
export function solidMask(grid: Grid & Pick<Setup, "solid">, cells: Block): Uint8Array | undefined {
  if (!grid.solid) return undefined;
  const mask = new Uint8Array(cells.count);
  for (const { first, count } of blocksOf(cells.count)) {
    const [values] = sampleField(grid.solid, centresOf(grid, { first: cells.first + first, count }, centreAt));
    for (let n = 0; n < count; n++) mask[first + n] = Number(values[n] !== 0);
  }
  return mask;
}
