// NumPy's NPZ format, a zip archive of NPY files: an array per variable or one for all, perhaps beside coordinates.

import { InputError } from "../../generator/input/errors.ts";
import { quote } from "../../generator/input/text.ts";
import { cellsIn, strideOf } from "../../runtime/axes.ts";
import { type NpyArray, npyTable, openNpy, valuesOf } from "./npy.ts";
import { sameShape, tuple } from "./shapes.ts";
import { MAX_COLUMNS, type Table, variablesOf, type Wanted } from "./table.ts";
import { type Member, membersOf } from "./zip.ts";

/** An array is inflated only to the size that its shape needs, and the shape has been held to the grid by then. */
function open(member: Member, path: string, limit: number): NpyArray {
  const place = `${path}[${quote(member.name)}]`;
  const array = openNpy(member.head(), place, (needed) => {
    if (member.size > needed)
      throw new InputError(`${place}: it has ${member.size} bytes, but its shape needs ${needed}`);
    if (needed <= limit && array.itemSize <= 8 * MAX_COLUMNS) return member.whole();
    throw new InputError(`${place}: it would inflate to ${needed} bytes, which is too many; save only the variables`);
  });
  return array;
}

/** The centres or the faces along one axis, as a column over the grid. Undefined for any other shape. */
function axisTable(array: NpyArray, d: number, { cells }: Wanted): Table | undefined {
  const { place, shape, fields } = array;
  const [count, stride] = [cells[d], strideOf(cells, d)];
  const length = [count, count + 1].find((size) => sameShape(shape, [size]));
  if (length === undefined || fields[0].name !== undefined) return undefined;
  const indexOf = (row: number): number => Math.floor(row / stride) % count;
  const column = (): Float64Array => {
    const given = valuesOf(array, shape);
    const centres = length === count ? given : given.subarray(1).map((face, k) => (given[k] + face) / 2);
    return new Float64Array(cellsIn(cells)).map((_, row) => centres[indexOf(row)]);
  };
  return { width: 1, headerPlace: place, column, placeOf: (row) => `${place}[${indexOf(row)}]` };
}

export function parseNpz(bytes: Buffer, path: string, wanted: Wanted, limit: number): Table {
  const { axes, spellings, meaningOf } = wanted;
  const members = membersOf(bytes, path)
    .filter(({ name }) => name.endsWith(".npy"))
    .map((member) => ({ ...member, name: member.name.slice(0, -".npy".length) }));
  const nameOf = (member: Member): string => meaningOf(member.name)?.name ?? "";
  const coordinates = members.filter((member) => axes.includes(nameOf(member)));
  coordinates.sort((a, b) => axes.indexOf(nameOf(a)) - axes.indexOf(nameOf(b)));
  const named = members.filter((member) => spellings.flat().includes(nameOf(member)));
  // Without a variable's name to go by, single numbers such as the time are left aside.
  const others = members.filter((member) => !coordinates.includes(member));
  const state = named.length > 0 ? named : others.filter((member) => open(member, path, limit).shape.length > 0);
  if (
    state.length === 0 ||
    (named.length === 0 && state.length > 1 && !state.every(({ name }) => /^arr_\d+$/.test(name)))
  ) {
    const found = quote(members.map(({ name }) => name).join(","), 100);
    const needs = variablesOf(wanted);
    throw new InputError(`${path}: expected one array, or arrays named ${needs}, but the archive has ${found}`);
  }

  const stateTables = state.map((member) => npyTable(open(member, path, limit), wanted));
  const arrays = coordinates.map((member) => open(member, path, limit));
  const alongAxes = arrays.map((array, k) => axisTable(array, axes.indexOf(nameOf(coordinates[k])), wanted));
  const tables = [...arrays.map((array, k) => alongAxes[k] ?? npyTable(array, wanted)), ...stateTables];
  const [first] = stateTables;
  const holdsAll = state.length === 1 && (named.length === 0 || first.names !== undefined || first.width > 1);
  const wide = tables.find((table) => (table.width !== 1 || table.names) && !(holdsAll && table === first));
  if (wide)
    throw new InputError(
      `${wide.headerPlace}: expected one number per cell, in the shape ${tuple(wanted.cells.toReversed())}`,
    );

  const own = holdsAll ? first.names : named.length > 0 ? state.map(({ name }) => name) : undefined;
  const last = tables.length - 1;
  const width = last + tables[last].width;
  const given = width - coordinates.length;
  // Taken by position, a coordinate would stand in for a variable that is missing.
  if (!own && coordinates.length > 0 && given < spellings.length) {
    const needs = `${spellings.length} values per cell beside the coordinates, for ${variablesOf(wanted)}`;
    throw new InputError(`${path}: expected ${needs}, not ${given}`);
  }
  // Coordinates along one axis each do not show which axis of an array is which.
  const orderIsOpen = alongAxes.some(Boolean) && first.order !== undefined;
  return {
    names: own && [...coordinates.map(({ name }) => name), ...own],
    width,
    headerPlace: path,
    order: first.order,
    notices: orderIsOpen ? [first.order] : [],
    column: (index) => tables[Math.min(index, last)].column(Math.max(0, index - last)),
    placeOf: (row) => first.placeOf(row).replace(first.headerPlace, () => path),
  };
}
