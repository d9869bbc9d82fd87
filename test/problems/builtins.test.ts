// The built-in problems, against the physics that their numbers must satisfy.

import { expect, test } from "vitest";
import { builtinNames } from "../../app/files/locate.ts";
import { centresOf, sampleField } from "../../app/problems/grid.ts";
import { loadProblem } from "../../app/problems/load.ts";
import type { Problem } from "../../app/problems/types.ts";
import { cellsIn } from "../../runtime/axes.ts";
import { exactField, primitive, sample, stateOf } from "./support.ts";

const GAMMA = 1.4;

function conserved([rho, u, v, p]: number[]) {
  return [rho, rho * u, rho * v, p / (GAMMA - 1) + (rho * (u * u + v * v)) / 2];
}

function flux(state: number[], [nx, ny]: number[]) {
  const [, u, v, p] = state;
  const normal = u * nx + v * ny;
  return conserved(state).map((q, k) => q * normal + p * [0, nx, ny, normal][k]);
}

/** Checks the Rankine-Hugoniot conditions, and gives the shock's speed. */
function shockSpeed(a: number[], b: number[], normal: number[], digits = 10) {
  const jumps = conserved(a).map((q, k) => q - conserved(b)[k]);
  const fluxJumps = flux(a, normal).map((f, k) => f - flux(b, normal)[k]);
  const speed = fluxJumps[0] / jumps[0];
  for (const k of [1, 2, 3]) expect(fluxJumps[k]).toBeCloseTo(speed * jumps[k], digits);
  return speed;
}

function centres({ setup: { domain, cells } }: Problem) {
  const [nx, ny = 1] = cells;
  const [dx, dy = 1] = domain.map(([low, high], d) => (high - low) / cells[d]);
  const x = new Float64Array(nx * ny).map((_, k) => domain[0][0] + ((k % nx) + 0.5) * dx);
  const y = x.map((_, k) => (domain[1] ? domain[1][0] + (Math.floor(k / nx) + 0.5) * dy : 0));
  return { x, y, volume: dx * dy };
}

test.each(builtinNames("problems"))("%s starts from admissible data, which its exact formula matches", (name) => {
  const problem = loadProblem(name, { cells: [24] });
  const points = centresOf(problem.setup, { first: 0, count: cellsIn(problem.setup.cells) });
  const output = problem.toOutput(sampleField(problem.initial, points));
  expect(output.map((values) => values.every(Number.isFinite))).toEqual(problem.variables.map(() => true));
  if (problem.exact?.method !== "formula") return;
  for (const [k, values] of sampleField(problem.exact.field, points).entries()) {
    expect(Math.max(...values.map((value, i) => Math.abs(value - output[k][i])))).toBeLessThan(1e-14);
  }
});

test.each(["vortex", "euler-wave-2d"])("the exact solution of %s satisfies Euler's equations", (name) => {
  const field = exactField(loadProblem(name));
  const [x, y, t, h] = [1.1, 0.2, 0.6, 1e-5];
  const around = (s: number) => [
    conserved(sample(field, x, y, t + s)),
    flux(sample(field, x + s, y, t), [1, 0]),
    flux(sample(field, x, y + s, t), [0, 1]),
  ];
  for (let k = 0; k < 4; k++) {
    const derivatives = around(h).map((terms, d) => (terms[k] - around(-h)[d][k]) / (2 * h));
    expect(Math.abs(derivatives[0])).toBeGreaterThan(0.01);
    expect(derivatives[0] + derivatives[1] + derivatives[2]).toBeCloseTo(0, 7);
  }
});

test("the vortex comes back after a period", () => {
  const field = exactField(loadProblem("vortex"));
  expect(sample(field, 0.5, -1, 20)).toEqual(sample(field, 0.5, -1, 0));
});

test("double-mach has a Mach 10 shock, which the top side follows", () => {
  const problem = loadProblem("double-mach");
  const [behind, ahead] = [0, 3].map((x) => primitive(problem, problem.initial, x, 0.5));
  expect(shockSpeed(behind, ahead, [Math.sqrt(3) / 2, -1 / 2])).toBeCloseTo(10, 12);
  const foot = 1 / 6 + 1 / Math.tan(Math.PI / 3) + (10 * 0.2) / Math.sin(Math.PI / 3);
  expect(primitive(problem, stateOf(problem, 1, 1), foot - 1e-9, 1, 0.2)).toEqual(behind);
  expect(primitive(problem, stateOf(problem, 1, 1), foot + 1e-9, 1, 0.2)).toEqual(ahead);
  for (const direction of [0, 1]) {
    expect(primitive(problem, stateOf(problem, direction, 0), 0)).toEqual(behind.map((q) => expect.closeTo(q, 12)));
  }
});

test("riemann-2d has four single shocks, and shu-osher one of Mach 3", () => {
  const problem = loadProblem("riemann-2d");
  const at = (x: number, y: number) => primitive(problem, problem.initial, x, y);
  for (const other of [0, 1]) {
    expect(shockSpeed(at(0, other), at(1, other), [1, 0])).toBeLessThan(0);
    expect(shockSpeed(at(other, 0), at(other, 1), [0, 1])).toBeLessThan(0);
  }
  const shu = loadProblem("shu-osher");
  const [behind, ahead] = [-5, 0].map((x) => primitive(shu, shu.initial, x).toSpliced(2, 0, 0));
  expect(shockSpeed(behind, ahead, [1, 0], 3) / Math.sqrt(GAMMA)).toBeCloseTo(3, 5);
});

test.each([
  ["sedov-1d", [800], 2, 3.2e6],
  ["sedov-1d", [801], 1, 3.2e6],
  ["sedov-1d", [49], 1, 3.2e6],
  ["sedov-2d", [30, 20], 1, 0.244816],
])("%s on %j cells has its energy in %i", (name, cells, count, energy) => {
  const problem = loadProblem(name, { cells });
  const { x, y, volume } = centres(problem);
  const hot = [...(problem.initial?.at(x, y)(0).at(-1) ?? [])].filter((value) => value > 1e-12);
  expect(hot.length).toBe(count);
  expect((hot.reduce((a, b) => a + b) * volume) / energy).toBeCloseTo(1, 14);
  expect(problem.exact).toEqual({ method: "sedov", energy: energy * (cells.length === 2 ? 4 : 1), density: 1 });
});

test("the step fills 2.4 by 0.2 of the tunnel", () => {
  const problem = loadProblem("forward-step", { cells: [60] });
  const { x, y, volume } = centres(problem);
  expect((problem.setup.solid?.at(x, y)(0)[0].filter(Boolean).length ?? 0) * volume).toBeCloseTo(0.48, 12);
});

test("rayleigh-taylor starts in hydrostatic balance", () => {
  const problem = loadProblem("rayleigh-taylor");
  const at = (y: number) => primitive(problem, problem.initial, 0.1, y);
  expect(at(0.75)[3] - at(0.25)[3]).toBeCloseTo(0.25 * at(0.25)[0] + 0.25 * at(0.75)[0], 13);
  for (const end of [0, 1]) expect(primitive(problem, stateOf(problem, 1, end), 0)[3]).toBeCloseTo(at(end)[3], 13);
});
