// Where the faces of one side of the domain lie, in memory and in space.
//
// The sides are filled direction by direction, and each runs on through the ghosts of those before it.

import { AXES, distanceTo, range, strideOf, tuples } from "./axes.ts";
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

export function facesOf(grid: Grid, { domain, boundary }: Setup, direction: number, high: boolean): Faces {
  const { size, ghosts, strides, markStrides } = grid;
  const [inner, out] = high ? [size[direction] - 1, 1] : [0, -1];
  const spansBefore = (later: number): number[][] =>
    AXES.map((_, axis) => {
      const overhang = axis < later ? ghosts[axis] : 0;
      return axis === direction ? [inner] : range(-overhang, size[axis] + overhang);
    });
  const placesOf = (cells: number[][], steps: readonly number[], outward = 0): Int32Array =>
    Int32Array.from(cells, ([i, j, k]) => distanceTo(steps, i, j, k) + outward * steps[direction]);
  const wrapped = (index: number, axis: number): number => {
    const wraps = axis < grid.dimension - 1 && boundary[axis][0] === "periodic";
    return wraps ? ((index % size[axis]) + size[axis]) % size[axis] : index;
  };
  const inDomain = (index: number, axis: number): number => Math.max(0, Math.min(wrapped(index, axis), size[axis] - 1));

  const spans = spansBefore(direction);
  const counts = spans.map(({ length }) => length);
  const cells = tuples(spans);
  const faceNear = (cell: readonly number[]): number =>
    cell.reduce((face, index, axis) => face + (inDomain(index, axis) - spans[axis][0]) * strideOf(counts, axis), 0);
  const edge = (later: number, first: number): Edge => {
    const beyond = tuples(spansBefore(later).with(later, range(first, first + ghosts[later])));
    return { inner: placesOf(beyond, strides), nearest: Int32Array.from(beyond, faceNear) };
  };
  return {
    inner: placesOf(cells, strides),
    outward: out * strides[direction],
    marks: placesOf(cells, markStrides, out),
    middles: domain.map((ends, axis) =>
      Float64Array.from(cells, (cell) =>
        axis === direction ? ends[Number(high)] : centre(grid, axis, inDomain(cell[axis], axis)),
      ),
    ),
    edges: domain.map((_, later) =>
      later > direction ? [-ghosts[later], size[later]].map((first) => edge(later, first)) : [],
    ),
    ghostCentres: (faces) =>
      domain.map((_, axis) =>
        new Float64Array(faces.length * ghosts[direction]).map((_, n) => {
          const index = cells[faces[Math.floor(n / ghosts[direction])]][axis];
          const depth = 1 + (n % ghosts[direction]);
          return centre(grid, axis, axis === direction ? index + out * depth : wrapped(index, axis));
        }),
      ),
  };
}
