// Cell averages and first moments of an exact solution's first variable, by Gauss quadrature between its breaks.

import { hwenoU1d } from "../../generated/hweno-u-1d.ts";
import { indicesOf } from "../../runtime/axes.ts";
import { type Block, centresOf, type Grid } from "../problems/grid.ts";
import { locateJumps, SAMPLES_PER_CELL } from "./jumps.ts";
import type { ExactSolution } from "./types.ts";

/** Quadrature points along one direction. Offsets from the cell's centre and weights are in cell widths. */
interface Rule {
  readonly place: Float64Array;
  /** Counted from the rule's first cell. */
  readonly cell: readonly number[];
  readonly offset: readonly number[];
  readonly weight: readonly number[];
}

/** A line of quadrature points along x, with its coordinates and offsets in the other directions. */
interface Line {
  readonly places: readonly number[];
  readonly offsets: readonly number[];
  readonly weight: number;
}

function ruleOf(grid: Grid, direction: number, { first, count }: Block, breaks: readonly number[]): Rule {
  // Five points, of order ten. Deriving a rule here would take longer than a small run.
  const { nodes, weights } = hwenoU1d.initialRule;
  // Stencils of order eleven and more are common in 1D, so its cells are halved.
  const uncut = grid.cells.length === 1 ? [-0.5, 0, 0.5] : [-0.5, 0.5];
  const [low, high] = grid.domain[direction];
  const width = (high - low) / grid.cells[direction];
  const cuts = breaks.map((place) => (place - low) / width - 0.5);
  const [cell, offset, weight]: number[][] = [[], [], []];
  for (let index = first; index < first + count; index++) {
    const inside = cuts.filter((cut) => Math.abs(cut - index) < 0.5).map((cut) => cut - index);
    const edges = inside.length > 0 ? [...uncut, ...inside].sort((a, b) => a - b) : uncut;
    for (let piece = 1; piece < edges.length; piece++) {
      const length = edges[piece] - edges[piece - 1];
      for (let k = 0; k < nodes.length; k++) {
        cell.push(index - first);
        offset.push(edges[piece - 1] + length * (0.5 + nodes[k]));
        weight.push(length * weights[k]);
      }
    }
  }
  const place = new Float64Array(offset).map((at, k) => low + (first + cell[k] + 0.5 + at) * width);
  return { place, cell, offset, weight };
}

/** The lines through the row of the cell with these indices. */
function linesOf(solution: ExactSolution, grid: Grid, indices: readonly number[]): Line[] {
  let lines: Line[] = [{ places: [], offsets: [], weight: 1 }];
  for (let direction = indices.length - 1; direction > 0; direction--) {
    lines = lines.flatMap(({ places, offsets, weight }) => {
      const breaks = solution.breaks?.(direction, places) ?? [];
      const rule = ruleOf(grid, direction, { first: indices[direction], count: 1 }, breaks);
      return rule.offset.map((offset, k) => ({
        places: [rule.place[k], ...places],
        offsets: [offset, ...offsets],
        weight: weight * rule.weight[k],
      }));
    });
  }
  return lines;
}

/** The jumps in a block of a 1D grid. A jump is told by the steps beside it, so the search takes in a cell more. */
function jumpsIn(solution: ExactSolution, { domain, cells }: Grid, block: Block): number[] {
  const [from, to] = [Math.max(0, block.first - 1), Math.min(cells[0], block.first + block.count + 1)];
  const samples = { first: SAMPLES_PER_CELL * from, count: SAMPLES_PER_CELL * (to - from) };
  const [points] = centresOf({ domain, cells: [SAMPLES_PER_CELL * cells[0]] }, samples);
  return locateJumps((x) => solution.sample([x])[0], points);
}

function addLine(line: Line, { cell, offset, weight }: Rule, values: Float64Array, sums: Float64Array[]): void {
  for (let k = 0; k < cell.length; ) {
    const own = cell[k];
    let [mean, moment] = [0, 0];
    for (; k < cell.length && cell[k] === own; k++) {
      mean += values[k] * weight[k];
      moment += values[k] * weight[k] * offset[k];
    }
    sums[0][own] += line.weight * mean;
    sums[1][own] += line.weight * moment;
    for (let n = 2; n < sums.length; n++) sums[n][own] += line.weight * mean * line.offsets[n - 2];
  }
}

/** The averages of a block that lies within one row, and then its first moments in each direction. */
export function exactAverages(solution: ExactSolution, grid: Grid, block: Block): Float64Array[] {
  const indices = indicesOf(block.first, grid.cells);
  const along = { first: indices[0], count: block.count };
  const jumps = indices.length === 1 && !solution.breaks ? jumpsIn(solution, grid, block) : [];
  const sums = Array.from({ length: 1 + indices.length }, () => new Float64Array(block.count));
  const usual = ruleOf(grid, 0, along, jumps);
  const lines = linesOf(solution, grid, indices).map((line) => {
    const breaks = solution.breaks?.(0, line.places) ?? [];
    return { ...line, rule: breaks.length === 0 ? usual : ruleOf(grid, 0, along, breaks) };
  });
  const count = lines.reduce((sum, { rule }) => sum + rule.place.length, 0);
  const points = indices.map(() => new Float64Array(count));
  let first = 0;
  for (const { rule, places } of lines) {
    points[0].set(rule.place, first);
    for (const [k, place] of places.entries()) points[1 + k].fill(place, first, first + rule.place.length);
    first += rule.place.length;
  }
  const [values] = solution.sample(points);
  first = 0;
  for (const line of lines) {
    addLine(line, line.rule, values.subarray(first), sums);
    first += line.rule.place.length;
  }
  return sums;
}
