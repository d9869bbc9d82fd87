// A job that follows its request: a new request cancels the work on the last.

import { useLayoutEffect, useState } from "preact/hooks";
import type { JobName, RequestOf, ResultOf } from "../worker/jobs.ts";
import { Pool } from "./pool.ts";

export interface Job<Result> {
  /** An earlier request's result stands until the new one has its first, so that the page does not flicker. */
  readonly result?: Result;
  /** Whether `result` and `fault` answer the present request. */
  readonly current: boolean;
  readonly fault?: string;
  readonly busy: boolean;
  readonly stopped: boolean;
  stop(): void;
  restart(): void;
}

/** The formulas have workers of their own, which slow work can never hold up. */
const [quick, slow] = [new Pool(), new Pool()];

/** Slow work waits for a pause in the editing. */
const PAUSE_MILLISECONDS = 250;
/** A second quick worker starts once the page has settled, to take over from one that has a large stencil. */
const SPARE_MILLISECONDS = 500;

interface Progress<Result> {
  readonly key?: string;
  readonly result?: Result;
  readonly fault?: string;
  readonly done?: boolean;
}

/** Without a request, nothing runs. */
export function useJob<Name extends JobName>(job: Name, request: RequestOf<Name> | undefined): Job<ResultOf<Name>> {
  const [progress, setProgress] = useState<Progress<ResultOf<Name>>>({});
  const [round, setRound] = useState(0);
  const [stoppedKey, setStoppedKey] = useState<string>();
  const key = request && JSON.stringify([round, request]);
  const stopped = key !== undefined && key === stoppedKey;

  useLayoutEffect(() => {
    if (stopped) return;
    setStoppedKey(undefined);
    if (key === undefined) return setProgress({});
    let cancel = (): void => {};
    let result: ResultOf<Name> | undefined;
    const start = (pool: Pool): void => {
      cancel = pool.run<ResultOf<Name>>({ job, request }, (reply) => {
        if ("result" in reply) result = reply.result;
        setProgress({ key, result, ...reply });
      });
    };
    if (job === "formulas") start(quick);
    const timer = job === "formulas" ? undefined : setTimeout(() => start(slow), PAUSE_MILLISECONDS);
    return () => {
      clearTimeout(timer);
      cancel();
    };
  }, [key, stopped]);

  useLayoutEffect(() => {
    if (job !== "formulas" || !progress.done) return;
    const timer = setTimeout(() => quick.reserve(2), SPARE_MILLISECONDS);
    return () => clearTimeout(timer);
  }, [progress, key]);

  const current = progress.key === key;
  return {
    result: progress.result,
    current,
    fault: progress.fault,
    busy: key !== undefined && !stopped && !(current && progress.done),
    stopped,
    stop: () => setStoppedKey(key),
    restart: () => setRound(round + 1),
  };
}
