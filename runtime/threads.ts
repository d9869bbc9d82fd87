// Threads that share the solver's memory. The solver's own thread hands out one task at a time and does a share of it.
// Each thread works up a run of pieces; one that finishes early takes over half of what another has left, and gets a longer
// run next time. A piece is computed from the shared input alone, so results do not depend on who computes it.

import { type JobTable, tableFor } from "./jobs.ts";
import { STOP } from "./link.ts";
import type { Plan } from "./plan.ts";
import type { Script } from "./script.ts";
import type { Sweeper } from "./sweep.ts";

// Slots of the control block. The counters have cache lines of their own.
const [TICKET, TASK, INPUT, SOURCE, TARGET, PENDING, FAILURE_LENGTH] = [0, 1, 2, 3, 4, 16, 17];
const FAILURE_BYTES = 1024;
/** Starting afresh costs a thread about this many pieces, for the layers below its first. */
const RESTART_COST = 2;
/** The runs' starts go this share of the way to the last task's balance. Pieces differ in cost, so all of it would overshoot. */
const LEARNING = 1 / 8;
/** A stage is often shorter than a sleeping thread takes to wake, so a thread first polls this many times. */
const POLLS = 40_000;

/** What the threads share besides the solver's memory. */
export interface Signals {
  readonly control: Int32Array;
  /** The ticket of the last task for which each piece was taken. */
  readonly taken: Int32Array;
  /** For each thread, the piece that it starts on, and how many it has done. */
  readonly firsts: Int32Array;
  readonly counts: Int32Array;
  readonly failure: Uint8Array;
  readonly table: JobTable;
}

export function signalsFor(plan: Plan): Signals {
  const { threads, pieces } = plan;
  // A browser page may have no SharedArrayBuffer, and one thread needs none.
  const Bytes = threads > 1 ? SharedArrayBuffer : ArrayBuffer;
  return {
    control: new Int32Array(new Bytes(4 * 32)),
    taken: new Int32Array(new Bytes(4 * pieces)),
    firsts: new Int32Array(new Bytes(4 * threads)),
    counts: new Int32Array(new Bytes(4 * threads)),
    failure: new Uint8Array(new Bytes(FAILURE_BYTES)),
    table: tableFor(plan, Bytes),
  };
}

function awaitChange(control: Int32Array, slot: number, value: number): void {
  for (let poll = 0; poll < POLLS; poll++) if (Atomics.load(control, slot) !== value) return;
  while (Atomics.load(control, slot) === value) Atomics.wait(control, slot, value);
}

/** Where to take over in the longest run of pieces left; past the end if none is worth it. */
function takeOver(taken: Int32Array, ticket: number): number {
  let longest = RESTART_COST + 1;
  let start = taken.length;
  for (let piece = 0, run = 0; piece < taken.length; piece++) {
    run = taken[piece] === ticket ? 0 : run + 1;
    if (run <= longest) continue;
    longest = run;
    start = piece + 1 - ((run - RESTART_COST) >> 1);
  }
  return start;
}

function doShare(sweeper: Sweeper, { control, taken, firsts, counts }: Signals, thread: number): void {
  const ticket = control[TICKET];
  sweeper.startTask(control[TASK], control[INPUT], control[SOURCE], control[TARGET]);
  let count = 0;
  for (let first = Math.min(firsts[thread], taken.length - 1); first < taken.length; first = takeOver(taken, ticket)) {
    // A thread goes on until it meets a piece that is taken, so every piece left has a thread coming to it.
    for (let piece = first; piece < taken.length && Atomics.exchange(taken, piece, ticket) !== ticket; piece++) {
      sweeper.work(piece, piece > first);
      count++;
    }
  }
  counts[thread] = count;
}

/** Tells the solver's thread that this one cannot go on. */
export function reportFailure({ control, failure }: Signals, message: string): void {
  const bytes = new TextEncoder().encode(message || "no message").subarray(0, FAILURE_BYTES);
  if (Atomics.compareExchange(control, FAILURE_LENGTH, 0, -1) !== 0) return;
  failure.set(bytes);
  Atomics.store(control, FAILURE_LENGTH, bytes.length);
  Atomics.sub(control, PENDING, 1);
  Atomics.notify(control, PENDING);
}

/** A worker's life: does its share of each task until it is told to stop. */
export function serve(sweeper: Sweeper, signals: Signals, thread: number): void {
  const { control } = signals;
  for (let ticket = 0; ; ticket = (ticket + 1) | 0) {
    awaitChange(control, TICKET, ticket);
    if (control[TASK] === STOP) return;
    doShare(sweeper, signals, thread);
    if (Atomics.sub(control, PENDING, 1) === 1) Atomics.notify(control, PENDING);
  }
}

function handOut(control: Int32Array, task: number): void {
  control[TASK] = task;
  Atomics.add(control, TICKET, 1);
  Atomics.notify(control, TICKET);
}

export function stopWorkers({ control }: Signals): void {
  handOut(control, STOP);
}

export class Team {
  readonly #sweeper: Sweeper;
  readonly #signals: Signals;
  /** By task, where the threads had best start. */
  readonly #balance = new Map<number, Float64Array>();

  constructor(sweeper: Sweeper, signals: Signals) {
    this.#sweeper = sweeper;
    this.#signals = signals;
  }

  /** Has a script do a task. While the workers start on it, this thread may do something else. */
  sweep(script: Script, task: number, input: number, source: number, target: number, meanwhile?: () => void): void {
    const { control, taken, firsts, counts } = this.#signals;
    if (firsts.length === 1) {
      if (meanwhile) script.call(meanwhile);
      this.#sweeper.sweep(script, task, input, source, target);
      return;
    }
    const balance = this.#balance.get(task) ?? Float64Array.from(firsts, (_, t) => (taken.length * t) / firsts.length);
    this.#balance.set(task, balance);
    script.call(() => {
      control[INPUT] = input;
      control[SOURCE] = source;
      control[TARGET] = target;
      firsts.set(balance);
      Atomics.store(control, PENDING, firsts.length - 1);
      handOut(control, task);
      try {
        meanwhile?.();
      } finally {
        this.#finish();
      }
      for (let t = 0, done = 0; t < balance.length; done += counts[t++]) balance[t] += LEARNING * (done - balance[t]);
    });
  }

  #finish(): void {
    const { control, failure } = this.#signals;
    doShare(this.#sweeper, this.#signals, 0);
    for (;;) {
      const pending = Atomics.load(control, PENDING);
      const failed = Atomics.load(control, FAILURE_LENGTH);
      if (failed > 0) throw new Error(`a worker thread failed: ${new TextDecoder().decode(failure.slice(0, failed))}`);
      if (pending === 0) return;
      awaitChange(control, PENDING, pending);
    }
  }
}
