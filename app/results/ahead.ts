// A note of how far a run's frames have got ahead of its checkpoint. After a kill, it tells them from another run's.

import { join } from "node:path";
import { writeWhole } from "../files/write.ts";
import { readOrEmpty } from "../system/read.ts";
import { AHEAD } from "./folder.ts";

/** `digest` is that of the checkpoint which the frames follow. */
export function noteFrames(folder: string, digest: string, frames: number): void {
  writeWhole(join(folder, AHEAD), `${digest} ${frames}\n`);
}

/** How many frames the run had that went on from this checkpoint, if it left a note. */
export function notedFrames(folder: string, digest: string | undefined): number | undefined {
  const [, noted, frames] = /^(\w+) (\d+)\n$/.exec(readOrEmpty(join(folder, AHEAD))) ?? [];
  return noted !== undefined && noted === digest ? Number(frames) : undefined;
}
