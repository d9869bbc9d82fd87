// Characteristic routines, against textbook eigenvectors around the routine for one field.

import fc from "fast-check";
import { expect, test } from "vitest";
import { readDocument } from "../../app/files/document.ts";
import { locate } from "../../app/files/locate.ts";
import { generate } from "../../app/kernels/generate.ts";
import { conserved, gasVectors, pressureOf, throughFields, waterVectors } from "./characteristic.ts";
import { moduleOf } from "./module.ts";
import { variable } from "./stencils.ts";

const GAMMA = 1.4;
const between = (min, max) => fc.noBias(fc.integer({ min: 0, max: 1e6 })).map((n) => min + ((max - min) * n) / 1e6);
const listOf = (length, entry) => fc.array(entry, { minLength: length, maxLength: length });
const gas = (dimension, sizes, speed) =>
  fc.tuple(sizes, listOf(dimension, between(-speed, speed)), sizes).map((state) => conserved(GAMMA, ...state));

/** One cell's states at the points, from a state for each datum. */
function statesFrom(kernels, axis, before, states, after = []) {
  const count = kernels.K_VARIABLES;
  const values = Array(kernels.K_POINTS * count);
  const data = states[0].flatMap((_, q) => states.map((state) => state[q]));
  kernels[`k_cell_system_${axis}`](...before, data, ...after, values);
  return Array.from({ length: kernels.K_POINTS }, (_, point) => values.slice(point * count, (point + 1) * count));
}

const scalarOf =
  (kernels, before = [], after = []) =>
  (data) => {
    const values = Array(kernels.K_POINTS);
    kernels.k_cell(...before, data, ...after, values);
    return values;
  };

function expectClose(states, wanted) {
  for (const [k, value] of wanted.flat().entries()) expect(Math.abs(states.flat()[k] - value)).toBeLessThan(1e-11);
}

test.each([
  ["weno-5", "euler", 1],
  ["weno-z", "euler-3d", 3],
  ["weno-zq-2d", "double-mach", 2],
])("%s reconstructs the fields of %s", async (stencil, system, dimension) => {
  const kernels = await moduleOf(stencil, { system });
  const property = fc.property(listOf(kernels.K_DATA, gas(dimension, between(1, 1.3), 0.2)), (states) => {
    for (const [direction, axis] of [..."xyz".slice(0, dimension)].entries()) {
      const vectors = gasVectors(GAMMA, states[(states.length - 1) / 2], direction);
      expectClose(statesFrom(kernels, axis, [GAMMA], states), throughFields(vectors, states, scalarOf(kernels)));
    }
  });
  fc.assert(property, { numRuns: 20 });
});

test("a problem file's system, on variable widths", async () => {
  const kernels = await moduleOf(variable("weno-z"), { system: "dam-break" });
  const table = Array(kernels.K_ENTRIES);
  kernels.k_table(1, [0, 1, 3, 4, 4.5, 6], table);
  const property = fc.property(listOf(5, fc.tuple(between(1, 2), between(-1, 1))), (states) => {
    const wanted = throughFields(waterVectors(states[2]), states, scalarOf(kernels, [1, 0], [table]));
    expectClose(statesFrom(kernels, "x", [1, 0], states, [table]), wanted);
  });
  fc.assert(property, { numRuns: 20 });
});

test("density and pressure stay positive on the faces, and in the rest of the cell", async () => {
  const kernels = await moduleOf("weno-z", { system: "euler-2d", weights: "linear" });
  let limited = 0;
  const sizes = between(-6, 0).map((exponent) => 10 ** exponent);
  const property = fc.property(listOf(5, gas(2, sizes, 3)), (states) => {
    const [left, right] = statesFrom(kernels, "y", [GAMMA], states);
    // Zhang and Shu's condition, with the weight 1/12 of Lobatto's four points.
    const rest = states[2].map((mean, q) => (12 * mean - left[q] - right[q]) / 10);
    for (const state of [left, right, rest]) expect(Math.min(state[0], pressureOf(GAMMA, state))).toBeGreaterThan(0);
    limited += scalarOf(kernels)(states.map(([rho]) => rho)).some((rho) => rho < 0);
  });
  fc.assert(property, { numRuns: 300 });
  expect(limited).toBeGreaterThan(50);
});

test("a user's positive variable is drawn in to its floor, and no further", async () => {
  const eigenvectors = [
    {
      right: [
        [1, 1],
        ["-sqrt(h)", "sqrt(h)"],
      ],
    },
  ];
  const equation = { variables: ["h", "m"], flux: [["m", "h^2/2"]], speed: ["sqrt(h)"], eigenvectors, positive: ["h"] };
  const system = { equation, domain: [[0, 1]], cells: [10], end: 1, initial: { h: 1, m: 0 }, boundary: "periodic" };
  const kernels = await moduleOf("weno-5", { system, weights: "linear" });
  const states = [1, 1, 0.01, 0.01, 0.01].map((h) => [h, 0]);
  const [left, right] = scalarOf(kernels)(states.map(([h]) => h));
  const theta = (0.01 - 1e-8) / (0.01 - right);
  expectClose(statesFrom(kernels, "x", [], states), [
    [0.01 + theta * (left - 0.01), 0],
    [1e-8, 0],
  ]);
});

const water = readDocument(locate("problems", "dam-break")).value;

test("--set reaches the system's parameters beside the weights'", async () => {
  const edited = { ...water, parameters: { ...water.parameters, g: 2 } };
  const states = [1, 1.2, 2, 2.1, 3].map((h, k) => [h, Math.sin(k)]);
  const results = [];
  for (const options of [
    { system: water, set: { g: 2, p: 1 } },
    { system: edited, set: { p: 1 } },
    { system: water, set: { p: 1 } },
  ]) {
    results.push(statesFrom(await moduleOf("weno-z", options), "x", [], states));
  }
  expect(results[0]).toEqual(results[1]);
  expect(results[0]).not.toEqual(results[2]);
});

test.each([
  ["weno-5", { system: { ...water, parameters: { ...water.parameters, g: "9 + x" } } }, "depend on x, y, z or t"],
  ["weno-5", { system: { ...water, equation: { ...water.equation, eigenvectors: undefined } } }, 'no "eigenvectors"'],
  ["weno-5", { system: "burgers-1d" }, "is scalar"],
  ["weno-5", { system: "nothing" }, "nothing"],
  ["hweno-u-2d", { system: "euler-1d" }, "is 2D, but the system is 1D"],
  ["weno-5", { system: "euler", lang: "latex" }, "takes no --system"],
])("--system is refused: case %#", async (stencil, options, message) => {
  await expect(generate(stencil, { lang: "c", ...options })).rejects.toThrow(message);
});
