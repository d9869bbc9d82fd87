// What the page can ask of a worker. Each job yields fuller and fuller results, so the page shows the first at once.

import { audit } from "./audit.ts";
import { formulas, warnings } from "./formulas.ts";
import { kernel } from "./kernel.ts";
import { fineRun, race } from "./runs.ts";
import { waves } from "./waves.ts";

export const JOBS = { formulas, warnings, waves, race, fineRun, kernel, audit };

export type JobName = keyof typeof JOBS;
export type RequestOf<Name extends JobName> = Parameters<(typeof JOBS)[Name]>[0];
export type ResultOf<Name extends JobName> =
  ReturnType<(typeof JOBS)[Name]> extends Iterable<infer Result> | AsyncIterable<infer Result> ? Result : never;

/** A worker gets the package's files first, and then one job at a time. */
export type Order =
  { readonly files: Readonly<Record<string, string>> } | { readonly job: JobName; readonly request: unknown };

export type Reply<Result> = { readonly result: Result } | { readonly done: true; readonly fault?: string };
