// A stencil's kernels as text, with the weights and the system that were asked for.

import { type EmitOptions, type Emitted, emitStandalone, pointsFrom } from "../../generator/emit/standalone/index.ts";
import type { Language } from "../../generator/emit/standalone/languages.ts";
import { warningsFor } from "../../generator/kernel/scheme/warnings.ts";
import type { Stencil } from "../../generator/stencil/types.ts";
import { type WeightsOptions, weightingBeside } from "../stencils/weighting.ts";
import { notify } from "../system/notices.ts";
import { openSystem, type SystemSource } from "./system.ts";

export interface KernelOptions extends WeightsOptions, Pick<EmitOptions, "prefix" | "at" | "real"> {
  /** Adds routines that reconstruct this system through its characteristic fields. */
  readonly system?: SystemSource;
}

/** The first is the usual one. */
export const EXTENSIONS: Readonly<Record<Language, readonly string[]>> = {
  ts: [".ts", ".mts"],
  c: [".c", ".h"],
  cpp: [".hpp", ".hh", ".hxx", ".cuh"],
  opencl: [".cl"],
  fortran: [".f90", ".f08"],
  python: [".py"],
  latex: [".tex"],
};

export async function emitKernels(
  stencil: Stencil,
  options: KernelOptions,
  file: Pick<EmitOptions, "lang" | "origin" | "headerName">,
): Promise<Emitted> {
  const { prefix, weights, set, at, real } = options;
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
  const emitted = emitStandalone(stencil, weighting, { ...file, prefix, ...chosen, at });
  return { ...emitted, warnings: [...warningsFor(stencil, weighting), ...emitted.warnings] };
}
