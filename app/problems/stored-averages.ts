// From a data file to the averages of the conserved variables, checked against the grid.

import { InputError } from "../../generator/input/errors.ts";
import { listed, quote } from "../../generator/input/text.ts";
import { AXES, cellsIn, strideOf } from "../../runtime/axes.ts";
import { unlessFaulty } from "../files/faults.ts";
import { MEGABYTE, readBytes, readLines } from "../files/text.ts";
import type { Notify } from "../system/notices.ts";
import { parseCsv } from "../tables/csv.ts";
import { npyTable, openNpy } from "../tables/npy.ts";
import { parseNpz } from "../tables/npz.ts";
import { AT_NODES } from "../tables/shapes.ts";
import { namesByPosition, type Table, type Wanted } from "../tables/table.ts";
import { stateTape } from "./fields.ts";
import type { Grid } from "./grid.ts";
import { type Column, chooseColumns } from "./stored-columns.ts";
import { meaningsFor } from "./stored-names.ts";
import { describeFault, firstFault, type Requirement, type Variables } from "./variables.ts";

const MAX_CSV_BYTES: number = 400 * MEGABYTE;
const MAX_NPY_BYTES: number = 2000 * MEGABYTE;

/** How far from a cell's centre a coordinate may be, in cells: rounded digits pass, and the cell's edge does not. */
const CENTRE_TOLERANCE = 0.25;

function readTable(path: string, wanted: Wanted): Table {
  if (/\.npy$/i.test(path)) return npyTable(openNpy(readBytes(path, MAX_NPY_BYTES), path), wanted);
  if (/\.npz$/i.test(path)) return parseNpz(readBytes(path, MAX_NPY_BYTES), path, wanted, MAX_NPY_BYTES);
  return parseCsv(readLines(path, MAX_CSV_BYTES), path, wanted);
}

/** The cell of each row, by its coordinates. */
function cellsOfRows(table: Table, coordinates: readonly Omit<Column, "label" | "exact">[], grid: Grid): Int32Array {
  const cells = new Int32Array(cellsIn(grid.cells));
  coordinates.forEach(({ name, index: column, unit }, d) => {
    const [[low, high], count] = [grid.domain[d], grid.cells[d]];
    const stride = strideOf(grid.cells, d);
    const values = table.column(column);
    const inCells = (coordinate: number): number => ((coordinate - low) / (high - low)) * count;
    values.forEach((coordinate, row) => {
      const position = inCells(coordinate) - 0.5;
      const index = Math.round(position);
      if (!(Math.abs(position - index) <= CENTRE_TOLERANCE && index >= 0 && index < count)) {
        const cause = `${name} = ${coordinate} is not the centre of one of ${count} cells on [${low}, ${high}]`;
        const onFace = Math.abs(inCells(coordinate) - Math.round(inCells(coordinate))) < 0.01;
        const inside = values.every((each) => Math.abs(inCells(each) - count / 2) < count / 2 + 0.01);
        const hint = onFace && inside ? `; it is on a face, so ${AT_NODES}` : unit ? "; units are not converted" : "";
        throw new InputError(`${table.placeOf(row)}: ${cause}${hint}`);
      }
      cells[row] += index * stride;
    });
  });
  const seen = new Uint8Array(cells.length);
  cells.forEach((cell, row) => {
    if (seen[cell]++) throw new InputError(`${table.placeOf(row)}: an earlier row is for the same cell`);
  });
  return cells;
}

/** The cell of each row by the rank of its coordinates, if they form a grid of the right size in any units. */
function cellsByRank(table: Table, coordinates: readonly Column[], { cells: counts }: Grid): Int32Array | undefined {
  const cells = new Int32Array(cellsIn(counts));
  for (const [d, { index }] of coordinates.entries()) {
    const values = table.column(index);
    const ranks = new Map(Array.from(Float64Array.from(new Set(values)).sort(), (value, rank) => [value, rank]));
    if (ranks.size !== counts[d] || ranks.has(NaN)) return undefined;
    const stride = strideOf(counts, d);
    for (const [row, value] of values.entries()) cells[row] += stride * (ranks.get(value) as number);
  }
  return new Set(cells).size === cells.length ? cells : undefined;
}

/**
 * Words such as "rho u p (x comes first)" may pass for a header. They are none if they would put a variable in the first
 * column, and that holds the cells' centres.
 */
function withoutFalseHeader(table: Table, wanted: Wanted, grid: Grid): Table {
  const { axes, spellings, meaningOf } = wanted;
  const { names = [], commented, width } = table;
  const meanings = names.map(meaningOf);
  const isSure = meanings.every(Boolean) || (!commented && meanings[0]?.exact);
  if (isSure || !spellings.flat().includes(meanings[0]?.name ?? "") || !namesByPosition(wanted, width)) return table;
  const leading = axes.map((name, index) => ({ name, index }));
  if (width === spellings.length || !unlessFaulty(() => cellsOfRows(table, leading, grid))) return table;
  if (spellings.every((variable, k) => variable[0] === meanings[k]?.name)) {
    return { ...table, names: undefined, units: undefined };
  }
  throw new InputError(
    `${table.headerPlace}: the first column holds the cells' centres, but is named ${quote(names[0])}; name every column`,
  );
}

/** One array per conserved variable, with x running fastest. What had to be assumed goes in one notice. */
export function readAverages(path: string, grid: Grid, variables: Variables, notify?: Notify): Float64Array[] {
  const axes = AXES.slice(0, grid.cells.length);
  const { spellings } = variables;
  const wanted = { cells: grid.cells, axes, spellings, meaningOf: meaningsFor(axes, spellings) };
  const table = withoutFalseHeader(readTable(path, wanted), wanted, grid);
  const { state: chosen, coordinates, assumed } = chooseColumns(table, wanted);
  const given = chosen.map(({ name }) => name);
  const columns = chosen.map(({ index }) => table.column(index));
  const count = cellsIn(grid.cells);

  const notices = [...assumed, ...(table.notices ?? [])];
  let cells: Int32Array | undefined;
  try {
    if (coordinates.length > 0) cells = cellsOfRows(table, coordinates, grid);
  } catch (error) {
    // Beside variables under their own names, a column such as "x [mm]" need not be meant for us.
    const isAside = table.names && chosen.every(({ exact }) => exact) && !coordinates.some(({ exact }) => exact);
    if (!(error instanceof InputError && isAside)) throw error;
    cells = unlessFaulty(() => cellsByRank(table, coordinates, grid));
    const placing = cells ? `by rising ${listed(axes)}` : `in order, and ${listed(axes)} ignored`;
    notices.push(`the rows are taken as the cells' averages ${placing}, though ${error.message}`);
  }
  if (!cells && table.order) notices.push(table.order);

  let requirements: readonly Requirement[] = [];
  const { outputs } = stateTape(variables, given, (state) => {
    requirements = state.requirements;
    return [...state.conserved, ...requirements.map(({ node }) => node)];
  }).bind(columns);
  requirements.forEach((requirement, k) => {
    const values = outputs[given.length + k];
    const row = firstFault(values, requirement);
    if (row < 0) return;
    const cause = describeFault(requirement, values[row], "here");
    throw new InputError(`${table.placeOf(row)}: ${requirement.variable}: ${cause}`);
  });
  if (notices.length > 0) notify?.(`${path}: ${notices.join("; ")}`);
  return outputs.slice(0, given.length).map((byRow) => {
    const byCell = new Float64Array(count);
    for (let row = 0; row < count; row++) byCell[cells?.[row] ?? row] = byRow[row];
    return byCell;
  });
}
