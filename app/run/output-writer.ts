// Writes a run's frames, checkpoints and last state into its folder. All ranks call each method together.

import { basename, join } from "node:path";
import type { Group } from "../parallel/group.ts";
import { onFirstRank } from "../parallel/together.ts";
import { noteFrames } from "../results/ahead.ts";
import { writeCheckpoint } from "../results/checkpoint.ts";
import { type CheckpointHeader, shapeOf } from "../results/checkpoint-header.ts";
import { AHEAD, CHECKPOINT, FINAL, frameStem, remove, resultsIn } from "../results/folder.ts";
import type { Format } from "../results/formats.ts";
import { Indexes } from "../results/indexes.ts";
import type { Lock } from "../results/lock.ts";
import { Snapshot } from "../results/snapshot.ts";
import { selfContained } from "../stencils/weighting.ts";
import type { Frames } from "./frames.ts";
import type { History } from "./history.ts";
import type { OpenSolver } from "./open-solver.ts";
import type { Plan } from "./plan.ts";
import { STATE_WRITERS } from "./state-writers.ts";

/**
 * A checkpoint lists every frame so far, so one at each frame would make the bytes grow with the square of their number.
 * Checkpoints are spaced so that the list adds, per frame, no more than this share of the rest of a checkpoint.
 */
const LIST_SHARE = 1 / 8;

/** A run that is ready for its first step. */
export interface Running {
  readonly plan: Plan;
  readonly group: Group;
  readonly solver: OpenSolver;
  readonly frames: Frames;
  readonly history: History;
}

interface Saved {
  readonly steps: number;
  readonly digest: string;
  /** The number of frames at which the next checkpoint is due. */
  readonly nextAt: number;
}

const namesOf = (written: readonly string[][]): string[] => written.flat().map((path) => basename(path));

export function snapshotOf({ problem, markSolid }: Plan, solver: OpenSolver): Snapshot {
  const { time, slab, moments } = solver;
  return new Snapshot(problem, { time, slab, moments, values: solver.values() }, markSolid);
}

export class OutputWriter {
  readonly folder: string;
  private readonly group: Group;
  private readonly plan: Plan;
  private readonly solver: OpenSolver;
  private readonly frames: Frames;
  private readonly history: History;
  /** The first rank holds it. */
  private readonly lock: Lock | undefined;
  private readonly indexes: Indexes;
  private saved: Saved | undefined;

  constructor(folder: string, lock: Lock | undefined, { group, plan, solver, frames, history }: Running) {
    this.history = history;
    this.folder = folder;
    this.lock = lock;
    this.group = group;
    this.plan = plan;
    this.solver = solver;
    this.frames = frames;
    this.indexes = new Indexes(folder);
  }

  /** Unlike the other methods, this one involves no other rank. */
  heartbeat(): void {
    this.lock?.renew();
  }

  /** Writes the checkpoint, unless it already has this step. */
  checkpoint(): void {
    if (this.saved?.steps === this.solver.steps) return;
    onFirstRank(this.group, () => this.heartbeat());
    this.save(snapshotOf(this.plan, this.solver));
  }

  /** Gives whether it wrote a checkpoint too. That comes last, so that it never counts a frame that is not there. */
  async frame(): Promise<boolean> {
    const { folder, group, plan, solver, frames, saved } = this;
    onFirstRank(group, () => this.heartbeat());
    const snapshot = snapshotOf(plan, solver);
    const written = await this.write(plan.format, frameStem(frames.times.length), snapshot);
    frames.take(solver.time);
    const skip = saved !== undefined && frames.times.length < saved.nextAt;
    onFirstRank(group, () => {
      this.indexes.add(frames.times, namesOf(written));
      if (skip) noteFrames(folder, saved.digest, frames.times.length);
    });
    if (!skip) this.save(snapshot);
    return !skip;
  }

  /** Writes the last state, and gives its files. The checkpoint comes first: with it, a full disk loses nothing. */
  async finish(): Promise<string[]> {
    const { group, folder, plan, solver, frames } = this;
    this.checkpoint();
    this.history.write(folder);
    // A last state from before a restart is brought up to date in each of its formats.
    const earlier = onFirstRank(group, () => resultsIn(folder).filter(({ stem }) => stem === FINAL));
    const formats = new Set([...plan.format, ...earlier.flatMap(({ format }) => format ?? [])]);
    const written = await this.write(formats, FINAL, snapshotOf(plan, solver));
    onFirstRank(group, () => {
      const names = namesOf(written);
      const stale = earlier.filter(({ name }) => !names.includes(name));
      remove(folder, stale);
      if (frames.times.length > 0) this.indexes.rewrite(frames.times, solver.time);
    });
    return written.map(([main]) => main);
  }

  close(): void {
    this.lock?.release();
  }

  private save({ state }: Snapshot): void {
    const { folder, group, plan, solver, frames } = this;
    const header: CheckpointHeader = {
      ...shapeOf(plan.problem, state.moments),
      moments: state.moments,
      time: solver.time,
      steps: solver.steps,
      stages: solver.stages,
      problem: plan.problem.document,
      scheme: selfContained(plan.stencil, plan.weighting),
      method: { ...solver.method, weights: plan.weighting.name },
      backend: solver.backend,
      stepLimit: plan.stepLimit,
      format: plan.format,
      markSolid: plan.markSolid,
      every: plan.every,
      frames: frames.times,
      tally: solver.tally,
      totals: this.history.first,
    };
    const { digest, bytes } = writeCheckpoint(group, join(folder, CHECKPOINT), header, state.slab, state.values);
    onFirstRank(group, () => remove(folder, [{ name: AHEAD }]));
    this.history.write(folder);
    const listBytes = JSON.stringify(frames.times).length;
    const nextAt = frames.times.length + Math.ceil(listBytes / (LIST_SHARE * (bytes - listBytes)));
    this.saved = { steps: solver.steps, digest, nextAt };
  }

  /** Gives each format's files, the one to open first. */
  private async write(formats: Iterable<Format>, stem: string, snapshot: Snapshot): Promise<string[][]> {
    const written: string[][] = [];
    for (const format of formats)
      written.push(await STATE_WRITERS[format](this.group, join(this.folder, stem), snapshot, this.plan));
    return written;
  }
}
