// The options that commands share, strict readers for their values, and the examples in their help.

import { type Command, InvalidArgumentError, Option } from "commander";
import { parseDecimal, parseSetting } from "../../generator/input/text.ts";
import { FLUXES, INTEGRATORS } from "../../runtime/setup.ts";
import { BACKENDS } from "../backend/request.ts";
import type { Settings } from "../files/settings.ts";
import { PRESETS } from "../problems/schema.ts";
import { FORMATS } from "../results/formats.ts";

/** A decimal such as -0.6 or 1e-3, or a ratio such as 5/3. NaN for all else: `Number` would take "" and "0x10". */
export function readSigned(text: string): number {
  const parts = text.split("/").map((part) => parseDecimal(part) ?? Number.NaN);
  return parts.length > 2 ? Number.NaN : parts[0] / (parts[1] ?? 1);
}

function numberReader(expected: string, accepts: (value: number) => boolean): (text: string) => number {
  return (text) => {
    const value = /(^|\/)\s*-/.test(text) ? Number.NaN : readSigned(text);
    if (!Number.isFinite(value) || !accepts(value)) throw new InvalidArgumentError(`Expected ${expected}.`);
    return value;
  };
}

export const parsePositive = numberReader("a number above 0", (value) => value > 0);
const parseTime = numberReader("a number, 0 or more", () => true);
export const parseWhole = numberReader("a whole number, 0 or more", Number.isSafeInteger);
export const parseCount = numberReader(
  "a whole number, 1 or more",
  (value) => Number.isSafeInteger(value) && value > 0,
);

/** `400`, `480x120` or `64x32x32`. */
export function parseCells(text: string): number[] {
  const cells = /^\d+([x×]\d+){0,2}$/i.test(text.trim()) ? text.split(/[x×]/i).map(Number) : [0];
  if (cells.every((count) => Number.isSafeInteger(count) && count > 0)) return cells;
  throw new InvalidArgumentError("Expected a number of cells, such as 400, 480x120 or 64x32x32.");
}

/** Reads one of the names, in any letter case. */
function choiceOf<Name extends string>(names: readonly Name[]): (text: string) => Name {
  return (text) => {
    const name = names.find((candidate) => candidate === text.trim().toLowerCase());
    if (name === undefined) throw new InvalidArgumentError(`The choices are ${names.join(", ")}.`);
    return name;
  };
}

/** Reads a list with commas between its items. */
export function listOf<Item>(parseItem: (text: string) => Item): (text: string) => Item[] {
  return (text) => text.split(",").map((item) => parseItem(item));
}

export function choice(flags: string, description: string, names: readonly string[]): Option {
  return new Option(flags, description).choices(names).argParser(choiceOf(names));
}

/** For a flag that may be repeated. */
export const collect = (text: string, earlier: readonly string[] = []): string[] => [...earlier, text];

export function collectSetting(text: string, earlier: Settings = {}): Settings {
  const [name, value = ""] = parseSetting(text) ?? [];
  if (name === undefined) throw new InvalidArgumentError("Expected NAME=VALUE, such as epsilon=1e-40.");
  if (Object.hasOwn(earlier, name)) throw new InvalidArgumentError("This name is set twice.");
  return { ...earlier, [name]: value };
}

/** Ends a command's help with examples. Each is what follows the command's name. */
export function addExamples(command: Command, ...examples: string[]): Command {
  const lines = examples.map((example) => `  hweno ${command.name()} ${example}`.trimEnd());
  return command.addHelpText("after", ["", "Examples:", ...lines].join("\n"));
}

export function addWeightsOptions(command: Command, owners = "the weights"): Command {
  return command
    .option(
      "--weights <weights>",
      "the nonlinear weights: a built-in name, such as js, z or teno, or a weights file (default: the stencil's)",
    )
    .option("--set <name=value>", `replace a parameter of ${owners}; repeat for more (default: none)`, collectSetting);
}

/**
 * Adds every `SolverOptions` flag but `--cells`, whose form differs between commands. The parsed options then are a
 * `SolverOptions`. None has a default here, so that a restart can tell what was asked for from what was left out.
 */
export function addSolverOptions(command: Command): Command {
  return addWeightsOptions(command, "the weights or the problem")
    .addOption(
      choice(
        "--preset <name>",
        "sharp for real work, or paper for the scheme as printed (default: the problem's, or none)",
        PRESETS,
      ),
    )
    .option("--end <time>", "the time to stop at (default: the problem's)", parseTime)
    .option("--steps <count>", "stop after this many steps in all (default: no limit)", parseWhole)
    .option("--cfl <number>", "the CFL number (default: the preset's, or 0.6 with ssprk3)", parsePositive)
    .option(
      "--transverse <share>",
      "how much all directions but the fastest count in the CFL number (default: 1, or the preset's with its CFL number)",
      parsePositive,
    )
    .option(
      "--dt-power <k>",
      "make the time step shrink as dx^k (default: 1; converge suits it to the scheme's order)",
      parsePositive,
    )
    .option("--scheme <scheme>", "hweno-u, hweno-m, weno-zq, weno-js, or a stencil's name or file (default: hweno-u)")
    .addOption(choice("--flux <name>", "the numerical flux (default: the preset's, or lax-friedrichs)", FLUXES))
    .addOption(choice("--integrator <name>", "the Runge-Kutta method (default: ssprk3)", INTEGRATORS))
    .option("--positivity", "keep density and pressure positive (default for Euler)")
    .option("--no-positivity", "run without the positivity limiter and step retry")
    .addOption(
      choice(
        "--backend <name>",
        "the kernels to run; auto is native if there is a C compiler (default: auto)",
        BACKENDS,
      ),
    )
    .option("--threads <count>", "the number of threads (default: chosen from the grid size)", parseCount)
    .option("--mpi", "share the grid between the ranks of an MPI job");
}

/** Adds the flags that say what is written to a folder, but not which folder. */
export function addOutputOptions(command: Command): Command {
  return command
    .option("--overwrite", "replace the results that the folder holds")
    .option("--format <list>", `any of ${FORMATS.join(",")} (default: csv)`, listOf(choiceOf(FORMATS)))
    .option("--every <time>", "also write a frame at each multiple of this time (default: no frames)", parsePositive)
    .option("--mark-solid", "add a column to CSV and NPY files that is 1 in solid cells")
    .option("--autosave <seconds>", "the longest wait between checkpoints (default: 600)", parsePositive);
}
