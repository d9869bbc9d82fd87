// The lists of a run's frames: times.txt and, for ParaView, series.pvd.

import { closeSync, existsSync, fsyncSync, ftruncateSync, openSync, statSync, writeSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../../generator/input/errors.ts";
import { parseDecimal } from "../../generator/input/text.ts";
import { MEGABYTE, readLines } from "../files/text.ts";
import { writeWhole, writingTo } from "../files/write.ts";
import { FINAL, frameStem, resultsIn, SERIES, TIMES } from "./folder.ts";
import { SERIES_CLOSING, SERIES_OPENING, seriesEntry } from "./vtk.ts";

interface State {
  readonly stem: string;
  readonly time: number;
  /** The names of its files. */
  readonly files: readonly string[];
}

/** All three parts are ASCII, so their lengths count bytes. */
interface Index {
  readonly name: string;
  readonly opening: string;
  readonly closing: string;
  /** Empty for a state that this index does not list. */
  entry(state: State): string;
}

const INDEXES: readonly Index[] = [
  {
    name: TIMES,
    opening: "",
    closing: "",
    entry: ({ stem, time, files }) => (files.length ? `${stem} ${time}\n` : ""),
  },
  {
    name: SERIES,
    opening: SERIES_OPENING,
    closing: SERIES_CLOSING,
    entry: ({ stem, time, files }) =>
      [`${stem}.pvti`, `${stem}.vti`].map((file) => (files.includes(file) ? seriesEntry(time, file) : "")).join(""),
  },
];

/** Puts an entry before the closing text, in a single write. If the disk takes only a part, that is undone. */
function insert(path: string, size: number, entry: string, closing: string): void {
  const file = openSync(path, "r+");
  try {
    const [text, position] = [entry + closing, size - closing.length];
    if (writeSync(file, text, position) < text.length) {
      ftruncateSync(file, size);
      writeSync(file, closing, position);
    }
    fsyncSync(file);
  } finally {
    closeSync(file);
  }
}

const sizeOf = (path: string): number => statSync(path, { throwIfNoEntry: false })?.size ?? -1;

/** The time of each frame that a folder lists, by the frame's number. */
export function listedFrames(folder: string): Map<number, number> {
  const [path, times] = [join(folder, TIMES), new Map<number, number>()];
  for (const { text, number } of existsSync(path) ? readLines(path, 16 * MEGABYTE) : []) {
    const [, frame, typed] = /^frame-(\d+)(.*)/.exec(text) ?? [];
    if (frame === undefined) continue;
    const time = parseDecimal(typed);
    if (time === undefined) throw new InputError(`${path}:${number}: expected a frame's name and its time`);
    times.set(Number(frame), time);
  }
  return times;
}

export class Indexes {
  private readonly folder: string;
  /** Of each file, as it was last written here. */
  private readonly sizes = new Map<Index, number>();

  constructor(folder: string) {
    this.folder = folder;
  }

  /** Lists the frames that the folder has. After a restart into another folder, the early ones are not among them. */
  rewrite(times: readonly number[], finalTime?: number): void {
    const filesOf = new Map<string | undefined, string[]>();
    for (const { stem, name } of resultsIn(this.folder)) filesOf.set(stem, [...(filesOf.get(stem) ?? []), name]);
    const stateOf = (stem: string, time: number): State => ({ stem, time, files: filesOf.get(stem) ?? [] });
    const states = times.map((time, frame) => stateOf(frameStem(frame), time));
    if (finalTime !== undefined && finalTime !== times.at(-1)) states.push(stateOf(FINAL, finalTime));
    for (const index of INDEXES) {
      const [path, entries] = [join(this.folder, index.name), states.map(index.entry).join("")];
      if (entries === "" && index.name === SERIES && !existsSync(path)) continue;
      const text = index.opening + entries + index.closing;
      writeWhole(path, text);
      this.sizes.set(index, text.length);
    }
  }

  /** Adds the last of the frames, which has these files. An index that is not as it was left is written anew. */
  add(times: readonly number[], files: readonly string[]): void {
    const state = { stem: frameStem(times.length - 1), time: times[times.length - 1], files };
    if (this.sizes.size === 0 || !INDEXES.every((index) => this.append(index, index.entry(state)))) this.rewrite(times);
  }

  private append(index: Index, entry: string): boolean {
    if (entry === "") return true;
    const [path, size] = [join(this.folder, index.name), this.sizes.get(index)];
    return writingTo(path, () => {
      if (sizeOf(path) !== size) return false;
      insert(path, size, entry, index.closing);
      this.sizes.set(index, size + entry.length);
      return sizeOf(path) === size + entry.length;
    });
  }
}
