// Time to a given error on the Euler wave, each solver on the coarsest mesh that reaches it.

import { cube, ours, peerSolver, type Solver } from "../commands.ts";
import { coarsestMesh, type Measured, race } from "../measure.ts";
import { figure, gridName, type Line } from "../report.ts";
import { type Case, type Context, waveJob } from "./case.ts";

const END = 0.5;

interface Setting {
  readonly options: string;
  /** The cells a side at which its search starts, if not the row's. */
  readonly cells?: number;
  /** The peers are also set against our fastest among the settings that share each of these descriptions. */
  readonly among: readonly string[];
}

interface Row {
  readonly dimension: number;
  readonly tolerance: number;
  readonly firstMesh: number;
  readonly settings: readonly Setting[];
  /** The least that the fastest peer's time over our fastest should be. */
  readonly atLeast: number;
}

/** Linear weights cannot take a shock, so the best with nonlinear ones is shown too. */
const NONLINEAR = "nonlinear weights";
const NINTH_ORDER = "--integrator rk6 --scheme hermite-9-2d --cfl 1.3";

const ROWS: readonly Row[] = [
  {
    dimension: 2,
    tolerance: 2e-8,
    firstMesh: 56,
    settings: [
      { options: "--preset sharp --integrator rk6", among: [NONLINEAR, "HWENO-U"] },
      { options: `--preset sharp ${NINTH_ORDER}`, cells: 14, among: [NONLINEAR] },
      { options: `--weights linear --flux hllc-cured --no-positivity ${NINTH_ORDER}`, cells: 14, among: [] },
    ],
    atLeast: 10,
  },
  {
    dimension: 3,
    tolerance: 1e-6,
    firstMesh: 26,
    settings: [
      { options: "--preset sharp", cells: 64, among: ["the preset's integrator"] },
      { options: "--preset sharp --integrator ssprk104", among: ["ssprk104"] },
      { options: "--preset sharp --integrator rk6", among: ["rk6"] },
    ],
    atLeast: 1.5,
  },
];

interface Entry {
  readonly name: string;
  readonly solver: Solver;
  readonly cells?: number;
}

function runRow({ dimension, tolerance, firstMesh, settings, atLeast }: Row, { peers, repeats }: Context): Line[] {
  const solve = ({ name, solver }: Entry, side: number): Measured => {
    const { l1, seconds } = solver(waveJob(cube(dimension, side), { end: END }));
    if (l1 === undefined) throw new Error(`${name} reported no l1`);
    return { seconds, l1 };
  };
  const entries: Entry[] = [
    ...settings.map(({ options, cells }) => ({
      name: `hweno ${options}`,
      solver: ours({ options: options.split(" ") }),
      cells,
    })),
    ...peers.map(({ name, command, cells }) => ({ name, solver: peerSolver(command), cells })),
  ];
  const meshes = entries.map((entry) =>
    coarsestMesh((side) => solve(entry, side).l1, tolerance, entry.cells ?? firstMesh),
  );
  const best = race(
    entries.map((entry, index) => () => solve(entry, meshes[index])),
    repeats,
  );
  const lines: Line[] = best.map(({ l1, seconds }, index) =>
    figure(`${entries[index].name}: L1 ${l1.toExponential(2)} at ${gridName(dimension, meshes[index])}`, seconds, "s"),
  );
  const name = "fastest peer / our fastest";
  if (peers.length === 0) return [...lines, { name, skipped: `no peer was given (target ≥ ${atLeast})` }];

  const fastestPeer = Math.min(...best.slice(settings.length).map(({ seconds }) => seconds));
  const lead = (counts: (setting: Setting) => boolean): number =>
    fastestPeer / Math.min(...settings.flatMap((setting, index) => (counts(setting) ? best[index].seconds : [])));
  const ofAll = lead(() => true);
  return [
    ...lines,
    figure(name, ofAll, "×", { atLeast }),
    ...[...new Set(settings.flatMap(({ among }) => among))].map((description) => {
      const ofThese = lead(({ among }) => among.includes(description));
      return figure(`${name} with ${description}`, ofThese, "×");
    }),
  ];
}

export const accuracy: readonly Case[] = ROWS.map((row) => ({
  name: `accuracy/${row.dimension}d`,
  needs: ["a C compiler"],
  title: `Time to L1 ≤ ${row.tolerance.toExponential()} on the ${row.dimension}D Euler wave at T = ${END}, one thread`,
  run: (context) => runRow(row, context),
}));
