// What a run says of its own health: totals, least values, redone steps, and the history file.

import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { contentsOf } from "../results/support.ts";
import { builtIn, solve, swirl } from "../runtime/support.ts";
import { hweno, scratch } from "../support/cli.ts";
import { FEATURES, least } from "./support.ts";

const historyOf = (out) =>
  readFileSync(join(out, "history.csv"), "utf8")
    .trim()
    .split("\n")
    .map((line) => line.split(","));

test("Sod's tube keeps its mass and energy, and gains the momentum of its two pressures", async () => {
  const out = scratch();
  const { totals, time, steps } = await solve("sod", { cells: 400, out });
  expect(totals).toEqual({
    rho: { start: expect.closeTo(0.5625, 14), end: expect.closeTo(0.5625, 13) },
    rhou: { start: 0, end: expect.closeTo(0.9 * time, 13) },
    E: { start: expect.closeTo(1.375, 14), end: expect.closeTo(1.375, 13) },
  });
  const [header, ...rows] = historyOf(out);
  expect(header).toEqual(["t", "step", "rho", "rhou", "E"]);
  expect(rows).toHaveLength(101);
  expect(rows.at(-1).slice(0, 2).map(Number)).toEqual([time, steps]);
  for (const [t, , , momentum] of rows) expect(Number(momentum)).toBeCloseTo(0.9 * Number(t), 13);
});

test("the least density and pressure are those of all steps", async () => {
  const lowest = { rho: Infinity, p: Infinity };
  for (let steps = 1; steps <= 12; steps++) {
    const { variables } = await solve(swirl, { steps, end: 1, backend: "ts" });
    for (const name of ["rho", "p"]) lowest[name] = Math.min(lowest[name], least(variables[name]));
  }
  const start = (await solve(swirl, { end: 1e-12, backend: "ts" })).least;
  const result = await solve(swirl, { steps: 12, end: 1, backend: "ts" });
  for (const name of ["rho", "p"]) expect(result.least[name]).toBeCloseTo(Math.min(lowest[name], start[name]), 10);
});

test("redone steps are counted, and printed with the totals", async () => {
  expect(await solve("sod", { cells: 50 })).toMatchObject({ redoneSteps: 0, firstOrderSteps: 0, stiffSteps: 0 });
  const frozen = builtIn("euler-wave-1d", {
    initial: { rho: 1, u: "sin(pi*x)", p: 1e-10 },
    exact: undefined,
    end: 0.1,
  });
  const file = join(scratch(), "frozen.json");
  writeFileSync(file, JSON.stringify(frozen));
  const { steps, stages, redoneSteps, firstOrderSteps } = await solve(file, { cells: 50 });
  expect(redoneSteps).toBeGreaterThan(0);
  expect(stages - 3 * steps).toBeGreaterThanOrEqual(redoneSteps + 3 * firstOrderSteps);
  const { stdout } = hweno(["run", file, "--cells", "50", "--out", scratch()]);
  expect(stdout).toContain(`Steps redone: ${redoneSteps}, at first order: ${firstOrderSteps}`);
  expect(stdout).toMatch(/^Total rho: 2 at the start, .*\nTotal rhou: .*\nTotal E: .*\nLeast: rho .*, p /m);
});

test("a history.csv that is not a run's stays as it is", async () => {
  const [out, notices] = [scratch(), []];
  writeFileSync(join(out, "history.csv"), "year,event\n");
  await solve("sod", { cells: 20, out, overwrite: true, onNotice: (text) => notices.push(text) });
  expect(historyOf(out)).toEqual([["year", "event"]]);
  expect(notices).toContainEqual(expect.stringContaining("history.csv is not a run's"));
});

test.each(Object.entries(FEATURES))(
  "a restart of %s gives the straight run's files and summary",
  async (_, problem) => {
    const [straight, split] = [scratch(), scratch()];
    const { totals, least, redoneSteps, stiffSteps } = await solve(problem, { out: straight, backend: "ts" });
    await solve(problem, { out: split, steps: 3, backend: "ts" });
    expect(await solve(undefined, { restart: split, backend: "ts" })).toMatchObject({
      totals,
      least,
      redoneSteps,
      stiffSteps,
    });
    expect(contentsOf(split)).toEqual(contentsOf(straight));
  },
);
