export const LANGUAGES = ["ts", "c", "cpp", "opencl", "fortran", "python", "latex"] as const;
export type Language = (typeof LANGUAGES)[number];

export const REALS = ["float", "double"] as const;
export type Real = (typeof REALS)[number];
