// The share with which the slower directions count in the CFL number.

import { expect, test } from "vitest";
import { run } from "../../app/index.ts";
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
  [[1, -3], { preset: "sharp" }, 0.8 / 3.56],
  [[1, -3], { preset: "sharp", cfl: 0.8 }, 0.8 / 4],
  [[1, -3], { preset: "sharp", transverse: 1 }, 0.8 / 4],
  [[3], { preset: "sharp", transverse: 0.1 }, 0.8 / 3],
])("the step for the velocity %j with %j", async (velocity, options, cells) => {
  const { time } = await solve(carried(velocity), { backend: "ts", steps: 1, ...options });
  expect(8 * time).toBeCloseTo(cells, 14);
});

test("a restart keeps the share, unless it is given a CFL number", async () => {
  const out = scratch();
  await solve(carried([1, 1]), { backend: "ts", preset: "sharp", steps: 1, out });
  expect((await run(undefined, { restart: out, steps: 2 })).method).toMatchObject({ cfl: 0.8, transverse: 0.56 });
  expect((await run(undefined, { restart: out, steps: 3, cfl: 0.7 })).method).toMatchObject({ transverse: 1 });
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
