// What a result in three dimensions must not depend on: the order of the axes, the cutting of the grid, the skipping.

import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { readResult, run } from "../../app/index.ts";
import { indicesOf, strideOf } from "../../runtime/axes.ts";
import { mpirun, noMpi } from "../parallel/support.ts";
import { noCompiler, solve, watched } from "../runtime/support.ts";
import { scratch } from "../support/cli.ts";
import { atmosphere, bits, distanceTurned, eddy, obstacles, turned } from "./support.ts";

const sharp = { preset: "sharp" };
const SHIFT = [1, 2, 0];
const SWAP = [0, 2, 1];

describe.skipIf(noCompiler)("permuted axes give permuted results", () => {
  test.each([
    ["smooth flow", eddy, sharp],
    ["smooth flow, by the defaults", eddy, {}],
    ["solids and every kind of side", obstacles, sharp],
    ["the same, by HLLC and ten stages", obstacles, { flux: "hllc", integrator: "ssprk104", weights: "affine" }],
    ["gravity and a tracer", atmosphere, sharp],
    ["a grid of several columns", { ...eddy, cells: [101, 35, 4], end: 0.01, solid: obstacles.solid }, sharp],
    ["a grid thinner than its ghosts", { ...obstacles, cells: [9, 1, 2], solid: undefined }, sharp],
  ])("%s", async (_, problem, options) => {
    const result = await solve(problem, options);
    expect(result.steps).toBeGreaterThan(1);
    for (const to of [SHIFT, SWAP, [1, 0, 2]]) {
      expect(distanceTurned(result, await solve(turned(problem, to), options), to)).toBeLessThan(1e-12);
    }
  });
});

test.skipIf(noCompiler)("a blast in the middle keeps the bits of its mirror images", async () => {
  const problem = {
    ...eddy,
    domain: [1, 1.3, 0.8].map((half) => [-half, half]),
    initial: { rho: 1, u: 0, v: 0, w: 0, p: "x^2 + y^2 + z^2 < 0.1 ? 100 : 1" },
    solid: "abs(x) > 0.7 and abs(y) > 0.5 and abs(z) < 0.3",
    boundary: "wall",
    end: 0.15,
  };
  const { variables, cells } = await solve(problem, sharp);
  for (const [axis, count] of cells.entries()) {
    const across = (cell) => cell + (count - 1 - 2 * indicesOf(cell, cells)[axis]) * strideOf(cells, axis);
    expect(variables.rho.map((_, cell) => variables.rho[across(cell)])).toEqual(variables.rho);
  }
});

describe.skipIf(noCompiler).each([
  ["solids", obstacles],
  ["an atmosphere with solids", { ...atmosphere, solid: obstacles.solid }],
  ["periodic layers", { ...obstacles, boundary: { ...obstacles.boundary, back: "periodic", front: "periodic" } }],
])("the same bits on 17x13x11, for %s", (_, problem) => {
  const expected = async () => bits(await solve(problem, sharp));

  test("1, 2 and 3 threads, and a restart", async () => {
    const [one, out] = [await expected(), scratch()];
    for (const threads of [2, 3]) expect(bits(await solve(problem, { ...sharp, threads }))).toEqual(one);
    const first = await run(problem, { ...sharp, steps: 2, out });
    const rest = await solve(undefined, { restart: out });
    expect(rest.steps).toBeGreaterThan(first.steps);
    expect(bits(rest)).toEqual(one);
  });

  test.skipIf(noMpi)("1, 2 and 3 ranks", async () => {
    const [one, file] = [await expected(), join(scratch(), "problem.json")];
    writeFileSync(file, JSON.stringify(problem));
    for (const ranks of [1, 2, 3]) {
      const out = scratch();
      expect(mpirun(ranks, [file, "--preset", "sharp", "--format", "npy", "--out", out]).status).toBe(0);
      expect(bits(await readResult(out))).toEqual(one);
    }
  });
});

test.skipIf(noCompiler)("threads that share several columns give the same bits", async () => {
  const problem = { ...obstacles, cells: [100, 37, 7], end: 0.01 };
  expect(bits(await solve(problem, { ...sharp, threads: 3 }))).toEqual(bits(await solve(problem, sharp)));
});

test.skipIf(noCompiler).each(["wall", "periodic"])(
  "skipping uniform flow changes no bit, with %s sides",
  async (sides) => {
    const initial = { rho: 1, u: 0, v: 0, w: 0, p: "hypot(x - 0.4, y - 1.1, z - 0.1) < 0.06 ? 50 : 1" };
    const problem = {
      ...eddy,
      cells: [64, 40, 44],
      initial,
      boundary: { ...obstacles.boundary, left: "wall", right: "wall", back: sides, front: sides },
    };
    const skipped = await watched(problem, { ...sharp, steps: 3 });
    expect(skipped.activeShare).toBeLessThan(0.85);
    // With a source, even one of zeros, every cell is worked on.
    expect(bits(await solve({ ...problem, source: { rho: 0 } }, { ...sharp, steps: 3 }))).toEqual(bits(skipped));
  },
);

test.skipIf(noCompiler)("the two back ends agree", async () => {
  const [script, native] = [await solve(obstacles, { ...sharp, backend: "ts" }), await solve(obstacles, sharp)];
  expect([script.backend, native.backend]).toEqual(["ts", "native"]);
  expect(distanceTurned(script, native, [0, 1, 2])).toBeLessThan(1e-11);
});
