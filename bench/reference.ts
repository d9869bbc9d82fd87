// Fine runs that stand for the solution where no exact one is known. They are cached for the user.

import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { isAbsolute, join } from "node:path";
import { digest } from "../app/system/digest.ts";
import { packagePath } from "../app/system/package-root.ts";
import { type Job, ours, peerSolver } from "./commands.ts";
import { readRawDensity } from "./density.ts";
import type { Peer } from "./peers.ts";
import type { Field } from "./restrict.ts";

function referenceFolder(): string {
  const { XDG_CACHE_HOME: base } = process.env;
  return join(base && isAbsolute(base) ? base : join(homedir(), ".cache"), "hweno-bench");
}

/**
 * The density that the peer finds, or else hweno with its defaults: their results do not change from build to build,
 * and they do not flatter the preset under test.
 */
export function referenceDensity(job: Job, peer?: Pick<Peer, "command">, folder: string = referenceFolder()): Field {
  const definition = readFileSync(packagePath(`examples/problems/${job.problem}.json`), "utf8");
  const key = digest(JSON.stringify([job, peer?.command, definition])).slice(0, 16);
  const path = join(folder, `${job.problem}-${key}.f64`);
  if (!existsSync(path)) {
    mkdirSync(folder, { recursive: true });
    const { density } = (peer ? peerSolver(peer.command) : ours())({ ...job, keepDensity: true });
    if (!density) throw new Error(`the reference run of ${job.problem} gave no density`);
    const partial = `${path}.${process.pid}`;
    writeFileSync(partial, density);
    renameSync(partial, path);
  }
  return { cells: job.cells, values: readRawDensity(path, job.cells) };
}
