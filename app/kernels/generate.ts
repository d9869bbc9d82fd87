// `hweno generate` as a library call: emits a stencil's kernels, and writes over no file but its own.

import { existsSync, mkdirSync, readFileSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, extname } from "node:path";
import { emitStandalone, pointsFrom } from "../../generator/emit/standalone/index.ts";
import { LANGUAGES, type Language, type Real } from "../../generator/emit/standalone/languages.ts";
import { MARK } from "../../generator/emit/standalone/text.ts";
import { InputError } from "../../generator/input/errors.ts";
import { warningsFor } from "../../generator/kernel/scheme/warnings.ts";
import { writeWhole, writingTo } from "../files/write.ts";
import { loadStencil, resolveScheme, type StencilSource } from "../stencils/load.ts";
import { type WeightsOptions, weightingBeside } from "../stencils/weighting.ts";
import { notify } from "../system/notices.ts";
import { openSystem, type SystemSource } from "./system.ts";

export interface GenerateOptions extends WeightsOptions {
  /** By default, the language of `out`'s extension. */
  readonly lang?: Language;
  /** The file to write. C gets a header beside it. Without this, nothing is written. */
  readonly out?: string;
  /** Begins every name that the file defines. By default, the stencil's name. */
  readonly prefix?: string;
  /** The points to give values at, such as "1/2" or "1/2,sqrt(3)/6". By default, the stencil's quadrature points. */
  readonly at?: readonly string[];
  /** The type of a compiled language's numbers, and the default of C++'s templates. By default, double. */
  readonly real?: Real;
  /** Adds routines that reconstruct this system through its characteristic fields. */
  readonly system?: SystemSource;
  /** Only finds which files are stale. */
  readonly check?: boolean;
  /** Writes over files that hweno did not generate. */
  readonly force?: boolean;
}

export interface GenerateResult {
  /** The source file's text. */
  readonly text: string;
  /** The paths of the source file and its header, if any. */
  readonly files: string[];
  /** Those that were missing or different. They have been written, unless `check` was set. */
  readonly stale: string[];
}

const EXTENSIONS: Readonly<Record<Language, readonly string[]>> = {
  ts: [".ts", ".mts"],
  c: [".c", ".h"],
  cpp: [".hpp", ".hh", ".hxx", ".cuh"],
  opencl: [".cl"],
  fortran: [".f90", ".f08"],
  python: [".py"],
  latex: [".tex"],
};

function languageFor({ lang, out = "" }: GenerateOptions): Language {
  const found = lang ?? LANGUAGES.find((language) => EXTENSIONS[language].includes(extname(out).toLowerCase()));
  if (found) return found;
  throw new InputError(`choose a language with --lang: ${LANGUAGES.join(", ")}`);
}

function pathsFor(lang: Language, out: string): string[] {
  if (out === "" || /[\\/]$/.test(out)) throw new InputError("--out needs the name of a file");
  if (lang !== "c") return [out];
  const stem = out.slice(0, out.length - extname(out).length);
  return extname(out).toLowerCase() === ".h" ? [`${stem}.c`, out] : [out, `${stem}.h`];
}

/** The file's text with the line ends that we write, or "" if there is none yet. */
function presentText(path: string): string {
  return writingTo(path, () => {
    if (!existsSync(path)) return "";
    if (!statSync(path).isFile())
      throw new InputError(`${path} is not a regular file. Leave out --out to print the code`);
    return readFileSync(path, "utf8").replaceAll("\r\n", "\n");
  });
}

const isOurs = (text: string): boolean => text === "" || new RegExp(`^(//|[!#%]) ${MARK}`).test(text);

/** Self-contained kernels for a stencil in TypeScript, C, C++, OpenCL, Fortran or Python, or its formulas in LaTeX. */
export function generate(source: StencilSource, options: GenerateOptions): Promise<GenerateResult>;
/** Rewrites or checks the package's own generated/. */
export function generate(
  source?: undefined,
  options?: Pick<GenerateOptions, "check">,
): Promise<Pick<GenerateResult, "stale">>;
export function generate(
  source?: StencilSource,
  options: GenerateOptions = {},
): Promise<Pick<GenerateResult, "stale">> {
  return source === undefined ? generateOwn(options) : generateFor(source, options);
}

async function generateOwn({ check = false, ...others }: GenerateOptions): Promise<Pick<GenerateResult, "stale">> {
  const [flag] = Object.keys(others);
  if (flag)
    throw new InputError(`--${flag} needs a stencil, as in: hweno generate hweno-u-1d --lang c --out kernels.c`);
  const { regenerate } = await import("../stencils/regenerate.ts");
  return { stale: await regenerate({ check }) };
}

async function generateFor(named: StencilSource, options: GenerateOptions): Promise<GenerateResult> {
  const { out, prefix, weights, set, at, real, check, force } = options;
  const source = resolveScheme(named, at?.[0], notify);
  const stencil = loadStencil(source, notify, true);
  const lang = languageFor(options);
  if (check && out === undefined) throw new InputError("--check needs --out, the file to compare with");
  const files = out === undefined ? [] : pathsFor(lang, out);
  const present = files.map(presentText);
  const foreign = files.find((_, k) => !isOurs(present[k]));
  if (foreign !== undefined && !check && !force) {
    throw new InputError(`${foreign} exists and was not generated by hweno. Choose another name, or use --force`);
  }
  const origin = typeof source === "string" ? source : undefined;
  const headerName = files[1] && basename(files[1]);
  const law = options.system === undefined ? undefined : await openSystem(options.system, stencil.dimension, notify);
  const { weighting, ofProblem } = weightingBeside(
    law?.parameters,
    stencil,
    options,
    pointsFrom(stencil, at)?.map(({ coordinates }) => coordinates),
  );
  const system = law && {
    ...law.systemWith(ofProblem),
    origin: typeof options.system === "string" ? options.system : "problem.json",
  };
  const chosen = { weights: typeof weights === "object" ? weighting.name : weights, set, real, system };
  const emitted = await emitStandalone(stencil, weighting, { lang, prefix, ...chosen, at, origin, headerName });
  for (const warning of [...warningsFor(stencil, weighting), ...emitted.warnings]) notify(warning);
  const texts = [emitted.source, emitted.header ?? ""];
  // An unchanged file keeps its date, so that `make` has nothing to do.
  const stale = files.filter((_, k) => present[k] !== texts[k]);
  for (const path of check ? [] : stale) {
    writingTo(path, () => mkdirSync(dirname(path), { recursive: true }));
    writeWhole(existsSync(path) ? realpathSync(path) : path, (put) => put(texts[files.indexOf(path)], 0));
  }
  return { text: emitted.source, files, stale };
}
