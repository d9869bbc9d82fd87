// The paper's nine non-smooth examples on small meshes.

import { describe, expect, test } from "vitest";
import { builtIn, distance, noCompiler, solve, transposed } from "../runtime/support.ts";

// The figures are our own, for the default settings. They show a change; they are no independent truth.
const EXAMPLES = [
  // problem, cells, steps, least and greatest density, greatest pressure
  ["lax", [100], 125, 0.3433458, 1.303999, 3.533007],
  ["blast", [200], 512, 0.1516876, 4.787411, 362.3661],
  ["shu-osher", [200], 282, 0.7990583, 4.194324, 11.14613],
  ["double-rarefaction", [100], 61, 0.0301822, 7.036645, 0.2014779],
  ["sedov-1d", [200], 292, 0.04597297, 4.797399, 663294.6],
  ["double-mach", [60, 15], 125, 1.4, 18.2403, 427.6351],
  ["forward-step", [30, 10], 444, 1.171829, 6.082122, 11.40934],
  ["sedov-2d", [20, 20], 156, 0.02516939, 3.105387, 0.1512909],
  ["jet", [40, 20], 94, 0.1179118, 10.06088, 167120.3],
];

/** The back ends round differently, and differ by up to 3e-8 in these figures. */
const TOLERANCE = 1e-5;

async function runToEnd(problem, options) {
  const { steps, stages, time, variables, solid } = await solve(problem, options);
  const [rho, p] = [variables.rho, variables.p].map((values) => values.filter((_, cell) => !solid?.[cell]));
  expect(time).toBe(builtIn(problem).end);
  expect(Math.min(...rho)).toBeGreaterThan(0);
  expect(Math.min(...p)).toBeGreaterThan(0);
  return { steps, stages, figures: [Math.min(...rho), Math.max(...rho), Math.max(...p)] };
}

describe.each(EXAMPLES)("%s on %j cells", (problem, cells, steps, ...pinned) => {
  test("HWENO-U gives the pinned figures", async () => {
    const result = await runToEnd(problem, { cells, backend: cells.length === 1 ? "ts" : "auto" });
    expect(result.steps).toBe(steps);
    for (const [k, figure] of result.figures.entries())
      expect(Math.abs(figure / pinned[k] - 1)).toBeLessThan(TOLERANCE);
  });

  // In 2D, half the cells on `ts` cost less than compiling these schemes.
  const fewer = cells.length === 1 ? cells : cells.map((count) => Math.ceil(count / 2));
  test.each(["hweno-m", "weno-zq"])("%s runs to the end with positive density and pressure", async (scheme) => {
    await runToEnd(problem, { cells: fewer, scheme, backend: "ts" });
  });
});

test("WENO-ZQ gets through the near-vacuum of 2D Sedov, where halving the step alone does not", async () => {
  const { steps, figures, stages } = await runToEnd("sedov-2d", { cells: [24, 24], scheme: "weno-zq", backend: "ts" });
  expect(stages).toBeGreaterThan(3 * steps);
  expect(figures[0]).toBeLessThan(0.01);
});

test.skipIf(noCompiler)(
  "Sedov's 2D blast is symmetric, and its shock is within two cells of the exact radius",
  async () => {
    // The example's energy is the one that puts the shock at radius 1 at t = 1.
    const [count, radius] = [40, 1];
    const { variables, centres, cells } = await solve("sedov-2d", { cells: [count, count] });
    const { rho, u, v, p } = variables;
    for (const [a, b] of [
      [rho, rho],
      [u, v],
      [p, p],
    ])
      expect(distance(a, transposed(b, cells))).toBeLessThan(1e-10);

    const [x, y] = centres;
    for (const slope of [0, 1 / 2, 1]) {
      const ray = [...x.keys()].map((i) => {
        const j = Math.floor(slope * i);
        return { radius: Math.hypot(x[i], y[j]), density: rho[j * count + i] };
      });
      const peak = ray.reduce((best, cell) => (cell.density > best.density ? cell : best));
      const front = ray.findLast(({ density }) => density > (1 + peak.density) / 2);
      for (const cell of [peak, front]) expect(Math.abs(cell.radius - radius)).toBeLessThan(2 * (x[1] - x[0]));
    }
  },
);
