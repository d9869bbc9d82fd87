// What a fluid cell's stencil reads where it reaches into a solid: the mirror image of the fluid on its own side.
//
// Mostly all the readers of a solid cell want the same image, and the state holds it in that cell. At a convex corner the
// directions differ, and at a thin plate the two sides do. Such a reader gets a patch: its own copy of the cells around
// it, for each direction.

import { centreAt, directionsOf, tuples } from "./axes.ts";
import type { Grid } from "./plan.ts";
import type { Setup } from "./setup.ts";

type Offset = readonly number[];

/** A cell's distance from a state's origin, and the mirror that it is seen in, with a bit for each direction. */
export type Image = readonly [from: number, mirror: number];

export interface Patch {
  /** The reader. */
  readonly cell: Offset;
  /** Per direction, for each cell of the stencil's box with x running fastest. */
  readonly images: readonly (readonly Image[])[];
}

export interface Mirrors {
  /** 1 in a solid cell. Ghost cells count, and x runs fastest. */
  readonly solid: Uint8Array;
  /** By the solid cell's distance from a state's origin. */
  readonly shared: ReadonlyMap<number, Image>;
  /** In the order of the cells. */
  readonly patches: readonly Patch[];
  /** The rows that have a fluid cell near a solid one. */
  readonly rows: ReadonlySet<number>;
}

/** Of one cell's patches, which are ordered by direction, row, plane and cell. */
export const patchLength = ({ dimension, planes }: Grid, radius: number): number =>
  dimension * planes * (2 * radius + 1) ** dimension;

const span = (from: number, to: number): number[] => Array.from({ length: to + 1 - from }, (_, k) => from + k);
const plus = (a: Offset, b: Offset): number[] => a.map((step, axis) => step + b[axis]);
const squared = (offset: Offset): number => offset.reduce((sum, step) => sum + step * step, 0);
const isSame = (a: Image, b: Image): boolean => a[0] === b[0] && a[1] === b[1];

/** The cells of the whole grid that a ghost cell may copy: it is solid if one of them is. */
function sourcesOf(index: number, count: number, periodic: boolean): number[] {
  if (index >= 0 && index < count) return [index];
  if (periodic) return [((index % count) + count) % count];
  const mirrored = index < 0 ? Math.min(-1 - index, count - 1) : Math.max(2 * count - 1 - index, 0);
  return [index < 0 ? 0 : count - 1, mirrored];
}

function markSolids({ size, ghosts, first, cells, domain }: Grid, { solid, boundary }: Setup): Uint8Array {
  const [columns, rows] = size.map((count, axis) =>
    span(-ghosts[axis], count + ghosts[axis] - 1).map((index) =>
      sourcesOf(first[axis] + index, cells[axis], boundary[axis]?.[0] === "periodic").map((cell) =>
        centreAt(domain[axis], cells[axis], cell),
      ),
    ),
  );
  const marks = new Uint8Array(columns.length * rows.length);
  const x = Float64Array.from(columns.flat());
  const columnOf = columns.flatMap((sources, i) => sources.map(() => i));
  for (const [j, sources] of solid ? rows.entries() : []) {
    for (const y of sources) {
      const inside = solid?.at(x, new Float64Array(x.length).fill(y))(0)[0] as Float64Array;
      for (let k = 0; k < x.length; k++) if (inside[k] !== 0) marks[j * columns.length + columnOf[k]] = 1;
    }
  }
  return marks;
}

/** Whether the fluid at an offset can be reached from the reader through faces, without going further than `reach`. */
function reachableFrom(isFluid: (offset: Offset) => boolean, dimension: number, reach: number): typeof isFluid {
  const keyOf = (offset: Offset): number => offset.reduce((key, step) => key * (2 * reach + 1) + step, 0);
  const queue = [new Array<number>(dimension).fill(0)];
  const found = new Set([0]);
  for (const offset of queue) {
    for (const next of offset.flatMap((step, axis) => [offset.with(axis, step - 1), offset.with(axis, step + 1)])) {
      if (next.some((step) => Math.abs(step) > reach) || found.has(keyOf(next)) || !isFluid(next)) continue;
      found.add(keyOf(next));
      queue.push(next);
    }
  }
  return (offset) => found.has(keyOf(offset));
}

/**
 * Per direction, what the reader sees at an offset that is not open to it: the mirror across the nearest face in that
 * direction, or else in another, or else through the nearest corner. Two that are equally near count as none.
 */
function imagesAt(offset: Offset, isOpen: (offset: Offset) => boolean, radius: number): [Offset, number][] {
  const steps = span(-radius, radius).filter((step) => step !== 0);
  const through = (ways: readonly Offset[]): [Offset, number] | undefined => {
    const order = (a: Offset, b: Offset): number =>
      squared(a) - squared(b) || squared(plus(offset, a)) - squared(plus(offset, b));
    const [nearest, next] = ways.filter((way) => isOpen(plus(offset, way))).sort(order);
    if (!nearest || (next && order(nearest, next) === 0)) return undefined;
    const image = offset.map((step, axis) => step + 2 * nearest[axis] - Math.sign(nearest[axis]));
    const mirror = nearest.reduce((bits, step, direction) => bits + (step ? 1 << direction : 0), 0);
    return [isOpen(image) ? image : plus(offset, nearest), mirror];
  };
  const zero = offset.map(() => 0);
  const straight = offset.map((_, axis) => through(steps.map((step) => zero.with(axis, step))));
  const other = straight.find(Boolean) ?? through(tuples(offset.map(() => steps))) ?? [zero, 0];
  return straight.map((own) => own ?? other);
}

export function mirrorsOf(grid: Grid, setup: Setup, radius: number): Mirrors {
  const { size, ghosts, strides, dimension } = grid;
  const directions = directionsOf(dimension);
  const solid = markSolids(grid, setup);
  const markOf = ([i, j = 0]: Offset): number => j * (size[0] + 2 * ghosts[0]) + i;
  const distance = (offset: Offset): number => offset.reduce((sum, step, axis) => sum + step * strides[axis], 0);
  const box = tuples(directions.map(() => span(-radius, radius)));
  const boxMarks = box.map(markOf);
  const [shared, patches, rows] = [new Map<number, Image>(), [] as Patch[], new Set<number>()];

  const serve = (cell: Offset, mark: number): void => {
    const isOpen = reachableFrom((offset) => !solid[mark + markOf(offset)], dimension, 3 * radius - 1);
    const seen = box.map((offset): Image[] =>
      (isOpen(offset) ? directions.map((): [Offset, number] => [offset, 0]) : imagesAt(offset, isOpen, radius)).map(
        ([source, mirror]) => [distance(plus(cell, source)), mirror],
      ),
    );
    const hidden = [...box.keys()].filter((k) => !isOpen(box[k]));
    const placeOf = (k: number): number => distance(plus(cell, box[k]));
    const fits = (k: number): boolean =>
      solid[mark + boxMarks[k]] > 0 && seen[k].every((image) => isSame(image, shared.get(placeOf(k)) ?? seen[k][0]));
    if (hidden.every(fits)) for (const k of hidden) shared.set(placeOf(k), seen[k][0]);
    else patches.push({ cell, images: directions.map((direction) => seen.map((images) => images[direction])) });
  };
  // The first ghost cells are reconstructed too.
  for (const j of dimension > 1 ? span(-1, size[1]) : [0]) {
    for (let i = -1, mark = markOf([ghosts[0] - 1, ghosts[1] + j]); i <= size[0]; i++, mark++) {
      let near = 0;
      for (let k = 0; k < boxMarks.length; k++) near |= solid[mark + boxMarks[k]];
      if (!near || solid[mark]) continue;
      rows.add(j);
      serve([i, j].slice(0, dimension), mark);
    }
  }
  return { solid, shared, patches, rows };
}
