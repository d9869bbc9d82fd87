// Writes the scripts of a time step: for each stage its sweeps, then its output's ghosts and wave speeds.

import { STAGE } from "./convention.ts";
import type { Ghosts } from "./ghosts.ts";
import { DEPART, LIMIT_MOMENTS, MEASURE } from "./link.ts";
import type { Plan } from "./plan.ts";
import type { Errand, Script } from "./script.ts";
import type { Speeds } from "./speeds.ts";
import type { Sweeper } from "./sweep.ts";
import type { Team } from "./threads.ts";

export interface StepScripts {
  /** Gives the solution its ghosts and its α. It stops if that is inadmissible. */
  readonly rewind: Script;
  /** It stops with the count of stages so far if the last is inadmissible, and with its negative if that outran the step. */
  readonly step: Script;
}

interface Parts {
  readonly sweeper: Sweeper;
  readonly team: Team;
  readonly ghosts: Ghosts;
  readonly speeds: Speeds;
  /** Sets the plan's `outrun`, where something can drive the speeds. */
  readonly markOutrun?: Errand;
}

/** Which of the plan's states holds the output after some stages. The step's start stays, for a retry. */
export const stateAfter = (start: number, stages: number): number => (stages ? (start + 2 - (stages % 2)) % 3 : start);

/** For each of the plan's states as the solution. */
export function stepScripts({ at, stages }: Plan, { sweeper, team, ghosts, speeds, markOutrun }: Parts): StepScripts[] {
  const produce = (
    script: Script,
    task: number,
    input: number,
    source: number,
    target: number,
    failure: number,
  ): void => {
    team.sweep(script, task, input, source, target, ghosts.during(target, { isLater: true }));
    script.copy(at.stage + STAGE.inputTime, at.stage + STAGE.outputTime, 1);
    ghosts.fill(script, target, false);
    speeds.settle(script, failure);
  };

  /** A pass before a stage, if the plan has a place for its output. Gives what is to be reconstructed then. */
  const prepare = (script: Script, task: number, input: number, source: number, target: number): number => {
    if (!target) return source;
    team.sweep(script, task, input, source, target, ghosts.during(target, { isDeparture: at.departure > 0 }));
    ghosts.fill(script, target, at.departure > 0);
    return target;
  };

  return at.states.map((solution, start) => {
    const [rewind, step] = [sweeper.newScript(), sweeper.newScript()];
    produce(rewind, MEASURE, solution, solution, solution, 1);
    for (const s of stages.keys()) {
      const [input, target] = [s, s + 1].map((count) => at.states[stateAfter(start, count)]);
      const source = prepare(step, LIMIT_MOMENTS, input, prepare(step, DEPART, input, input, at.departure), at.limited);
      step.copy(at.stage, at.stages[s], STAGE.names.length);
      produce(step, s, input, source, target, s + 1);
      if (!markOutrun) continue;
      step.call(markOutrun);
      step.check(at.outrun, -(s + 1));
    }
    return { rewind, step };
  });
}
