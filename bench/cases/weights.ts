// Cost per cell and stage with each built-in formula for the weights and with the sharp preset, beside an earlier build's.

import { builtinNames } from "../../app/files/locate.ts";
import { type Job, MAIN, ours, refuses } from "../commands.ts";
import { race } from "../measure.ts";
import { figure, type Line } from "../report.ts";
import { type Case, COST, type Context, SHARP, waveJob } from "./case.ts";

/** Room for the noise of the timings. */
const AS_FAST = 1.03;

const JOBS: Readonly<Record<string, Job>> = {
  "2D": waveJob([200, 200], { steps: 20 }),
  "1D": { problem: "shu-osher", cells: [1600], stop: { end: 1.8 } },
};

function compare(name: string, job: Job, options: readonly string[], { baseline, repeats }: Context): Line[] {
  const builds = baseline && !refuses(baseline, job, options) ? [MAIN, baseline] : [MAIN];
  const solvers = builds.map((main) => () => ours({ main, options })(job));
  const [now, before] = race(solvers, repeats);
  const ratio = `${name} / baseline`;
  return [
    figure(name, now.cost, COST),
    before
      ? figure(ratio, now.cost / before.cost, "×", { atMost: AS_FAST })
      : { name: ratio, skipped: baseline ? "the baseline lacks it" : "no --baseline was given" },
  ];
}

export const weights: Case = {
  name: "weights",
  needs: ["a C compiler"],
  title: "each built-in formula with HWENO-U, and the sharp preset, on the 2D wave and on Shu-Osher",
  run: (context) =>
    Object.entries(JOBS).flatMap(([dimension, job]) => [
      ...builtinNames("weights").flatMap((formula) =>
        compare(`${dimension}, ${formula}`, job, ["--weights", formula], context),
      ),
      ...compare(`${dimension}, ${SHARP.join(" ")}`, job, SHARP, context),
    ]),
};
