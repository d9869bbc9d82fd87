// How a grid routine keeps outputs that lie a power of two apart out of each other's sets of the cache, in no language.
//
// It works through each row in runs of cells. Half of the outputs wait in a small array, and are stored during the next
// run, so that they fall into other sets. Gathering all of them and copying them out afterwards is slower: the stores
// then wait for memory with no arithmetic to hide behind.

import { hasManyOutputs, type Output, type Routine, rootsOf } from "./routine.ts";
import type { Body } from "./text.ts";

/** Outputs that lie a multiple of this apart fall into few of a cache's sets. */
export const CLASHING = 256;

/** The cells in a run: a few lines of the cache. */
export const RUN = 32;

/** Beyond this, even half of the outputs are more than a set holds. */
const MOST_OUTPUTS = 24;

export const isStaggered = (routine: Routine): boolean =>
  routine.row !== undefined && hasManyOutputs(routine) && rootsOf(routine).length <= MOST_OUTPUTS;

/** Entry k of an output, and its expression. */
export interface Store {
  readonly name: Output["name"];
  readonly k: number;
  readonly entry: string;
}

interface Stagger {
  /** The names of the array in which outputs wait, and of the place to which they belong. */
  readonly held: string;
  readonly late: string;
  /** The last run's outputs are stored between these two, while the processor waits for its first divisions. */
  readonly before: Body["assignments"];
  readonly after: Body["assignments"];
  readonly delayed: readonly Store[];
  readonly prompt: readonly Store[];
}

export function staggerOf({ assignments, results }: Body): Stagger {
  // A weights file chooses some of the assignments' names.
  const unused = (wish: string): string =>
    assignments.some(({ name }) => name.toLowerCase() === wish) ? unused(`${wish}_`) : wish;
  const firstDivision = assignments.findIndex(({ expression }) => expression.includes("/"));
  const pause = Math.max(firstDivision, 0);
  const stores = results.flatMap(({ name, entries }) => entries.map((entry, k) => ({ name, k, entry })));
  const half = Math.floor(stores.length / 2);
  return {
    held: unused("held"),
    late: unused("late"),
    before: assignments.slice(0, pause),
    after: assignments.slice(pause),
    delayed: stores.slice(0, half),
    prompt: stores.slice(half),
  };
}

export const STAGGER_COMMENT: readonly string[] = [
  "Outputs that lie a power of two apart would evict each other from the cache, so half of them are held back",
  `and stored ${RUN} cells later. The first cells get zeros until then.`,
];
