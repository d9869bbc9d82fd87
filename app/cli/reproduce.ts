// `hweno reproduce`: the paper's tables and figures as one report.

import type { Command } from "commander";
import { BACKENDS } from "../backend/request.ts";
import type { ReproduceOptions } from "../studies/reproduce.ts";
import { notify, printable } from "../system/notices.ts";
import { addExamples, choice, listOf, parseCount } from "./options.ts";
import { ProgressBar } from "./progress.ts";
import { stoppable } from "./signals.ts";
import { printJson } from "./terminal.ts";

async function reproduceCommand({ json, ...options }: ReproduceOptions & { json?: boolean }): Promise<void> {
  const { reproduce } = await import("../studies/reproduce.ts");
  let bar = new ProgressBar();
  if (!options.full) notify("taking reduced meshes; --full takes the paper's");

  await stoppable(
    async (signal, listen) => {
      listen();
      const result = await reproduce({
        ...options,
        signal,
        onRun(name) {
          bar.say(name);
          bar = new ProgressBar();
        },
        onNotice: (message) => bar.say(message),
        onProgress: (progress) => bar.show(progress),
      }).finally(() => bar.clear());
      for (const { name, failure } of result.runs) {
        if (failure === undefined) continue;
        notify(`${name} failed: ${failure}`);
        process.exitCode = 1;
      }
      if (json) printJson(result);
      else console.log(`Wrote ${printable(result.report)}`);
    },
    () => "; the same command goes on from here",
  );
}

export function register(program: Command): void {
  const command = program
    .command("reproduce")
    .description("write the paper's tables and figures as one HTML report")
    .requiredOption("--out <dir>", "the folder for report.html and its runs, which are used again next time (required)")
    .option("--full", "take the paper's meshes instead of reduced ones")
    .option(
      "--only <list>",
      "some of the examples, by their problems' names, or stability (default: all)",
      listOf(String),
    )
    .addOption(choice("--backend <name>", "the kernels to run (default: auto)", BACKENDS))
    .option(
      "--threads <count>",
      "threads for the shock problems; the timed tables take one (default: chosen from the grid size)",
      parseCount,
    )
    .option("--json", "print the report's path and each run's summary as JSON")
    .action(reproduceCommand);
  addExamples(command, "--only stability,lax --out report");
}
