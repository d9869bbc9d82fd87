// The cells of a grid that a picture shows: a plane of them, or those along a line.

import { InputError } from "../../generator/input/errors.ts";
import { matchName, unknownName } from "../../generator/input/suggest.ts";
import { AXES, cellsIn, directionsOf, rounded, strideOf } from "../../runtime/axes.ts";
import { hasWall, type Setup } from "../../runtime/setup.ts";
import { type Grid, midpoint, midpoints, type Points } from "../problems/grid.ts";
import type { Interval } from "./axes.ts";

type Place = readonly number[];

export interface CutOptions {
  /** Keeps the cells at these coordinates, as `{ z: 0.5 }`. By default a 3D run is cut across z. */
  readonly slice?: Readonly<Record<string, number>>;
  /** Keeps the cells on the straight line between two points. */
  readonly line?: readonly [from: Place, to: Place];
}

/** A direction of the picture. */
interface Side {
  readonly label: string;
  readonly interval: Interval;
  /** Where the cells' centres lie on it. */
  readonly centres: Float64Array;
}

export interface Cut {
  /** One for a line, and two for a plane. */
  readonly sides: readonly Side[];
  /** The cells' numbers in the grid, with the first side running fastest. */
  readonly cells: Int32Array;
  /** Where it lies, for a title. Empty for a whole grid. */
  readonly where: string;
  /** The ends of a line. */
  readonly ends?: readonly [Place, Place];
}

/** In cells. A place this near to a face is on it, and a line that only clips a corner so much misses the cell. */
const ROUNDING = 1e-9;

const inCells = ({ domain, cells }: Grid, direction: number, coordinate: number): number =>
  ((coordinate - domain[direction][0]) / (domain[direction][1] - domain[direction][0])) * cells[direction];

/** A face belongs to the cell above it. */
const indexAt = (grid: Grid, direction: number, coordinate: number): number =>
  Math.min(grid.cells[direction] - 1, Math.floor(inCells(grid, direction, coordinate) + ROUNDING));

function checkInside(grid: Grid, direction: number, coordinate: number, flag: string): void {
  const [low, high] = grid.domain[direction];
  const place = inCells(grid, direction, coordinate);
  if (Number.isFinite(coordinate) && place >= -ROUNDING && place <= grid.cells[direction] + ROUNDING) return;
  throw new InputError(`${flag}: ${AXES[direction]} = ${coordinate} is outside the domain, [${low}, ${high}]`);
}

/** The middle in z. But a lone wall is most often a plane of symmetry, which passes through what there is to see. */
function defaultLayer({ cells, boundary }: Setup): number {
  const [back, front] = boundary[2].map(hasWall);
  return back === front ? Math.floor(cells[2] / 2) : back ? 0 : cells[2] - 1;
}

function sliceOf(grid: Setup, slice: NonNullable<CutOptions["slice"]>): Cut {
  const { domain, cells } = grid;
  const axes = AXES.slice(0, cells.length);
  const held = new Map<number, number>();
  for (const [typed, coordinate] of Object.entries(slice)) {
    const direction = axes.indexOf(matchName(typed, axes) ?? "");
    if (direction < 0) throw new InputError(`--slice: ${unknownName("coordinate", typed, axes)}`);
    if (held.has(direction)) throw new InputError(`--slice: ${axes[direction]} is given twice`);
    checkInside(grid, direction, coordinate, "--slice");
    held.set(direction, indexAt(grid, direction, coordinate));
  }
  if (held.size === 0 && cells.length === 3) held.set(2, defaultLayer(grid));
  const free = directionsOf(cells.length).filter((direction) => !held.has(direction));
  if (free.length === 0) throw new InputError(`--slice: that leaves one cell of a ${cells.length}D run, and no line`);

  const counts = free.map((direction) => cells[direction]);
  const numbers = new Int32Array(cellsIn(counts));
  numbers.fill([...held].reduce((cell, [direction, index]) => cell + index * strideOf(cells, direction), 0));
  for (const [side, direction] of free.entries()) {
    const [inCut, inGrid] = [strideOf(counts, side), strideOf(cells, direction)];
    for (let n = 0; n < numbers.length; n++) numbers[n] += (Math.floor(n / inCut) % counts[side]) * inGrid;
  }
  const heldAt = (d: number): number => midpoint(domain[d], cells[d], held.get(d) ?? 0);
  const endAt = (end: number): Place => domain.map((interval, d) => (held.has(d) ? heldAt(d) : interval[end]));
  return {
    sides: free.map((d) => ({ label: axes[d], interval: domain[d], centres: midpoints(domain[d], cells[d]) })),
    cells: numbers,
    where: axes.flatMap((axis, d) => (held.has(d) ? `${axis} = ${rounded(heldAt(d), 4)}` : [])).join(", "),
    ends: free.length === 1 ? [endAt(0), endAt(1)] : undefined,
  };
}

/** Nothing is interpolated: each cell that the line crosses stands where its centre falls on the line. */
function lineOf(grid: Grid, [from, to]: NonNullable<CutOptions["line"]>): Cut {
  const { domain, cells } = grid;
  for (const end of [from, to]) {
    if (end?.length !== cells.length) {
      throw new InputError(`--line: each end needs ${AXES.slice(0, cells.length)}, since the run is ${cells.length}D`);
    }
    for (const [direction, coordinate] of end.entries()) checkInside(grid, direction, coordinate, "--line");
  }
  const span = to.map((coordinate, d) => coordinate - from[d]);
  const length = Math.hypot(...span);
  if (length === 0) throw new InputError("--line: the two ends are the same point");

  const faces = cells.flatMap((count, d) => {
    const [start, end] = [from[d], to[d]].map((coordinate) => inCells(grid, d, coordinate));
    return Array.from({ length: count }, (_, face) => (face - start) / (end - start));
  });
  const shares = Float64Array.from([0, 1, ...faces.filter((share) => share > 0 && share < 1)]).sort();
  const crossed: number[][] = [];
  for (let k = 1; k < shares.length; k++) {
    if (shares[k] - shares[k - 1] < ROUNDING) continue;
    crossed.push(span.map((step, d) => indexAt(grid, d, from[d] + (step * (shares[k - 1] + shares[k])) / 2)));
  }
  const distanceOf = (indices: Place): number =>
    indices.reduce((sum, index, d) => sum + ((midpoint(domain[d], cells[d], index) - from[d]) * span[d]) / length, 0);
  const [start, end] = [from, to].map((place) => `(${place.map((coordinate) => rounded(coordinate)).join(", ")})`);
  return {
    sides: [
      { label: `distance from ${start}`, interval: [0, length], centres: Float64Array.from(crossed, distanceOf) },
    ],
    cells: Int32Array.from(crossed, (indices) => indices.reduce((cell, i, d) => cell + i * strideOf(cells, d), 0)),
    where: `${start} to ${end}`,
    ends: [from, to],
  };
}

export function cutOf(grid: Setup, { slice, line }: CutOptions): Cut {
  if (slice && line) throw new InputError("give --slice or --line, not both");
  return line ? lineOf(grid, line) : sliceOf(grid, slice ?? {});
}

/** The middles of so many equal parts of a line. */
export const pointsAlong = ([from, to]: readonly [Place, Place], count: number): Points =>
  from.map((start, direction) => midpoints([start, to[direction]], count));
