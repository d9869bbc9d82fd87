// A stencil as self-contained source text: stencil -> library of graphs -> one language's printer.

import { InputError, within } from "../../input/errors.ts";
import type { Weighting } from "../../kernel/scheme/weights.ts";
import type { System } from "../../kernel/standalone/waves.ts";
import { nameFrom } from "../../stencil/parse.ts";
import { type Point, parsePoint } from "../../stencil/point.ts";
import type { Stencil } from "../../stencil/types.ts";
import { BeyondSingle } from "./builder.ts";
import { printC } from "./c.ts";
import { printCpp } from "./cpp.ts";
import { printFortran } from "./fortran.ts";
import { LANGUAGES, type Language, REALS, type Real, UNTYPED } from "./languages.ts";
import { printLatex } from "./latex.ts";
import { buildLibrary, type Library } from "./library.ts";
import { printOpenCl } from "./opencl.ts";
import { printPython } from "./python.ts";
import { printTypeScript } from "./typescript.ts";

export interface EmitOptions {
  readonly lang: Language;
  /** Begins every name that the file defines. By default, the stencil's name. */
  readonly prefix?: string;
  /** How the weights were asked for, for the command that the file quotes. */
  readonly weights?: string;
  readonly set?: Readonly<Record<string, string | number>>;
  /** The points to give values at, such as "1/2" or "1/2,sqrt(3)/6". By default, the stencil's quadrature points. */
  readonly at?: readonly string[];
  /** The type of a compiled language's numbers, and the default of C++'s templates. By default, double. */
  readonly real?: Real;
  /** A system to reconstruct too, and how it was asked for. */
  readonly system?: System & { readonly origin: string };
  /** For C: the name by which the source includes its header. Without one, the source holds the declarations too. */
  readonly headerName?: string;
  /** What stands for the stencil in the command that the file quotes. By default, its name. */
  readonly origin?: string;
}

export interface Emitted {
  readonly source: string;
  readonly header?: string;
  readonly warnings: readonly string[];
}

const MAX_POINTS = 128;
const MAX_WORD = 100;

/** Each word was checked before or is cleaned here, so none can end a comment or a quotation. */
function commandFor(stencil: Stencil, options: EmitOptions): string {
  const { lang, prefix, weights, set = {}, at = [], real, system, origin = stencil.name } = options;
  const word = (text: string): string => (/^[\w./,+=-]+$/.test(text) ? text : `'${text}'`);
  const path = (text: string): string =>
    word(/^[\w./+-]+$/.test(text) && text.length <= MAX_WORD ? text : nameFrom(text.replace(/^.*[\\/]/s, "")));
  const setting = (text: string): string =>
    word(
      text
        .replace(/\s+/g, " ")
        .replace(/[^\p{L}\w .,+*/^()[\]<>=!?:%&|−–×·≤≥≠-]/gu, "?")
        .slice(0, MAX_WORD),
    );
  return [
    `hweno generate ${path(origin)} --lang ${lang}`,
    ...(real === undefined ? [] : [`--real ${real}`]),
    ...(system === undefined ? [] : [`--system ${path(system.origin)}`]),
    ...(prefix === undefined ? [] : [`--prefix ${prefix}`]),
    ...(weights === undefined ? [] : [`--weights ${path(weights)}`]),
    ...Object.entries(set).map(([name, value]) => `--set ${setting(`${name}=${value}`)}`),
    ...at.map((point) => `--at ${word(point.replace(/\s/g, "").replaceAll("−", "-"))}`),
  ].join(" ");
}

export function pointsFrom({ dimension }: Stencil, at: readonly string[] = []): Point[] | undefined {
  if (at.length > MAX_POINTS) throw new InputError(`${at.length} points are more than the limit of ${MAX_POINTS}`);
  return at.length > 0 ? within(["--at"], () => at.map((text) => parsePoint(text, dimension))) : undefined;
}

function check({ grid, dimension, name }: Stencil, { lang, real, system, headerName }: EmitOptions): void {
  if (!LANGUAGES.includes(lang)) throw new InputError(`the language must be one of ${LANGUAGES.join(", ")}`);
  if (real !== undefined && !REALS.includes(real)) throw new InputError(`--real must be ${REALS.join(" or ")}`);
  if (real === "float" && lang in UNTYPED)
    throw new InputError(`--real float is for compiled languages: ${UNTYPED[lang]}`);
  if (lang === "latex" && (system || grid?.variable)) {
    throw new InputError(
      `an appendix has one field's exact formulas on one grid, so it takes no ${system ? "--system" : "variable widths"}`,
    );
  }
  if (system && system.dimension < dimension) {
    throw new InputError(`the stencil ${name} is ${dimension}D, but the system is ${system.dimension}D`);
  }
  if (headerName !== undefined && !/^[\p{L}\p{N}_ .,+()-]+$/u.test(headerName)) {
    throw new InputError(
      "a C file's name goes into an #include, so it can hold letters, digits, spaces and _ . , + - ( )",
    );
  }
}

/** Kernels for one stencil, or its appendix, as text that depends on nothing of ours. */
export function emitStandalone(stencil: Stencil, weighting: Weighting, options: EmitOptions): Emitted {
  check(stencil, options);
  const { lang, prefix, at, real = "double", system, headerName } = options;
  const points = pointsFrom(stencil, at);
  const warnings: string[] = [];
  const build = (type: Real): Library => {
    const built = buildLibrary(stencil, weighting, { prefix, points, real: type, system });
    warnings.push(...built.warnings);
    return built;
  };
  // A file that serves both types is still of use without the one that was not asked for.
  const singleOr = (otherwise: string): Library | undefined => {
    try {
      return build("float");
    } catch (error) {
      if (!(error instanceof BeyondSingle) || real === "float") throw error;
      warnings.push(`${error.message}, so ${otherwise}`);
      return undefined;
    }
  };
  const library = build(lang === "cpp" ? "double" : real);
  const command = commandFor(stencil, options);
  const printers: Record<Language, () => string[][]> = {
    ts: () => [printTypeScript(library, command)],
    c: () => printC(library, command, headerName),
    cpp: () => [printCpp(library, singleOr("the templates do not take float"), command, real)],
    opencl: () => [printOpenCl(library, command)],
    fortran: () => [printFortran(library, command)],
    python: () => [printPython(library, singleOr("the routines work in float64 alone"), command)],
    latex: () => [printLatex(library, command, points)],
  };
  const [source, header] = printers[lang]().map((lines) => `${lines.join("\n")}\n`);
  return { source, ...(header && { header }), warnings: warnings.map((text) => `warning: ${text}`) };
}
