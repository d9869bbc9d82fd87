// What a benchmark case is, and what the cases share.

import type { Job } from "../commands.ts";
import type { Machine } from "../machine.ts";
import type { Peer } from "../peers.ts";
import type { Line } from "../report.ts";

export interface Context {
  readonly machine: Machine;
  /** The peers that take part in this case. */
  readonly peers: readonly Peer[];
  /** The peer whose fine runs are the references. */
  readonly referee?: Peer;
  readonly repeats: number;
  /** The command of an earlier build, to compare with. */
  readonly baseline?: string;
}

export interface Case {
  readonly name: string;
  readonly title: string;
  readonly needs?: readonly ("a C compiler" | "two cores" | "MPI")[];
  run(context: Context): Line[];
}

/** Whether a name stands for a case: its own does, and so does its group's, as `contest` for `contest/blast`. */
export const selects = (given: string, name: string): boolean => name === given || name.startsWith(`${given}/`);

/** The settings that we recommend, the same in every case. */
export const SHARP: readonly string[] = ["--preset", "sharp"];

export const COST = "ns per cell and stage";

export const settingsName = (options: readonly string[]): string => options.join(" ") || "the defaults";

export const waveJob = (cells: readonly number[], stop: Job["stop"]): Job => ({
  problem: `euler-wave-${cells.length}d`,
  cells,
  stop,
});

export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? "" : "s"}`;
