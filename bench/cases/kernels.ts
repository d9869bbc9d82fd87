// Generated WENO5 kernels beside loops that are written by hand, under each compiler.

import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { packagePath } from "../../app/system/package-root.ts";
import { execute, inScratchFolder, MAIN } from "../commands.ts";
import { figure, type Line } from "../report.ts";
import type { Case } from "./case.ts";

const FLAGS = ["-O3", process.arch === "x64" ? "-march=native" : "-mcpu=native"];
const ROUNDS_PER_REPEAT = 40;
const BOX = [128, 32, 32];
const SIDES = [256, 248];
const WEIGHTS = ["js", "z"];
const COST = "ns per cell";

/** Each spelling of a hand-written loop. */
const SPELLINGS = [
  ["-DSTEP=step", "-DRESTRICT=restrict"],
  ["-DSTEP=1", "-DRESTRICT=restrict"],
  ["-DSTEP=1", "-DRESTRICT="],
];

/** What is timed, as a macro of race.c and its arguments after the first. */
type Entries = Map<string, [macro: string, ...args: (string | number)[]]>;

/** Compiles each contestant by itself, so that none is inlined into the harness. */
function build(compiler: string, folder: string): { objects: string[]; entries: Entries } {
  const isFortran = compiler === "gfortran";
  const objects: string[] = [];
  const compile = (name: string, ...args: string[]): void => {
    objects.push(join(folder, `${name}.o`));
    execute([compiler, ...FLAGS, ...(isFortran ? ["-J", folder] : []), "-c", ...args, "-o", join(folder, `${name}.o`)]);
  };
  const generated = (prefix: string, routine: string, ...options: string[]): string => {
    const source = join(folder, `${prefix}.${isFortran ? "f90" : "c"}`);
    execute([process.execPath, MAIN, "generate", ...options, "--prefix", prefix, "--out", source]);
    compile(prefix, source);
    return `${isFortran ? `__${prefix}_kernels_MOD_` : ""}${prefix}_${routine}`;
  };
  const entries: Entries = new Map();
  for (const weights of WEIGHTS) {
    for (const real of ["double", "float"]) {
      const name = generated(`${weights}_${real}`, "strided", "weno-5", "--weights", weights, "--real", real);
      for (const axis of real === "double" ? [0, 1, 2] : [0]) {
        entries.set(`${weights} ${real} ${axis}`, ["SWEEP", name, real, axis, ...BOX]);
      }
      if (real === "float") continue;
      for (const side of SIDES) entries.set(`${weights} ${side}`, ["SWEEP", name, real, 1, side, side, 1]);
    }
  }
  for (const loop of [...WEIGHTS, "products"]) {
    for (const [k, spelling] of SPELLINGS.entries()) {
      const name = `hand_${loop}_${k}`;
      const source = packagePath("bench/kernels", isFortran ? "textbook.F90" : "textbook.c");
      compile(name, source, `-DNAME=${name}`, `-D${loop.toUpperCase()}`, ...spelling);
      entries.set(`hand ${loop} ${k}`, ["SWEEP", isFortran ? `__${name}_MOD_strided` : name, "double", 0, ...BOX]);
    }
  }
  const square = generated("square", "reconstruct", "hweno-u-2d");
  for (const side of SIDES) {
    entries.set(`square ${side}`, ["SQUARE", square, side]);
    entries.set(`padded ${side}`, ["PADDED", square.replace(/reconstruct$/, "strided"), side]);
  }
  return { objects, entries };
}

function race(compiler: string, rounds: number): Map<string, { cost: number; result: number }> {
  return inScratchFolder((folder) => {
    const { objects, entries } = build(compiler, folder);
    const calls = [...entries.values()].map(([macro, ...args], k) => `${macro}(entry${k}, ${args.join(", ")})`);
    const list = `static double (*const ENTRIES[])(int) = {${calls.map((_, k) => `entry${k}`).join(", ")}};`;
    writeFileSync(join(folder, "entries.h"), `${[...calls, list].join("\n")}\n`);
    const program = join(folder, "race");
    const language = compiler === "gfortran" ? ["-DFORTRAN"] : [];
    const harness = packagePath("bench/kernels/race.c");
    execute([compiler, "-O2", ...language, "-I", folder, harness, ...objects, "-o", program, "-lm"]);
    const rows = execute([program, `${rounds}`])
      .stdout.trim()
      .split("\n");
    const numbers = rows.map((row) => row.split(" ").map(Number));
    return new Map([...entries.keys()].map((key, k) => [key, { cost: numbers[k][0], result: numbers[k][1] }]));
  });
}

function linesFor(compiler: string, repeats: number): Line[] {
  if (spawnSync(compiler, ["--version"]).status !== 0) return [{ name: compiler, skipped: `needs ${compiler}` }];
  const timed = race(compiler, repeats * ROUNDS_PER_REPEAT);
  const of = (key: string): { cost: number; result: number } => timed.get(key) as { cost: number; result: number };
  /** The cost of an entry that must give what ours gives. */
  const alike = (key: string, weights: string, tolerance: number): number => {
    if (Math.abs(of(key).result / of(`${weights} double 0`).result - 1) <= tolerance) return of(key).cost;
    throw new Error(`under ${compiler}, "${key}" and "${weights} double 0" give different results`);
  };
  const byHand = (loop: string, weights: string): number =>
    Math.min(...SPELLINGS.map((_, k) => alike(`hand ${loop} ${k}`, weights, 1e-12)));
  const powerOfTwo = (name: string, key: string): Line =>
    figure(`${name}, 256² / 248²`, of(`${key} 256`).cost / of(`${key} 248`).cost, "×", { atMost: 1.15 });
  return [
    ...WEIGHTS.flatMap((weights) => {
      const name = `WENO5-${weights.toUpperCase()}`;
      const [x, y, z] = [0, 1, 2].map((axis) => of(`${weights} double ${axis}`).cost);
      return [
        figure(name, x, COST),
        figure(`${name}, textbook / ours`, byHand(weights, weights) / x, "×", { atLeast: 1.15 }),
        ...(weights === "js" ? [figure(`${name}, multiplied out / ours`, byHand("products", weights) / x, "×")] : []),
        figure(`${name}, y / x`, y / x, "×", { atMost: 1.2 }),
        figure(`${name}, z / x`, z / x, "×", { atMost: 1.2 }),
        powerOfTwo(`${name} along y`, weights),
        figure(`${name}, double / float`, x / alike(`${weights} float 0`, weights, 1e-5), "×", { atLeast: 1.7 }),
      ];
    }),
    figure("HWENO-U in 2D, 248²", of("square 248").cost, COST),
    powerOfTwo("HWENO-U in 2D", "square"),
    powerOfTwo("HWENO-U in 2D, padded gap", "padded"),
  ];
}

export const kernels: Case[] = ["gcc", "clang", "gfortran"].map((compiler) => ({
  name: `kernels/${compiler}`,
  title: `both faces of WENO5 on ${BOX.join("×")} cells, with ${compiler} ${FLAGS.join(" ")}`,
  run: ({ repeats }) => linesFor(compiler, repeats),
}));
