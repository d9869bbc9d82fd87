// What C, C++ and OpenCL have in common: signatures, and loops that compilers turn into vector code.

import type { Op } from "../../graph/graph.ts";
import type { Syntax } from "../statements.ts";
import { BRACED_LOGIC, block, bracedBody, declared, flatBody, gridLoops, gridPlaces, type Words } from "./braced.ts";
import type { Real } from "./languages.ts";
import type { Library } from "./library.ts";
import { hasManyOutputs, inputsOf, integersOf, type Routine, uses } from "./routine.ts";
import { CLASHING, isStaggered, RUN, STAGGER_COMMENT, type Store, staggerOf } from "./stagger.ts";
import { commented, coordinateRows, literalFor, shifted, syntaxOf } from "./text.ts";

export interface Dialect {
  /** The type of the arithmetic in a routine, and that of its results. */
  readonly real: string;
  readonly stored: string;
  readonly integer: string;
  readonly unsigned: string;
  readonly syntax: Syntax;
  cast(entry: string): string;
  /** The type of an argument that is to take no part in deciding a template's. */
  passive?(type: string): string;
  /** Declares an array argument. */
  pointer(type: string, name: string, routine: Routine): string;
}

export const suffixed = (real: Real): Syntax["literal"] =>
  literalFor(real, (digits) => (real === "float" ? `${digits}f` : digits));

/** `name` gives a library function's. */
export const cSyntax = ({ prefix }: Library, literal: Syntax["literal"], name = (op: string): string => op): Syntax =>
  syntaxOf(
    literal,
    { ...BRACED_LOGIC, abs: `${name("fabs")}($0)`, min: `${prefix}_min($0, $1)`, max: `${prefix}_max($0, $1)` },
    name,
  );

/** fmin and fmax treat NaN in a way that keeps loops from becoming vector code. */
export function extrema({ prefix, routines }: Library, opening: string, type: string): string[] {
  return Object.entries({ min: "<", max: ">" })
    .filter(([op]) => routines.some((routine) => uses(routine, op as Op)))
    .flatMap(([op, test]) => [
      "",
      `${opening} ${type} ${prefix}_${op}(${type} a, ${type} b) { return a ${test} b ? a : b; }`,
    ]);
}

/** The declarator of the table of coordinates, and its initialiser. */
export function coordinateTable(library: Library, type: string): { declarator: string; rows: string[] } {
  const { coordinates, points, stencil, real } = library;
  return {
    declarator: `${type} ${coordinates}[${points.length}]${stencil.dimension > 1 ? `[${stencil.dimension}]` : ""}`,
    rows: coordinateRows(library, suffixed(real), "{}").map((row) => `  ${row},`),
  };
}

export function coordinateDefinition(library: Library, type: string): string[] {
  const { declarator, rows } = coordinateTable(library, type);
  return rows.length > 0 ? ["", `${declarator} = {`, ...rows, "};"] : [];
}

/** `opening` ends with the routine's name. `omitted` follows an optional argument. */
export function signature(
  { stencil }: Library,
  routine: Routine,
  dialect: Dialect,
  opening: string,
  omitted = "",
): string {
  const { real, stored, integer, pointer, passive = (type: string): string => type } = dialect;
  const groups = [
    [
      ...integersOf(routine, stencil.dimension).map((name) => `${integer} ${name}`),
      ...(routine.system?.parameters ?? []).map((name) => `${passive(real)} ${name}`),
    ],
    inputsOf(routine).map((name) => pointer(`const ${real}`, name, routine)),
    routine.outputs.map(({ name, optional }) =>
      optional ? pointer(passive(stored), name, routine) + omitted : pointer(stored, name, routine),
    ),
  ].flatMap((group) => (group.length > 0 ? group.join(", ") : []));
  const oneLine = `${opening}(${groups.join(", ")})`;
  return oneLine.length <= 118 ? oneLine : `${opening}(\n    ${groups.join(",\n    ")})`;
}

export function wordsOf({ syntax, real, stored, integer, cast }: Dialect): Words {
  const words = { syntax, number: `const ${real}`, condition: "const int", index: `const ${integer}` };
  return real === stored ? words : { ...words, cast };
}

/** A strided routine's work for its cell i, whose column of the table is `own`. */
export function stridedBody(library: Library, routine: Routine, dialect: Dialect, own: string): string[] {
  const words = wordsOf(dialect);
  return [
    `${words.index} centre = first + i;`,
    ...(routine.loads.some(({ from }) => from === "table") ? [`${words.index} own = ${own};`] : []),
    ...bracedBody(library, routine, words),
  ];
}

/** A function, which tells the compiler of the arguments that it is known not to need. */
export function definition(library: Library, routine: Routine, heading: string, lines: readonly string[]): string[] {
  const words = new Set(lines.join(" ").match(/\w+/g));
  const names = [...integersOf(routine, library.stencil.dimension), ...inputsOf(routine)];
  const idle = names.filter((name) => !words.has(name)).map((name) => `(void)${name};`);
  return block(heading, [...idle, ...lines]).map((line) => line.replace(/^ +#/, "#"));
}

// Without this, compilers give up on vectors rather than prove that an output's many rows do not overlap. `restrict`
// would not do: with it Clang carries one cell's loads over to the next, and then leaves the loop scalar.
const INDEPENDENT = [
  "#if defined __CUDA_ARCH__ || defined __HIP_DEVICE_COMPILE__",
  "#elif defined __clang__",
  "#pragma clang loop vectorize(assume_safety)",
  "#elif defined __GNUC__ && !defined __CUDACC__",
  "#pragma GCC ivdep",
  "#endif",
];

// Clang warns where it cannot follow that hint, as under a sanitizer, and the warning would fail a -Werror build.
export const HINTS_ARE_OPTIONAL = ["#ifdef __clang__", '#pragma clang diagnostic ignored "-Wpass-failed"', "#endif"];

/** A grid routine's own loops, for a grid whose outputs clash. */
function staggered(library: Library, routine: Routine, dialect: Dialect): string[] {
  const { integer, stored } = dialect;
  const words = wordsOf(dialect);
  const { held, late, before, after, delayed, prompt } = staggerOf(flatBody(library, routine, words));
  const target = (cell: string, { name, k }: Store): string => `${name}[${shifted(cell, k, "cells")}]`;
  const release = delayed.map((store, slot) => `${target(`${late} + n`, store)} = ${held}[${slot}][n];`);
  const overRun = (lines: readonly string[]): string[] => [
    ...INDEPENDENT,
    ...block(`for (${integer} n = 0; n < ${RUN}; n++)`, lines),
  ];
  const run = overRun([
    `${words.index} i = first + n;`,
    ...gridPlaces(library, routine, words.index).within,
    ...declared(before, words),
    ...release,
    ...declared(after, words),
    ...delayed.map(({ entry }, slot) => `${held}[${slot}][n] = ${entry};`),
    ...prompt.map((store) => `${target("cell", store)} = ${store.entry};`),
  ]);
  const row = block(`for (${integer} first = 0; first < nx; first += ${RUN})`, [
    ...run,
    `${late} = ${gridPlaces(library, routine, words.index, "first").cell};`,
  ]);
  return block(`if (cells > 0 && cells % ${CLASHING} == 0 && nx % ${RUN} == 0)`, [
    ...commented("//", STAGGER_COMMENT),
    `${stored} ${held}[${delayed.length}][${RUN}] = {{0}};`,
    `${integer} ${late} = 0;`,
    ...gridLoops(library.stencil.dimension, integer, row, 1),
    ...overRun(release),
    "return;",
  ]);
}

/** A grid routine calls its strided one for each row. */
function overRows(library: Library, routine: Routine, row: Routine, dialect: Dialect): string[] {
  const { dimension } = library.stencil;
  const index = `const ${dialect.integer}`;
  const { before, within } = gridPlaces(library, routine, index, "0");
  const call = (n: string, start = ""): string => {
    const from = (place: string): string => (start ? `${place} + ${start}` : place);
    const gap = row.outputs.some(({ nodes }) => nodes.length > 1) ? "cells" : "0";
    const given: Record<string, string> = {
      n,
      first: from("centre"),
      step: "1",
      gap,
      columns: "nx",
      column: start || "0",
    };
    const args = [
      ...integersOf(row, dimension).map((name) => given[name] ?? name),
      ...inputsOf(row),
      ...row.outputs.map(({ name }) => from(`${name} + cell`)),
    ];
    return `${row.name}(${args.join(", ")});`;
  };
  const [{ name }] = row.outputs;
  const aligned = [
    "// Outputs that lie a power of two apart evict each other from the cache, unless each of its lines is written at",
    "// once. So the bulk of a row starts on a line, and its two ends overlap it.",
    `${index} line = nx < 16 ? 1 : sizeof *${name} < 8 ? 16 : 8;`,
    `${index} head = (line - 1) & -(${dialect.integer})((${dialect.unsigned})(${name} + cell) / sizeof *${name});`,
    `${index} tail = (nx - head) % line;`,
    `if (head) ${call("line")}`,
    call("nx - head - tail", "head"),
    `if (tail) ${call("line", "nx - line")}`,
  ];
  const work = [...within, ...(hasManyOutputs(routine) ? aligned : [call("nx")])];
  const clashing = isStaggered(routine) ? staggered(library, routine, dialect) : [];
  return [...before, ...clashing, ...gridLoops(dimension, dialect.integer, work, 1)];
}

/** The statements of a routine that runs its own loops. */
export function loopedBody(library: Library, routine: Routine, dialect: Dialect): string[] {
  const loop = (count: string, lines: readonly string[]): string[] =>
    block(`for (${dialect.integer} i = 0; i < ${count}; i++)`, lines);
  const row = (own: string): string[] => [...INDEPENDENT, ...loop("n", stridedBody(library, routine, dialect, own))];
  if (routine.row) return overRows(library, routine, routine.row, dialect);
  if (routine.over === "strided") {
    if (!routine.tabled) return row("");
    return [...block("if (step == 1)", row("column + i")).slice(0, -1), ...block("} else", row("column"))];
  }
  const body = bracedBody(library, routine, wordsOf(dialect));
  return routine.over === "cell" ? body : loop("nx", body);
}
