import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { loadProblem } from "../../app/problems/load.ts";
import type { ProblemFile } from "../../app/problems/types.ts";
import { Graph } from "../../generator/graph/graph.ts";
import { compileTape } from "../../generator/graph/tape.ts";
import { InputError } from "../../generator/input/errors.ts";
import { scratch } from "../support/cli.ts";
import { gas, sample, scalar, stateOf } from "./support.ts";

const close = (values: number[]) => values.map((value) => expect.closeTo(value, 13));
const rest = { rho: 1, u: 0, v: 0, p: 1 };
const sides = { left: "wall", right: "wall", bottom: "wall", top: "wall" } as const;
const water = { variables: ["h", "q"], flux: [["q", "q^2/h + h^2"]], speed: ["abs(q/h) + sqrt(2h)"] };

test("a gas is given in primitive or conserved variables", () => {
  for (const initial of [
    { rho: 2, u: 3, v: -1, p: 4 },
    { RHO: "2", U: 3, V: -1, E: 16 },
    { rho: 2, rhou: 6, rhov: -2, E: 16 },
  ]) {
    const problem = loadProblem({ ...gas, equation: { name: "euler", gamma: "5/3" }, initial: initial as never });
    const conserved = sample(problem.initial, 0);
    expect(conserved).toEqual([2, 6, -2, 16]);
    const output = problem.toOutput(conserved.map((value) => Float64Array.of(value)));
    expect(output.map(([value]) => value)).toEqual(close([2, 3, -1, 4]));
    expect(problem.toConserved(output).map(([value]) => value)).toEqual(close(conserved));
    expect(problem).toMatchObject({ variables: ["rho", "u", "v", "p"], setup: { parameters: { gamma: 5 / 3 } } });
  }
});

test("gamma may be a parameter, and advection has a velocity", () => {
  expect(loadProblem({ ...gas, equation: "euler", parameters: { gamma: 3 } }).setup.parameters).toEqual({ gamma: 3 });
  const equation = { name: "advection" as const, velocity: [2, "-1/4"] };
  expect(loadProblem({ ...gas, equation, initial: { u: 1 } }).setup.parameters).toEqual({
    velocityX: 2,
    velocityY: -0.25,
  });
});

test("overrides enter the document, which loads again as plain JSON", () => {
  const problem = loadProblem("double-mach", { cells: [240], end: 0.1 });
  expect(problem).toMatchObject({ name: "double-mach", end: 0.1, setup: { cells: [240, 60] } });
  expect(loadProblem(JSON.parse(JSON.stringify(problem.document))).document).toEqual(problem.document);
  expect(() => loadProblem("lax", { cells: [4, 4] })).toThrow("lax is a 1D problem, so it cannot have 4x4 cells");
  expect(() => loadProblem("lax", { cells: [0.5] })).toThrow(InputError);
  expect(() => loadProblem("lax", { end: NaN })).toThrow(InputError);
});

test("a gas's source may use primitive and conserved variables, place and time", () => {
  const { source = [] } = loadProblem({ ...gas, source: { rhov: "rho*v + x*t", E: "p + E + u*y" } }).equation;
  const graph = new Graph();
  const inputs = ["a", "b", "c", "d", "x", "y", "t"].map((name) => graph.input(name));
  const terms = source.map((term) => term(graph, inputs.slice(0, 4), { place: inputs.slice(4, 6), time: inputs[6] }));
  const { outputs } = compileTape(inputs, terms).bind([2, 6, -2, 20, 5, 7, 3].map((value) => Float64Array.of(value)));
  expect(outputs.map(([value]) => value)).toEqual(close([0, 0, -2 + 15, 4 + 20 + 21]));
});

test("a source may be singular on an axis, and anything inside a solid", () => {
  const source = { rho: "1/x + 1/(y - 0.5) + sqrt(3 - x)" };
  expect(loadProblem({ ...gas, source, solid: "x > 3" }).equation.source).toHaveLength(4);
  expect(() => loadProblem({ ...gas, source })).toThrow("source.rho: the value is NaN");
});

describe("a state on part of a side", () => {
  const problem = loadProblem({
    ...gas,
    boundary: {
      ...sides,
      bottom: [
        { where: "x < 0.9 - t", type: "outflow" },
        { where: "x < 2.9 and y == 0", state: { ...rest, rho: "sqrt((x - 1) * (2.8 - x))" } },
        "wall",
      ],
    },
  });
  const state = stateOf(problem, 1, 0, 1);

  test("may be NaN behind faces that it does not apply to", () => {
    expect(sample(state, 2, -0.1)[0]).toBeCloseTo(Math.sqrt(0.8), 14);
    for (const x of [-0.2, 0.95, 3.1, 4.2]) expect(sample(state, x, -0.1)[0]).toBeNaN();
  });

  test("is checked behind the whole of each face that it applies to, whenever it does", () => {
    expect(() => sample(state, 2.95, -0.1)).toThrow("boundary.bottom[1].state.rho: the density is NaN at x = 2.95");
    expect(() => sample(state, 0.95, -0.1, 0.5)).toThrow("at x = 0.95, y = -0.1, t = 0.5");
  });
});

test("a side can hold the initial state, or follow the exact solution", () => {
  const boundary = { left: { state: "initial" }, right: { state: "exact" } } as const;
  const problem = loadProblem({ ...scalar, initial: { u: "x + t" }, exact: { u: "x + t" }, boundary });
  expect([0, 1].map((end) => sample(stateOf(problem, 0, end), 2, 0, 3)[0])).toEqual([2, 5]);
});

test("a bad value names the file, the line, the key and the point", () => {
  const path = join(scratch(), "tube.json");
  writeFileSync(path, JSON.stringify({ ...gas, initial: { ...rest, p: "1 - x" } }).replace('"p"', '\n\n"P"'));
  expect(() => sample(loadProblem(path).initial, 1.5, 0.25)).toThrow(
    `${path}:3: initial.P: the pressure is -0.5 at x = 1.5, y = 0.25; it must be positive`,
  );
});

test.each<[object, string]>([
  [{ initial: { ...rest, rho: 0 } }, "initial.rho: the density is 0"],
  [{ initial: { ...rest, p: "x < 1 ? -1 : 1" } }, "initial.p: the pressure is -1 at x = 0, y = 0"],
  [{ initial: { ...rest, u: "1/x" } }, "initial.u: the value is Infinity at x = 0"],
  [{ initial: { rho: 1, u: 2, v: 0, E: 1 } }, "initial.E: the pressure that E leaves is -0.4"],
  [{ initial: { ...rest, E: 1 } }, 'initial.E: give "p" or "E", not both'],
  [{ initial: { rho: 1, u: 0, v: 0, e: 1 } }, 'unknown variable "e"; did you mean "E"?'],
  [{ initial: { ...rest, rh: 1 } }, 'initial.rh: unknown variable "rh"; did you mean "rho"?'],
  [{ initial: { rho: 1, u: 0, v: 0 } }, "initial: the variable p or E is missing"],
  [{ initial: { ...rest, p: "rho" } }, "initial.p: this can depend on x, y, t, dx, dy, and cannot use rho"],
  [{ initial: "sin(x)" }, "initial: expected an expression per variable"],
  [{ boundary: { ...sides, top: "periodic" } }, "boundary.top: a periodic side needs the opposite side, bottom"],
  [{ boundary: { left: "wall", right: "wall" } }, 'boundary: the key "bottom" is missing'],
  [{ boundary: { ...sides, top: ["wall", "outflow"] } }, "boundary.top[0]: this entry has no"],
  [{ boundary: { ...sides, top: [{ where: "x < 1", type: "wall" }] } }, "the rest of the side needs a condition"],
  [{ boundary: { ...sides, top: [{ where: "x", type: "wall" }, "wall"] } }, "where: expected a condition"],
  [{ boundary: { ...sides, top: ["periodic"] } }, 'boundary.top[0]: unknown name "periodic"'],
  [{ boundary: { ...sides, top: {} } }, 'boundary.top: give either "state" or "type"'],
  [{ boundary: { state: "exact" }, exact: { rho: 1 } }, "a formula for every variable"],
  [{ solid: "x < t" }, "solid: a solid cannot move"],
  [{ cells: [8] }, "cells: expected 2 entries, one per direction"],
  [{ end: -1 }, "end: must be at least 0"],
  [
    { end: "T", parameters: { T: "2*x" } },
    "end: this can depend on dx, dy, and cannot use x (through the parameter T)",
  ],
  [{ end: "1/0" }, "end: the value is not a finite number"],
  [{ equation: { name: "euler", gamma: 1 } }, "equation.gamma: must be more than 1"],
  [{ equation: { name: "euler", gamma: 2 }, parameters: { gamma: 3 } }, 'gamma is given in "equation" too'],
  [{ equation: { name: "euler", velocity: [1] } }, "the equation euler has no velocity"],
  [{ equation: { name: "eulers" } }, 'did you mean "euler"?'],
  [{ parameters: { rho: 1 } }, 'the name "rho" already has a meaning'],
  [{ parameters: { unused: "1 +" } }, "parameters.unused: unexpected end of expression"],
  [{ source: { E: "log(x - 2)" } }, "source.E: the value is NaN for the initial data at x = "],
  [{ ...scalar, equation: water, initial: { h: "x < 0.5", q: 0 } }, "equation.flux[0][1]: the value is NaN"],
  [{ ...scalar, equation: water, initial: { h: 1, q: 0 }, boundary: "wall" }, 'boundary: walls need "reflect"'],
  [{ source: { v: -1 } }, "source.v: sources are per conserved variable: rho, rhou, rhov, E"],
  [{ exact: { rho: 1, u: 0 } }, "exact: the variable v or rhov is missing"],
  [{ exact: "burgers" }, 'exact: "burgers" is for burgers'],
  [{ exact: { method: "sedov", energy: 0 } }, "exact.energy: must be more than 0"],
  [{ ...scalar, domain: [[1, 0]] }, "domain[0]: the first end must be below the second"],
  [{ ...scalar, domain: [[1e17, 1e17 + 16]] }, "double precision cannot divide"],
  [{ ...scalar, initial: { u: "y" } }, "there is no y in a one-dimensional problem"],
  [{ ...scalar, boundary: sides }, "only a left and a right side"],
  [
    { ...scalar, equation: { name: "advection", velocity: ["x*u"] } },
    "velocity[0]: this can depend on x, t, dx, and cannot use u",
  ],
  [{ ...scalar, equation: { variables: ["u"], flux: [["u/0"]] } }, "flux[0][0]: the value is NaN for the initial data"],
  [
    { ...scalar, equation: { variables: ["u"], flux: [["u*sqrt(-1)"]] } },
    "flux[0][0]: the value is NaN for the initial data",
  ],
  [{ ...scalar, equation: { variables: ["u"], flux: ["u"] } }, "equation.flux[0]: expected a list"],
  [{ ...scalar, equation: { variables: ["a);b("], flux: [["1"]] } }, "cannot be a name"],
  [{ ...scalar, equation: { ...water, variables: ["h", "h"] } }, "already has a meaning"],
  [{ ...scalar, equation: { ...water, speed: undefined } }, 'a system needs "speed"'],
  [{ ...scalar, equation: { ...water, flux: [["q"]] } }, "equation.flux[0]: expected 2 entries, one per variable"],
  [{ ...scalar, equation: { ...water, reflect: [["u"]] } }, 'equation.reflect[0][0]: unknown variable "u"'],
  [{ ...scalar, equation: { ...water, eigenvectors: [{ right: [[1, 1]] }] } }, "eigenvectors[0].right: expected 2"],
])("%j is refused", (change, message) => {
  const use = () => sample(loadProblem({ ...gas, ...change } as ProblemFile).initial, 0);
  expect(use).toThrow(InputError);
  expect(use).toThrow(message);
});
