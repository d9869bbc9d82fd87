// The names in a run's folder. Only files with these names are ever replaced or removed.

import { readdirSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../../generator/input/errors.ts";
import { makeFolder, tryFolder } from "../files/output.ts";
import { PARTIAL, writingTo } from "../files/write.ts";
import { FORMAT_FACTS, FORMATS, type Format } from "./formats.ts";
import { HISTORY, hasOwnHistory } from "./history.ts";

export const CHECKPOINT = "checkpoint.hweno";
export const AHEAD = "checkpoint.ahead";
export const SERIES = "series.pvd";
export const TIMES = "times.txt";
export const FINAL = "final";

export const frameStem = (index: number): string => `frame-${String(index).padStart(4, "0")}`;

const STATE_FILE = /^(final|frame-(\d{4,}))(?:_\d+(?=\.vti$))?\.(\w+)$/;

export interface ResultFile {
  readonly name: string;
  /** These are for the files that hold a state. */
  readonly stem?: string;
  readonly frame?: number;
  readonly format?: Format;
}

function resultFile(name: string): ResultFile | undefined {
  if ([CHECKPOINT, SERIES, TIMES, HISTORY].includes(name)) return { name };
  const [, stem, frame, extension] = STATE_FILE.exec(name) ?? [];
  const format = FORMATS.find((one) => FORMAT_FACTS[one].extensions.includes(extension));
  if (!format) return undefined;
  return { name, stem, format, frame: frame === undefined ? undefined : Number(frame) };
}

const namesIn = (folder: string): string[] => writingTo(folder, () => readdirSync(folder).sort());

export function resultsIn(folder: string): ResultFile[] {
  return namesIn(folder)
    .filter((name) => name !== HISTORY || hasOwnHistory(folder))
    .flatMap((name) => resultFile(name) ?? []);
}

/** What a killed run left: its note of frames ahead, and whatever was half written. */
export function leftoversIn(folder: string): ResultFile[] {
  const isOurs = (name: string): boolean => name === AHEAD || resultFile(name) !== undefined;
  return namesIn(folder)
    .filter((name) => name === AHEAD || (name.endsWith(PARTIAL) && isOurs(name.slice(0, -PARTIAL.length))))
    .map((name) => ({ name }));
}

export function remove(folder: string, files: readonly ResultFile[]): void {
  for (const { name } of files) {
    const path = join(folder, name);
    if (statSync(path, { throwIfNoEntry: false })?.isDirectory()) {
      throw new InputError(`cannot write ${path}: a folder is in the way`);
    }
    writingTo(path, () => rmSync(path, { force: true }));
  }
}

/** Makes PARENT/NAME, or NAME-2, NAME-3 and so on: the first that does not exist. */
export function makeFreshFolder(parent: string, name: string): string {
  makeFolder(parent);
  const plain = name.replace(/[^\p{L}\p{N}_-]+/gu, "-").replace(/^-+|-+$/g, "");
  const base = join(parent, [...plain].slice(0, 50).join("") || "run");
  for (let attempt = 1; ; attempt++) {
    const folder = attempt === 1 ? base : `${base}-${attempt}`;
    if (writingTo(folder, () => tryFolder(folder))) return folder;
  }
}

export function isSameFolder(one: string, other: string): boolean {
  const [a, b] = [one, other].map((folder) => statSync(folder, { bigint: true }));
  return a.dev === b.dev && a.ino === b.ino;
}
