// The bench's logic, on made-up solvers. Nothing here is timed.

import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { waveJob } from "../../bench/cases/case.ts";
import { cube, jobArguments, peerSolver, refuses } from "../../bench/commands.ts";
import { coarsestMesh, race } from "../../bench/measure.ts";
import { readPeers } from "../../bench/peers.ts";
import { figure, formatLines } from "../../bench/report.ts";
import { root, scratch } from "../support/cli.ts";

test("a race takes turns and keeps each entry's quickest result", () => {
  let order = "";
  const entry = (name, times) => () => {
    order += name;
    return { seconds: times.shift() };
  };
  expect(race([entry("a", [3, 1, 2]), entry("b", [4, 6, 5])], 3)).toEqual([{ seconds: 1 }, { seconds: 4 }]);
  expect(order).toBe("ababab");
});

describe("the mesh search", () => {
  test("finds the coarsest even mesh, whatever the order and the start", () => {
    const between = (min, max) => fc.integer({ min, max });
    fc.assert(
      fc.property(between(3, 7), between(20, 150), between(16, 200), (order, needed, start) => {
        expect(coarsestMesh((cells) => 1e-8 * (needed / cells) ** order, 1e-8, start)).toBe(needed + (needed % 2));
      }),
    );
  });

  test.each([1, Number.NaN])("gives up on an error that stays at %d", (error) => {
    expect(() => coarsestMesh(() => error, 1e-8, 64)).toThrow(/would take over/);
  });
});

describe("a peer", () => {
  const job = { problem: "euler-wave-2d", cells: [20, 10], stop: { steps: 5 } };
  const peer = (script) => peerSolver([process.execPath, "-e", script]);

  test("is given the job, and its cost is per cell and stage", () => {
    const solver = peer(`
      assert.equal(process.argv.slice(1).join(" "), "euler-wave-2d --cells 20x10 --steps 5");
      console.log(JSON.stringify({ seconds: 3, stages: 15, l1: 0.25, other: true }))`);
    expect(solver(job)).toEqual({ seconds: 3, stages: 15, l1: 0.25, cost: 1e6 });
  });

  test.each([
    ["console.error(6 * 7); process.exit(3)", /exit status 3\n42/],
    ["console.log('done')", /not one JSON document/],
    ["console.log(JSON.stringify({ seconds: 1 }))", /at stages/],
  ])("that runs %s is an error", (script, message) => {
    expect(() => peer(script)(job)).toThrow(message);
  });

  test("file is read as the README shows it, and refused with a misspelt key", () => {
    const example = /```json\n(\[.*?\])\n```/s.exec(readFileSync(join(root, "bench/README.md"), "utf8"))[1];
    const path = join(scratch(), "peers.json");
    writeFileSync(path, example);
    expect(readPeers(path).map(({ cases }) => cases)).toEqual([
      ["wave", "shu-osher"],
      ["contest/blast"],
      ["contest"],
      ["accuracy/2d"],
    ]);
    writeFileSync(path, example.replace("standsFor", "standFor"));
    expect(() => readPeers(path)).toThrow(/peers\.json.*standFor/s);
    writeFileSync(path, example.replace('"cells": 80', '"reference": true'));
    expect(() => readPeers(path)).toThrow(/only one peer can be the reference/);
  });
});

test.each([
  [2, "euler-wave-2d --cells 12x12 --end 0.5"],
  [3, "euler-wave-3d --cells 12x12x12 --end 0.5"],
])("the wave in %d dimensions has that many sides", (dimension, words) => {
  expect(jobArguments(waveJob(cube(dimension, 12), { end: 0.5 })).join(" ")).toBe(words);
});

test("a baseline lacks the options that it calls bad input, and not those that it fails on", () => {
  const main = join(scratch(), "main.cjs");
  writeFileSync(main, 'process.exit(Number(process.argv[process.argv.indexOf("--status") + 1]))');
  const job = waveJob([8, 8], { end: 1 });
  expect(["0", "1", "2"].map((status) => refuses(main, job, ["--status", status]))).toEqual([false, false, true]);
});

test("a figure is judged before it is rounded, and a failed measurement meets nothing", () => {
  const lines = [
    figure("a", 1.7, "×", { atLeast: 1.7 }),
    figure("b", 1.6999, "×", { atLeast: 1.7 }),
    figure("c", 451, "bytes", { atMost: 450 }),
    figure("d", Number.NaN, "bytes", { atMost: 450 }),
    { name: "e", skipped: "needs MPI" },
  ];
  expect(formatLines(lines).match(/met|MISSED|skipped/g)).toEqual(["met", "MISSED", "MISSED", "MISSED", "skipped"]);
});
