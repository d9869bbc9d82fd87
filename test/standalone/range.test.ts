// WENO5 in double precision multiplies several β together to save divisions, so it has less range than the type.

import { expect, test } from "vitest";
import { moduleOf } from "./module.ts";

const SHAPES = [[1, 1, 1, 0, 0], [0, 0, 0, 0, 1], [0.3, -0.8, 0.1, 0.9, 0.2], [1, 2, 4, 8, 16].map((x) => x / 16)];

test.each([
  ["js", 70],
  ["z", 50],
])("%s weights hold up to 1e%i, and beyond that are right or not finite", async (weights, limit) => {
  const { k_cell } = await moduleOf("weno-5", { weights });
  for (const shape of SHAPES) {
    const valuesAt = (exponent) => {
      const values = [0, 0];
      k_cell(
        shape.map((x) => x * 10 ** exponent),
        values,
      );
      return values.map((value) => value / 10 ** exponent);
    };
    // At this size ε plays no part.
    const wanted = valuesAt(10);
    for (let exponent = 11; exponent <= 300; exponent += 0.25) {
      for (const [k, value] of valuesAt(exponent).entries()) {
        if (exponent <= limit || Number.isFinite(value)) expect(value, `1e${exponent}`).toBeCloseTo(wanted[k], 13);
      }
    }
  }
});

test("a tiny ε keeps the range of the formula as it is written", async () => {
  const { k_cell } = await moduleOf("weno-5", { set: { epsilon: 1e-150 } });
  const values = [1, 1];
  k_cell([0, 0, 0, 1e3, 1e3], values);
  expect(values).toEqual([expect.closeTo(0, 12), expect.closeTo(0, 12)]);
});
