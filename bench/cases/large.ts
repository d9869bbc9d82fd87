// Whether the cost per cell holds up as the grid grows, in size or in dimension.

import { type Job, ours } from "../commands.ts";
import { race } from "../measure.ts";
import { figure, gridName } from "../report.ts";
import { type Case, COST, SHARP, settingsName, waveJob } from "./case.ts";

interface Grid {
  readonly job: Job;
  /** The most that its cost over that of the grid before it should be. */
  readonly atMost?: number;
}

const SMALL_SQUARE: Grid = { job: waveJob([200, 200], { steps: 50 }) };

const ROWS: readonly { dimension: number; options: readonly string[]; grids: readonly Grid[] }[] = [
  { dimension: 2, options: [], grids: [SMALL_SQUARE, { job: waveJob([1000, 1000], { steps: 5 }), atMost: 1.25 }] },
  {
    dimension: 3,
    options: SHARP,
    grids: [
      SMALL_SQUARE,
      { job: waveJob([64, 64, 64], { steps: 10 }), atMost: 6 },
      { job: waveJob([160, 160, 160], { steps: 3 }), atMost: 1.25 },
    ],
  },
];

export const large: readonly Case[] = ROWS.map(({ dimension, options, grids }) => {
  const names = grids.map(({ job: { cells } }) => gridName(cells.length, cells[0]));
  return {
    name: `large/${dimension}d`,
    needs: ["a C compiler"],
    title: `Euler wave at ${names.join(", ")} with ${settingsName(options)}, one thread`,
    run({ repeats }) {
      const runs = grids.map((grid) => () => ours({ options })(grid.job));
      const costs = race(runs, repeats).map(({ cost }) => cost);
      return [
        ...costs.map((cost, k) => figure(names[k], cost, COST)),
        ...grids.flatMap(({ atMost }, k) =>
          atMost ? figure(`${names[k]} / ${names[k - 1]}`, costs[k] / costs[k - 1], "×", { atMost }) : [],
        ),
      ];
    },
  };
});
