// A library as a Fortran 2008 module in free form, whose routines OpenACC and OpenMP can call on a device.

import { arrayFor } from "../../kernel/scheme/data.ts";
import { wrap } from "../../stencil/formulas.ts";
import type { Syntax } from "../statements.ts";
import type { Real } from "./languages.ts";
import type { Library } from "./library.ts";
import { openingComment, stridedLayout } from "./opening.ts";
import {
  countsOf,
  hasManyOutputs,
  indicesOf,
  inputsOf,
  integersOf,
  type Load,
  type Output,
  type Routine,
  rootsOf,
  stridesOf,
} from "./routine.ts";
import { CLASHING, isStaggered, RUN, STAGGER_COMMENT, type Store, staggerOf } from "./stagger.ts";
import {
  type Body,
  bodyOf,
  COMPARISONS,
  commented,
  coordinateRows,
  flatPlace,
  indented,
  literalFor,
  shifted,
  syntaxOf,
} from "./text.ts";

/** With the deepest indent and a continuation mark, a line stays within the standard's 132 characters. */
const WIDTH = 116;

const KINDS = { double: "dp", float: "sp" };
const STANDARD_KINDS = { double: "real64", float: "real32" };

const literalOf = (real: Real): Syntax["literal"] => literalFor(real, (digits) => `${digits}_${KINDS[real]}`);

function syntaxFor(real: Real): Syntax {
  const kind = KINDS[real];
  return syntaxOf(literalOf(real), {
    ...COMPARISONS,
    and: "($0 .and. $1)",
    or: "($0 .or. $1)",
    not: "(.not. $0)",
    select: "merge($1, $2, $0)",
    pow: "(($0)**($1))",
    // Fortran has no log2 or cbrt, and its floor is an integer, which may overflow.
    log2: `(log($0) / log(2.0_${kind}))`,
    cbrt: `sign(abs($0)**(1.0_${kind} / 3), $0)`,
    floor: `anint($0 - modulo($0, 1.0_${kind}))`,
  });
}

/** One statement, continued over as many lines as it needs. A comment that does not fit beside it goes above. */
function statement(code: string, comment = ""): string[] {
  if (comment && code.length + comment.length < WIDTH) return [`${code} ! ${comment}`];
  const lines = wrap(code.split(" "), WIDTH);
  const pieces = comment.match(new RegExp(`.{1,${WIDTH}}`, "g")) ?? [];
  return [
    ...commented("!", pieces),
    ...lines.map((line, k) => `${k > 0 ? "    " : ""}${line}${k < lines.length - 1 ? " &" : ""}`),
  ];
}

const boundsOf = ({ stencil, ghost }: Library): string =>
  countsOf(stencil.dimension)
    .map((count) => `${1 - ghost}:${shifted(count, ghost)}`)
    .join(", ");

const loop = (range: string, lines: readonly string[]): string[] => [`do ${range}`, ...indented("  ", lines), "end do"];

const eitherOf = (test: string, then: readonly string[], otherwise: readonly string[]): string[] => [
  `if (${test}) then`,
  ...indented("  ", then),
  "else",
  ...indented("  ", otherwise),
  "end if",
];

/** Local variables, and the statements after them. */
interface Work {
  readonly locals: readonly string[];
  readonly lines: readonly string[];
}

/** `column` is the cell's own in the table. */
function bodyFor({ stencil: { dimension } }: Library, routine: Routine, column: string): Body {
  return bodyOf(routine, syntaxFor(routine.real), (load: Load): string => {
    if (load.from === "edges") return `edges(${shifted("i", load.place)})`;
    if (load.from === "table") return `table(${column}, ${load.entry + 1})`;
    if (routine.over === "cell") return `data(${load.index + 1})`;
    const { offset } = load.datum;
    const place =
      routine.over === "grid"
        ? indicesOf(dimension).map((index, axis) => shifted(index, offset[axis]))
        : [flatPlace(shifted("centre", load.variable, "span"), offset, stridesOf(dimension))];
    return `${arrayFor(load.datum)}(${place.join(", ")})`;
  });
}

const assigned = (assignments: Body["assignments"]): string[] =>
  assignments.flatMap(({ name, expression, exact }) => statement(`${name} = ${expression}`, exact));

const localsOf = ({ assignments }: Body, real: Real): string[] =>
  [`real(${KINDS[real]})`, "logical"].flatMap((type) => {
    const names = assignments.flatMap(({ name, logical = false }) =>
      logical === (type === "logical") ? `${name},` : [],
    );
    return wrap(names, WIDTH - 12).map((line) => `${type} :: ${line.slice(0, -1)}`);
  });

/** A routine that works out its own results. */
function computing(library: Library, routine: Routine): Work {
  const { over, real } = routine;
  const work = (column: string): string[] => {
    const { assignments, results } = bodyFor(library, routine, column);
    const indices = (k: number): string => (over === "cell" ? `${k + 1}` : routine.oneFace ? "i" : `i, ${k + 1}`);
    const stored = (entry: string): string =>
      real === library.real ? entry : `real(${entry}, ${KINDS[library.real]})`;
    return [
      ...assigned(assignments),
      ...results.flatMap(({ name, entries, optional }) => {
        const stores = entries.map((entry, k) => `${name}(${indices(k)}) = ${stored(entry)}`);
        return optional ? [`if (present(${name})) then`, ...indented("  ", stores), "end if"] : stores;
      }),
    ];
  };
  const row = (column: string): string[] => [
    "!GCC$ ivdep",
    ...loop("i = 1, n", ["centre = first + i - 1", ...work(column)]),
  ];
  const rows = (): string[] => (routine.tabled ? eitherOf("step == 1", row("column + i - 1"), row("column")) : row(""));
  const locals = localsOf(bodyFor(library, routine, ""), real);
  if (over === "cell") return { locals, lines: work("column") };
  if (over === "edges") return { locals: ["integer :: i", ...locals], lines: loop("i = 1, nx", work("")) };
  return { locals: ["integer :: i, centre", ...locals], lines: rows() };
}

/** Loops over a grid, along x in steps of `cells` with the counter `first`. */
function overGrid(dimension: number, first: string, cells: number | string, work: string[]): string[] {
  const counts = countsOf(dimension);
  return indicesOf(dimension).reduce(
    (lines, index, axis) => loop(axis ? `${index} = 1, ${counts[axis]}` : `${first} = 1, nx, ${cells}`, lines),
    work,
  );
}

/** A grid routine's own loops, for a grid whose outputs clash. */
function staggered(library: Library, routine: Routine): Work {
  const { dimension } = library.stencil;
  const body = bodyFor(library, routine, "i");
  const { held, late, before, after, delayed, prompt } = staggerOf(body);
  const indices = indicesOf(dimension);
  const lateIndices = indices.map((_, axis) => `${late}(${axis + 1})${axis ? "" : " + n"}`);
  const target = (cell: readonly string[], { name, k }: Store): string => `${name}(${cell.join(", ")}, ${k + 1})`;
  const release = delayed.map((store, slot) => `${target(lateIndices, store)} = ${held}(n, ${slot + 1})`);
  const overRun = (lines: readonly string[]): string[] => ["!GCC$ ivdep", ...loop(`n = 0, ${RUN - 1}`, lines)];
  const run = overRun([
    "i = first + n",
    ...assigned(before),
    ...release,
    ...assigned(after),
    ...delayed.map(({ entry }, slot) => `${held}(n, ${slot + 1}) = ${entry}`),
    ...prompt.map((store) => `${target(indices, store)} = ${store.entry}`),
  ]);
  return {
    locals: [
      `integer :: first, n, ${late}(${dimension})`,
      `real(${KINDS[routine.real]}) :: ${held}(0:${RUN - 1}, ${delayed.length})`,
      ...localsOf(body, routine.real),
    ],
    lines: [
      ...commented("!", STAGGER_COMMENT),
      `${held} = 0`,
      `${late} = 1`,
      ...overGrid(dimension, "first", RUN, [...run, `${late} = [${indices.with(0, "first").join(", ")}]`]),
      ...overRun(release),
    ],
  };
}

/** Entries of a tile at most, which stay in the first-level cache and on the stack. */
const TILE_ENTRIES = 2048;

/** A grid routine calls its strided one for each row. */
function overRows(library: Library, routine: Routine, row: Routine): Work {
  const { ghost, real } = library;
  const { dimension } = library.stencil;
  const [counts, indices] = [countsOf(dimension), indicesOf(dimension)];
  const padded = counts.map((count) => `(${shifted(count, 2 * ghost)})`);
  const strides = padded.map((_, axis) => padded.slice(0, axis).join(" * "));
  const first = indices
    .map((index, axis) => (axis ? `(${shifted(index, ghost - 1)}) * ${strides[axis]}` : shifted(index, ghost)))
    .join(" + ");
  const call = (n: string, gap: string, output: (name: string) => string): string[] => {
    const given = { n, first, step: "1", stride: strides[1], layer: strides[2], gap, columns: "nx", column: "i" };
    const integers = integersOf(row, dimension).map((name) => given[name as keyof typeof given]);
    const args = [...integers, ...inputsOf(row), ...row.outputs.map(({ name }) => output(name))];
    return statement(`call ${row.name}(${args.join(", ")})`);
  };
  const cells = counts.join(" * ");
  const wholeRow = call("nx", cells, (name) => `${name}(${indices.join(", ")}, 1)`);
  const direct = overGrid(dimension, "i", "max(nx, 1)", wholeRow);
  const counters = `integer :: ${indices.join(", ")}`;
  if (!hasManyOutputs(row)) return { locals: [counters], lines: direct };

  const ifClashing = (run: number, { locals, lines }: Work): Work => ({
    locals: [counters, ...locals],
    lines: eitherOf(
      `${cells} > 0 .and. modulo(${cells}, ${CLASHING}) == 0 .and. modulo(nx, ${run}) == 0`,
      lines,
      direct,
    ),
  });
  if (isStaggered(routine)) return ifClashing(RUN, staggered(library, routine));

  // Fortran cannot ask for an address, so it cannot align its stores as C does.
  const tile = [64, 32, 16].find((length) => length * rootsOf(row).length <= TILE_ENTRIES) ?? 8;
  const section = [`i:i + ${tile - 1}`, ...indices.slice(1), ":"].join(", ");
  const tiled = overGrid(dimension, "i", tile, [
    ...call(`${tile}`, `${tile}`, (name) => `${name}Tile`),
    ...row.outputs.map(({ name }) => `${name}(${section}) = ${name}Tile`),
  ]);
  return ifClashing(tile, {
    locals: row.outputs.map(({ name, nodes }) => `real(${KINDS[real]}) :: ${name}Tile(${tile}, ${nodes.length})`),
    lines: [
      "! Outputs that lie a power of two apart would evict each other from the cache, so a tile gathers them first.",
      ...tiled,
    ],
  });
}

function subroutine(library: Library, routine: Routine): string[] {
  const { stencil, ghost, data } = library;
  const { over, system, outputs, oneFace } = routine;
  const integers = integersOf(routine, stencil.dimension);
  const parameters = system?.parameters ?? [];
  const ofField = {
    cell: data.length * (system?.variables ?? 1),
    strided: "*",
    grid: boundsOf(library),
    edges: shifted("nx", 2 * ghost + 1),
  }[over];
  const ofInput = (name: string): string =>
    `${name}(${name === "table" ? `${over === "grid" ? "nx" : "columns"}, *` : ofField})`;
  const ofOutput = ({ nodes }: Output): string =>
    over === "strided" ? (oneFace ? "n" : "gap, *") : [...(over === "cell" ? [] : integers), nodes.length].join(", ");
  // A strided routine leaves most of an output as it was.
  const intent = over === "strided" ? "inout" : "out";
  const { locals, lines } = routine.row ? overRows(library, routine, routine.row) : computing(library, routine);
  const declarations = [
    "!$acc routine seq",
    "!$omp declare target",
    ...(integers.length > 0 ? [`integer, intent(in) :: ${integers.join(", ")}`] : []),
    ...[...parameters, ...inputsOf(routine).map(ofInput)].map(
      (name) => `real(${KINDS[routine.real]}), intent(in) :: ${name}`,
    ),
    ...outputs.map(
      (output) =>
        `real(${KINDS[library.real]}), intent(${intent})${output.optional ? ", optional" : ""} :: ${output.name}(${ofOutput(output)})`,
    ),
  ];
  const names = [...integers, ...parameters, ...inputsOf(routine), ...outputs.map(({ name }) => name)];
  return [
    "",
    `! ${routine.summary}`,
    ...statement(`pure subroutine ${routine.name}(${names.join(", ")})`),
    ...indented("  ", [...declarations, ...locals, "", ...lines]),
    `end subroutine ${routine.name}`,
  ];
}

function coordinateTable(library: Library): string[] {
  const list = `[${coordinateRows(library, literalOf(library.real), "").join(", ")}]`;
  const count = library.points.length;
  const shape = `${library.stencil.dimension}, ${count}`;
  const table = library.stencil.dimension === 1 ? `(${count}) = ${list}` : `(${shape}) = reshape(${list}, [${shape}])`;
  return count === 0
    ? []
    : statement(`real(${KINDS[library.real]}), parameter, public :: ${library.coordinates}${table}`);
}

export function printFortran(library: Library, command: string): string[] {
  const name = `${library.prefix}_kernels`;
  const cell = indicesOf(library.stencil.dimension).join(", ");
  const layout =
    `On a grid, an input has the bounds (${boundsOf(library)}), ghost cells included. An output has no ghost cells: ` +
    `entry n of cell (${cell}) is at (${cell}, n). beta and omega are optional.${stridedLayout(library, 1)}`;
  const kinds = [...new Set(library.routines.map(({ real }) => `${KINDS[real]} => ${STANDARD_KINDS[real]}`))];
  return [
    ...commented("!", openingComment(library, command, 1, layout)),
    "",
    `module ${name}`,
    ...indented("  ", [
      `use, intrinsic :: iso_fortran_env, only: ${kinds.join(", ")}`,
      "implicit none",
      "private",
      ...library.routines.map((routine) => `public :: ${routine.name}`),
      "",
      ...library.constants.flatMap((each) =>
        statement(`integer, parameter, public :: ${each.name} = ${each.value}`, each.meaning),
      ),
      ...coordinateTable(library),
    ]),
    "",
    "contains",
    ...indented(
      "  ",
      library.routines.flatMap((routine) => subroutine(library, routine)),
    ),
    "",
    `end module ${name}`,
  ];
}
