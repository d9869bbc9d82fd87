import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect } from "vitest";
import { scratch } from "../support/cli.ts";
import { pythonWith } from "../support/tools.ts";

/** A CSV file's columns, by name. */
export function readCsv(path) {
  const [names, ...rows] = readFileSync(path, "utf8")
    .trimEnd()
    .split("\n")
    .map((line) => line.split(","));
  return Object.fromEntries(names.map((name, n) => [name, rows.map((row) => Number(row[n]))]));
}

/** Euler on a grid with unequal sides, spacings and origins, and a boundary state that changes with time. */
export const channel = {
  name: "channel",
  equation: "euler",
  domain: [
    [1, 3],
    [-1, 0.5],
  ],
  cells: [17, 13],
  end: 10,
  initial: { rho: "1 + 0.1 * x + 0.2 * y", u: "0.5 + 0.1 * y", v: "-0.1 * x", p: "2 + 0.1 * x * y" },
  boundary: {
    left: { state: { rho: "1 + 0.2 * sin(9 * t + y)", u: 0.5, v: 0, p: 2 } },
    right: "outflow",
    bottom: "wall",
    top: [{ where: "x < 1.5 + t", state: { rho: 1.3, u: 0.5, v: -0.2, p: "2 + t" } }, "wall"],
  },
};

export const tube = {
  name: "tube",
  equation: "euler",
  domain: [[-1, 2]],
  cells: [37],
  end: 10,
  initial: { rho: "x < 0 ? 1 : 0.125", u: 0, p: "x < 0 ? 1 : 0.1" },
  boundary: { left: { state: { rho: "1 + 0.2 * sin(9 * t)", u: 0.1, p: "1 + t" } }, right: "wall" },
};

/** The pressure at its right end is no number after t = 0.2. */
export const draining = {
  ...tube,
  boundary: { left: "outflow", right: { state: { rho: 0.125, u: 0, p: "0.1 + sqrt(0.2 - t)" } } },
};

/** The path of a new file that holds a problem. */
export function fileOf(problem) {
  const path = join(scratch(), "problem.json");
  writeFileSync(path, JSON.stringify(problem));
  return path;
}

export const python = pythonWith("numpy", "vtkmodules.vtkIOXML");

/** What the real NumPy and VTK find in these files. VTK reports a fault on stderr and goes on, so that must be empty. */
export function readBack(...paths) {
  const script = fileURLToPath(new URL("read-back.py", import.meta.url));
  const { stdout, stderr } = spawnSync(python.command, [script, ...paths], { encoding: "utf8", maxBuffer: 1 << 28 });
  expect(stderr).toBe("");
  return JSON.parse(stdout);
}

/** Every file in a folder, by name, in a form that is quick to compare. */
export function contentsOf(folder) {
  return Object.fromEntries(readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), "latin1")]));
}
