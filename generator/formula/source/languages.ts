// The languages that can be read, and what differs between them after reading.

import { readC } from "./c.ts";
import { readFortran } from "./fortran.ts";
import { readJulia } from "./julia.ts";
import { readLatex } from "./latex.ts";
import { readPython } from "./python.ts";
import type { Statement } from "./syntax.ts";

export interface Language {
  readonly extensions: readonly string[];
  /** Lines must end in "\n". */
  read(text: string): Statement[];
  /** The index of a list's first entry, where it needs no declaration. */
  readonly first?: number;
  /** Whether it is a paper's mathematics, and no program. */
  readonly printed?: boolean;
  /** What makes a whole number real, where `/` would otherwise round. */
  readonly realSuffix?: string;
  /** The names that are integers unless they are declared. */
  readonly implicitIntegers?: RegExp;
  /** The functions that make a real number. Where calls look like elements, names such as `T` may be arrays. */
  readonly converters?: RegExp;
}

const CONVERTERS = /^(?:double|float\d*|\w*real\w*|\w+_t|F?T|Scalar|convert|oftype|(?:as)?array|SVector)$/i;
const FORTRAN = { realSuffix: "d0", implicitIntegers: /^[i-n]/, converters: /^(?:real|dble|d?float)$/ };

export const SOURCE_LANGUAGES = {
  latex: { extensions: ["tex", "ltx"], read: (text) => readLatex(text, false), printed: true },
  markdown: { extensions: ["md", "markdown", "qmd"], read: (text) => readLatex(text, true), printed: true },
  c: {
    extensions: ["c", "h", "cc", "cpp", "cxx", "hh", "hpp", "hxx", "cu", "cuh", "cl"],
    read: readC,
    first: 0,
    realSuffix: ".0",
    converters: CONVERTERS,
  },
  fortran: {
    extensions: ["f90", "f95", "f03", "f08", "fpp", "fypp"],
    read: (text) => readFortran(text, false),
    ...FORTRAN,
  },
  fortran77: { extensions: ["f", "for", "f77"], read: (text) => readFortran(text, true), ...FORTRAN },
  python: { extensions: ["py"], read: readPython, first: 0, converters: CONVERTERS },
  julia: { extensions: ["jl"], read: readJulia, first: 1, converters: CONVERTERS },
} satisfies Record<string, Language>;

export type LanguageName = keyof typeof SOURCE_LANGUAGES;

export function languageOf(fileName: string): LanguageName | undefined {
  const extension = /\.(\w+)$/.exec(fileName)?.[1].toLowerCase() ?? "";
  return (Object.keys(SOURCE_LANGUAGES) as LanguageName[]).find((name) =>
    SOURCE_LANGUAGES[name].extensions.includes(extension),
  );
}
