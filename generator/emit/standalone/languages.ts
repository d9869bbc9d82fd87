export const LANGUAGES = ["ts", "c", "cpp", "opencl", "fortran", "python", "latex"] as const;
export type Language = (typeof LANGUAGES)[number];

export const REALS = ["float", "double"] as const;
export type Real = (typeof REALS)[number];

/** Why a language has no choice of type. */
export const UNTYPED: Readonly<Record<string, string>> = {
  ts: "TypeScript has only doubles",
  python: "Python's routines follow the type of their input",
  latex: "an appendix is exact",
};
