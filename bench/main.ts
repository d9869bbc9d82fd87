// `npm run bench`: runs the chosen cases on the built package and prints each figure beside its target.

import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { Argument, Command, InvalidArgumentError } from "commander";
import { accuracy } from "./cases/accuracy.ts";
import { type Case, type Context, selects } from "./cases/case.ts";
import { contest } from "./cases/contest.ts";
import { shuOsher, wave } from "./cases/cost.ts";
import { doubleMach } from "./cases/double-mach.ts";
import { errors } from "./cases/errors.ts";
import { kernels } from "./cases/kernels.ts";
import { large } from "./cases/large.ts";
import { memory } from "./cases/memory.ts";
import { halo, ranks, threads } from "./cases/parallel.ts";
import { startup } from "./cases/startup.ts";
import { weights } from "./cases/weights.ts";
import { derivation } from "./derive.ts";
import { formatMachine, inspectMachine } from "./machine.ts";
import { type Peer, readPeers } from "./peers.ts";
import { formatLines, type Line } from "./report.ts";

const CASES: readonly Case[] = [
  wave,
  shuOsher,
  weights,
  ...accuracy,
  ...contest,
  errors,
  doubleMach,
  threads,
  ranks,
  halo,
  ...large,
  ...memory,
  ...startup,
  derivation,
  ...kernels,
];

/** Each case, and each group of cases. */
const NAMES: readonly string[] = [...new Set(CASES.flatMap(({ name }) => [name.split("/")[0], name]))];

function parseRepeats(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError("It must be a whole number, 1 or more.");
  return Number(text);
}

/** npm runs scripts at the package's root, and keeps the folder that the user typed in. */
const asTyped = (...path: string[]): string => resolve(process.env.INIT_CWD ?? ".", ...path);

function parseBaseline(folder: string): string {
  const main = asTyped(folder, "dist/app/cli/main.js");
  if (!existsSync(main)) throw new InvalidArgumentError("It must be a checkout of hweno in which `npm ci` has run.");
  return main;
}

function parsePeers(path: string): Peer[] {
  try {
    return readPeers(asTyped(path));
  } catch (error) {
    throw new InvalidArgumentError((error as Error).message);
  }
}

/** A case that fails is reported, and the others still run. */
function runCase({ name, needs = [], run }: Case, context: Context): { lines: Line[]; error?: string } {
  const { compiler, cores, mpi } = context.machine;
  const has = { "a C compiler": compiler, "two cores": cores >= 2, MPI: mpi };
  const missing = needs.filter((need) => !has[need]);
  if (missing.length > 0) return { lines: [{ name, skipped: `needs ${missing.join(" and ")}` }] };
  try {
    return {
      lines: run({ ...context, peers: context.peers.filter(({ cases }) => cases.some((c) => selects(c, name))) }),
    };
  } catch (error) {
    process.exitCode = 1;
    return { lines: [], error: (error as Error).message };
  }
}

async function bench(
  names: string[],
  { peers = [], baseline, repeats, json }: { peers?: Peer[]; baseline?: string; repeats: number; json?: true },
): Promise<void> {
  const print = json ? console.error : console.log;
  const machine = await inspectMachine();
  print(`${formatMachine(machine)}\nTimes are the best of ${repeats}.`);
  const referee = peers.find(({ reference }) => reference);
  const cases = [];
  for (const chosen of CASES.filter(({ name }) => names.length === 0 || names.some((given) => selects(given, name)))) {
    print(`\n${chosen.name}: ${chosen.title}`);
    const result = runCase(chosen, { machine, peers, referee, baseline, repeats });
    print(result.error === undefined ? formatLines(result.lines) : `  FAILED: ${result.error}`);
    cases.push({ name: chosen.name, title: chosen.title, ...result });
  }
  print(`\nDone in ${Math.round(process.uptime())} s.`);
  if (json) console.log(JSON.stringify({ machine, repeats, cases }, null, 2));
}

new Command("npm run bench --")
  .addArgument(new Argument("[cases...]", "the cases to run; all when none is named").choices(NAMES))
  .option("--peers <file>", "other solvers to time in the same run (see bench/README.md)", parsePeers)
  .option(
    "--baseline <folder>",
    "an earlier build for the weights and double-mach cases to compare with",
    parseBaseline,
  )
  .option("--repeats <n>", "how many times each timing is taken", parseRepeats, 3)
  .option("--json", "print one JSON document on stdout, and the text on stderr")
  .exitOverride(({ exitCode }) => process.exit(exitCode === 0 ? 0 : 2))
  .action(bench)
  .parseAsync();
