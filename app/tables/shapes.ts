// The shape that data must have on a grid, and what was probably meant by another.

import { cellsIn } from "../../runtime/axes.ts";

export const tuple = (sizes: readonly unknown[]): string => `(${sizes.join(", ")}${sizes.length === 1 ? "," : ""})`;

export const nodesOf = (cells: readonly number[]): number[] => cells.map((count) => count + 1);

export const sameShape = (one: readonly number[], other: readonly number[]): boolean => `${one}` === `${other}`;

export const AT_NODES =
  "these look like point values at the nodes, but cell averages are needed: average them over each cell";

/** An array's axes for the grid, the slowest first or one over all cells, with perhaps one more axis after them. */
export function gridAxesOf(shape: readonly number[], cells: readonly number[], more: boolean): number[] | undefined {
  return [cells.toReversed(), [cellsIn(cells)]].find(
    (axes) => sameShape(shape, axes) || (more && sameShape(shape.slice(0, -1), axes)),
  );
}

/** The end of a message about an array that does not fit. */
export function shapeHint(shape: readonly number[], cells: readonly number[], more: boolean): string {
  const fits = (sizes: readonly number[], grid = cells): boolean => gridAxesOf(sizes, grid, more) !== undefined;
  if (fits(shape, nodesOf(cells)) || fits(shape.toReversed(), nodesOf(cells))) return `; ${AT_NODES}`;
  if (fits(shape.toReversed())) return "; it looks transposed: save a.T";
  if (fits(shape, cells.toReversed())) return `; it looks transposed: save a.swapaxes(0, ${cells.length - 1})`;
  if (fits([...shape.slice(1), shape[0]])) return "; its variables seem to come first: save np.moveaxis(a, 0, -1)";
  const isTurned = cells.length === 3 && fits(shape, [cells[2], cells[0], cells[1]]);
  return isTurned ? "; its axes seem to be np.meshgrid's (y, x, z): save np.moveaxis(a, 2, 0)" : "";
}

export function flatOrder(axes: readonly string[]): string | undefined {
  const slowest = axes.length > 2 ? ` and ${axes.at(-1)} slowest` : "";
  return axes.length > 1 ? `the cells are taken in order, with ${axes[0]} running fastest${slowest}` : undefined;
}
