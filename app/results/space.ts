// Whether a run's files will fit on the disk, judged before the run.

import { statfsSync } from "node:fs";
import { InputError } from "../../generator/input/errors.ts";
import { cellsIn, rounded } from "../../runtime/axes.ts";
import type { Problem } from "../problems/types.ts";
import type { Notify } from "../system/notices.ts";
import { FORMAT_FACTS, type Format } from "./formats.ts";

interface Demand {
  readonly formats: readonly Format[];
  /** How many states will be written. A step limit makes that uncertain. */
  readonly states: { readonly least: number; readonly likely: number };
  /** What checkpoints add at their peak: the old one stays until the new one is whole. */
  readonly checkpointBytes: number;
}

function size(bytes: number): string {
  const power = Math.min(4, Math.floor(Math.log10(Math.max(bytes, 1)) / 3));
  return `${rounded(bytes / 1000 ** power, 3)} ${["bytes", "kB", "MB", "GB", "TB"][power]}`;
}

function freeBytes(folder: string): number {
  try {
    const { blocks, bavail, bfree, bsize } = statfsSync(folder);
    // Some network and virtual file systems report no size at all. Root may use the reserved blocks.
    return blocks === 0 ? Infinity : (process.getuid?.() === 0 ? bfree : bavail) * bsize;
  } catch {
    return Infinity;
  }
}

/** Refuses what cannot fit, and warns of what may not. `freed` is the size of the files that the run replaces. */
export function checkSpace(
  folder: string,
  { dimension, setup, variables }: Problem,
  demand: Demand,
  freed: number,
  notify: Notify,
): void {
  const sizes = demand.formats.map((format) => FORMAT_FACTS[format].bytesPerCell(dimension, variables.length));
  const [least, likely] = (["least", "likely"] as const).map((bound) => {
    const perCell = sizes.reduce((sum, bytes) => sum + bytes[bound], 0);
    return demand.checkpointBytes + demand.states[bound] * cellsIn(setup.cells) * perCell;
  });
  const free = freeBytes(folder) + freed;
  if (least > free) {
    throw new InputError(`the disk of ${folder} is too full: ${size(free)} free, for at least ${size(least)} of files`);
  }
  if (likely > free)
    notify(`the disk of ${folder} may fill up: ${size(free)} free, for about ${size(likely)} of files`);
}
