// A library as a Python module in which every operation is one call on many cells, to NumPy or the input's own library.

import { arrayFor } from "../../kernel/scheme/data.ts";
import type { Library } from "./library.ts";
import { openingComment } from "./opening.ts";
import { PYTHON_DRIVER } from "./python-driver.ts";
import { countsOf, inputsOf, type Load, type Routine, uses } from "./routine.ts";
import { bodyOf, COMPARISONS, commented, coordinateRows, indented, literalFor, shifted, syntaxOf } from "./text.ts";

const NAMES: Readonly<Record<string, string>> = { min: "minimum", max: "maximum", select: "where" };

/** The array API standard has no cube root. */
const SPELLINGS = { ...COMPARISONS, cbrt: "(xp.sign($0) * xp.abs($0) ** (1 / 3))" };

const define = (signature: string, lines: readonly string[]): string[] => [
  `def ${signature}:`,
  ...indented("    ", lines),
];

const workName = ({ name, real }: Routine): string => `_${name}_${real}`;

/** The arithmetic of a routine, on the cells that `at` selects. */
function work({ ghost }: Library, routine: Routine): string[] {
  const { over, real, system } = routine;
  const place = (load: Load): string => {
    if (load.from === "table") return `entry(${load.entry})`;
    if (load.from === "edges") return `at(edges, ${load.place - ghost})`;
    if (over === "cell") return `at(data[${load.index}, ...])`;
    return `at(${arrayFor(load.datum)}${system ? `[${load.variable}, ...]` : ""}, ${load.datum.offset.join(", ")})`;
  };
  const syntax = syntaxOf(
    literalFor(real),
    SPELLINGS,
    (op) => `xp.${NAMES[op] ?? op.replace(/^(and|or|not)$/, "logical_$1")}`,
  );
  const { assignments, results } = bodyOf(routine, syntax, place);
  return define(
    `${workName(routine)}(${["xp", "at", "entry", ...(system?.parameters ?? []), ...routine.fields].join(", ")})`,
    [
      ...assignments.map(({ name, expression, exact }) => `${name} = ${expression}${exact && `  # ${exact}`}`),
      `return [${results.map(({ entries }) => `[${entries.join(", ")}]`).join(", ")}]`,
    ],
  );
}

/** What a caller calls. `versions` are the routine in double precision, and in single if it has that. */
function entrance({ stencil: { dimension }, ghost, data, entries }: Library, versions: readonly Routine[]): string[] {
  const [routine] = versions;
  const { name, over, fields, outputs, summary, system, oneFace, tabled } = routine;
  const names = outputs.map((output) => output.name);
  const takesAxis = dimension === 1 && (over === "grid" || over === "strided");
  const axes = takesAxis ? ["axis"] : countsOf(dimension).map((_, axis) => -1 - axis);
  const listed = over === "cell" ? data.length : system?.variables;
  const constants = system?.parameters ?? [];
  const args = [
    `[${versions.map(workName).join(", ")}]`,
    `[${outputs.map(({ nodes }) => nodes.length).join(", ")}]`,
    `[${fields.join(", ")}]`,
    ...(over === "cell" ? [] : [`[${axes.join(", ")}]`, `(${ghost}, ${ghost + Number(over === "edges")})`]),
    ...(listed ? [`listed=${listed}`] : []),
    ...(tabled ? [`table=(${entries}, table, ${over === "cell" ? "column" : "None"})`] : []),
    ...(constants.length > 0 ? [`constants=[${constants.join(", ")}]`] : []),
  ];
  const parameters = [
    ...constants,
    ...inputsOf(routine),
    ...(over === "cell" && tabled ? ["column"] : []),
    ...(takesAxis ? ["axis=-1"] : []),
  ];
  const shaped = (output: string): string => {
    if (system) return `_Library(${output}, False).reshape(${output}, (-1, ${system.variables}, *${output}.shape[1:]))`;
    return oneFace ? `${output}[0, ...]` : output;
  };
  const purpose = summary.replace(/, in n consecutive.*/, ".");
  return [
    // NumPy works out both sides of a choice, and would warn of the one that is not taken.
    ...(versions.some((each) => uses(each, "select")) ? ['@np.errstate(all="ignore")'] : []),
    ...define(`${name}(${parameters.join(", ")})`, [
      `"""${purpose} Returns ${names.join(", ")}."""`,
      `[${names.join(", ")}] = _run(${args.join(", ")})`,
      `return ${names.map(shaped).join(", ")}`,
    ]),
  ];
}

/** Whole arrays are the only unit here, so of the routines that do the same, one is enough. */
function offered(library: Library): Library {
  const rows = library.routines.map(({ row }) => row);
  const isOffered = (routine: Routine): boolean =>
    !rows.includes(routine) && !(routine.over === "cell" && (routine.oneFace || routine.system));
  return { ...library, routines: library.routines.filter(isOffered) };
}

/** `single` is the same library in single precision, if it has one. */
export function printPython(whole: Library, single: Library | undefined, command: string): string[] {
  const library = offered(whole);
  const { stencil, ghost, system } = library;
  const shape = (extra: number): string =>
    countsOf(stencil.dimension)
      .reverse()
      .map((n) => shifted(n, extra))
      .join(", ");
  const layout =
    `On a grid, an input has the shape (..., ${shape(2 * ghost)}), ghost cells included, and an output has the shape ` +
    `(entries, ..., ${shape(0)}). data has the shape (entries, ...). Any axes may stand for the dots.` +
    (stencil.dimension === 1 ? " axis names another axis for the stencil to lie along." : "") +
    (system ? " A system's variables are the first axis of an input, and the second of an output." : "") +
    ` Results are arrays of the input's library, in ${single ? "float32 if the input is, and else in " : ""}float64.`;
  const singles = single ? offered(single).routines : [];
  const definitions = library.routines.flatMap((routine, k) => {
    const versions = singles[k]?.real === "float" ? [routine, singles[k]] : [routine];
    return [...versions.map((version) => work(library, version)), entrance(library, versions)];
  });
  return [
    ...commented("#", openingComment(library, command, 0, layout)),
    "",
    "import numpy as np",
    "",
    ...library.constants.map(({ name, value, meaning }) => `${name} = ${value}  # ${meaning}`),
    `${library.coordinates} = np.array([`,
    ...coordinateRows(library, literalFor("double"), "[]").map((row) => `    ${row},`),
    "])",
    ...[PYTHON_DRIVER, ...definitions].flatMap((lines) => ["", "", ...lines]),
  ];
}
