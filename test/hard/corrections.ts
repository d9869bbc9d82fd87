// The guards that are always on, each on further problems and in the other dimension.

import { expect, test } from "vitest";
import { builtIn, distance, order, transposed } from "../runtime/support.ts";
import { atCentres, change, greatest, largest, least, line, meanDistance, mirrored, plane, SQUARE } from "./support.ts";

export function testCorrections(solve) {
  test.each([{}, { preset: "sharp" }])("a cold stream bunches up as free particles do, with %j", async (options) => {
    const stream = line({ equation: "euler", initial: { rho: 1, u: "10 + 0.2*sin(pi*x)", p: 1e-6 } });
    const { rho } = (await solve(stream, options)).variables;
    expect([least(rho), greatest(rho)]).toEqual([1, -1].map((s) => expect.closeTo(1 / (1 + 0.1 * s * Math.PI), 1.7)));
  });

  test("the cure for cold flow costs a Mach 2000 jet no redone step", async () => {
    expect((await solve("jet", { cells: 80, cfl: 0.8, end: 4e-4 })).redoneSteps).toBe(0);
  });

  test("a cold wind thins out without streaks", async () => {
    const parameters = { r: "hypot(x + 3, y + 2)", thin: "1 - t/r" };
    const wind = { rho: "thin", u: "(x + 3)/r", v: "(y + 2)/r", p: "1e-6*thin^1.4" };
    const problem = plane({ equation: "euler", parameters, initial: wind, exact: wind, boundary: { state: "exact" } });
    expect((await solve(problem)).errors.linf).toBeLessThan(1e-3);
  });

  test.each(["scale-invariant", "affine"])(
    "a cubic flux gives a shock with a fan attached, with %s",
    async (weights) => {
      const problem = line({
        equation: { variables: ["u"], flux: [["u^3/3"]] },
        end: 0.2,
        initial: { u: "x < 0 ? 2 : -2" },
        boundary: "outflow",
      });
      const errors = [];
      for (const cells of [100, 400]) {
        const result = await solve(problem, { cells, weights });
        const exact = atCentres(result, (x) => (x < 0.2 ? 2 : -Math.sqrt(Math.min(x / 0.2, 4))));
        errors.push(meanDistance(result.variables.u, exact));
      }
      expect(errors[0] / errors[1]).toBeGreaterThan(3);
    },
  );

  test("a jump over three periods of a sine flux splits into a slow shock, a contact and a fan", async () => {
    const equation = { variables: ["u"], flux: [["sin(u)"]] };
    const problem = line({
      equation,
      end: 1,
      domain: [[-0.1, 0.1]],
      cells: [200],
      initial: { u: "x < 0 ? 20 : 0" },
      boundary: "outflow",
    });
    const { centres, variables } = await solve(problem);
    // The shock ends where its chord touches the crest near 9π/2, and runs at about −0.015.
    expect(variables.u[centres[0].findIndex((x) => x > -0.008)]).toBeCloseTo(4.5 * Math.PI, 0);
  });

  // Each has a shock to a crest of the flux, and a second that leaves it. One shock alone would skip that state.
  test.each([
    [14, 2, 2.5, {}],
    [11.8, 24, 5.5, { scheme: "weno-5" }],
    [26, 14.2, 6.5, { preset: "sharp" }],
  ])("a sine flux's jump from %d to %d rests at %d π with %j", async (left, right, crest, options) => {
    const problem = line({
      equation: { variables: ["u"], flux: [["sin(u)"]] },
      end: 1,
      domain: [[-0.1, 0.1]],
      cells: [200],
      initial: { u: `x < 0 ? ${left} : ${right}` },
      boundary: "outflow",
    });
    const { u } = (await solve(problem, options)).variables;
    expect(u.filter((value) => Math.abs(value - crest * Math.PI) < 0.3).length).toBeGreaterThan(5);
  });

  test.each(["-100*u/(0.1 + u)", "u > 0 ? -100*tanh(10*u) : 0"])("the sink %s stops at zero", async (sink) => {
    const { u } = (await solve(line({ equation: "advection", end: 0.1, initial: { u: 1 }, source: { u: sink } })))
      .variables;
    expect(largest(u)).toBeLessThan(1e-10);
  });

  test("smooth flow through an inflection point keeps its order", async () => {
    const problem = line({
      equation: { variables: ["u"], flux: [["u^3/3"]] },
      parameters: { w: "sin(pi*(x - t))" },
      end: 0.2,
      initial: { u: "w" },
      source: { u: "(w^2 - 1)*pi*cos(pi*(x - t))" },
      exact: { u: "w" },
    });
    const results = [];
    for (const cells of [40, 80]) results.push(await solve(problem, { cells, dtPower: 5 / 3 }));
    expect(order(...results)).toBeGreaterThan(4.7);
  });

  test.each([{}, { preset: "sharp" }, { integrator: "ssprk104" }])(
    "stiff drag stops a gas, with %j",
    async (options) => {
      const initial = { rho: 1, u: 0.5, v: -0.2, p: 1 };
      const dragged = plane({
        equation: "euler",
        cells: [6, 6],
        end: 0.05,
        initial,
        source: { rhou: "-2000*rhou", rhov: "-2000*rhov" },
      });
      const { variables, stiffSteps } = await solve(dragged, options);
      expect(largest(variables.u)).toBeLessThan(1e-12);
      expect(largest(variables.p.map((p) => p - 1 - 0.2 * (0.5 ** 2 + 0.2 ** 2)))).toBeLessThan(1e-12);
      expect(stiffSteps).toBeGreaterThan(0);
    },
  );

  test.each([
    ["a diagonal plate", { domain: SQUARE, cells: [16, 16], solid: "abs(x + y) < dx/2" }, (x, y) => x + y > 0.01],
    [
      "a ring",
      { domain: SQUARE, cells: [16, 16], solid: "abs(max(abs(x - 0.4), abs(y - 0.4)) - 0.3) < dx/2" },
      (x, y) => Math.max(Math.abs(x - 0.4), Math.abs(y - 0.4)) < 0.25,
    ],
  ])("nothing crosses %s one cell thick", async (_, shape, isSealed) => {
    const initial = { rho: 1, u: 0, v: 0, p: "hypot(x + 0.4, y + 0.3) < 0.3 ? 50 : 1" };
    for (const options of [{ weights: "affine" }, { scheme: "weno-zq" }, { preset: "sharp" }]) {
      const result = await solve(plane({ equation: "euler", end: 0.25, initial, boundary: "wall", ...shape }), options);
      const sealed = atCentres(result, isSealed);
      expect(largest(result.variables.p.filter((_, k) => sealed[k]).map((p) => p - 1))).toBeLessThan(1e-14);
      expect(change(result, "rho")).toBeLessThan(1e-14);
    }
  });

  test.each([{}, { scheme: "hweno-m" }, { scheme: "weno-zq" }, { preset: "sharp" }])(
    "a round blast in a box keeps all its symmetries to the bit, with %j",
    async (options) => {
      const initial = { rho: "2 + cos(3*(x*y))", u: "x/3", v: "y/3", p: "x^2 + y^2 < 0.16 ? 9 : 1" };
      const source = { rhou: "-rho*x", rhov: "-rho*y" };
      const { variables, cells } = await solve(
        plane({ equation: "euler", cells: [14, 14], end: 0.15, initial, source, boundary: "wall" }),
        options,
      );
      const { rho } = variables;
      const images = [mirrored(rho, cells, 0), mirrored(rho, cells, 1), transposed(rho, cells)];
      expect(images.map((image) => distance(rho, image))).toEqual([0, 0, 0]);
    },
  );

  test("two shocks that meet in one dimension keep their symmetry to the bit", async () => {
    const initial = { rho: 1, u: "-x", p: "abs(x) > 0.8 ? 100 : 0.1" };
    const { variables, cells } = await solve(
      line({ equation: "euler", cells: [51], end: 0.2, initial, boundary: "wall" }),
    );
    expect(distance(variables.rho, mirrored(variables.rho, cells, 0))).toBe(0);
  });

  test("a blow-up names the system's own variables", async () => {
    const error = await solve(builtIn("dam-break", { cells: [40], source: { h: -5 } })).catch((error) => error);
    expect(error.message).toMatch(/\bh\b.*\bhu\b/);
    expect(error.message).not.toMatch(/density|pressure/);
  });
}
