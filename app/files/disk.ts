// All that the readers of stencils, weights, claims and problems ask of the disk. The workbench's bundle has
// app/workbench/worker/disk.ts in this module's place.

import { readdirSync, statSync } from "node:fs";

export { packagePath } from "../system/package-root.ts";
export { readLines } from "./text.ts";

/** `special` is a pipe or a device. */
export type Entry = "file" | "folder" | "special";

export function entryAt(path: string): Entry | undefined {
  try {
    const stats = statSync(path);
    return stats.isFile() ? "file" : stats.isDirectory() ? "folder" : "special";
  } catch {
    // Reading it will say what is wrong with the path.
    return undefined;
  }
}

export const namesIn = (folder: string): string[] => readdirSync(folder);
