// The time loop. Steps run in batches of some tens of milliseconds. Between batches the event loop turns, so that
// signals arrive, and the ranks agree on what happens next.

import { setImmediate as turnEventLoop } from "node:timers/promises";
import { collective } from "../parallel/ranks.ts";
import { together } from "../parallel/together.ts";
import { HEARTBEAT_MS } from "../results/lock.ts";
import { isExpected } from "../system/failure.ts";
import { Meter } from "./meter.ts";
import type { OpenSolver } from "./open-solver.ts";
import type { OutputWriter, Running } from "./output-writer.ts";
import type { RunOptions } from "./types.ts";

const BATCH_MS = 30;
const DEFAULT_AUTOSAVE_SECONDS = 600;

interface March extends Running {
  readonly options: RunOptions;
  readonly writer?: OutputWriter;
  notify(message: string): void;
}

/** Steps land on `until`, and stop once they have passed `pause`. Gives the milliseconds that they took. */
function advance(solver: OpenSolver, until: number, pause: number, lastStep: number): number {
  solver.start();
  const started = performance.now();
  while (solver.time < until && solver.time < pause && solver.steps < lastStep) solver.step(until);
  return performance.now() - started;
}

/** Saves the state from before a blow-up, or before a boundary formula failed, and says so in the error. */
function keepLastGood(error: Error, writer: OutputWriter, steps: number): Error {
  let outcome = `is in the checkpoint in ${writer.folder}`;
  try {
    writer.checkpoint();
  } catch (failure) {
    if (!isExpected(failure)) throw failure;
    outcome = `is lost: ${failure.message}`;
  }
  error.message += `; the last good state (step ${steps}) ${outcome}`;
  return error;
}

/** Runs to the end or the step limit, and gives the seconds spent stepping. */
export async function march({ plan, options, group, solver, frames, history, writer, notify }: March): Promise<number> {
  const { end } = plan.problem;
  const { stepLimit = Infinity } = plan;
  const { signal, onProgress, autosave = DEFAULT_AUTOSAVE_SECONDS } = options;
  const meter = new Meter(solver, end, stepLimit);
  let batch = 1;
  let seconds = 0;
  let lastHeartbeat = performance.now();
  let lastSave = -Infinity;
  let saidStiff = false;

  for (;;) {
    const votes = together(group, () => {
      const now = performance.now();
      onProgress?.(meter.read(now, seconds));
      if (now - lastHeartbeat > HEARTBEAT_MS) {
        writer?.heartbeat();
        lastHeartbeat = now;
      }
      const stop = signal?.aborted ? String(signal.reason?.message ?? signal.reason) : undefined;
      return { batch, stop, save: now - lastSave > 1000 * autosave };
    });
    const stop = votes.find((vote) => vote.stop !== undefined)?.stop;
    batch = votes[0].batch;

    if (writer && solver.time >= history.next) history.add();
    const due = frames.isDue(solver.time);
    if (due && !writer) frames.take(solver.time);
    const saved = due && (await writer?.frame());
    if (solver.time >= end || solver.steps >= stepLimit) return seconds;
    if (saved || votes[0].save || stop !== undefined) {
      writer?.checkpoint();
      lastSave = performance.now();
    }
    if (stop !== undefined) throw signal?.aborted ? signal.reason : new DOMException(stop, "AbortError");

    const stepsBefore = solver.steps;
    let elapsed: number;
    try {
      elapsed = await collective(group, () =>
        advance(
          solver,
          Math.min(frames.next, end),
          writer ? history.next : Infinity,
          Math.min(stepLimit, stepsBefore + batch),
        ),
      );
    } catch (error) {
      throw writer && isExpected(error) ? keepLastGood(error, writer, solver.steps) : error;
    }
    if (!saidStiff && solver.tally.stiff > 0) {
      saidStiff = true;
      notify("the source is stiff: its rate, not the waves' speed, sets the time step");
    }
    seconds += elapsed / 1000;
    batch = Math.max(1, Math.min(4 * batch, Math.floor((BATCH_MS * (solver.steps - stepsBefore)) / elapsed)));
    await turnEventLoop();
  }
}
