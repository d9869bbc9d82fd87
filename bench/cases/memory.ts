// Bytes per cell, from the peak resident size of the whole command.

import { cube, execute, inScratchFolder, jobArguments, MAIN } from "../commands.ts";
import { figure, gridName } from "../report.ts";
import { type Case, counted, SHARP, settingsName, waveJob } from "./case.ts";

interface Row {
  readonly dimension: number;
  readonly options: readonly string[];
  readonly backends: readonly (keyof typeof THREADS)[];
  readonly side: number;
  /** With a smaller grid, the figure is the growth from it, which leaves out what Node itself takes. */
  readonly fromSide?: number;
  readonly atMost: number;
}

const THREADS = { native: [1, 2], ts: [1] } as const;

const ROWS: readonly Row[] = [
  { dimension: 2, options: [], backends: ["native", "ts"], side: 1000, fromSide: 400, atMost: 450 },
  { dimension: 3, options: SHARP, backends: ["native"], side: 160, atMost: 750 },
];

const PROBE: string = new URL("../peak-memory.js", import.meta.url).href;

/** With the command's default output. */
function peakBytes(dimension: number, side: number, options: readonly string[]): number {
  const job = jobArguments(waveJob(cube(dimension, side), { steps: 1 }));
  const { stderr } = inScratchFolder((out) =>
    execute([process.execPath, "--import", PROBE, MAIN, "run", ...job, ...options, "--out", out]),
  );
  const found = /^peak resident KiB: (\d+)$/m.exec(stderr);
  if (!found) throw new Error(`the run did not report its memory: ${stderr}`);
  return 1024 * Number(found[1]);
}

function bytesPerCell({ dimension, options, side, fromSide = 0 }: Row, backend: string, threads: number): number {
  const peakAt = (cells: number): number =>
    peakBytes(dimension, cells, [...options, "--backend", backend, "--threads", `${threads}`]);
  // A first run may load the generator to compile its kernels, which would swell its figure.
  peakAt(16);
  return (peakAt(side) - (fromSide && peakAt(fromSide))) / (side ** dimension - fromSide ** dimension);
}

export const memory: readonly Case[] = ROWS.map((row) => {
  const { dimension, options, backends, side, fromSide, atMost } = row;
  const span = `${fromSide ? `from ${gridName(dimension, fromSide)} to` : "at"} ${gridName(dimension, side)}`;
  return {
    name: `memory/${dimension}d`,
    needs: ["a C compiler"],
    title: `Peak resident memory of ${dimension}D Euler with ${settingsName(options)}, ${span}`,
    run: () =>
      backends.flatMap((backend) =>
        THREADS[backend].map((threads) =>
          figure(`${backend}, ${counted(threads, "thread")}`, bytesPerCell(row, backend, threads), "bytes per cell", {
            atMost,
          }),
        ),
      ),
  };
});
