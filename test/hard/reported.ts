// The problems in cases/, which users reported against solvers, with their right values.

import { expect, test } from "vitest";
import { distance, order } from "../runtime/support.ts";
import { kppByGodunov } from "./godunov.ts";
import {
  atCentres,
  change,
  coarsened,
  greatest,
  largest,
  least,
  meanDistance,
  mirrored,
  reported,
  solverOn,
} from "./support.ts";

/** `isFull` takes the files as they are. Otherwise the larger ones get fewer cells or an earlier end. */
export function testReported(backend, isFull) {
  const solve = solverOn(backend);
  const sized = (name, smaller) => reported(name, isFull ? {} : smaller);

  test("cold-converging-inflow: the error is small, and falls", async () => {
    const errors = [];
    for (const cells of [25, 50]) {
      errors.push((await solve(sized("cold-converging-inflow", { end: 0.3 }), { cells })).errors.l1);
    }
    expect(errors[0]).toBeLessThan(0.005);
    expect(errors[1]).toBeLessThan(errors[0] / 1.5);
  });

  test("noh-2d: no streaks ahead of the shock, and the plateau's density behind it", async () => {
    const result = await solve(sized("noh-2d", { cells: [46, 46] }));
    const [{ rho }, radii] = [result.variables, atCentres(result, Math.hypot)];
    const ahead = radii.flatMap((r, k) => (r > 0.75 ? rho[k] / (1 + 2 / r) - 1 : []));
    expect(largest(ahead)).toBeLessThan(0.02);
    // Like any scheme that captures shocks, it overheats the first few cells.
    const plateau = rho.filter((_, k) => radii[k] > 0.35 && radii[k] < 0.6);
    expect(largest(plateau.map((value) => value / 16 - 1))).toBeLessThan(0.03);
  });

  test("kpp: the distance to Godunov's solution falls", async () => {
    const [fine, ...counts] = isFull ? [800, 100, 200] : [240, 20, 40];
    const reference = kppByGodunov(fine);
    const errors = [];
    for (const cells of counts) {
      const { u } = (await solve(reported("kpp"), { cells })).variables;
      errors.push(meanDistance(u, coarsened(reference, [fine, fine], fine / cells)));
    }
    expect(errors[0] / errors[1]).toBeGreaterThan(1.5);
  });

  test("stiff-relaxation: it relaxes, and says that the source sets the step", async () => {
    const notices = [];
    const { variables, stiffSteps } = await solve(reported("stiff-relaxation"), {
      onNotice: (text) => notices.push(text),
    });
    expect(largest(variables.u.map((u) => u - 1))).toBeLessThan(1e-10);
    expect(stiffSteps).toBeGreaterThan(100);
    expect(notices.filter((text) => text.includes("stiff"))).toHaveLength(1);
  });

  test.each(["thin-water-film", "dry-bed"])("%s: Ritter's solution, with no water lost", async (name) => {
    const result = await solve(reported(name));
    const c = Math.sqrt(9.81);
    const ritter = atCentres(result, (x) => (2 * c - Math.min(Math.max(x / 0.5, -c), 2 * c)) ** 2 / (9 * 9.81));
    expect(meanDistance(result.variables.h, ritter)).toBeLessThan(2e-3);
    expect(result.least.h).toBeGreaterThanOrEqual(0);
    expect(change(result, "h")).toBeLessThan(1e-13);
  });

  test("plate-pressure-leak: the sealed side feels nothing", async () => {
    const result = await solve(sized("plate-pressure-leak", { cells: [40, 12], end: 0.06 }), { weights: "affine" });
    const xs = atCentres(result, (x) => x);
    const sealed = (name, rest) => largest(result.variables[name].filter((_, k) => xs[k] > 0.53).map((q) => q - rest));
    expect(Math.max(sealed("rho", 1), sealed("u", 0), sealed("v", 0), sealed("p", 1))).toBeLessThan(1e-14);
    expect(greatest(result.variables.p.filter((_, k) => xs[k] > 0.47))).toBeGreaterThan(2);
  });

  test("odd-even-shock: the seed does not grow under the sharp preset", async () => {
    const smaller = {
      domain: [
        [0, 60],
        [0, 4],
      ],
      cells: [60, 4],
      end: 7,
    };
    const { variables, cells } = await solve(sized("odd-even-shock", smaller), { preset: "sharp" });
    expect(distance(variables.rho.slice(cells[0]), variables.rho)).toBeLessThan(0.01);
  });

  test("contact-at-rest-2d: it stays at rest under the sharp preset", async () => {
    const { variables } = await solve(sized("contact-at-rest-2d", { cells: [12, 12], end: 1 }), { preset: "sharp" });
    expect(Math.max(largest(variables.u), largest(variables.v))).toBeLessThan(1e-12);
  });

  test.each([
    ["atmosphere-walls", "u"],
    ["lake-at-rest-kink", "hu"],
  ])("%s: nothing moves", async (name, motion) => {
    const { variables } = await solve(sized(name, { end: 2 }));
    expect(largest(variables[motion])).toBeLessThan(1e-12);
  });

  test("tracer-bounds: the square wave keeps its bounds and its shape", async () => {
    const result = await solve(reported("tracer-bounds"));
    const { u } = result.variables;
    expect(least(u)).toBeGreaterThan(300 - 1e-12);
    expect(greatest(u)).toBeLessThan(301 + 1e-12);
    expect(
      meanDistance(
        u,
        atCentres(result, (x) => 300 + Number(Math.abs(x - 0.5) < 0.1)),
      ),
    ).toBeLessThan(0.03);
    expect(change(result, "u")).toBeLessThan(1e-14);
  });

  test.each([{}, { weights: "affine" }, { preset: "sharp" }])(
    "jet-symmetry: mirrored bits with %j",
    async (options) => {
      const { variables, cells } = await solve(sized("jet-symmetry", { cells: [20, 10], end: 4e-4 }), options);
      for (const name of ["rho", "u", "p"])
        expect(distance(variables[name], mirrored(variables[name], cells, 1))).toBe(0);
      expect(
        distance(
          variables.v,
          mirrored(variables.v, cells, 1).map((v) => -v),
        ),
      ).toBe(0);
      expect(largest(variables.v)).toBeGreaterThan(1);
    },
  );

  test("rotating-advection: the bump turns at fifth order", async () => {
    const exact = { u: "exp(-30*((x - 0.4*cos(t))^2 + (y - 0.4*sin(t))^2))" };
    const problem = { ...sized("rotating-advection", { end: 0.1 }), exact };
    const results = [];
    for (const cells of isFull ? [40, 80] : [24, 48])
      results.push(await solve(problem, { cells, integrator: "ssprk104" }));
    expect(order(...results)).toBeGreaterThan(4.5);
  });

  test("pressure-outlet: a rarefaction comes in", async () => {
    const result = await solve(reported("pressure-outlet", { end: 0.5 }));
    const { rho, u, p } = result.variables;
    const rhoBehind = 0.9 ** (1 / 1.4);
    const uBehind = 0.3 + 5 * (Math.sqrt(1.4) - Math.sqrt((1.4 * 0.9) / rhoBehind));
    expect([rho[42], u[42], p[42]]).toEqual([rhoBehind, uBehind, 0.9].map((q) => expect.closeTo(q, 2.5)));
    expect([rho[10], u[10], p[10]]).toEqual([1, 0.3, 1].map((q) => expect.closeTo(q, 6)));
  });

  test("gas-with-tracer: it moves with the gas, within its range, and leaves the gas alone", async () => {
    const problem = reported("gas-with-tracer");
    const result = await solve(problem);
    const { c, ...gas } = result.variables;
    expect(
      meanDistance(
        c,
        atCentres(result, (x) => Number(x > 0.3 && x < 0.8)),
      ),
    ).toBeLessThan(0.05);
    expect(least(c)).toBeGreaterThan(-1e-14);
    expect(greatest(c)).toBeLessThan(1 + 1e-14);
    expect(change(result, "rhoc")).toBeLessThan(1e-13);
    const { c: _, ...initial } = problem.initial;
    expect((await solve({ ...problem, equation: "euler", initial })).variables).toEqual(gas);
  });
}
