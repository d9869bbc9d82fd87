// The table of jobs that make up a stage. A job is one program on a stretch of one row.
//
// The grid is cut into columns along its last direction, and a piece of work is one layer of one column. A row is
// finished only when its neighbour in the next layer has given the flux between them, so a piece reconstructs the rows
// of the next layer and finishes its own behind them. The jobs of all pieces stand in order, and one call to a back end
// can do any number of them.
//
// The rows of a column, and those around it, are numbered as they are reconstructed. A row's number gives its place in
// each of the work space's rings. The cursors `own` lead there, and `beside` to the cell before it in each direction.
// In a job that finishes, all lead into the last ring, and `beside` to the cell after.

import { type Activity, BLOCK } from "./activity.ts";
import { distanceTo, range, tuples } from "./axes.ts";
import { JOB } from "./convention.ts";
import type { Kernels } from "./kernels.ts";
import { patchLength } from "./mirrors.ts";
import type { Plan } from "./plan.ts";
import { CURSOR, JOB_LENGTH, ROW, SLOT } from "./program.ts";
import type { Solids } from "./solids.ts";
import { rowsBetween, workspaceOf } from "./workspace.ts";

/** The table's first job is not part of it. It serves the solver's own thread between stages. */
export const [SPARE_JOB, FIRST_JOB] = [0, JOB_LENGTH];

const NO_PATCHES: [number, number][] = [];

export interface JobTable {
  readonly jobs: Int32Array;
  /** Where each turn's jobs start. Then the end of all. */
  readonly starts: Int32Array;
}

/** A column starts with two turns that only reconstruct: the layer below the first, and the first. */
export const leadingTurns = ({ grid }: Plan): number => (grid.dimension > 1 ? 2 : 0);

export function tableFor(plan: Plan, Bytes: new (length: number) => ArrayBufferLike): JobTable {
  const { grid, pieces, column } = plan;
  const turns = (pieces / plan.turns) * (plan.turns + leadingTurns(plan));
  const rows = turns * Math.max(1, rowsBetween(column[1])[grid.dimension - 1]);
  const stretches = plan.skipsUniform || plan.hasSolids ? Math.ceil(column[0] / BLOCK / 2) : 1;
  // A patched cell cuts a job in three, and may lie in or beside two columns in x and three in y.
  const patchJobs = 2 * 2 * 3 * (plan.mirrors?.patches.length ?? 0);
  return {
    jobs: new Int32Array(new Bytes(4 * JOB_LENGTH * (2 + 2 * rows * stretches + patchJobs))),
    starts: new Int32Array(new Bytes(4 * (turns + 1))),
  };
}

/** Writes the job at `at` for some cells from (i, j, k) on. The cursors of the states count from their origins. */
export function aim(
  jobs: Int32Array,
  at: number,
  { grid, hasSolids, at: places }: Plan,
  slot: number,
  i: number,
  j: number,
  k: number,
  cells: number,
): void {
  const cursors = at + JOB.names.length;
  jobs[at + JOB.slot] = slot;
  jobs[at + JOB.cells] = cells;
  jobs.fill(distanceTo(grid.strides, i, j, k), cursors + CURSOR.cell, cursors + CURSOR.target + 1);
  jobs[cursors + CURSOR.solid] = hasSolids ? places.solid + distanceTo(grid.markStrides, i, j, k) : places.zeros;
  jobs[cursors + CURSOR.bare] = distanceTo(grid.bareStrides, i, j, k);
  jobs[cursors + CURSOR.index] = i;
  jobs[cursors + CURSOR.index + 1] = j;
  jobs[cursors + CURSOR.index + 2] = k;
}

interface Column {
  /** Its cells along each axis. */
  readonly first: readonly number[];
  readonly end: readonly number[];
  readonly between: readonly number[];
  /** The indices j and k of each row that is reconstructed. */
  readonly rows: readonly (readonly number[])[];
}

function columnsOf({ grid: { size, dimension }, column }: Plan): Column[] {
  const firsts = size.map((count, axis) => range(0, Math.ceil(count / column[axis])).map((n) => n * column[axis]));
  return tuples(firsts).map((first) => {
    const end = first.map((index, axis) => Math.min(index + column[axis], size[axis]));
    const around = [1, 2].map((axis) => (axis < dimension ? range(first[axis] - 1, end[axis] + 1) : [0]));
    return { first, end, between: rowsBetween(end[1] - first[1]), rows: tuples(around) };
  });
}

/** The first bit that is set from this one on, or else 32. */
function nextBit(bits: number, from: number): number {
  const left = from < 32 ? bits & (-1 << from) : 0;
  return left === 0 ? 32 : 31 - Math.clz32(left & -left);
}

export class JobWriter {
  readonly #plan: Plan;
  readonly #table: JobTable;
  readonly #activity: Activity;
  readonly #solids?: Solids;
  readonly #columns: readonly Column[];
  /** By their row's place in a state, each patched cell's index and where its patches lie. */
  readonly #patches = new Map<number, [number, number][]>();
  readonly #rowLengths: readonly number[];
  #next = 0;

  constructor(kernels: Kernels, plan: Plan, table: JobTable, activity: Activity, solids?: Solids) {
    this.#plan = plan;
    this.#table = table;
    this.#activity = activity;
    this.#solids = solids;
    this.#columns = columnsOf(plan);
    this.#rowLengths = workspaceOf(kernels).rings.map(({ rowLength }) => rowLength);
    for (const [n, [i, j, k]] of plan.mirrors?.patches.entries() ?? []) {
      const row = distanceTo(plan.grid.strides, 0, j, k);
      if (!this.#patches.has(row)) this.#patches.set(row, []);
      this.#patches.get(row)?.push([i, n * patchLength(plan.grid, kernels.scheme.radius)]);
    }
  }

  write(): void {
    const { jobs, starts } = this.#table;
    let turn = 0;
    this.#next = FIRST_JOB;
    for (const column of this.#columns) {
      const behind = column.between[this.#plan.grid.dimension - 1];
      for (let row = 0; row < column.rows.length; row++) {
        if (behind === 0 || row % behind === 0) starts[turn++] = this.#next;
        this.#writeRow(column, row, true);
        if (row >= behind) this.#writeRow(column, row - behind, false);
      }
    }
    starts[turn] = this.#next;
    jobs[this.#next + JOB.cells] = 0;
  }

  /** A bit for each block of a column's row. Rows around the column have none. */
  #activeIn({ first, end }: Column, j: number, k: number): number {
    if (j < first[1] || j >= end[1] || k < first[2] || k >= end[2]) return 0;
    return this.#activity.activeAmong(first[0] / BLOCK, Math.ceil((end[0] - first[0]) / BLOCK), j, k);
  }

  /** A cell is reconstructed if it or a neighbour is to be finished. */
  #writeRow(column: Column, row: number, reconstructs: boolean): void {
    const j = column.rows[row][0];
    const k = column.rows[row][1];
    let wanted = this.#activeIn(column, j, k);
    for (let step = -1; reconstructs && step <= 1; step += 2)
      wanted |= this.#activeIn(column, j + step, k) | this.#activeIn(column, j, k + step);
    for (let first = nextBit(wanted, 0); first < 32; ) {
      const end = nextBit(~wanted, first);
      const from = column.first[0] + first * BLOCK;
      const to = Math.min(column.first[0] + end * BLOCK, column.end[0]);
      if (reconstructs) this.#reconstruct(column, row, from - 1, to + 1);
      else this.#writeJob(SLOT.finish, column, row, from, to);
      first = nextBit(wanted, end);
    }
  }

  #reconstruct(column: Column, row: number, from: number, to: number): void {
    const j = column.rows[row][0];
    const k = column.rows[row][1];
    const slot = SLOT.reconstruct + (this.#solids?.hasFace(j, k) ? ROW.solid : ROW.open);
    let next = from;
    for (const [i, patch] of this.#patches.get(distanceTo(this.#plan.grid.strides, 0, j, k)) ?? NO_PATCHES) {
      if (i < from || i >= to) continue;
      if (i > next) this.#writeJob(slot, column, row, next, i);
      this.#writeJob(SLOT.reconstruct + ROW.patched, column, row, i, i + 1, patch);
      next = i + 1;
    }
    if (to > next) this.#writeJob(slot, column, row, next, to);
  }

  #writeJob(slot: number, { first, between, rows }: Column, row: number, from: number, to: number, patch = 0): void {
    const { jobs } = this.#table;
    const last = this.#plan.grid.dimension - 1;
    const cursors = this.#next + JOB.names.length;
    const step = slot === SLOT.finish ? 1 : -1;
    // A ring's lines start at the cell before the column's first.
    const along = from - first[0] + 1;
    aim(jobs, this.#next, this.#plan, slot, from, rows[row][0], rows[row][1], to - from);
    jobs[cursors + CURSOR.list] = patch;
    for (let direction = 0; direction <= last; direction++) {
      const ring = step > 0 ? last : direction;
      const places = between[ring] + 1;
      const beside = (row + places + step * between[direction]) % places;
      jobs[cursors + CURSOR.own + direction] = (row % places) * this.#rowLengths[ring] + along;
      jobs[cursors + CURSOR.beside + direction] = beside * this.#rowLengths[ring] + along + (direction ? 0 : step);
    }
    this.#next += JOB_LENGTH;
  }
}
