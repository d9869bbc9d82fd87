// A library as one C++11 header of inline templates, for the host and for CUDA and HIP devices.

import { LIBRARY_FUNCTIONS, type Op } from "../../graph/graph.ts";
import { flatLayout } from "./braced.ts";
import {
  coordinateDefinition,
  cSyntax,
  type Dialect,
  definition,
  extrema,
  HINTS_ARE_OPTIONAL,
  loopedBody,
  signature,
  suffixed,
} from "./c-family.ts";
import type { Real } from "./languages.ts";
import type { Library } from "./library.ts";
import { openingComment } from "./opening.ts";
import { type Routine, uses } from "./routine.ts";
import { isStaggered } from "./stagger.ts";
import { commented, literalFor } from "./text.ts";

const FUNCTIONS: readonly Op[] = ["abs", "sqrt", "pow", "atan2", ...LIBRARY_FUNCTIONS];

/** Whether a routine has arithmetic of its own, and does not leave it all to another. */
const computes = (routine: Routine): boolean => !routine.row || isStaggered(routine);

/** `type` is the template's parameter, or float for its specialisation. */
function dialectOf(library: Library, { over, real }: Routine, type: string): Dialect {
  const isGeneric = type === "Real" && over !== "edges";
  return {
    real: over === "edges" ? real : type,
    stored: type,
    integer: "std::ptrdiff_t",
    unsigned: "std::size_t",
    syntax: cSyntax(library, isGeneric ? literalFor(real, (digits) => `Real(${digits})`) : suffixed(real)),
    cast: (entry) => `Real(${entry})`,
    passive: (of) => (of === "Real" ? `typename ${library.prefix}_same<Real>::type` : of),
    pointer: (of, name) => `${of} *${name}`,
  };
}

function markers(anywhere: string, inlined: string): string[] {
  return [
    "#if defined __HIP__",
    `#define ${anywhere} __attribute__((host, device)) inline`,
    "#elif defined __CUDACC__",
    `#define ${anywhere} __host__ __device__ inline`,
    "#else",
    `#define ${anywhere} inline`,
    "#endif",
    "// A caller's loop becomes vector code only if the cell's work is inlined into it.",
    "#ifdef __GNUC__",
    `#define ${inlined} __attribute__((always_inline)) ${anywhere}`,
    "#else",
    `#define ${inlined} ${anywhere}`,
    "#endif",
  ];
}

/** `single` is the same library in single precision, if it has one. `usual` is the templates' default type. */
export function printCpp(library: Library, single: Library | undefined, command: string, usual: Real): string[] {
  const [guard, anywhere, inlined] = ["KERNELS_HPP", "ANYWHERE", "INLINED"].map(
    (word) => `${library.prefix.toUpperCase()}_${word}`,
  );
  const define = (of: Library, routine: Routine, type: string, omitted?: string): string[] => {
    const dialect = dialectOf(of, routine, type);
    const opening = `${routine.over === "cell" ? inlined : anywhere} void ${routine.name}${type === "Real" ? "" : `<${type}>`}`;
    // Unqualified, a function is also found beside a type of the caller's own.
    const known = FUNCTIONS.filter((op) => computes(routine) && uses(routine, op)).map(
      (op) => `using std::${op === "abs" ? "fabs" : op};`,
    );
    const lines = [...known, ...loopedBody(of, routine, dialect)];
    return definition(of, routine, signature(of, routine, dialect, opening, omitted), lines);
  };
  const forFloat = (routine: Routine, k: number): string[] => {
    if (!computes(routine) || routine.over === "edges") return [];
    if (single) return ["", "template <>", ...define(single, single.routines[k], "float")];
    const heading = signature(
      library,
      routine,
      dialectOf(library, routine, "float"),
      `${anywhere} void ${routine.name}<float>`,
    );
    return ["", "// These weights leave the range of single precision.", "template <>", `${heading} = delete;`];
  };
  const layout = `${flatLayout(library)} beta and omega may be left out. Real may be float, which has constants and guards of its own.`;
  const both = { ...library, routines: [...library.routines, ...(single?.routines ?? [])] };
  return [
    ...commented("//", openingComment(library, command, 0, layout)),
    "",
    `#ifndef ${guard}`,
    `#define ${guard}`,
    "",
    "#include <cmath>",
    "#include <cstddef>",
    "",
    ...markers(anywhere, inlined),
    ...HINTS_ARE_OPTIONAL,
    "",
    ...library.constants.map(({ name, value, meaning }) => `constexpr int ${name} = ${value}; // ${meaning}`),
    ...coordinateDefinition({ ...library, real: usual }, `constexpr ${usual}`),
    "",
    "// Lets a caller pass nullptr for an array, or a double beside arrays of float.",
    `template <class Real> struct ${library.prefix}_same { typedef Real type; };`,
    ...extrema(both, `template <class Real>\n${inlined}`, "Real"),
    ...library.routines.flatMap((routine, k) => [
      "",
      `// ${routine.summary}`,
      `template <class Real = ${usual}>`,
      ...define(library, routine, "Real", " = nullptr"),
      ...forFloat(routine, k),
    ]),
    "",
    `#undef ${inlined}`,
    `#undef ${anywhere}`,
    "#endif",
  ];
}
