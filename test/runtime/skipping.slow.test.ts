// Smooth cells and uniform flow are skipped. No result may show where.

import fc from "fast-check";
import { expect, test } from "vitest";
import { builtIn, distance, noCompiler, solve, swirl, total, transposed, watched } from "./support.ts";

const sharp = { preset: "sharp" };
const bits = ({ averages, moments }) =>
  [averages, ...moments]
    .flat()
    .map((values) => Buffer.from(values.buffer, values.byteOffset, values.byteLength).toString("base64"));

const spot = (x, y) => `(x - ${x})^2 + (y - ${y})^2 < 0.004`;
const calm = { ...swirl, cells: [70, 45], end: 1, initial: { rho: 1, u: 0, v: 0, p: `${spot(0.2, 0.3)} ? 50 : 1` } };
const stream = { rho: 1, u: 2, v: 0, p: 1 };

test.each([
  ["a blast between walls", { ...calm, boundary: "wall" }, {}],
  ["a blast across a periodic seam", { ...calm, initial: { ...calm.initial, p: `${spot(0.02, 0.5)} ? 50 : 1` } }, {}],
  ["a stream against a wall", { ...calm, initial: stream, boundary: "wall" }, {}],
  [
    "a stream past one solid cell",
    { ...calm, initial: stream, boundary: "outflow", solid: "abs(x - 0.307) < dx/2 and abs(y - 0.3) < dy/2" },
    {},
  ],
  [
    "a side that starts to blow",
    {
      ...calm,
      initial: stream,
      boundary: {
        left: { state: { ...stream, u: "t > 0.003 ? 3 : 2" } },
        right: "outflow",
        bottom: "wall",
        top: "wall",
      },
    },
    {},
  ],
  [
    "blasts in three columns, and across the seam of two",
    { ...calm, initial: { ...calm.initial, p: "abs(mod(x, 0.33) - 0.005) < 0.01 ? 50 : 1" }, boundary: "outflow" },
    { cells: [765, 3] },
  ],
  ["the cold jet", builtIn("jet"), {}],
  ["a tube, by ten stages", builtIn("sod", { cells: [600], exact: undefined }), { integrator: "ssprk104" }],
  ["a tube, by seven stages", builtIn("sod", { cells: [600], exact: undefined }), { integrator: "rk6" }],
])("skipping uniform flow changes no bit: %s", async (_, problem, options) => {
  const method = {
    ...sharp,
    backend: "ts",
    steps: 5,
    ...(problem.cells.length > 1 && { cells: [96, 72] }),
    ...options,
  };
  const skipped = await watched(problem, method);
  // With a source, even one of zeros, every cell is worked on.
  const whole = await watched({ ...problem, source: { rho: 0 } }, method);
  expect(skipped.activeShare).toBeLessThan(0.85 * whole.activeShare);
  expect(skipped.time).toBe(whole.time);
  expect(bits(skipped)).toEqual(bits(whole));
});

test("a flow that is uniform everywhere keeps its bits, and its step", async () => {
  const problem = { ...calm, initial: { rho: 0.7, u: 800, v: 0, p: 0.4 }, boundary: "outflow" };
  const [start, end] = [await solve(problem, { ...sharp, steps: 0 }), await solve(problem, { ...sharp, steps: 3 })];
  const sound = Math.sqrt((1.4 * 0.4) / 0.7);
  expect(end.time / ((3 * 0.8) / (70 * (800 + sound) + 0.56 * 45 * sound))).toBeCloseTo(1, 9);
  expect(bits(end)).toEqual(bits(start));
});

test.skipIf(noCompiler)(
  "a periodic run that is shifted, so that other cells share a vector, gives the shifted bits",
  async () => {
    const cells = 96;
    const shifted = (by) => {
      const cell = `mod(floor(x) + ${by}, ${cells})`;
      const initial = { rho: `${cell} < 30 ? 1 : 0.2`, u: 0.5, p: `${cell} < 30 ? 1 : 0.1` };
      return solve(
        { equation: "euler", domain: [[0, cells]], cells: [cells], end: 12, initial, boundary: "periodic" },
        sharp,
      );
    };
    const { averages } = await shifted(0);
    await fc.assert(
      fc.asyncProperty(fc.integer({ min: 1, max: cells - 1 }), async (by) => {
        const expected = averages.map((values) => values.map((_, k) => values[(k + by) % cells]));
        expect((await shifted(by)).averages).toEqual(expected);
      }),
      { numRuns: 8 },
    );
  },
);

test.skipIf(noCompiler)("a transposed problem gives the transposed bits, and the back ends agree", async () => {
  const problem = builtIn("riemann-2d", { cells: [25, 25], end: 0.1 });
  const { variables } = await solve(problem, sharp);
  expect(transposed(variables.rho, [25, 25])).toEqual(variables.rho);
  expect(transposed(variables.u, [25, 25])).toEqual(variables.v);
  expect(distance(variables.rho, (await solve(problem, { ...sharp, backend: "ts" })).variables.rho)).toBeLessThan(
    1e-10,
  );
});

test.each(["periodic", "wall"])(
  "a %s run conserves to rounding while its front eats into uniform flow",
  async (boundary) => {
    const problem = { ...calm, boundary, cells: [48, 40] };
    const [start, end] = [await solve(problem, { ...sharp, steps: 0 }), await solve(problem, { ...sharp, steps: 40 })];
    for (const q of [0, 3]) expect(Math.abs(total(end.averages[q]) / total(start.averages[q]) - 1)).toBeLessThan(2e-14);
  },
);

test.each(["hweno-u", "hweno-m", "weno-z", "weno-ao-5-3"])(
  "in %s a test that always holds gives the linear weights, and one that never does the formula's",
  async (scheme) => {
    const alpha = "gamma / (beta + 1e-6)^2";
    const rho = async (weights) =>
      (await solve("euler-wave-1d", { scheme, weights, cells: 12, end: 0.2, backend: "ts" })).variables.rho;
    const [linear, formula] = [await rho({ alpha: "gamma" }), await rho({ alpha })];
    expect(distance(linear, formula)).toBeGreaterThan(1e-6);
    expect(distance(await rho({ alpha, smooth: "beta[0] < 0" }), formula)).toBeLessThan(1e-12);
    // The pass that limits hweno-m's moments has no test.
    if (scheme !== "hweno-m")
      expect(distance(await rho({ alpha, smooth: "beta[0] >= 0" }), linear)).toBeLessThan(1e-12);
  },
);

test("a wave that changes a cell by a few units in the last place still moves", async () => {
  const wave = (phase) => ({ u: `1 + 1e-12*sin(2*pi*(${phase}))` });
  const problem = { equation: "advection", domain: [[0, 1]], cells: [1000], end: 0.25, boundary: "periodic" };
  const { errors } = await solve({ ...problem, initial: wave("x"), exact: wave("x - t") }, { ...sharp, backend: "ts" });
  expect(errors.l1).toBeLessThan(2e-14);
});

const square = { domain: swirl.domain, cells: [48, 40], end: 1, boundary: "wall" };

test.each([
  ["a scalar that flows against walls", { ...square, equation: "burgers", initial: { u: 1 } }, { u: 0 }],
  [
    "a scalar that rounding left below its bound",
    { ...square, equation: "burgers", bounds: [0, 1], initial: { u: -1e-17 }, boundary: "outflow" },
    { u: 0 },
  ],
  [
    "a tracer at the end of its range",
    { ...square, equation: { name: "euler", tracers: ["c"] }, initial: { rho: 2.614, u: 0, v: 0, p: 1.803, c: 0.505 } },
    { rho: 0 },
  ],
])("uniform flow is not skipped where a step changes it: %s", async (_, problem, source) => {
  const method = { ...sharp, backend: "ts", steps: 4, cfl: 0.4 };
  const [skipped, whole] = [await solve(problem, method), await solve({ ...problem, source }, method)];
  expect(bits(skipped)).toEqual(bits(whole));
});

test("a uniform scalar between walls is conserved", async () => {
  const problem = { ...square, equation: "burgers", initial: { u: 1 } };
  const { averages } = await solve(problem, { ...sharp, backend: "ts", steps: 10 });
  expect(total(averages[0]) / averages[0].length).toBeCloseTo(1, 13);
});

test("a prescribed side at a row's end outlasts the vector that runs over it", async () => {
  const inflow = { state: { rho: 2, u: -3, v: 0, p: 2 } };
  const boundary = { left: "outflow", right: inflow, bottom: "periodic", top: "periodic" };
  const problem = { ...square, cells: [13, 4], initial: inflow.state, equation: "euler", boundary };
  const { variables } = await solve(problem, { steps: 5 });
  expect(
    distance(
      variables.rho,
      variables.rho.map(() => 2),
    ),
  ).toBeLessThan(1e-13);
});
