// A problem file's keys for hard problems, each on further problems and in the other dimension.

import { expect, test } from "vitest";
import { builtIn, distance, order, total } from "../runtime/support.ts";
import {
  atCentres,
  change,
  coarsened,
  greatest,
  largest,
  least,
  line,
  meanDistance,
  plane,
  reported,
  WATER_2D,
} from "./support.ts";

function testLimits(solve) {
  test("a column of water spreads over a dry plane", async () => {
    const result = await solve(plane({ ...WATER_2D, end: 0.3, initial: { h: "hypot(x, y) < 0.4", hu: 0, hv: 0 } }));
    expect(result.least.h).toBeGreaterThanOrEqual(0);
    expect(change(result, "h")).toBeLessThan(1e-13);
    expect(greatest(result.variables.h)).toBeLessThan(0.5);
  });

  test("water sloshes in Thacker's bowl, with a shore that moves", async () => {
    const { equation, parameters } = reported("dry-bed");
    const depth = "max(0, 0.5 - (x - 0.2*cos(sqrt(2*g)*t))^2)";
    const bowl = line({
      equation,
      parameters,
      cells: [100],
      end: 1,
      initial: { h: depth, hu: 0 },
      exact: { h: depth },
      source: { hu: "-2*g*h*x" },
      boundary: "wall",
    });
    const result = await solve(bowl);
    expect(result.errors.l1).toBeLessThan(1e-3);
    expect(change(result, "h")).toBeLessThan(1e-12);
  });

  test("a tracer comes in with values beyond its initial range", async () => {
    const state = { rho: 1, u: 1, p: 1, c: "(2 + t - x)/10" };
    const result = await solve(
      line({ equation: { name: "euler", tracers: ["c"] }, initial: state, boundary: { state } }),
    );
    expect(
      distance(
        result.variables.c,
        atCentres(result, (x) => (2.5 - x) / 10),
      ),
    ).toBeLessThan(1e-10);
  });

  test("sharp shapes keep their bounds as they turn", async () => {
    const { variables, errors } = await solve("solid-body-rotation", { cells: 24, end: 0.25 });
    expect(least(variables.u)).toBeGreaterThan(-1e-15);
    expect(greatest(variables.u)).toBeLessThan(1 + 1e-15);
    expect(errors.l1).toBeLessThan(0.04);
  });

  // The Runge-Kutta stages pass the bounds by Δt², and the limiter clips that.
  test("a smooth wave that touches its bounds keeps fourth order", async () => {
    const wave = { u: "sin(pi*(x - t))" };
    const problem = line({ equation: "advection", initial: wave, exact: wave, bounds: [-1, 1] });
    const results = [];
    for (const cells of [40, 80]) results.push(await solve(problem, { cells, dtPower: 5 / 3 }));
    expect(order(...results)).toBeGreaterThan(4);
  });

  test("two tracers go through a blast within their ranges", async () => {
    const equation = { name: "euler", tracers: ["ash", "dye"] };
    const initial = {
      rho: 1,
      u: 0,
      v: 0,
      p: "hypot(x, y) < 0.4 ? 20 : 1",
      ash: "hypot(x, y) < 0.4",
      dye: "x < y ? 0.2 : 0.3",
    };
    const result = await solve(plane({ equation, end: 0.2, initial, boundary: "wall" }));
    const { ash, dye } = result.variables;
    expect(Math.min(least(ash), 1 - greatest(ash), least(dye) - 0.2, 0.3 - greatest(dye))).toBeGreaterThan(-1e-14);
    expect(Math.max(change(result, "rhoash"), change(result, "rhodye"))).toBeLessThan(1e-13);
  });
}

function testEquilibria(solve) {
  test.each([{}, { preset: "sharp" }, { scheme: "weno-zq" }])(
    "a slanted atmosphere rests round a block, with %j",
    async (options) => {
      const problem = plane({
        equation: "euler",
        cells: [12, 10],
        initial: { rho: "exp(-x - 2*y)", u: 0, v: 0, p: "exp(-x - 2*y)" },
        source: { rhou: "-rho", rhov: "-2*rho", E: "-rho*(u + 2*v)" },
        equilibrium: "initial",
        solid: "abs(x) < 0.3 and y < 0",
        boundary: { left: "wall", right: "outflow", bottom: "wall", top: { state: "initial" } },
      });
      const { variables, solid } = await solve(problem, options);
      expect(
        largest([variables.u, variables.v].flatMap((values) => [...values].filter((_, k) => !solid[k]))),
      ).toBeLessThan(1e-13);
    },
  );

  test("a lake rests round a dry island", async () => {
    const parameters = { ...WATER_2D.parameters, depth: "max(x^2 + y^2 - 0.2, 0)" };
    const initial = { h: "depth", hu: 0, hv: 0 };
    const source = { hu: "2*g*h*x", hv: "2*g*h*y" };
    const { variables } = await solve(
      plane({ ...WATER_2D, parameters, end: 0.2, initial, source, equilibrium: initial }),
    );
    expect(largest(variables.hu)).toBeLessThan(1e-13);
  });

  test("a wave of 1e-8 on a lake converges at fifth order", async () => {
    const { equation, parameters } = builtIn("lake-at-rest");
    const problem = line({
      equation,
      parameters: { ...parameters, bottom: "sin(pi*x)/3" },
      end: 0.1,
      initial: { h: "1 - bottom + 1e-8*cos(pi*x)", hu: 0 },
      source: { hu: "-g*h*pi*cos(pi*x)/3" },
      equilibrium: { h: "1 - bottom", hu: 0 },
    });
    const flows = [];
    for (const cells of [12, 24, 96])
      flows.push((await solve(problem, { cells, cfl: 0.3, integrator: "ssprk104" })).variables.hu);
    const [coarse, fine] = [8, 4].map((factor, k) => meanDistance(flows[k], coarsened(flows[2], [96], factor)));
    expect(Math.log2(coarse / fine)).toBeGreaterThan(4.5);
    expect(fine).toBeLessThan(1e-4 * largest(flows[2]));
  });
}

function testVaryingFluxes(solve) {
  test("a flux in place and time converges at fifth order", async () => {
    // u = w/a solves u_t + (a·cos(t)·u)_x = 0 if w is carried along dx/dt = a·cos(t), and 1/a integrates in closed form.
    const problem = line({
      equation: { variables: ["u"], flux: [["cos(t)*u/slowness"]] },
      parameters: { slowness: "1 + cos(pi*x)/2", wave: "slowness*sin(pi*(x - sin(t)) + sin(pi*x)/2)" },
      initial: { u: "wave" },
      exact: { u: "wave" },
    });
    const results = [];
    for (const cells of [40, 80]) results.push(await solve(problem, { cells, integrator: "ssprk104" }));
    expect(order(...results)).toBeGreaterThan(4.5);
  });

  test("a gust is not stepped over", async () => {
    const equation = { name: "advection", velocity: ["0.02 + 5*exp(-((t - 0.3)/0.05)^2)"] };
    const exact = { u: "sin(pi*(x - 0.02*t - sqrt(pi)/4))" };
    expect(
      (await solve(line({ equation, cells: [100], end: 1, initial: { u: "sin(pi*x)" }, exact }))).errors.l1,
    ).toBeLessThan(1e-4);
  });

  test("what enters a slower stretch piles up by the ratio of the speeds", async () => {
    const equation = { name: "advection", velocity: ["x < 0 ? 2 : 0.5"] };
    const result = await solve(
      line({ equation, end: 1.6, initial: { u: 1 }, boundary: { left: { state: "initial" }, right: "outflow" } }),
    );
    const xs = atCentres(result, (x) => x);
    const errors = result.variables.u.map((u, k) => (xs[k] < 0 ? u - 1 : xs[k] < 0.4 ? u - 4 : 0));
    expect(largest(errors)).toBeLessThan(0.03);
    expect(largest(errors.filter((_, k) => Math.abs(xs[k]) > 0.05))).toBeLessThan(2e-3);
  });

  test("sound meets a denser medium, and is reflected by the impedances' share", async () => {
    const equation = {
      variables: ["strain", "momentum"],
      flux: [["-momentum/rho", "-strain"]],
      speed: ["1/sqrt(rho)"],
    };
    const pulse = "exp(-100*(x + 0.5)^2)";
    const initial = { strain: pulse, momentum: `-${pulse}` };
    const result = await solve(
      line({ equation, parameters: { rho: "x < 0 ? 1 : 4" }, cells: [640], end: 1, initial, boundary: "outflow" }),
    );
    const exact = atCentres(result, (x) =>
      x < 0 ? Math.exp(-100 * (x + 0.5) ** 2) / 3 : (4 / 3) * Math.exp(-400 * (x - 0.25) ** 2),
    );
    expect(distance(result.variables.strain, exact)).toBeLessThan(0.03);
  });
}

function testSides(solve) {
  test("a duct settles to its inlet's density and speed, and its outlet's pressure", async () => {
    const boundary = {
      bottom: { state: { rho: 2, u: 0, v: 0.4 } },
      top: { state: { p: 1 } },
      left: "wall",
      right: "wall",
    };
    const initial = { rho: 1, u: 0, v: 0.4, p: 1 };
    const { variables } = await solve(plane({ equation: "euler", cells: [4, 12], end: 12, initial, boundary }));
    expect(largest(variables.rho.map((rho) => rho - 2))).toBeLessThan(0.01);
    expect(largest(variables.p.map((p) => p - 1))).toBeLessThan(1e-6);
  });

  test.each([
    ["Burgers' equation", line({ equation: "burgers", initial: { u: "1 + x/2" } })],
    [
      "a swirl round a block",
      plane({
        equation: { name: "advection", velocity: ["-y", "x"] },
        initial: { u: "2 + x" },
        solid: "x > 0.4 and abs(y) < 0.2",
      }),
    ],
  ])("walls hold a scalar in %s", async (_, problem) => {
    const result = await solve({ ...problem, boundary: "wall" });
    const volume = result.cells.reduce((product, count) => (product * 2) / count, 1);
    expect(change(result, "u")).toBeLessThan(1e-14);
    expect(total(result.variables.u, (k) => !result.solid?.[k]) * volume).toBeCloseTo(result.totals.u.start, 12);
  });
}

export function testKeys(solve) {
  for (const group of [testLimits, testEquilibria, testVaryingFluxes, testSides]) group(solve);
}
