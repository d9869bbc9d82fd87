// What the report's sections ask for, and what they get.

import type { WeightChoice } from "../../../runtime/setup.ts";
import type { Problem } from "../../problems/types.ts";
import type { Fields } from "../../results/fields.ts";
import type { RunSummary } from "../../run/types.ts";
import type { Html } from "./html.ts";

/** A scheme as the report compares it. Without `weights` it takes its default ones. */
export interface Variant {
  readonly label: string;
  readonly scheme: string;
  readonly weights?: WeightChoice;
}

export interface Job extends Variant {
  /** A built-in problem's name. */
  readonly problem: string;
  readonly cells: readonly number[];
  readonly dtPower?: number;
  /** Run it on one thread, and give its seconds as CPU time. */
  readonly timed?: boolean;
  /** The value of the problem's parameter `scale`, which multiplies its density and pressure. */
  readonly scale?: number;
}

interface Finished {
  readonly job: Job;
  /** Its `seconds` take in every part of a run that was stopped and resumed. */
  readonly summary: RunSummary;
  read(): { readonly problem: Problem; readonly fields: Fields };
}

interface Failed {
  readonly job: Job;
  readonly failure: string;
}

export type Outcome = Finished | Failed;

export interface Study {
  /** Whether to take the paper's meshes. */
  readonly full: boolean;
  /** Runs the jobs in turn, or finds them in the cache. */
  solve(jobs: readonly Job[]): Promise<Outcome[]>;
}

export interface Section {
  /** For `--only`, and the section's anchor. */
  readonly name: string;
  readonly title: string;
  write(study: Study): Promise<Html>;
}

export const HWENO_U: Variant = { label: "HWENO-U", scheme: "hweno-u" };
export const HWENO_M: Variant = { label: "HWENO-M", scheme: "hweno-m" };
export const WENO_ZQ: Variant = { label: "WENO-ZQ", scheme: "weno-zq" };

export const withWeights = ({ label, scheme }: Variant, weights: WeightChoice): Variant => ({
  label: `${label}, ${weights} weights`,
  scheme,
  weights,
});

export const isFinished = (outcome: Outcome): outcome is Finished => "summary" in outcome;
export const isFailed = (outcome: Outcome): outcome is Failed => "failure" in outcome;
