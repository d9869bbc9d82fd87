// The library's studies and pictures. The plotting libraries load on first use, since they are slow to import.

import type { PlotOptions } from "../plot/plot.ts";
import type { ReproduceOptions, Reproduction } from "./reproduce.ts";

export { type Convergence, type ConvergenceRow, type ConvergeOptions, converge } from "./converge.ts";
export type { PlotOptions, ReproduceOptions, Reproduction };

/** Draws what a run's folder holds, or several runs together, and gives the picture's path. */
export async function plot(folders: string | readonly string[], options?: PlotOptions): Promise<string> {
  return (await import("../plot/plot.ts")).plot(folders, options);
}

/** Writes the paper's tables and figures as one HTML report. A run that fails is reported, not thrown. */
export async function reproduce(options: ReproduceOptions): Promise<Reproduction> {
  return (await import("./reproduce.ts")).reproduce(options);
}
