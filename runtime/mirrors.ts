// What a fluid cell's stencil reads where it reaches into a solid: the mirror image of the fluid on its own side.
//
// Mostly all the readers of a solid cell want the same image, and the state holds it in that cell. At a convex corner the
// directions differ, and at a thin plate the two sides do. Such a reader gets a patch: its own copy of the cells around
// it, for each direction.

import { centreAt, directionsOf, distanceTo, range, strideOf, tuples } from "./axes.ts";
import type { Grid } from "./plan.ts";
import { bindField } from "./sampling.ts";
import type { Field, Setup } from "./setup.ts";

type Offset = readonly number[];

/** Where a cell's image comes from, and the mirror that it is seen in, with a bit for each direction. */
type Image = readonly [from: Offset, mirror: number];

export interface Mirrors {
  /** 1 in a solid cell. Ghost cells count, and x runs fastest. */
  readonly solid: Uint8Array;
  /** The cells that have patches, in their order. */
  readonly patches: readonly Offset[];
  /** Triples: where an image goes, in a state or among the patches; where it comes from in that state; and its mirror. */
  readonly shared: Int32Array;
  readonly patched: Int32Array;
  /** The rows that have a fluid cell near a solid one, by their places in a state. */
  readonly rows: ReadonlySet<number>;
}

/** Of one cell's patches, which are ordered by direction, row, plane and cell. */
export const patchLength = ({ dimension, planes }: Grid, radius: number): number =>
  dimension * planes * (2 * radius + 1) ** dimension;

const plus = (a: Offset, b: Offset): number[] => a.map((step, axis) => step + b[axis]);
const squared = (offset: Offset): number => offset.reduce((sum, step) => sum + step * step, 0);
const isSame = (a: readonly number[], b: readonly number[]): boolean => a[0] === b[0] && a[1] === b[1];

/** The cells of the whole grid that a ghost cell may copy: it is solid if one of them is. */
function sourcesOf(index: number, count: number, periodic: boolean): number[] {
  if (index >= 0 && index < count) return [index];
  if (periodic) return [((index % count) + count) % count];
  const mirrored = index < 0 ? Math.min(-1 - index, count - 1) : Math.max(2 * count - 1 - index, 0);
  return [index < 0 ? 0 : count - 1, mirrored];
}

function markSolids({ size, ghosts, first, cells, domain }: Grid, { solid, boundary }: Setup): Uint8Array {
  const [columns, ...others] = size.map((count, axis) =>
    range(-ghosts[axis], count + ghosts[axis]).map((index) =>
      sourcesOf(first[axis] + index, cells[axis], boundary[axis]?.[0] === "periodic").map((cell) =>
        centreAt(domain[axis], cells[axis], cell),
      ),
    ),
  );
  const rows = tuples(others);
  const marks = new Uint8Array(columns.length * rows.length);
  const x = Float64Array.from(columns.flat());
  const columnOf = columns.flatMap((sources, i) => sources.map(() => i));
  for (const [row, sources] of rows.entries()) {
    for (const across of solid ? tuples(sources) : []) {
      const [inside] = bindField(solid as Field, [x, ...across.map((place) => x.slice().fill(place))])(0);
      for (let n = 0; n < x.length; n++) if (inside[n] !== 0) marks[row * columns.length + columnOf[n]] = 1;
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
 * direction, or else in another, or else through the nearest edge or corner. Two that are equally near count as none.
 */
function imagesAt(offset: Offset, isOpen: (offset: Offset) => boolean, box: readonly Offset[]): Image[] {
  const order = (a: Offset, b: Offset): number =>
    squared(a) - squared(b) || squared(plus(offset, a)) - squared(plus(offset, b));
  const nearestOf = (ways: readonly Offset[]): Offset | undefined => {
    const [nearest, next] = ways.toSorted(order);
    return next && order(nearest, next) === 0 ? undefined : nearest;
  };
  const open = box.filter((way) => isOpen(plus(offset, way)));
  const crossing = (faces: number): Offset[] => open.filter((way) => way.filter(Boolean).length === faces);
  const straight = offset.map((_, axis) => nearestOf(crossing(1).filter((way) => way[axis])));
  const other = [straight.filter((way) => way !== undefined), crossing(2), crossing(3)].map(nearestOf).find(Boolean);
  return straight.map((way = other) => {
    if (!way) return [offset.map(() => 0), 0];
    const image = offset.map((step, axis) => step + 2 * way[axis] - Math.sign(way[axis]));
    const mirror = way.reduce((bits, step, direction) => bits + (step ? 1 << direction : 0), 0);
    return [isOpen(image) ? image : plus(offset, way), mirror];
  });
}

export function mirrorsOf(grid: Grid, setup: Setup, radius: number): Mirrors {
  const { size, ghosts, strides, dimension, planes } = grid;
  const directions = directionsOf(dimension);
  const solid = markSolids(grid, setup);
  const counts = size.map((count, axis) => count + 2 * ghosts[axis]);
  const markStrides = counts.map((_, axis) => strideOf(counts, axis));
  const markOf = ([i, j = 0, k = 0]: Offset): number => distanceTo(markStrides, i, j, k);
  const distance = ([i, j = 0, k = 0]: Offset): number => distanceTo(strides, i, j, k);
  const within = (steps: number): Offset[] => tuples(directions.map(() => range(-steps, steps + 1)));
  const [reach, width] = [3 * radius - 1, 2 * radius + 1];
  const box = within(radius);
  const [boxMarks, reachMarks] = [box, within(reach)].map((offsets) => offsets.map(markOf));

  // Few shapes make up most of a surface.
  const views = new Map<string, { hidden: number[]; seen: (readonly [from: number, mirror: number])[][] }>();
  const viewFrom = (mark: number): NonNullable<ReturnType<typeof views.get>> => {
    const shape = reachMarks.map((step) => solid[mark + step]).join("");
    const known = views.get(shape);
    if (known) return known;
    const isOpen = reachableFrom((offset) => !solid[mark + markOf(offset)], dimension, reach);
    const images = box.map((at) => (isOpen(at) ? directions.map((): Image => [at, 0]) : imagesAt(at, isOpen, box)));
    const seen = images.map((each) => each.map(([from, mirror]) => [distance(from), mirror] as const));
    const view = { hidden: [...box.keys()].filter((n) => !isOpen(box[n])), seen };
    views.set(shape, view);
    return view;
  };

  const shared = new Map<number, number[]>();
  const [patches, patched, rows] = [[] as Offset[], [] as number[], new Set<number>()];
  const serve = (cell: Offset, mark: number): void => {
    const { hidden, seen } = viewFrom(mark);
    const imageOf = (n: number, direction: number): number[] => [
      distance(cell) + seen[n][direction][0],
      seen[n][direction][1],
    ];
    const placeOf = (n: number): number => distance(cell) + distance(box[n]);
    const fits = (n: number): boolean =>
      solid[mark + boxMarks[n]] > 0 &&
      directions.every((direction) => isSame(imageOf(n, direction), shared.get(placeOf(n)) ?? imageOf(n, 0)));
    if (hidden.every(fits)) {
      for (const n of hidden) shared.set(placeOf(n), imageOf(n, 0));
      return;
    }
    patches.push(cell);
    for (let n = 0; n < dimension * box.length; n++) {
      const lines = patched.length / 3 - (n % width);
      patched.push(lines * planes + (n % width), ...imageOf(n % box.length, Math.floor(n / box.length)));
    }
  };
  // The first ghost cells are reconstructed too.
  const around = size.map((count, axis) => (axis < dimension ? range(-1, count + 1) : [0]));
  for (const [j, k] of setup.solid ? tuples(around.slice(1)) : []) {
    for (let i = -1, mark = markOf(plus(ghosts, [i, j, k])); i <= size[0]; i++, mark++) {
      let near = 0;
      for (let n = 0; n < boxMarks.length; n++) near |= solid[mark + boxMarks[n]];
      if (!near || solid[mark]) continue;
      rows.add(distance([0, j, k]));
      serve([i, j, k], mark);
    }
  }
  return { solid, patches, shared: Int32Array.from([...shared].flat(2)), patched: Int32Array.from(patched), rows };
}
