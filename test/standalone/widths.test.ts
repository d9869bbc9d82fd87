// Kernels for variable widths, against the exact derivation on each grid and against smooth functions.

import fc from "fast-check";
import Fraction from "fraction.js";
import { expect, test } from "vitest";
import { derive, generate, run } from "../../app/index.ts";
import { nearestDouble } from "../../generator/exact/rational.ts";
import { defaultPoints } from "../../generator/kernel/scheme/reconstruction.ts";
import { dataOf } from "../../generator/stencil/datum.ts";
import { parsePoint } from "../../generator/stencil/point.ts";
import { edgesFrom } from "./calls.ts";
import { exactCell, onGrid } from "./expected.ts";
import { moduleOf } from "./module.ts";
import { altered, variable } from "./stencils.ts";

const sixtyFourths = (length, min, max) =>
  fc.array(
    fc.noBias(fc.integer({ min, max })).map((n) => new Fraction(n, 64)),
    { minLength: length, maxLength: length },
  );

function tableOf(kernels, edges) {
  const nx = edges.length - 1 - 2 * kernels.K_GHOST;
  const table = new Float64Array(kernels.K_ENTRIES * nx);
  kernels.k_table(nx, edges, table);
  return table;
}

const FITTED = {
  dimension: 1,
  grid: { widths: "variable", geometry: "spherical" },
  data: { g: { at: "1/4", derivative: 1 } },
  candidates: [
    {
      degree: 3,
      match: ["u[0]", "g[1]"],
      fit: ["u[-2..2]", "v[-1]"],
      fitWeights: { "u[-2]": "1/4" },
      subtract: { 1: "1/8" },
    },
    { degree: 1, fit: ["u[-1..1]"] },
  ],
  outputs: { slope: { at: "1/2", derivative: 1 }, second: { weight: "x^2" } },
  linearWeights: ["3/4", "1/4"],
};

test.each([
  ["WENO5-Z", variable("weno-5"), "z"],
  ["WENO5 with negative weights, on a cylinder", variable("weno-5", "cylindrical"), "js", ["0", "1/2"]],
  ["WENO7 on a sphere", variable("weno-7", "spherical"), "js"],
  ["HWENO-U on a sphere", variable("hweno-u-1d", "spherical"), "scale-invariant"],
  ["least squares with outputs", FITTED, "original"],
])("%s has the exact values on random grids", async (_, document, weights, at = undefined) => {
  const kernels = await moduleOf(document, { weights, at });
  const ghost = kernels.K_GHOST;
  const grids = fc.tuple(sixtyFourths(1, 0, 640), sixtyFourths(2 * ghost + 1, 16, 256));
  const property = fc.property(grids, sixtyFourths(kernels.K_DATA, -64, 64), ([[start], widths], data) => {
    const edges = edgesFrom(start, widths);
    const stencil = onGrid(document, edges, ghost, ghost);
    const names = dataOf(stencil).map(({ name }) => name);
    const points = at?.map((text) => parsePoint(text, 1).coordinates) ?? defaultPoints(stencil);
    const exact = Object.values(exactCell(stencil, weights, points, ({ name }) => data[names.indexOf(name)]));
    const results = exact.map(({ length }) => Array(length));
    kernels.k_cell(1, 0, data.map(Number), tableOf(kernels, edges.map(Number)), ...results);
    for (const [k, wanted] of exact.flat().map(nearestDouble).entries()) {
      expect(Math.abs(results.flat()[k] - wanted)).toBeLessThan(1e-11 * Math.max(1, Math.abs(wanted)));
    }
  });
  fc.assert(property, { numRuns: 8 });
});

/** The largest error on a face of nx cells. `edgeAt` maps 0 to 1 onto the grid, and the mean takes r to this power. */
function faceError(kernels, nx, edgeAt, power, field) {
  const edges = Array.from({ length: nx + 5 }, (_, k) => edgeAt((k - 2) / nx));
  const [node, weights] = [Math.sqrt(3 / 5), [5, 8, 5]];
  const integral = (low, high, of) => {
    const at = (part, k) => low + ((high - low) * (part + (1 + (k - 1) * node) / 2)) / 4;
    return [0, 1, 2, 3]
      .flatMap((part) => weights.map((w, k) => w * of(at(part, k)) * at(part, k) ** power))
      .reduce((a, b) => a + b);
  };
  const u = edges.slice(1).map((high, k) => integral(edges[k], high, field) / integral(edges[k], high, () => 1));
  const values = Array(2 * nx);
  kernels.k_reconstruct(nx, u, tableOf(kernels, edges), values);
  return Math.max(...values.map((value, k) => Math.abs(value - field(edges[2 + (k % nx) + (k >= nx)]))));
}

test.each([
  ["cartesian", 0, (s) => Math.exp(2 * s) / 4, Math.exp],
  // From the centre, with mirror images for ghost cells.
  ["spherical", 2, (s) => Math.sinh(2 * s) / 2, Math.cos],
])("WENO5-Z is of fifth order on a stretched %s grid", async (geometry, power, edgeAt, field) => {
  const kernels = await moduleOf(variable("weno-5", geometry), { weights: "z" });
  const [coarse, fine] = [80, 160].map((nx) => faceError(kernels, nx, edgeAt, power, field));
  expect(Math.log2(coarse / fine)).toBeGreaterThan(4.85);
});

test("a cell whose edges do not rise gets NaN", async () => {
  const kernels = await moduleOf(variable("weno-3"));
  const values = Array(8);
  kernels.k_reconstruct(4, [1, 2, 4, 3, 5, 9], tableOf(kernels, [0, 1, 2, 1.5, 3, 3, 4]), values);
  expect(values.map(Number.isNaN)).toEqual([false, true, false, true, false, true, false, true]);
});

test("only kernels take variable widths, and only what they can honour", async () => {
  const document = variable("weno-5");
  expect(() => derive(document)).toThrow('only generate takes "variable"');
  await expect(run("sod", { scheme: document })).rejects.toThrow('only generate takes "variable"');
  for (const [source, lang, message] of [
    [document, "latex", "takes no variable widths"],
    [
      altered("weno-5", { grid: { widths: "variable", geometry: "spherical", centre: 3 } }),
      "c",
      "edges give the radii",
    ],
    [altered("weno-5", { grid: { widths: "varying" } }), "c", "widths"],
    [
      { ...document, linearWeights: [1], candidates: [{ degree: 24, match: ["u[-12..12]"] }] },
      "c",
      "too large for variable",
    ],
    [variable("hweno-m-1d"), "c", "momentLimiter"],
    [variable("hweno-u-2d"), "c", "only a 1D stencil"],
  ]) {
    await expect(generate(source, { lang })).rejects.toThrow(message);
  }
});
