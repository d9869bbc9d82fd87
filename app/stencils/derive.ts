// `hweno derive` as a library call.

import { within } from "../../generator/input/errors.ts";
import { warningsFor } from "../../generator/kernel/scheme/warnings.ts";
import { derive } from "../../generator/stencil/derive.ts";
import { type Point, parsePoint } from "../../generator/stencil/point.ts";
import { reportOf, type StencilReport } from "../../generator/stencil/report.ts";
import { reportText } from "../../generator/stencil/report-text.ts";
import type { Derivation, Stencil } from "../../generator/stencil/types.ts";
import { notify } from "../system/notices.ts";
import { loadStencil, resolveScheme, type StencilSource } from "./load.ts";
import { isAsShipped, UnsuitedWeights, type WeightsOptions, weightingFor } from "./weighting.ts";

/** The weights matter only to the warnings. */
export interface DeriveOptions extends WeightsOptions {
  /** A point for each candidate's value and for optimal weights: "1/2", "1/2,0", "sqrt(5)/10". */
  readonly at?: string;
}

export function warningsOf(stencil: Stencil, options: WeightsOptions): string[] {
  try {
    const weighting = weightingFor(stencil, options);
    return isAsShipped(stencil, weighting) ? [] : warningsFor(stencil, weighting);
  } catch (error) {
    // The stencil's formulas hold whatever weights it names.
    if (error instanceof UnsuitedWeights && options.weights === undefined) return [`warning: ${error.message}`];
    throw error;
  }
}

function reported<T>(
  source: StencilSource,
  options: DeriveOptions,
  report: (derivation: Derivation, at?: Point) => T,
): T {
  const stencil = loadStencil(source, notify);
  const { at } = options;
  const result = report(
    derive(stencil),
    at === undefined ? at : within(["--at"], () => parsePoint(at, stencil.dimension)),
  );
  for (const warning of warningsOf(stencil, options)) notify(warning);
  return result;
}

/** A stencil's exact coefficients, smoothness indicators, moments, linear weights, order and leading error. */
export function deriveStencil(source: StencilSource, options: DeriveOptions = {}): StencilReport {
  // Unlike the text, the report does not name its stencil.
  return reported(resolveScheme(source, options.at, notify), options, reportOf);
}

/** The same, laid out for reading. */
export function describeStencil(source: StencilSource, options: DeriveOptions = {}): string {
  return reported(resolveScheme(source, options.at), options, reportText);
}
