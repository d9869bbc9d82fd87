// A library as OpenCL C 1.2: a kernel for each loop, with one work-item a cell, and functions for the caller's own kernels.

import { bracedBody, flatLayout, gridPlaces } from "./braced.ts";
import {
  coordinateDefinition,
  cSyntax,
  type Dialect,
  definition,
  extrema,
  signature,
  stridedBody,
  suffixed,
  wordsOf,
} from "./c-family.ts";
import type { Library } from "./library.ts";
import { openingComment } from "./opening.ts";
import { countsOf, indicesOf, type Routine } from "./routine.ts";
import { commented } from "./text.ts";

const DOUBLES = "#pragma OPENCL EXTENSION cl_khr_fp64 : enable";

function define(library: Library, routine: Routine): string[] {
  const { over, real, name } = routine;
  const { dimension } = library.stencil;
  const dialect: Dialect = {
    real,
    stored: library.real,
    integer: "long",
    unsigned: "size_t",
    syntax: cSyntax(library, suffixed(real)),
    cast: (entry) => `(${library.real})(${entry})`,
    pointer: (type, array) => `${over !== "cell" || array === "table" ? "__global " : ""}${type} *${array}`,
  };
  const words = wordsOf(dialect);
  const kernel = (): string[] => {
    const counts = over === "strided" ? ["n"] : countsOf(dimension);
    const indices = indicesOf(counts.length);
    const own = [
      ...indices.map((index, axis) => `const long ${index} = get_global_id(${axis});`),
      `if (${indices.map((index, axis) => `${index} >= ${counts[axis]}`).join(" || ")}) return;`,
    ];
    if (over === "strided")
      return [...own, ...stridedBody(library, routine, dialect, "step == 1 ? column + i : column")];
    const { before, within } = gridPlaces(library, routine, words.index);
    return [...own, ...before, ...within, ...bracedBody(library, routine, words)];
  };
  const heading = signature(library, routine, dialect, `${over === "cell" ? "" : "__kernel "}void ${name}`);
  const body = over === "cell" ? bracedBody(library, routine, words) : kernel();
  const lines = [`// ${routine.summary}`, ...definition(library, routine, heading, body)];
  return ["", ...(real === library.real ? lines : ["#ifdef cl_khr_fp64", DOUBLES, ...lines, "#endif"])];
}

export function printOpenCl(library: Library, command: string): string[] {
  const layout =
    `${flatLayout(library)} A kernel needs a work-item for each cell, and ignores any more. ` +
    "The functions for one cell take private arrays, and beta and omega may be 0.";
  return [
    ...commented("//", openingComment(library, command, 0, layout)),
    "",
    ...(library.real === "double" ? [DOUBLES, ""] : []),
    ...library.constants.map(({ name, value, meaning }) => `#define ${name} ${value} // ${meaning}`),
    ...coordinateDefinition(library, `__constant ${library.real}`),
    ...extrema(library, "static", library.real),
    ...library.routines.flatMap((routine) => define(library, routine)),
  ];
}
