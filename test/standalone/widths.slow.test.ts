// A table's kernel against the kernel whose constants are derived exactly for the same grid.

import { expect, test } from "vitest";
import { builtinNames } from "../../app/files/locate.ts";
import { loadStencil } from "../../app/stencils/load.ts";
import { edgesFrom, roughNumbers } from "./calls.ts";
import { onGrid } from "./expected.ts";
import { moduleOf } from "./module.ts";
import { variable } from "./stencils.ts";

const NAMES = builtinNames("stencils").filter((name) => {
  const { dimension, momentLimiter } = loadStencil(name);
  return dimension === 1 && !momentLimiter;
});

test.each(NAMES.flatMap((name) => ["cartesian", "spherical"].map((geometry) => [name, geometry])))(
  "%s on a %s grid",
  async (name, geometry) => {
    const document = variable(name, geometry);
    const tabled = await moduleOf(document);
    const ghost = tabled.K_GHOST;
    const [start, ...widths] = roughNumbers(2 * ghost + 2, 40, 100);
    const edges = edgesFrom(start, widths);
    const fixed = await moduleOf(onGrid(document, edges, ghost, ghost));
    const [data, table] = [roughNumbers(tabled.K_DATA).map(Number), Array(tabled.K_ENTRIES)];
    tabled.k_table(1, edges.map(Number), table);
    const hasMoments = /"v\[/.test(JSON.stringify(document.candidates));
    const lengths = [fixed.K_POINTS, hasMoments, fixed.K_OUTPUTS, fixed.K_CANDIDATES, fixed.K_WEIGHTS];
    const [results, wanted] = [0, 1].map(() => lengths.filter(Boolean).map((length) => Array(Number(length))));
    tabled.k_cell(1, 0, data, table, ...results);
    fixed.k_cell(data, ...wanted);
    for (const [k, value] of wanted.flat().entries()) {
      expect(Math.abs(results.flat()[k] - value)).toBeLessThan(1e-9 * Math.max(1, Math.abs(value)));
    }
  },
);
