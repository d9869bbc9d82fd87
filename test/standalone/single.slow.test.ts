// Single precision on zero, constant, smooth and jump data of size 1e-12 to 1e12.

import { expect, test } from "vitest";
import { builtinNames } from "../../app/files/locate.ts";
import { lacks } from "../support/tools.ts";
import { worstDifferences } from "./single.ts";

const CENTRAL = ["affine", "paper", "sharp"];

test.skipIf(lacks("g++"))(
  "every built-in stencil and formula is finite, and agrees with double precision",
  async () => {
    const weights = builtinNames("weights");
    const schemes = [
      ...builtinNames("stencils").map((name) => [name]),
      ...weights.map((name) => ["hweno-u-1d", name]),
      ...weights.filter((name) => !CENTRAL.includes(name)).map((name) => ["weno-5", name]),
    ];
    // Fast-math flushes what is below the normal range to zero, as devices do.
    const results = await worstDifferences(schemes, [["-O0"], ["-O1", "-ffast-math"]]);
    expect(results).toHaveLength(2 * schemes.length);
    expect(results.filter(({ worst }) => !(worst <= 1e-4))).toEqual([]);
  },
);
