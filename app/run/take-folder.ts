// Takes a folder for a run, without losing anyone's results. One rank does this for all.

import { statSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../../generator/input/errors.ts";
import { makeFolder } from "../files/output.ts";
import { notedFrames } from "../results/ahead.ts";
import { checkpointBytes } from "../results/checkpoint.ts";
import { shapeOf } from "../results/checkpoint-header.ts";
import { isSameFolder, leftoversIn, type ResultFile, remove, resultsIn } from "../results/folder.ts";
import { HISTORY, hasForeignHistory } from "../results/history.ts";
import { Indexes } from "../results/indexes.ts";
import { Lock } from "../results/lock.ts";
import { checkSpace } from "../results/space.ts";
import type { Frames } from "./frames.ts";
import type { Plan } from "./plan.ts";
import type { RunOptions } from "./types.ts";

interface FolderRequest {
  readonly plan: Plan;
  readonly options: RunOptions;
  readonly frames: Frames;
  readonly moments: number;
  notify(message: string): void;
}

/** The results that must go before the run starts. */
function resultsToReplace(folder: string, inPlace: boolean, { plan, options }: FolderRequest): ResultFile[] {
  const results = resultsIn(folder);
  if (!inPlace) {
    if (results.length === 0 || options.overwrite) return results;
    const ways = options.restart === undefined ? ", go on from them with --restart," : "";
    throw new InputError(
      `${folder} already holds results (${results[0].name}): replace them with --overwrite${ways} or choose another --out`,
    );
  }
  // A killed run leaves the frames that it had noted, and the one that it was writing. More are another run's.
  const ahead = results.filter(({ frame = -1 }) => frame >= plan.frames.length);
  const last = notedFrames(folder, plan.digest) ?? plan.frames.length;
  const foreign = ahead.find(({ frame = -1 }) => frame > last);
  if (!foreign || options.overwrite) return ahead;
  throw new InputError(
    `${folder} holds frames from after its checkpoint (${foreign.name}): replace them with --overwrite or choose another --out`,
  );
}

export async function takeFolder(folder: string, request: FolderRequest): Promise<Lock> {
  const { plan, options, frames, moments, notify } = request;
  makeFolder(folder);
  const lock = await Lock.take(folder, notify);
  try {
    const inPlace = options.restart !== undefined && isSameFolder(options.restart, folder);
    const results = resultsToReplace(folder, inPlace, request);
    // The note of frames ahead is a leftover, and has to outlast them.
    const replaced = [...results, ...leftoversIn(folder)];
    const sizeOf = ({ name }: ResultFile): number => statSync(join(folder, name), { throwIfNoEntry: false })?.size ?? 0;
    const likely = 1 + Math.min(frames.remaining, 1 + (plan.stepLimit ?? Infinity));
    const demand = {
      formats: plan.format,
      states: { least: plan.stepLimit === undefined ? likely : 1, likely },
      checkpointBytes: (inPlace ? 1 : 2) * checkpointBytes(shapeOf(plan.problem, moments)),
    };
    const freed = replaced.reduce((bytes, file) => bytes + sizeOf(file), 0);
    checkSpace(folder, plan.problem, demand, freed, notify);
    if (inPlace && results.length > 0) new Indexes(folder).rewrite(plan.frames);
    remove(folder, replaced);
    if (hasForeignHistory(folder))
      notify(`${join(folder, HISTORY)} is not a run's, so it stays, and no history is written`);
    return lock;
  } catch (error) {
    lock.release();
    throw error;
  }
}
