// A run's folder, opened for reading: the last state from its checkpoint, and the frames from their files.

import { existsSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../../generator/input/errors.ts";
import { readAverages } from "../problems/stored-averages.ts";
import type { Problem } from "../problems/types.ts";
import { plainVariables } from "../problems/variables.ts";
import { type Checkpoint, openCheckpoint, storedProblem } from "./checkpoint-header.ts";
import { type OutputFields, onGrid, outputFieldsOf } from "./fields.ts";
import { frameStem } from "./folder.ts";
import { listedFrames } from "./indexes.ts";
import { readVtk } from "./read-vtk.ts";
import { Snapshot } from "./snapshot.ts";

export interface SavedState {
  readonly time: number;
  read(): OutputFields;
}

type Reader = (path: string, problem: Problem) => Float64Array[];

const readTable: Reader = (path, { setup, variables }) => readAverages(path, setup, plainVariables(variables));

/** By extension, the quickest first. */
const READERS: Readonly<Record<string, Reader>> = { vti: readVtk, pvti: readVtk, npy: readTable, csv: readTable };

export class SavedRun {
  readonly folder: string;
  readonly problem: Problem;
  /** The names of its stencil and of its weights. */
  readonly scheme: string;
  readonly weights?: string;
  readonly last: SavedState;
  private readonly checkpoint: Checkpoint;

  /** The caller closes it. */
  constructor(folder: string) {
    this.folder = folder;
    this.checkpoint = openCheckpoint(folder);
    try {
      const { scheme, method, time } = this.checkpoint.header;
      this.problem = storedProblem(this.checkpoint);
      this.scheme = String(scheme.name);
      this.weights = method.weights;
      this.last = { time, read: () => outputFieldsOf(this.snapshot()) };
    } catch (error) {
      this.close();
      throw error;
    }
  }

  /** The last state, with its moments. */
  snapshot(): Snapshot {
    const { time, moments, rows, rowLength } = this.checkpoint.header;
    const [slab, values] = [{ first: 0, count: rows }, new Float64Array(rows * rowLength)];
    this.checkpoint.read(slab, values);
    return new Snapshot(this.problem, { time, moments, slab, values });
  }

  frame(number: number): SavedState {
    const times = this.frameTimes();
    const time = times.get(number);
    if (time !== undefined) return this.stateIn(number, time);
    const numbers = [...times.keys()];
    throw new InputError(`${this.folder} has no frame ${number}; it has ${numbers[0]} to ${numbers.at(-1)}`);
  }

  /** Every frame, and then the last state if it is later. */
  states(): SavedState[] {
    const frames = [...this.frameTimes()].map(([number, time]) => this.stateIn(number, time));
    return this.last.time > frames[frames.length - 1].time ? [...frames, this.last] : frames;
  }

  close(): void {
    this.checkpoint.close();
  }

  private frameTimes(): Map<number, number> {
    const times = listedFrames(this.folder);
    if (times.size > 0) return times;
    throw new InputError(`${this.folder} lists no frames; a run writes them with --every`);
  }

  private stateIn(number: number, time: number): SavedState {
    const { folder, problem } = this;
    const stem = join(folder, frameStem(number));
    const extension = Object.keys(READERS).find((each) => existsSync(`${stem}.${each}`));
    if (extension === undefined) {
      throw new InputError(`${stem}: no file holds this frame's numbers; run with csv, npy or vtk in --format`);
    }
    const slab = { first: 0, count: this.checkpoint.header.rows };
    return { time, read: () => onGrid(problem, time, slab, READERS[extension](`${stem}.${extension}`, problem)) };
  }
}
