// Problem files in three dimensions, and what is refused there.

import { expect, test } from "vitest";
import { loadProblem } from "../../app/problems/load.ts";
import { loadStencil } from "../../app/stencils/load.ts";
import { pairedQuadrature } from "../../generator/stencil/quadrature.ts";
import { tuples } from "../../runtime/axes.ts";
import { solve, swirl } from "../runtime/support.ts";
import { eddy, obstacles } from "./support.ts";

test("a single count of cells keeps the file's proportions", () => {
  expect(loadProblem(eddy, { cells: [34] }).setup.cells).toEqual([34, 26, 22]);
});

test.each([
  [{ ...eddy, initial: swirl.initial }, {}, /initial.*the variable w or rhow is missing/],
  [{ ...obstacles, boundary: { ...obstacles.boundary, front: undefined } }, {}, /the key "front" is missing/],
  [{ ...swirl, boundary: obstacles.boundary }, {}, /boundary\.back.*only a 3D problem/],
  [{ ...eddy, parameters: { z: 1 } }, {}, /parameters\.z/],
  [eddy, { cells: [8, 8] }, /3D problem, so it cannot have 8x8 cells/],
])("a fault is named: %#", (problem, overrides, message) => {
  expect(() => loadProblem(problem, overrides)).toThrow(message);
});

test("in 2D, z, dz and w are still the file's own names", () => {
  const problem = { ...swirl, parameters: { z: 2, dz: 3, w: "z*dz" }, end: "w" };
  expect(loadProblem(problem).end).toBe(6);
});

test("a grid too large for memory is refused at once", async () => {
  await expect(solve("euler-wave-3d", { cells: 2000 })).rejects.toThrow(/2000x2000x2000 cells needs .* GiB/);
  // Ghost cells nearly double what this one needs.
  await expect(solve("euler-wave-3d", { cells: [2000, 2000, 4] })).rejects.toThrow(/needs 16\.\d GiB/);
});

test("the rules on a face and in the cell are exact to degree 5, with 8 and 14 points", () => {
  const { face, volume } = pairedQuadrature(loadStencil("hweno-u-3d"), 0, true, true);
  const meanOf = (power) => (power % 2 ? 0 : 1 / (2 ** power * (power + 1)));
  const rules = [face.nodes.map((at, g) => ({ at, weight: face.weights[g] })), volume];
  expect(rules.map(({ length }) => length)).toEqual([8, 14]);
  for (const rule of rules) {
    const monomials = tuples(rule[0].at.map(() => [0, 1, 2, 3, 4, 5]));
    for (const powers of monomials.filter((each) => each.reduce((a, b) => a + b) <= 5)) {
      const terms = rule.map(({ at, weight }) => at.reduce((product, x, k) => product * x ** powers[k], +weight));
      const exact = powers.reduce((product, power) => product * meanOf(power), 1);
      expect(terms.reduce((a, b) => a + b)).toBeCloseTo(exact, 15);
    }
  }
});
