// Three dimensions against exact solutions, and against two.

import { describe, expect, test } from "vitest";
import { solveSedov } from "../../app/solutions/sedov.ts";
import { change, largest, least, mean } from "../hard/support.ts";
import { builtIn, distance, noCompiler, order, solve, swirl } from "../runtime/support.ts";
import { atmosphere, distanceTurned, obstacles, turned } from "./support.ts";

const sharp = { preset: "sharp" };
const CUBE = [0, 1, 2].map(() => [0, 2]);
const WAVE = "0.5 + sin(pi*(x - y + z))";
const scalar = (equation, more = {}) => ({
  equation,
  domain: CUBE,
  cells: [8, 8, 8],
  end: 0.04,
  initial: { u: WAVE },
  boundary: "periodic",
  ...more,
});

const orderOf = async (problem, options, [coarse, fine] = [16, 32]) =>
  order(await solve(problem, { ...options, cells: coarse }), await solve(problem, { ...options, cells: fine }));

describe.skipIf(noCompiler)("orders", () => {
  const wave = builtIn("euler-wave-3d", { end: 0.1 });

  test.each([
    { ...sharp, integrator: "rk6" },
    { ...sharp, dtPower: 5 / 3 },
    { flux: "hllc", integrator: "ssprk104" },
  ])("the oblique wave is of fifth order with %j", async (options) => {
    expect(await orderOf(wave, options)).toBeGreaterThan(4.7);
  });

  const linear = { weights: "linear", integrator: "rk6" };
  const moving = "0.5 + sin(pi*(x - y + z - t))";
  test.each([
    ["advection", scalar({ name: "advection", velocity: [1, -2, 0.5] })],
    ["Burgers' equation", scalar("burgers")],
    [
      "a flux that varies in place, a source and prescribed sides",
      scalar(
        { variables: ["u"], flux: [["z*u"], ["x*u"], ["y*u"]] },
        {
          source: { u: "pi*cos(pi*(x - y + z - t))*(z - x + y - 1)" },
          exact: { u: moving },
          boundary: { state: "exact" },
        },
      ),
    ],
  ])("%s is of fifth order", async (_, problem) => {
    expect(await orderOf(problem, linear)).toBeGreaterThan(4.7);
  });

  test("a user's stencil without moments has its own order", async () => {
    const scheme = {
      dimension: 3,
      candidates: [
        { degree: 2, match: ["u[0,0,0]"], fit: ["u[-1..1,-1..1,-1..1]"] },
        { degree: 1, match: ["u[0,0,0]", "u[-1,0,0]", "u[0,-1,0]", "u[0,0,-1]"] },
        { degree: 1, match: ["u[0,0,0]", "u[1,0,0]", "u[0,1,0]", "u[0,0,1]"] },
      ],
      linearWeights: ["98/100", "1/100", "1/100"],
    };
    expect(await orderOf(wave, { scheme, weights: "linear" })).toBeCloseTo(3, 0);
    expect(change(await solve({ ...obstacles, boundary: "wall" }, { scheme }), "rho")).toBeLessThan(1e-14);
  });
});

describe.skipIf(noCompiler)("flat along an axis", () => {
  const flat = (problem, to) => {
    const result = turned(problem, to);
    const velocity = "uvw"[3 - to[0] - to[1]];
    return { ...result, initial: { ...result.initial, [velocity]: 0 } };
  };

  test.each([[[0, 1]], [[2, 0]], [[1, 2]]])(
    "a flow along axes %j is the plane's, to its truncation error",
    async (to) => {
      for (const options of [sharp, {}]) {
        const [coarse, fine] = [24, 48].map((cells) => ({ ...swirl, cells: [cells, cells] }));
        const [plane, finer] = [await solve(coarse, options), await solve(fine, options)];
        const restricted = plane.variables.rho.map((_, k) => {
          const first = 2 * (k % 24) + 96 * Math.floor(k / 24);
          return mean([0, 1, 48, 49].map((step) => finer.variables.rho[first + step]));
        });
        const truncation = distance(plane.variables.rho, restricted);
        expect(truncation).toBeLessThan(1e-3);
        expect(distanceTurned(plane, await solve(flat(coarse, to), options), to)).toBeLessThan(truncation);
      }
    },
  );

  test("with linear weights it is the plane's but for the quadrature, around a solid too", async () => {
    const problem = { ...swirl, cells: [24, 20], solid: "x > 0.5 and y < 0.3", boundary: "wall" };
    const [plane, space] = [
      await solve(problem, { weights: "linear" }),
      await solve(flat(problem, [2, 1]), { weights: "linear" }),
    ];
    expect(distanceTurned(plane, space, [2, 1])).toBeLessThan(1e-3);
  });

  test("a shock tube along z finds its exact solution", async () => {
    const tube = turned(builtIn("sod"), [2]);
    const space = await solve({ ...tube, initial: { ...tube.initial, u: 0, v: 0 } }, sharp);
    expect(space.errors.l1 / (await solve("sod", sharp)).errors.l1).toBeCloseTo(1, 0);
  });
});

describe.skipIf(noCompiler)("what must be kept", () => {
  test.each([sharp, {}])("mass and energy among solids and walls, with %j", async (options) => {
    const result = await solve({ ...obstacles, boundary: "wall", end: 0.2 }, options);
    expect(Math.max(change(result, "rho"), change(result, "E"))).toBeLessThan(1e-14);
  });

  test("an atmosphere at rest", async () => {
    const initial = { ...atmosphere.initial, p: "exp(-z)" };
    const { variables } = await solve({ ...atmosphere, initial, solid: obstacles.solid }, sharp);
    expect(Math.max(...["u", "v", "w"].map((name) => largest(variables[name])))).toBeLessThan(1e-13);
  });

  test("a tracer's range and mass", async () => {
    const result = await solve({ ...atmosphere, end: 0.2 }, sharp);
    expect(least(result.variables.dye)).toBeGreaterThan(-1e-13);
    expect(largest(result.variables.dye)).toBeLessThan(1 + 1e-13);
    expect(change(result, "rhodye")).toBeLessThan(1e-14);
  });

  test("a scalar's bounds", async () => {
    const turning = { name: "advection", velocity: ["z - y", "x - z", "y - x"] };
    const ball = { initial: { u: "hypot(x - 1.3, y - 1, z - 1) < 0.4" }, bounds: [0, 1], boundary: "outflow" };
    const { variables } = await solve(scalar(turning, { ...ball, cells: [16, 16, 16], end: 0.3 }), sharp);
    expect(least(variables.u)).toBeGreaterThanOrEqual(0);
    expect(largest(variables.u)).toBeLessThanOrEqual(1);
  });

  test("the Taylor-Green vortex's kinetic energy, while the grid resolves it", async () => {
    const { variables } = await solve("taylor-green", { ...sharp, cells: 24, end: 0.5 });
    const { rho, u, v, w } = variables;
    const energy = mean(rho.map((density, k) => (density * (u[k] ** 2 + v[k] ** 2 + w[k] ** 2)) / 2));
    // The averages of a sine over cells of width h have sinc(h/2) of its height, in each direction.
    const half = Math.PI / 24;
    expect(energy / ((Math.sin(half) / half) ** 6 / 8)).toBeCloseTo(1, 2);
    // Taylor and Green's series: w = (t/8) sin 2z (cos 2x + cos 2y) at first.
    expect(largest(w)).toBeCloseTo(0.5 / 4, 1);
  });
});

test.skipIf(noCompiler)("Sedov's blast stays positive, and its shock is where it should be", async () => {
  const cells = 18;
  const { variables, least: lowest } = await solve("sedov-3d", { ...sharp, cells });
  expect(Math.min(lowest.rho, lowest.p)).toBeGreaterThan(0);
  // Kamm and Timmes give this energy for a radius of 1.
  expect(solveSedov({ dimension: 3, gamma: 1.4, density: 1, energy: 0.851072 }).radius(1)).toBeCloseTo(1, 5);
  for (const [step, length] of [
    [1, 1],
    [cells ** 2, 1],
    [1 + cells + cells ** 2, Math.sqrt(3)],
  ]) {
    const line = Array.from({ length: cells }, (_, k) => variables.rho[k * step]);
    const peak = (line.indexOf(Math.max(...line)) + 0.5) * length;
    expect(Math.abs(peak - cells / 1.2)).toBeLessThan(2);
  }
});

test.skipIf(noCompiler)("the shock that meets the bubble has its Mach number", async () => {
  const { variables, centres } = await solve("shock-bubble", { ...sharp, cells: [40, 8, 8], end: 0.1 });
  const farLine = variables.p.subarray(-40);
  expect(centres[0][farLine.findIndex((p) => p < 5)]).toBeCloseTo(0.1 + 0.1 * 3 * Math.sqrt(1.4), 1);
});
