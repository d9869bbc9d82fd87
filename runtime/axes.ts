// The vocabulary of grids, for any dimension. Directions count from 0, and cells with x running fastest.
//
// A row is a line of cells along x. A layer is the cells that share their last index: one cell in 1D, a row in 2D.
// A slab is the run of layers that one rank holds. Code that walks a grid calls a cell's indices i, j and k.

/** Each direction's coordinate. */
export const AXES: readonly string[] = ["x", "y", "z"];

/** 0, 1, … up to the dimension. */
export const directionsOf = (dimension: number): number[] => range(0, dimension);

export const cellsIn = (cells: readonly number[]): number => cells.reduce((product, count) => product * count, 1);

export const cellsPerLayer = (cells: readonly number[]): number => cellsIn(cells.slice(0, -1));

/** From a cell's number to that of the next in this direction. */
export const strideOf = (cells: readonly number[], direction: number): number => cellsIn(cells.slice(0, direction));

/** Where a slab's cell has its value in a plane (one variable's moment), in the order of `Stored`. */
export function packedPlace(cell: number, plane: number, planes: number, layerCells: number): number {
  return (Math.floor(cell / layerCells) * planes + plane) * layerCells + (cell % layerCells);
}

/** A cell's index in each direction, from its number in the grid. */
export function indicesOf(cell: number, cells: readonly number[]): number[] {
  return cells.map((count, direction) => Math.floor(cell / strideOf(cells, direction)) % count);
}

/** How far cell (i, j, k) lies from cell (0, 0, 0). */
export const distanceTo = (strides: readonly number[], i: number, j: number, k: number): number =>
  i + j * strides[1] + k * strides[2];

/** The whole numbers from `first` up to `end`. */
export const range = (first: number, end: number): number[] => Array.from({ length: end - first }, (_, n) => first + n);

/** Every way to take one value from each direction's list. */
export function tuples<T>(lists: readonly (readonly T[])[]): T[][] {
  return lists.reduce<T[][]>((heads, list) => list.flatMap((value) => heads.map((head) => [...head, value])), [[]]);
}

/** Measured from the end nearer to zero, or in a symmetric domain from the cell's own: x → −x then mirrors the bits. */
export function centreAt([low, high]: readonly [number, number], count: number, index: number): number {
  const spacing = (high - low) / count;
  const leaning = low + high || count - 1 - 2 * index;
  return leaning > 0 ? low + (index + 0.5) * spacing : leaning && high - (count - index - 0.5) * spacing;
}

/** For people to read. */
export const rounded = (value: number, digits = 6): number => Number(value.toPrecision(digits));

/** "x = 0.5, y = 0.25" */
export const describePlace = (place: readonly number[]): string =>
  place.map((coordinate, direction) => `${AXES[direction]} = ${rounded(coordinate)}`).join(", ");
