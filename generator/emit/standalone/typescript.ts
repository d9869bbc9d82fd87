// A library as a TypeScript module that imports nothing.

import { BRACED_LOGIC, block, bracedBody, flatLayout, gridLoops, gridPlaces } from "./braced.ts";
import type { Library } from "./library.ts";
import { openingComment } from "./opening.ts";
import { countsOf, inputsOf, integersOf, type Routine } from "./routine.ts";
import { commented, coordinateRows, shifted, syntaxOf } from "./text.ts";

const SYNTAX = syntaxOf(String, { ...BRACED_LOGIC, equal: "($0 === $1)" }, (op) => `Math.${op}`);
const WORDS = { syntax: SYNTAX, number: "const", condition: "const", index: "const" };

const constant = (name: string, type: string, value: string, meaning: string): string[] => [
  `/** ${meaning} */`,
  `export const ${name}: ${type} = ${value};`,
];

/** Reading or writing past a typed array's end is silent, so each routine checks lengths first. */
const CHECK_LENGTH: readonly string[] = [
  "function checkLength(name: string, array: ArrayLike<number> | undefined, length: number): void {",
  '  if (array && array.length !== length) throw new RangeError(name + " needs " + length + " entries");',
  "}",
];

const CHECK_COLUMN =
  'if (!(column in table) || column >= columns) throw new RangeError("the table has no column " + column);';

function routineFunction(library: Library, routine: Routine): string[] {
  const { stencil, ghost, data, entries } = library;
  const { over, system } = routine;
  const counts = over === "cell" ? [] : countsOf(stencil.dimension);
  const inputs = inputsOf(routine);
  const padded = counts.map((count) => shifted(count, 2 * ghost + Number(over === "edges")));
  const fieldLength =
    padded.length > 1 ? `(${padded.join(") * (")})` : (padded[0] ?? data.length * (system?.variables ?? 1));
  const tableLength = `${entries} * ${counts[0] ?? "columns"}`;
  const check = (name: string, length: string | number): string => `checkLength("${name}", ${name}, ${length});`;
  const body = bracedBody(library, routine, WORDS);
  const { before, within } = gridPlaces(library, routine, WORDS.index);
  const parameters = [
    ...[...integersOf(routine, stencil.dimension), ...(system?.parameters ?? [])].map((name) => `${name}: number`),
    ...inputs.map((name) => `${name}: ArrayLike<number>`),
    ...routine.outputs.map(({ name, optional }) => `${name}${optional ? "?" : ""}: Float64Array | number[]`),
  ];
  return [
    `/** ${routine.summary} */`,
    ...block(`export function ${routine.name}(${parameters.join(", ")}): void`, [
      ...inputs.map((name) => check(name, name === "table" ? tableLength : fieldLength)),
      ...routine.outputs.map(({ name, nodes }) => check(name, [nodes.length, ...counts].join(" * "))),
      ...(over === "cell" && routine.tabled ? [CHECK_COLUMN] : []),
      ...(over === "cell" ? body : [...before, ...gridLoops(stencil.dimension, "let", [...within, ...body])]),
    ]),
  ];
}

/** It has no pointers into arrays, and so no strided routines. One face alone is a matter of `--at`. */
export function printTypeScript(whole: Library, command: string): string[] {
  const library = { ...whole, routines: whole.routines.filter(({ over, oneFace }) => over !== "strided" && !oneFace) };
  const { dimension } = library.stencil;
  const rows = coordinateRows(library, String, "[]");
  const pointType = dimension > 1 ? `(readonly [${Array(dimension).fill("number").join(", ")}])` : "number";
  const table = `[\n${rows.map((row) => `  ${row}`).join(",\n")}]`;
  return [
    ...commented("//", openingComment(library, command, 0, flatLayout(library))),
    "",
    ...library.constants.flatMap(({ name, value, meaning }) =>
      constant(name, "number", `${value}`, `The number of ${meaning}.`),
    ),
    ...constant(library.coordinates, `readonly ${pointType}[]`, table, "The points of values."),
    "",
    ...CHECK_LENGTH,
    ...library.routines.flatMap((routine) => ["", ...routineFunction(library, routine)]),
  ];
}
