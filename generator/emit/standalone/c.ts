// A library as C99, with a header that C++ can include too.

import { flatLayout } from "./braced.ts";
import {
  coordinateDefinition,
  coordinateTable,
  cSyntax,
  type Dialect,
  definition,
  extrema,
  HINTS_ARE_OPTIONAL,
  loopedBody,
  signature,
  suffixed,
} from "./c-family.ts";
import type { Library } from "./library.ts";
import { openingComment, stamp } from "./opening.ts";
import type { Routine } from "./routine.ts";
import { commented } from "./text.ts";

function dialectOf(library: Library, { real }: Routine, qualifier = ""): Dialect {
  return {
    real,
    stored: library.real,
    integer: "ptrdiff_t",
    unsigned: "size_t",
    syntax: cSyntax(library, suffixed(real), (name) => (real === "float" ? `${name}f` : name)),
    cast: (entry) => `(${library.real})(${entry})`,
    pointer: (type, name) => `${type} *${qualifier}${name}`,
  };
}

function header(library: Library, command: string): string[] {
  const guard = `${library.prefix.toUpperCase()}_KERNELS_H`;
  const layout = `${flatLayout(library)} beta and omega may be NULL.`;
  const forCpp = (line: string): string[] => ["#ifdef __cplusplus", line, "#endif", ""];
  const { declarator, rows } = coordinateTable(library, `const ${library.real}`);
  return [
    ...commented("//", openingComment(library, command, 0, layout)),
    "",
    `#ifndef ${guard}`,
    `#define ${guard}`,
    "",
    "#include <stddef.h>",
    "",
    ...library.constants.map(({ name, value, meaning }) => `#define ${name} ${value} // ${meaning}`),
    "",
    ...forCpp('extern "C" {'),
    ...(rows.length > 0 ? [`extern ${declarator};`, ""] : []),
    ...library.routines.flatMap((routine) => [
      `// ${routine.summary}`,
      `${signature(library, routine, dialectOf(library, routine), `void ${routine.name}`)};`,
      "",
    ]),
    ...forCpp("}"),
    "#endif",
  ];
}

function definitions(library: Library): string[] {
  const define = (routine: Routine): string[] => {
    const dialect = dialectOf(library, routine, routine.over === "cell" ? "restrict " : "");
    const heading = signature(library, routine, dialect, `void ${routine.name}`);
    return ["", ...definition(library, routine, heading, loopedBody(library, routine, dialect))];
  };
  return [
    "",
    "#include <math.h>",
    "",
    ...HINTS_ARE_OPTIONAL,
    ...coordinateDefinition(library, `const ${library.real}`),
    ...extrema(library, "static inline", library.real),
    ...library.routines.flatMap(define),
  ];
}

/** The source and its header; without a name for the header, one file that holds both. */
export function printC(library: Library, command: string, headerName?: string): string[][] {
  if (headerName === undefined) return [[...header(library, command), ...definitions(library)]];
  const opening = [...commented("//", stamp(library, command)), "", `#include "${headerName}"`];
  return [[...opening, ...definitions(library)], header(library, command)];
}
