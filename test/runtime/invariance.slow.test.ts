import fc from "fast-check";
import { expect, test } from "vitest";
import { builtIn, distance, solve, swirl, total, transposed } from "./support.ts";

const blast = { rho: "x + 2*y < 0.9 ? 1 : 0.2", u: 0.3, v: "-x", p: "(x - 0.3)^2 + (y - 0.6)^2 < 0.04 ? 100 : 0.1" };

async function drift(problem, options) {
  const [start, end] = [await solve(problem, { ...options, steps: 0 }), await solve(problem, options)];
  expect(distance(start.averages[0], end.averages[0])).toBeGreaterThan(1e-3);
  const fluid = (k) => !start.solid?.[k];
  return start.averages.map((values, q) => Math.abs(total(end.averages[q], fluid) / total(values, fluid) - 1));
}

test.each([
  { scheme: "hweno-u" },
  { scheme: "hweno-m" },
  { scheme: "weno-zq" },
  { scheme: { dimension: 2, candidates: [{ degree: 0, match: ["u[0,0]"] }] } },
  { flux: "rusanov" },
  { flux: "hllc" },
  { integrator: "ssprk104" },
])("periodic, walled and obstructed runs conserve to rounding with %o", async (method) => {
  const options = { ...method, steps: 15 };
  const problem = { ...swirl, initial: blast, end: 1 };
  for (const change of await drift(problem, options)) expect(change).toBeLessThan(2e-14);
  const obstacle = "(x - 0.62)^2 + (y - 0.45)^2 < 0.05 or (x > 0.8 and y < 0.2)";
  for (const solid of [undefined, obstacle]) {
    const [mass, , , energy] = await drift({ ...problem, boundary: "wall", solid }, options);
    expect(Math.max(mass, energy)).toBeLessThan(2e-14);
  }
});

test("any grid conserves, however thin, and across the seams of its strips", async () => {
  const sizes = fc.tuple(
    fc.oneof(fc.integer({ min: 1, max: 20 }), fc.integer({ min: 250, max: 530 })),
    fc.integer({ min: 1, max: 4 }),
  );
  await fc.assert(
    fc.asyncProperty(sizes, fc.constantFrom("periodic", "wall"), async (cells, boundary) => {
      const problem = { ...swirl, cells, boundary };
      const [start, end] = [await solve(problem, { steps: 0 }), await solve(problem, { steps: 2 })];
      for (const q of [0, 3]) expect(total(end.averages[q]) / total(start.averages[q])).toBeCloseTo(1, 13);
    }),
    { numRuns: 12 },
  );
});

test("a 20×30 run on unequal spacings matches its transpose", async () => {
  const turn = (text) => String(text).replace(/\b[xy]\b/g, (axis) => (axis === "x" ? "y" : "x"));
  const turned = ({ rho, u, v, p }) => ({ rho: turn(rho), u: turn(v), v: turn(u), p: turn(p) });
  const inflow = { rho: "1 + 0.1*sin(9*t + y)", u: 0.5, v: 0, p: 1 };
  const [wide, tall] = [
    [0, 2],
    [0, 1],
  ];
  const base = { ...swirl, end: 0.1 };
  const one = await solve({
    ...base,
    domain: [wide, tall],
    cells: [20, 30],
    boundary: { left: { state: inflow }, right: "outflow", bottom: "wall", top: "outflow" },
  });
  const other = await solve({
    ...base,
    domain: [tall, wide],
    cells: [30, 20],
    initial: turned(base.initial),
    boundary: { bottom: { state: turned(inflow) }, top: "outflow", left: "wall", right: "outflow" },
  });
  expect(other.steps).toBe(one.steps);
  for (const [mine, theirs] of Object.entries({ rho: "rho", u: "v", v: "u", p: "p" })) {
    expect(distance(transposed(one.variables[mine], [20, 30]), other.variables[theirs])).toBeLessThan(1e-12);
  }
});

test.each(["auto", "ts"])(
  "a blast around a block stays symmetric about the diagonal to the bit on %s",
  async (backend) => {
    const { variables } = await solve(builtIn("sedov-2d", { solid: "x > 0.3 and y > 0.3" }), {
      cells: [20, 20],
      steps: 90,
      backend,
    });
    expect(Math.max(...variables.rho)).toBeGreaterThan(2);
    expect(distance(transposed(variables.rho, [20, 20]), variables.rho)).toBe(0);
    expect(distance(transposed(variables.u, [20, 20]), variables.v)).toBe(0);
  },
);

test("a solid block's face acts as the domain's wall does", async () => {
  const walled = await solve({ ...swirl, cells: [16, 10], boundary: "wall" });
  const domain = [
    [0, 1.5],
    [-0.5, 1],
  ];
  const blocked = await solve({ ...swirl, domain, cells: [24, 15], boundary: "wall", solid: "x > 1 or y < 0" });
  const fluid = blocked.variables.p.filter((_, k) => !blocked.solid[k]);
  expect(distance(fluid, walled.variables.p)).toBeLessThan(1e-12);
});

test.each([1e-30, 1e-6, 1e6, 1e30])("Lax scaled by %d equals the unscaled run", async (scale) => {
  const [plain, scaled] = [await solve("lax"), await solve(builtIn("lax", { parameters: { scale } }))];
  const unscaled = scaled.variables.rho.map((rho) => rho / scale);
  expect(distance(unscaled, plain.variables.rho)).toBeLessThan(1e-10);
  expect(distance(scaled.variables.u, plain.variables.u)).toBeLessThan(1e-10);
});

test("affine weights do not see an offset or a factor", async () => {
  const wave = (u) => ({
    equation: { name: "advection", velocity: [1] },
    domain: [[0, 1]],
    cells: [50],
    end: 0.3,
    boundary: "periodic",
    initial: { u },
  });
  const plain = await solve(wave("abs(x - 0.5) < 0.2 ? 1 : 0"), { weights: "affine" });
  const moved = await solve(wave("abs(x - 0.5) < 0.2 ? 7 : 10"), { weights: "affine" });
  const back = moved.variables.u.map((u) => (10 - u) / 3);
  expect(distance(back, plain.variables.u)).toBeLessThan(1e-9);
});

test.each(["scale-invariant", "paper", "original", "affine", "linear"])(
  "zero stays zero with %s weights",
  async (weights) => {
    const still = {
      equation: { name: "burgers" },
      domain: [[0, 1]],
      cells: [9],
      end: 1,
      boundary: "outflow",
      initial: { u: 0 },
    };
    const { variables, time } = await solve(still, { weights });
    expect([time, distance(variables.u, new Array(9).fill(0))]).toEqual([1, 0]);
  },
);

test("the cells that a result marks as solid are those that the solver held still, even on a solid's edge", async () => {
  for (const solid of ["x > 0.35", "x <= 0.15", "x >= 0.85", "x < 0.55"]) {
    const initial = { rho: "1 + x", u: 0.5, p: "1 + x" };
    const problem = { equation: "euler", domain: [[0, 1]], cells: [10], end: 1, initial, solid, boundary: "outflow" };
    const [before, after] = [await solve(problem, { steps: 0 }), await solve(problem, { steps: 1 })];
    const still = Array.from(after.averages[0], (rho, cell) => Number(rho === before.averages[0][cell]));
    expect([...after.solid], solid).toEqual(still);
  }
});
