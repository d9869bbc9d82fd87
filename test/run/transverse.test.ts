// The share with which the slower directions count in the CFL number.

import { expect, test } from "vitest";
import { converge, run } from "../../app/index.ts";
import { solve, swirl } from "../runtime/support.ts";
import { scratch } from "../support/cli.ts";

const carried = (velocity, u = "sin(2*pi*x)") => ({
  equation: { name: "advection", velocity },
  domain: velocity.map(() => [0, 1]),
  cells: velocity.map(() => 8),
  end: 1e6,
  initial: { u },
  boundary: "periodic",
});

/** Between −1 and 1, and another in each of 8 × 8 cells. */
const noise = (seed) => `sin(1e4 * sin(${seed} + 1.7*floor(8*x) + 3.1*floor(8*y)^2))`;
const spread = (values) => Math.max(...values) - Math.min(...values);

test.each([
  [[1, -3], {}, 0.6 / 4],
  [[1, -3], { transverse: 0.75 }, 0.6 / 3.75],
  [[1, -3], { preset: "sharp", transverse: 0.5 }, 0.8 / 3.5],
  [[3], { preset: "sharp", transverse: 0.1 }, 0.8 / 3],
])("the step for the velocity %j with %j", async (velocity, options, cells) => {
  const { time } = await solve(carried(velocity), { backend: "ts", steps: 1, ...options });
  expect(8 * time).toBeCloseTo(cells, 14);
});

const quick = { backend: "ts", preset: "sharp", steps: 1 };

test.each([
  ["vortex", {}, 0.56],
  ["vortex", { cfl: 0.8 }, 1],
  ["vortex", { transverse: 0.7 }, 0.7],
  ["vortex", { integrator: "ssprk104" }, 1],
  ["burgers-2d", {}, 1],
])("the preset's share for %s with %j is %d", async (problem, options, transverse) => {
  expect((await solve(problem, { ...quick, cells: 6, ...options })).method).toMatchObject({ transverse });
});

test("a restart keeps the share, with the preset named or not, unless it is given a CFL number", async () => {
  const out = scratch();
  await solve(swirl, { ...quick, out });
  const shares = [];
  for (const [k, options] of [{}, { preset: "sharp" }, { cfl: 0.7 }].entries())
    shares.push((await run(undefined, { restart: out, steps: 2 + k, end: 9, ...options })).method.transverse);
  expect(shares).toEqual([0.56, 0.56, 1]);
});

test("converge keeps the share where it lowers the CFL number", async () => {
  const { method } = await converge("vortex", { backend: "ts", preset: "sharp", cells: [8, 10], end: 0.1 });
  expect(method).toMatchObject({ cfl: expect.toSatisfy((cfl) => cfl < 0.8), transverse: 0.56 });
});

test("noise dies away at the preset's share, and grows at a smaller one, of which the run warns", async () => {
  const outcome = async (transverse) => {
    const notices = [];
    const options = { backend: "ts", weights: "linear", cfl: 0.8, transverse, steps: 200 };
    const { variables } = await solve(carried([1, 1], noise(0)), {
      ...options,
      onNotice: (text) => notices.push(text),
    });
    return [spread(variables.u), notices.join()];
  };
  expect(await outcome(0.56)).toEqual([expect.toSatisfy((size) => size < 2), ""]);
  expect(await outcome(0.4)).toEqual([
    expect.toSatisfy((size) => size > 1e3),
    expect.stringMatching(/limit .* 0\.74185 .* --transverse 0\.4/),
  ]);
});

// The analysis is of one wave speed, and a gas has several.
test.each([
  [0, 0],
  [5, 5],
  [2, -1],
])("noise in a gas that moves at (%d, %d) does not grow under the preset", async (u, v) => {
  const noisy = Object.entries({ rho: 1, u, v, p: 1 }).map(([name, level], k) => [name, `${level} + 1e-6*${noise(k)}`]);
  const problem = { ...swirl, cells: [8, 8], end: 1e6, initial: Object.fromEntries(noisy) };
  const { variables } = await solve(problem, { preset: "sharp", steps: 500 });
  expect(spread(variables.p)).toBeLessThan(2e-6);
});

test.each([0, 1.5])("a share of %d is refused", async (transverse) => {
  await expect(run("sod", { transverse })).rejects.toThrow(/transverse/);
});
