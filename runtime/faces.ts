// Where the faces of one side of the domain lie, in memory and in space.
//
// The sides are filled direction by direction, and each runs on through the ghosts of those before it.

import { cellsIn, distanceTo, strideOf } from "./axes.ts";
import { centre, type Grid } from "./plan.ts";
import type { Points } from "./sampling.ts";
import type { Setup } from "./setup.ts";

/** Faces that carry a side on through the ghosts of a later one. */
interface Edge {
  readonly inner: Int32Array;
  /** The side's own face whose condition holds there. */
  readonly nearest: Int32Array;
}

export interface Faces {
  /** From a state's origin to the cell inside each face, and from there one cell outward. */
  readonly inner: Int32Array;
  readonly outward: number;
  /** The first ghost cells, in the plane that marks solids. */
  readonly marks: Int32Array;
  /** Beyond the domain, those of the nearest faces within it. */
  readonly middles: Points;
  /** [later direction][low or high] */
  readonly edges: readonly (readonly Edge[])[];
  /** Of the ghost cells behind some of the faces, face by face. */
  ghostCentres(faces: readonly number[]): Points;
}

/** Cells numbered with x running fastest. A side may have millions, so they are not listed. */
interface Box {
  readonly count: number;
  index(cell: number, axis: number): number;
}

function boxOf(first: readonly number[], counts: readonly number[]): Box {
  const strides = counts.map((_, axis) => strideOf(counts, axis));
  return {
    count: cellsIn(counts),
    index: (cell, axis) => first[axis] + (Math.floor(cell / strides[axis]) % counts[axis]),
  };
}

export function facesOf(grid: Grid, { domain, boundary }: Setup, direction: number, high: boolean): Faces {
  const { size, ghosts, strides, markStrides } = grid;
  const [inner, out] = high ? [size[direction] - 1, 1] : [0, -1];
  const firstBefore = (later: number): number[] =>
    ghosts.map((depth, axis) => (axis < later ? 0 - depth : 0)).with(direction, inner);
  const countsBefore = (later: number): number[] =>
    size.map((count, axis) => count + (axis < later ? 2 * ghosts[axis] : 0)).with(direction, 1);
  const placesOf = ({ count, index }: Box, steps: readonly number[], outward = 0): Int32Array =>
    new Int32Array(count).map(
      (_, n) => distanceTo(steps, index(n, 0), index(n, 1), index(n, 2)) + outward * steps[direction],
    );
  const wrapped = (index: number, axis: number): number => {
    const wraps = axis < grid.dimension - 1 && boundary[axis][0] === "periodic";
    return wraps ? ((index % size[axis]) + size[axis]) % size[axis] : index;
  };
  const inDomain = (index: number, axis: number): number => Math.max(0, Math.min(wrapped(index, axis), size[axis] - 1));

  const [first, counts] = [firstBefore(direction), countsBefore(direction)];
  const cells = boxOf(first, counts);
  const edge = (later: number, start: number): Edge => {
    const beyond = boxOf(firstBefore(later).with(later, start), countsBefore(later).with(later, ghosts[later]));
    const faceNear = (n: number): number =>
      first.reduce(
        (face, low, axis) => face + (inDomain(beyond.index(n, axis), axis) - low) * strideOf(counts, axis),
        0,
      );
    return { inner: placesOf(beyond, strides), nearest: new Int32Array(beyond.count).map((_, n) => faceNear(n)) };
  };
  return {
    inner: placesOf(cells, strides),
    outward: out * strides[direction],
    marks: placesOf(cells, markStrides, out),
    middles: domain.map((ends, axis) =>
      new Float64Array(cells.count).map((_, n) =>
        axis === direction ? ends[Number(high)] : centre(grid, axis, inDomain(cells.index(n, axis), axis)),
      ),
    ),
    edges: domain.map((_, later) =>
      later > direction ? [-ghosts[later], size[later]].map((start) => edge(later, start)) : [],
    ),
    ghostCentres: (faces) =>
      domain.map((_, axis) =>
        new Float64Array(faces.length * ghosts[direction]).map((_, n) => {
          const index = cells.index(faces[Math.floor(n / ghosts[direction])], axis);
          const depth = 1 + (n % ghosts[direction]);
          return centre(grid, axis, axis === direction ? index + out * depth : wrapped(index, axis));
        }),
      ),
  };
}
