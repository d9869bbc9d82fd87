// `hweno run`: solves a problem into a folder, with a progress bar, and stops cleanly on a signal.

import type { Command } from "commander";
import { rounded } from "../../runtime/axes.ts";
import { isFirstRank } from "../parallel/ranks.ts";
import type { RunOptions, RunProgress, RunSummary } from "../run/types.ts";
import { printable } from "../system/notices.ts";
import { shellWord } from "../system/shell.ts";
import { addExamples, addOutputOptions, addSolverOptions, parseCells } from "./options.ts";
import { ProgressBar } from "./progress.ts";
import { stoppable } from "./signals.ts";
import { printJson, warnOfCopies } from "./terminal.ts";

export function register(program: Command): void {
  const command = program
    .command("run")
    .description("solve a problem, and write the result to a folder")
    .argument("[problem]", "a built-in problem or a problem file (required, unless --restart is given)")
    .option("--cells <cells>", "the grid, such as 400, 480x120 or 64x32x32 (default: the problem's)", parseCells);
  addSolverOptions(command).option("--out <dir>", "the folder to write to (default: a new one under out/)");
  addOutputOptions(command)
    .option("--restart <dir>", "go on from the checkpoint in an earlier run's folder (default: start at time 0)")
    .option("--json", "print the summary as JSON")
    .action(runCommand);
  addExamples(
    command,
    "sod",
    "sod --scheme weno-z --cells 100",
    "riemann-2d --preset sharp --cells 40 --every 0.1 --format csv,png",
    "--restart out/sod --end 0.25",
  );
}

async function runCommand(
  problem: string | undefined,
  { json, ...options }: RunOptions & { json?: boolean },
  command: Command,
): Promise<void> {
  if (problem === undefined && options.restart === undefined) {
    command.error("name a problem (`hweno list` shows the built-in ones), or give --restart");
  }
  warnOfCopies(options.mpi);
  const { runPlaced } = await import("../run/run.ts");
  const bar = new ProgressBar();
  let folder = "";
  let latest: RunProgress | undefined;
  const onProgress = (progress: RunProgress): void => {
    latest = progress;
    if (isFirstRank()) bar.show(progress);
  };

  await stoppable(
    async (signal, listen) => {
      const onFolder = (chosen: string): void => {
        folder = chosen;
        listen();
      };
      const result = await runPlaced(
        problem,
        { ...options, signal, onProgress, onNotice: (message) => bar.say(message) },
        { freshUnder: "out", onFolder },
      ).finally(() => bar.clear());
      if (!isFirstRank()) return;
      if (json) printJson(result);
      else console.log(describe(result));
    },
    () => ` at t = ${latest?.time}, step ${latest?.steps}; go on with --restart ${shellWord(folder)}`,
  );
}

const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? "" : "s"}`;

function describe(summary: RunSummary): string {
  const { scheme, cells, time, steps, seconds, backend, threads, ranks, errors, files } = summary;
  const workers = `${ranks > 1 ? `${ranks} ranks of ` : ""}${counted(threads, "thread")}`;
  const { totals, least, redoneSteps, firstOrderSteps, stiffSteps } = summary;
  const lowest = Object.entries(least).map(([name, value]) => `${name} ${rounded(value)}`);
  const lines = [
    `${scheme} on ${cells.join("x")} cells: t = ${time} after ${counted(steps, "step")}`,
    `Time loop: ${seconds.toFixed(3)} s (${backend}, ${workers})`,
    ...Object.entries(totals).map(
      ([name, { start, end }]) =>
        `Total ${name}: ${rounded(start, 9)} at the start, ${rounded(end, 9)} at the end (change ${rounded(end - start, 2)})`,
    ),
    ...(lowest.length > 0 ? [`Least: ${lowest.join(", ")}`] : []),
    `Steps redone: ${redoneSteps}, at first order: ${firstOrderSteps}${stiffSteps ? `, set by the source: ${stiffSteps}` : ""}`,
    ...(errors ? [`Errors: L1 ${errors.l1.toExponential(3)}, Linf ${errors.linf.toExponential(3)}`] : []),
    ...files.map((file) => `Wrote ${file}`),
  ];
  return lines.map(printable).join("\n");
}
