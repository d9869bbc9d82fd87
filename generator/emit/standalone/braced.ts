// What the languages with braces have in common: flat arrays, and statements and loops.

import type { Op } from "../../graph/graph.ts";
import { arrayFor } from "../../kernel/scheme/data.ts";
import type { Syntax } from "../statements.ts";
import type { Library } from "./library.ts";
import { stridedLayout } from "./opening.ts";
import { countsOf, indicesOf, type Load, type Routine, STRIDES, stridesOf } from "./routine.ts";
import { type Body, bodyOf, COMPARISONS, flatPlace, indented, shifted } from "./text.ts";

export const BRACED_LOGIC: Partial<Record<Op, string>> = {
  ...COMPARISONS,
  and: "($0 && $1)",
  or: "($0 || $1)",
  not: "!$0",
  select: "($0 ? $1 : $2)",
};

/** "(k * ny + j) * nx + i": the place in a flat array, from the indices and the lengths, with x first. */
const flatIndex = (indices: readonly string[], lengths: readonly string[]): string =>
  indices.reduceRight(
    (outer, index, axis) => `${outer.includes(" ") ? `(${outer})` : outer} * ${lengths[axis]} + ${index}`,
  );

export const block = (opening: string, lines: readonly string[]): string[] => [
  `${opening} {`,
  ...indented("  ", lines),
  "}",
];

/** In a loop, `centre` is the cell's place in the inputs, and `own` its column of the table. */
function placeOf({ stencil }: Library, { over }: Routine, load: Load): string {
  if (load.from === "edges") return `edges[${shifted("i", load.place)}]`;
  if (load.from === "table") {
    const [column, columns] = over === "grid" ? ["i", "nx"] : [over === "cell" ? "column" : "own", "columns"];
    return `table[${shifted(column, load.entry, columns)}]`;
  }
  if (over === "cell") return `data[${load.index}]`;
  const start = shifted("centre", load.variable, "span");
  const strides = over === "grid" ? STRIDES : stridesOf(stencil.dimension);
  return `${arrayFor(load.datum)}[${flatPlace(start, load.datum.offset, strides)}]`;
}

export interface Words {
  readonly syntax: Syntax;
  /** These begin the declarations of a number, a condition and an index. */
  readonly number: string;
  readonly condition: string;
  readonly index: string;
  /** Converts a result to the type of the outputs, where that is another. */
  readonly cast?: (entry: string) => string;
}

export const flatBody = (library: Library, routine: Routine, { syntax }: Words): Body =>
  bodyOf(routine, syntax, (load) => placeOf(library, routine, load));

export const declared = (assignments: Body["assignments"], { number, condition }: Words): string[] =>
  assignments.map(
    ({ name, expression, exact, logical }) =>
      `${logical ? condition : number} ${name} = ${expression};${exact && ` // ${exact}`}`,
  );

/** A routine's work for one cell. */
export function bracedBody(library: Library, routine: Routine, words: Words): string[] {
  const { cast = (entry) => entry } = words;
  const { assignments, results } = flatBody(library, routine, words);
  const place = (k: number): string =>
    ({
      cell: `${k}`,
      strided: shifted("i", k, "gap"),
      grid: shifted("cell", k, "cells"),
      edges: shifted("i", k, "nx"),
    })[routine.over];
  return [
    ...declared(assignments, words),
    ...results.flatMap(({ name, entries, optional }) => {
      const stores = entries.map((entry, k) => `${name}[${place(k)}] = ${cast(entry)};`);
      return optional ? block(`if (${name})`, stores) : stores;
    }),
  ];
}

/** Declares what a grid routine finds its cell by: `before` the loops, and `within` them. `x` is the index along x. */
export function gridPlaces(
  { stencil, ghost }: Library,
  routine: Routine,
  index: string,
  x = "i",
): { before: string[]; within: string[]; cell: string } {
  if (routine.over === "edges") return { before: [], within: [], cell: x };
  const [counts, indices] = [countsOf(stencil.dimension), indicesOf(stencil.dimension).with(0, x)];
  const padded = counts.slice(0, -1).map((count) => shifted(count, 2 * ghost));
  const centre = indices.map((name, axis) =>
    axis ? `(${shifted(name, ghost)}) * ${STRIDES[axis]}` : shifted(name, ghost),
  );
  const hasCells = routine.outputs.some(({ nodes }) => nodes.length > 1);
  const plain = (sum: string): string => sum.replace(/(^| )0 \+ | \+ 0$/, "$1");
  const cell = plain(flatIndex(indices, counts));
  return {
    cell,
    before: [
      ...(hasCells ? [`${index} cells = ${counts.join(" * ")};`] : []),
      ...padded.map(
        (length, axis) => `${index} ${STRIDES[axis + 1]} = ${axis ? `${STRIDES[axis]} * (${length})` : length};`,
      ),
    ],
    within: [`${index} cell = ${cell};`, `${index} centre = ${plain(centre.reverse().join(" + "))};`],
  };
}

/** Loops over a grid's axes, from this one on. */
export function gridLoops(dimension: number, counter: string, work: string[], firstAxis = 0): string[] {
  return indicesOf(dimension).reduce((lines, name, axis) => {
    const loop = `for (${counter} ${name} = 0; ${name} < ${countsOf(dimension)[axis]}; ${name}++)`;
    return axis < firstAxis ? lines : block(loop, lines);
  }, work);
}

/** The layout of flat arrays, for the opening comment. */
export function flatLayout(library: Library): string {
  const [counts, indices] = [countsOf(library.stencil.dimension), indicesOf(library.stencil.dimension)];
  const sizes = counts.map(
    (count, axis) => `${shifted(count, 2 * library.ghost)} ${["entries", "rows", "layers"][axis]}`,
  );
  const cell = indices.length > 1 ? `(${indices.join(", ")})` : indices[0];
  return (
    `On a grid of ${counts.join(" by ")} cells, an input has ${sizes.reverse().join(" of ")}, ghost cells included. An output has no ghost ` +
    `cells: entry n of cell ${cell} is at ${flatIndex([...indices, "n"], counts)}. No output may overlap another array.` +
    stridedLayout(library, 0)
  );
}
