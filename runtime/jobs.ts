// The table of jobs that make up a stage. A job is one program on a stretch of one row.
//
// The grid is cut into strips, and a piece of work is one row of one strip. A row is finished only when the next one has
// given its upper flux, so a piece reconstructs the row above its own and then finishes its own. The jobs of all pieces
// stand in order, and one call to a back end can do any number of them.

import { type Activity, BLOCK } from "./activity.ts";
import { JOB } from "./convention.ts";
import type { Kernels } from "./kernels.ts";
import { patchLength } from "./mirrors.ts";
import type { Plan } from "./plan.ts";
import { CURSOR, JOB_LENGTH, ROW, SLOT } from "./program.ts";
import { workspaceOf } from "./workspace.ts";

/** The table's first job is not part of it. It serves the solver's own thread between stages. */
export const SPARE_JOB = 0;

const NO_PATCHES: [number, number][] = [];

export interface JobTable {
  readonly jobs: Int32Array;
  /** For each turn, where its jobs that reconstruct start, and where those that finish do. Then the end of all. */
  readonly starts: Int32Array;
}

/** In 2D a strip starts with two turns that only reconstruct: the row below the first, and the first. */
export const leadingTurns = ({ grid }: Plan): number => (grid.dimension > 1 ? 2 : 0);

export function tableFor(plan: Plan, Bytes: new (length: number) => ArrayBufferLike): JobTable {
  const { grid, pieces, stripWidth } = plan;
  const turns = (pieces / grid.size[1]) * (grid.size[1] + leadingTurns(plan));
  const stretches = plan.skipsUniform || plan.hasSolids ? Math.ceil(stripWidth / BLOCK / 2) : 1;
  // A patched cell cuts a job in three, and may lie in two strips.
  const patchJobs = 4 * (plan.mirrors?.patches.length ?? 0);
  return {
    jobs: new Int32Array(new Bytes(4 * JOB_LENGTH * (1 + 2 * turns * stretches + patchJobs))),
    starts: new Int32Array(new Bytes(4 * (2 * turns + 1))),
  };
}

/** Writes the job at `at` for some cells from (i, j) on. The cursors of the states count from their origins. */
export function aim(jobs: Int32Array, at: number, plan: Plan, slot: number, i: number, j: number, cells: number): void {
  const { grid, hasSolids } = plan;
  const cursors = at + JOB.names.length;
  jobs[at + JOB.slot] = slot;
  jobs[at + JOB.cells] = cells;
  jobs.fill(j * grid.rowStride + i, cursors + CURSOR.cell, cursors + CURSOR.target + 1);
  jobs[cursors + CURSOR.solid] = hasSolids ? plan.at.solid + j * grid.pitch + i : plan.at.zeros;
  jobs[cursors + CURSOR.column] = i;
  jobs[cursors + CURSOR.row] = j;
}

export class JobWriter {
  readonly #plan: Plan;
  readonly #table: JobTable;
  readonly #activity: Activity;
  /** The kind of each row, from the row below the first. */
  readonly #rowKinds?: Uint8Array;
  /** By row, each patched cell's column and where its patches lie. */
  readonly #patches = new Map<number, [number, number][]>();
  /** From one of the two rows in a work space to the other. */
  readonly #rowLength: number;
  #next = 0;

  constructor(kernels: Kernels, plan: Plan, table: JobTable, activity: Activity, rowKinds?: Uint8Array) {
    this.#plan = plan;
    this.#table = table;
    this.#activity = activity;
    this.#rowKinds = rowKinds;
    this.#rowLength = workspaceOf(kernels).rowLength;
    for (const [k, { cell }] of plan.mirrors?.patches.entries() ?? []) {
      const [i, j = 0] = cell;
      if (!this.#patches.has(j)) this.#patches.set(j, []);
      this.#patches.get(j)?.push([i, k * patchLength(plan.grid, kernels.scheme.radius)]);
    }
  }

  write(): void {
    const { grid, stripWidth } = this.#plan;
    const { starts } = this.#table;
    const lead = leadingTurns(this.#plan);
    let turn = 0;
    this.#next = SPARE_JOB + JOB_LENGTH;
    for (let strip = 0; strip < grid.size[0]; strip += stripWidth) {
      for (let j = -lead; j < grid.size[1]; j++, turn++) {
        starts[2 * turn] = this.#next;
        this.#writeRow(strip, j + lead / 2, true);
        starts[2 * turn + 1] = this.#next;
        if (j >= 0) this.#writeRow(strip, j, false);
      }
    }
    starts[2 * turn] = this.#next;
  }

  /** A cell is reconstructed if it or a neighbour is to be finished. */
  #writeRow(strip: number, j: number, reconstructs: boolean): void {
    const { grid, stripWidth } = this.#plan;
    const { active, blocksPerRow } = this.#activity;
    const end = Math.min(strip + stripWidth, grid.size[0]);
    const reach = reconstructs ? 1 : 0;
    const lowest = Math.max(j - reach, 0) * blocksPerRow;
    const highest = Math.min(j + reach, grid.size[1] - 1) * blocksPerRow;
    for (let i = strip, from = strip; from < end; i += BLOCK) {
      let isWanted = 0;
      for (let row = lowest; i < end && row <= highest; row += blocksPerRow) isWanted |= active[row + i / BLOCK];
      if (isWanted) continue;
      if (i > from && reconstructs) this.#reconstruct(strip, j, from - 1, Math.min(i, end) + 1);
      else if (i > from) this.#writeJob(SLOT.finish, j, from, Math.min(i, end), j + 1, strip);
      from = i + BLOCK;
    }
  }

  #reconstruct(strip: number, j: number, from: number, to: number): void {
    const slot = SLOT.reconstruct + (this.#rowKinds?.[j + 1] ?? ROW.open);
    let next = from;
    for (const [i, patch] of this.#patches.get(j) ?? NO_PATCHES) {
      if (i < from || i >= to) continue;
      if (i > next) this.#writeJob(slot, j, next, i, j, strip - 1);
      this.#writeJob(SLOT.reconstruct + ROW.patched, j, i, i + 1, j, strip - 1, patch);
      next = i + 1;
    }
    if (to > next) this.#writeJob(slot, j, next, to, j, strip - 1);
  }

  /** `newest` is the last row that is reconstructed by then, and `origin` the cell where the work space's lines start. */
  #writeJob(slot: number, j: number, from: number, to: number, newest: number, origin: number, patch = 0): void {
    const { jobs } = this.#table;
    aim(jobs, this.#next, this.#plan, slot, from, j, to - from);
    const cursors = this.#next + JOB.names.length;
    jobs[cursors + CURSOR.list] = patch;
    jobs[cursors + CURSOR.thisRow] = (newest & 1) * this.#rowLength + from - origin;
    jobs[cursors + CURSOR.lastRow] = (~newest & 1) * this.#rowLength + from - origin;
    this.#next += JOB_LENGTH;
  }
}
