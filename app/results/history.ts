// history.csv: each conserved total over time.

import { existsSync } from "node:fs";
import { join } from "node:path";
import { writeWhole } from "../files/write.ts";
import { readOrEmpty } from "../system/read.ts";

export const HISTORY = "history.csv";

const COLUMNS = "t,step,";

export interface HistoryRow {
  readonly time: number;
  readonly steps: number;
  readonly totals: readonly number[];
}

/** The name is a likely one for a user's own file, which is not ours to replace. */
export const hasOwnHistory = (folder: string): boolean => readOrEmpty(join(folder, HISTORY)).startsWith(COLUMNS);

export const hasForeignHistory = (folder: string): boolean =>
  existsSync(join(folder, HISTORY)) && !hasOwnHistory(folder);

/** The rows up to a step. */
export function readHistory(folder: string, variables: number, lastStep: number): HistoryRow[] {
  const lines = hasOwnHistory(folder) ? readOrEmpty(join(folder, HISTORY)).trim().split("\n").slice(1) : [];
  return lines
    .map((line) => line.split(",").map(Number))
    .map(([time, steps, ...totals]) => ({ time, steps, totals }))
    .filter(({ steps, totals }) => steps <= lastStep && totals.length === variables);
}

export function writeHistory(folder: string, names: readonly string[], rows: readonly HistoryRow[]): void {
  const lines = [
    COLUMNS + names.join(","),
    ...rows.map(({ time, steps, totals }) => [time, steps, ...totals].join(",")),
  ];
  writeWhole(join(folder, HISTORY), `${lines.join("\n")}\n`);
}
