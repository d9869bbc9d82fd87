// Files that appear whole or not at all, even when the machine stops.

import { closeSync, fsyncSync, openSync, rmSync, writeSync } from "node:fs";
import { dirname } from "node:path";
import { InputError } from "../../generator/input/errors.ts";
import { isSystemError, systemCause } from "../system/failure.ts";
import { rename } from "../system/rename.ts";

/** Ends the name of a file that is still being written. */
export const PARTIAL = ".partial";

/** Writes text or bytes at a position in the file, and gives the position after them. */
export type Put = (data: string | ArrayBufferView, position: number) => number;

/** Does the work, and words the system's refusals for people. */
export function writingTo<T>(path: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw isSystemError(error) ? new InputError(`cannot write ${path}: ${systemCause(error)}`) : error;
  }
}

export const bytesOf = (data: string | ArrayBufferView): Uint8Array =>
  typeof data === "string" ? Buffer.from(data) : new Uint8Array(data.buffer, data.byteOffset, data.byteLength);

export function fillPartial(path: string, fill: (put: Put) => unknown): void {
  writingTo(path, () => {
    const file = openSync(path + PARTIAL, "w");
    try {
      fill((data, position) => {
        const bytes = bytesOf(data);
        for (let done = 0; done < bytes.length; ) {
          done += writeSync(file, bytes, done, bytes.length - done, position + done);
        }
        return position + bytes.length;
      });
      fsyncSync(file);
    } finally {
      closeSync(file);
    }
  });
}

function syncFolder(path: string): void {
  let folder: number | undefined;
  try {
    folder = openSync(path, "r");
    fsyncSync(folder);
  } catch {
    // Windows and some network file systems cannot sync a folder. The rename is still atomic there.
  } finally {
    if (folder !== undefined) closeSync(folder);
  }
}

export function publish(path: string): void {
  writingTo(path, () => rename(path + PARTIAL, path));
  syncFolder(dirname(path));
}

export function discard(path: string): void {
  try {
    rmSync(path + PARTIAL, { force: true });
  } catch {
    // The failure that led here is the one to report.
  }
}

/** Writes a file from this process alone: its content, or the pieces that a function puts. */
export function writeWhole(path: string, content: string | Uint8Array | ((put: Put) => unknown)): void {
  try {
    fillPartial(path, typeof content === "function" ? content : (put) => put(content, 0));
    publish(path);
  } catch (error) {
    discard(path);
    throw error;
  }
}
