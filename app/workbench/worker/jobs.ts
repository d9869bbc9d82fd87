// What the page can ask of a worker. Each job yields fuller and fuller results, so the page shows the first at once.

/** A worker starts sooner if it sets up only the modules of its own job. */
export const JOBS = {
  formulas: async () => (await import("./formulas.ts")).formulas,
  warnings: async () => (await import("./formulas.ts")).warnings,
  waves: async () => (await import("./waves.ts")).waves,
  race: async () => (await import("./runs.ts")).race,
  fineRun: async () => (await import("./runs.ts")).fineRun,
  kernel: async () => (await import("./kernel.ts")).kernel,
  audit: async () => (await import("./audit.ts")).audit,
};

export type JobName = keyof typeof JOBS;
type Work<Name extends JobName> = Awaited<ReturnType<(typeof JOBS)[Name]>>;
export type RequestOf<Name extends JobName> = Parameters<Work<Name>>[0];
export type ResultOf<Name extends JobName> =
  ReturnType<Work<Name>> extends Iterable<infer Result> | AsyncIterable<infer Result> ? Result : never;

/** A worker gets the package's files first, and then one job at a time. */
export type Order =
  { readonly files: Readonly<Record<string, string>> } | { readonly job: JobName; readonly request: unknown };

export type Reply<Result> = { readonly result: Result } | { readonly done: true; readonly fault?: string };
