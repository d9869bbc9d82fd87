// A table of numbers as programs and spreadsheets save it: a row per cell, or for a scalar a row per row of cells.

import { InputError } from "../../generator/input/errors.ts";
import { quote } from "../../generator/input/text.ts";
import { cellsIn } from "../../runtime/axes.ts";
import { type Line, legacyCause } from "../files/text.ts";
import { holdsData, numberIn, type Separator, split } from "./fields.ts";
import { type Heading, readHeading } from "./heading.ts";
import { isSentence } from "./labels.ts";
import { AT_NODES, flatOrder, nodesOf } from "./shapes.ts";
import { isWanted, MAX_COLUMNS, namesByPosition, type Table, unnamedFault, type Wanted } from "./table.ts";
import { readTecplotHeading } from "./tecplot.ts";

const MAX_TITLE_LINES = 200;
/** Of a longer block of comments, the start and the end are looked at. */
const MAX_TOP_LINES = 2000;
const NARROW = 20;
const GROUPED = /^[+-]?\d{1,3}([,.'\s]\d{3})+([,.]\d+)?$/;

interface Layout {
  readonly names?: readonly string[];
  readonly separator: Separator;
  readonly width: number;
  /** The most rows that could fit the grid. */
  readonly most: number;
  /** Rows past `most` are only counted, and only so far: enough to tell what the file may be instead. */
  readonly counted: number;
}

interface Rows {
  /** Up to one more than `counted`. */
  readonly count: number;
  /** Row by row, for the columns in `kept`. */
  readonly values: Float64Array;
  readonly kept: readonly number[];
  /** The line of each row, and of the first that is one too many. */
  readonly lines: Uint32Array;
  /** The first value in each column that is no number. */
  readonly faults: ReadonlyMap<number, string>;
  readonly notices: readonly string[];
}

function readRows(source: Iterable<Line>, path: string, layout: Layout, wanted: Wanted): Rows {
  const { names, separator, width, most, counted } = layout;
  // A narrow table is kept whole, since what looks like its header may prove to be a remark.
  const isKept = (k: number): boolean => !names || width <= NARROW || isWanted(names[k], wanted);
  const kept = Array.from({ length: width }, (_, k) => k).filter(isKept);
  const [values, lines] = [new Float64Array((most + 1) * kept.length), new Uint32Array(most + 1)];
  const [faults, notices] = [new Map<number, string>(), [] as string[]];
  // Where the separator is no comma, a comma is a decimal mark, unless the file uses points too or it may group digits.
  const marks = { point: false, comma: false, doubtful: "" };
  let count = 0;
  for (const { text, number, legacy } of source) {
    if (!holdsData(text)) continue;
    const row = count++;
    if (row <= most) lines[row] = number;
    if (count > counted) break;
    // The first row too many is looked at, since it may be a footer.
    if (row > most) continue;
    const fields = split(text, separator);
    if (fields.length > width) {
      throw new InputError(`${path}:${number}: expected ${width} values, as in the lines above, not ${fields.length}`);
    }
    // Spaces do not show which value is left out.
    if (fields.length < width && separator === " " && notices.length === 0) {
      notices.push(`line ${number} has ${fields.length} values for ${width} columns, and is taken to lack the last`);
    }
    for (let k = 0, held = 0; k < width; k++) {
      const field = fields[k] ?? "";
      const value = numberIn(field);
      if (kept[held] === k) values[row * kept.length + held++] = value ?? NaN;
      if (value === undefined) {
        if (faults.has(k)) continue;
        const fix = GROUPED.test(field) ? "; write it without grouping its digits" : "";
        const cause = field === "" ? "the value is missing" : `${quote(field)} is not a number${fix}`;
        const encoding = legacy && /\P{ASCII}/u.test(field) ? ` (${legacyCause(number)})` : "";
        faults.set(k, `${path}:${number}: column ${names ? quote(names[k]) : k + 1}: ${cause}${encoding}`);
      } else if (field.includes(",")) {
        marks.doubtful ||= `${path}:${number}: ${quote(field)}`;
        marks.comma ||= !/^[+-]?[1-9]\d{0,2},\d{3}$/.test(field);
      } else marks.point ||= field.includes(".");
    }
  }
  if (count <= most && marks.doubtful && (marks.point || !marks.comma)) {
    throw new InputError(`${marks.doubtful} may have a decimal comma or grouped digits; write it with a point alone`);
  }
  return { count, values, kept, lines, faults, notices };
}

/** Whether so many rows are a scalar's values on a grid of these sizes, a line per row of cells. */
function isMatrix({ names, width }: Layout, count: number, sizes: readonly number[], { spellings }: Wanted): boolean {
  return !names && spellings.length === 1 && width === sizes[0] && count * width === cellsIn(sizes);
}

/** Says why the rows do not fit the grid, and what they may be instead. */
function misfit({ count, lines, kept, faults }: Rows, layout: Layout, path: string, wanted: Wanted): string {
  const { names, width, most, counted } = layout;
  const { cells, axes, spellings } = wanted;
  const [total, nodes] = [cellsIn(cells), nodesOf(cells)];
  const grid = `the grid has ${cells.length === 1 ? "" : `${cells.join("x")} = `}${total} cells`;
  const rows = `${count > counted ? `more than ${counted}` : count} ${count === 1 ? "row" : "rows"}`;
  const place = count > most && most > 0 ? `${path}:${lines[most]}` : path;
  const isMatrixOf = (sizes: readonly number[]): boolean => isMatrix(layout, count, sizes, wanted);
  const hints: [boolean, string][] = [
    [count === cellsIn(nodes) || isMatrixOf(nodes) || isMatrixOf(nodes.toReversed()), AT_NODES],
    [isMatrixOf(cells.toReversed()), `it looks transposed: each line must run along ${axes[0]}`],
    [!names && width === total && !!namesByPosition(wanted, count), "it looks transposed: write a row per cell"],
  ];
  const fault = kept
    .filter((k) => !names || isWanted(names[k], wanted))
    .map((k) => faults.get(k))
    .find(Boolean);
  const hint = fault?.replace(`${path}:`, "line ") ?? hints.find(([applies]) => applies)?.[1];
  const usable = names || namesByPosition(wanted, width);
  const matrix = spellings.length === 1 ? `, or a matrix with ${cells[0]} values in each line` : "";
  if (!usable && !hint && most === 0) return `${path}: ${unnamedFault(wanted, width)}${matrix}`;
  return `${place}: the file has ${rows}${usable ? "" : ` of ${width} values`}, but ${grid}${hint ? `; ${hint}` : ""}`;
}

function layoutOf({ names, separator = " ", line }: Heading, first: Line, path: string, wanted: Wanted): Layout {
  const { cells, axes, spellings, meaningOf } = wanted;
  const [total, nodes] = [cellsIn(cells), cellsIn(nodesOf(cells))];
  const values = split(first.text, separator).length;
  const mayBeMatrix = spellings.length === 1 && values === cells[0];
  // A scalar's name above its matrix is a title.
  if (names && !(mayBeMatrix && values > 1 && names.length === 1)) {
    const place = `${path}:${line?.number}`;
    if (names.length > MAX_COLUMNS) throw new InputError(`${place}: there are more than ${MAX_COLUMNS} columns`);
    // A name of two words would move the names after it to other columns.
    const known = names.slice(0, names.findLastIndex(meaningOf) + 1);
    const isWord = (label: string): boolean => !meaningOf(label)?.exact;
    const hasGap = isSentence(known) || known.some((name, k) => k > 0 && [known[k - 1], name].every(isWord));
    if (separator === " " && names.length > values && hasGap) {
      const fix = "put a name of several words in double quotes";
      throw new InputError(`${place}: there are ${names.length} names for ${values} values; ${fix}`);
    }
    return { names, separator, width: names.length, most: total, counted: nodes };
  }
  if (namesByPosition(wanted, values)) return { separator, width: values, most: total, counted: nodes };
  // A few rows more than a matrix has would be enough to show a table with a line per variable.
  const counted = Math.ceil(nodes / values) + axes.length + spellings.length;
  return { separator, width: values, most: mayBeMatrix ? total / values : 0, counted };
}

function tableOf(top: readonly Line[], rest: Iterable<Line>, path: string, wanted: Wanted): Table {
  const { cells, axes, spellings } = wanted;
  const heading = readTecplotHeading(top, path, wanted) ?? readHeading(top, path, wanted);
  const { start, line, units } = heading;
  if (start === top.length) throw new InputError(`${path}: the file has no rows of numbers`);
  const layout = layoutOf(heading, top[start], path, wanted);
  const { names, width } = layout;
  function* body(): Generator<Line> {
    yield* top.slice(start);
    yield* rest;
  }
  const rows = readRows(body(), path, layout, wanted);
  const { count, values, kept, lines, faults } = rows;
  const total = cellsIn(cells);
  const asMatrix = width > 1 && isMatrix(layout, count, cells, wanted);
  if (!asMatrix && !(count === total && layout.most === total))
    throw new InputError(misfit(rows, layout, path, wanted));

  if (asMatrix) {
    if (faults.size > 0) throw new InputError([...faults.values()][0]);
    const from = axes.length > 1 ? `, and the first line at the lowest ${axes.slice(1).join(" and ")}` : "";
    const then = axes.length > 2 ? `; ${axes[1]} rises from line to line, and ${axes[2]} from block to block` : "";
    return {
      names: spellings[0].slice(0, 1),
      headerPlace: path,
      width: 1,
      order: `the file is taken as a matrix of ${spellings[0][0]}, with ${axes[0]} rising along each line${from}${then}`,
      column: () => values.subarray(0, total),
      placeOf: (cell) => `${path}:${lines[Math.floor(cell / width)]}: column ${(cell % width) + 1}`,
    };
  }
  const column = (index: number): Float64Array => {
    if (faults.has(index)) throw new InputError(faults.get(index) as string);
    const held = kept.indexOf(index);
    if (held < 0) throw new InputError(`${path}: column ${index + 1} has no known name; give it the variable's own`);
    return new Float64Array(total).map((_, row) => values[row * kept.length + held]);
  };
  const legacy = line && top.slice(top.indexOf(line), start).find((each) => each.legacy);
  const encoding = legacy ? ` (${legacyCause(legacy.number)})` : "";
  return {
    names,
    commented: heading.remark,
    units,
    width,
    headerPlace: line ? `${path}:${line.number}` : path,
    encoding,
    order: flatOrder(axes),
    notices: [
      ...(line && !heading.names ? [`not all names on line ${line.number} are known${encoding}`] : []),
      ...(heading.doubtful ? [`the columns are taken from line ${line?.number} as ${quote(`${names}`, 100)}`] : []),
      ...rows.notices,
    ],
    column,
    placeOf: (row) => `${path}:${lines[row]}`,
  };
}

/** Reads no further than a file that fits the grid could go. */
export function parseCsv(lines: Generator<Line, void>, path: string, wanted: Wanted): Table {
  const top: Line[] = [];
  try {
    // Comments do not count, because some programs write all their settings above the numbers.
    for (let others = 0; others < MAX_TITLE_LINES; ) {
      const { done, value } = lines.next();
      if (done) break;
      top.push(value);
      if (holdsData(value.text)) others++;
      if (top.length <= MAX_TOP_LINES) continue;
      let oldest = MAX_TOP_LINES / 2;
      while (holdsData(top[oldest].text)) oldest++;
      top.splice(oldest, 1);
    }
    return tableOf(top, lines, path, wanted);
  } finally {
    lines.return();
  }
}
