// How many threads a run takes, and whether there are cores for them.

import { cpus } from "node:os";
import { cellsIn } from "../../runtime/axes.ts";
import { usableCores } from "../system/cores.ts";
import type { Group } from "./group.ts";
import { launchOf } from "./launcher.ts";

/** With fewer cells a thread's share of a stage is too short to repay the hand-over and the thread's start. */
const CELLS_PER_THREAD = { native: 8000, ts: 2000 };
/** Each thread also reconstructs the two layers beside its own. */
const LAYERS_PER_THREAD = 8;

const UNBIND = "give mpirun --bind-to none, or srun --cpus-per-task";

export function automaticThreads(cells: readonly number[], backend: "ts" | "native"): number {
  const byWork = cellsIn(cells) / CELLS_PER_THREAD[backend];
  const byLayers = cells[cells.length - 1] / LAYERS_PER_THREAD;
  return Math.max(1, Math.floor(Math.min(usableCores(), byWork, byLayers)));
}

/** A warning if a binding or a quota, which the user may not know of, leaves threads short of cores. All ranks call it. */
export function crowdingWarning(group: Group, threads: number): string | undefined {
  const cores = usableCores();
  const who = group.size > 1 ? `rank ${group.rank}` : "this process";
  const warning =
    `${who} may use only ${cores} of the machine's cores, so its ${threads} threads take turns: ` +
    (launchOf() ? UNBIND : "take fewer --threads");
  return group.gather(threads > cores && cores < cpus().length ? warning : undefined).find(Boolean);
}
