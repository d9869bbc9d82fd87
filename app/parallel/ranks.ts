// This process's place in an MPI job. MPI starts once in a process, so all its runs share one group.

import { writeSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { BlowUpError } from "../../runtime/errors.ts";
import { explain } from "../system/failure.ts";
import { alone, type Group } from "./group.ts";

const STAGGER_MS = 3000;

let joining: Promise<Group> | undefined;
let joined: Group | undefined;

async function joinMpi(): Promise<Group> {
  const group = await (await import("./mpi.ts")).startMpi();
  // Not on "exit": a rank that crashes must not wait there for the others.
  process.once("beforeExit", () => group.close());
  joined = group;
  return group;
}

export async function groupFor(mpi: boolean | undefined): Promise<Group> {
  if (!mpi) return alone;
  joining ??= joinMpi();
  return joining;
}

/** The MPI group, once a run has joined it. */
export const joinedGroup = (): Group | undefined => joined;

/** Whether this process is the one that prints. */
export const isFirstRank = (): boolean => (joined?.rank ?? 0) === 0;

/**
 * Does work during which ranks exchange messages. A blow-up is thrown on all ranks. Any other error, such as a formula
 * that fails on one rank's side of the domain, may have left the rest waiting, where only the end of the job reaches them.
 */
export async function collective<T>(group: Group, work: () => T): Promise<T> {
  try {
    return work();
  } catch (error) {
    if (group.size === 1 || error instanceof BlowUpError) throw error;
    // If several ranks have failed, the first of them ends the job before the others speak.
    await sleep((STAGGER_MS * group.rank) / group.size);
    const { status, lines } = explain(error);
    writeSync(2, `hweno: ${lines.join("\n")}\n`);
    return group.abort(status);
  }
}
