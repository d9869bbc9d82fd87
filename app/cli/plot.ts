// `hweno plot`: a picture or an animation of what the folders of some runs hold.

import { type Command, InvalidArgumentError } from "commander";
import type { PlotOptions } from "../plot/plot.ts";
import { printable } from "../system/notices.ts";
import { addExamples, parsePositive, parseWhole, readSigned } from "./options.ts";
import { printJson } from "./terminal.ts";

const numbersIn = (text: string): number[] => text.split(",").map(readSigned);

function parseRange(text: string): number[] {
  const ends = numbersIn(text);
  if (ends.length === 2 && ends.every(Number.isFinite)) return ends;
  throw new InvalidArgumentError("Expected two numbers, such as 1.5,22.7.");
}

function parseLine(text: string): number[][] {
  const ends = text.split(":").map(numbersIn);
  if (ends.length === 2 && ends.flat().every(Number.isFinite)) return ends;
  throw new InvalidArgumentError("Expected two points, such as 0,0:1,1.");
}

function collectSlice(text: string, earlier: PlotOptions["slice"] = {}): PlotOptions["slice"] {
  const slice = new Map(Object.entries(earlier));
  for (const part of text.split(",")) {
    const [, axis, typed = ""] = /^\s*(\w+)\s*=(.*)$/s.exec(part) ?? [];
    if (!Number.isFinite(readSigned(typed))) throw new InvalidArgumentError("Expected a coordinate, such as y=0.5.");
    if (slice.has(axis)) throw new InvalidArgumentError(`${axis} is given twice.`);
    slice.set(axis, readSigned(typed));
  }
  return Object.fromEntries(slice);
}

export function register(program: Command): void {
  const command = program
    .command("plot")
    .description("draw a run's last state, one of its frames or all of them; or several runs together")
    .argument("<dir...>", "a run's folder, or several to compare (required)")
    .option(
      "--variable <expression>",
      "a variable, an expression such as hu/h, or mach, speed, vorticity or schlieren (default: all on a line, the first on a map)",
    )
    .option("--frame <number>", "a frame that the run wrote with --every (default: the last state)", parseWhole)
    .option(
      "--slice <place>",
      "the cells at y=0.5, or at y=0,z=1 (default: in 3D, the middle in z, or beside a lone wall in z)",
      collectSlice,
    )
    .option("--line <from:to>", "the cells between two points, such as 0,0:1,1 (default: none)", parseLine)
    .option("--contours <count>", "on a map, draw this many contour lines (default: colours)", parsePositive)
    .option("--range <low,high>", "what the colours, contours or vertical axis span (default: all values)", parseRange)
    .option("--log", "use a log scale (default on a map for a density or pressure that spans a factor of 100)")
    .option("--no-log", "use a linear scale")
    .option(
      "--out <file>",
      "a .png or .svg file, or a .gif of all frames (default: final.png or the frame's .png in the folder; required for several runs)",
    )
    .option("--fps <number>", "an animation's frames a second (default: 10)", parsePositive)
    .option("--overwrite", "replace the --out file if it exists")
    .option("--json", "print one JSON document")
    .action(async (folders: string[], { json, ...options }: PlotOptions & { json?: boolean }) => {
      const { plot } = await import("../plot/plot.ts");
      const file = await plot(folders, options);
      if (json) printJson({ file });
      else console.log(`Wrote ${printable(file)}`);
    });
  addExamples(
    command,
    "out/riemann-2d --variable schlieren",
    "out/riemann-2d --variable mach --out mach.gif",
    "out/riemann-2d --line 0,0:1,1 --out diagonal.svg",
    "out/sod out/sod-2 --variable rho --out both.png",
  );
}
