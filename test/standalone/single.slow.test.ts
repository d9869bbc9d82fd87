// Single precision on zero, constant, smooth and jump data of size 1e-12 to 1e12.

import fc from "fast-check";
import { expect, test } from "vitest";
import { builtinNames } from "../../app/files/locate.ts";
import { lacks } from "../support/tools.ts";
import { conserved, pressureOf } from "./characteristic.ts";
import { worstDifferences } from "./single.ts";
import { workshop } from "./workshop.ts";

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

/** Density, speed and pressure along five cells: uniform, smooth, Sod's jump, and a near vacuum for the limiter. */
const FLOWS = [
  () => [1, 0, 1],
  (k) => [1 + 0.2 * Math.sin(k), Math.cos(k), 1 + 0.1 * k],
  (k) => (k < 2 ? [1, 0, 1] : [0.125, 0.3, 0.1]),
  (k) => (k === 2 ? [1e-4, 0, 1e-4] : [1, k - 2, 0.4]),
];

/** Sedov's start, whose pressures span the whole range by themselves. */
const blast = (k) => [1, 0, k === 3 ? 1 : 1e-24];

test.skipIf(lacks("g++"))(
  "a gas stays positive and agrees, whatever the units of its density and pressure",
  async () => {
    const cases = ["z", "scale-invariant"].map((weights, k) => ({
      source: "weno-5",
      weights,
      system: "euler",
      prefix: `gas${k}`,
    }));
    const { run, write, files } = await workshop(cases, "hpp");
    const units = [1e-12, 1, 1e12].flatMap((rho) => [1e-12, 1, 1e12].map((p) => [rho, Math.sqrt(rho * p), p]));
    const trials = cases.flatMap(({ prefix }) =>
      units.flatMap((unit) => [...FLOWS, ...(unit[2] > 1 ? [blast] : [])].map((flow) => ({ prefix, unit, flow }))),
    );
    const calls = trials.flatMap(({ prefix, unit, flow }) => {
      const states = [0, 1, 2, 3, 4].map(flow).map(([rho, u, p]) => conserved(1.4, rho, [u], p));
      const data = unit.flatMap((size, q) => states.map((state) => Math.fround(size * state[q]).toExponential()));
      return ["float", "double"].map(
        (real) =>
          `{ ${real} d[] = {${data}}, v[6]; ${prefix}_cell_system_x(1.4, d, v); for (double x : v) std::printf("%.17g ", x); }`,
      );
    });
    write("main.cpp", [
      "#include <cstdio>",
      ...files.map((file) => `#include "${file}"`),
      "void only_omega(float *d, float *v, float *omega) { gas0_cell(d, v, nullptr, omega); }",
      "int main() {",
      ...calls,
      "}",
    ]);
    run("g++", "-Wno-narrowing", "main.cpp", "-o", "main");
    const printed = run("./main").split(" ").map(Number);
    for (const { unit } of trials) {
      const [single, truth] = [0, 1].map(() => printed.splice(0, 6).map((value, k) => value / unit[k % 3]));
      for (const [k, value] of truth.entries()) expect(Math.abs(single[k] - value)).toBeLessThan(1e-4);
      for (const state of [single.slice(0, 3), single.slice(3)])
        expect(Math.min(state[0], pressureOf(1.4, state))).toBeGreaterThan(0);
    }
  },
);

test.skipIf(lacks("g++"))("rounding takes no pressure from a fast gas", async () => {
  const { run, write, files } = await workshop([{ source: "weno-z", system: "euler-2d", prefix: "gas" }], "hpp");
  const share = fc.noBias(fc.integer({ min: -1e6, max: 1e6 })).map((n) => n / 1e6);
  const stencil = fc.array(fc.tuple(share, share, share), { minLength: 5, maxLength: 5 });
  const stencils = fc.sample(stencil, { numRuns: 300, seed: 1 });
  const speeds = { float: [100, 1000], double: [1e5, 1e7] };
  write("main.cpp", [
    "#include <iostream>",
    `#include "${files[0]}"`,
    "template <class Real> void each() {",
    "  Real d[20], v[8];",
    "  for (int n = 0; std::cin >> d[n]; n = (n + 1) % 20) {",
    "    if (n < 19) continue;",
    "    gas_cell_system_x(1.4, d, v);",
    "    for (double x : v) std::cout << x << ' ';",
    "  }",
    "}",
    "int main(int, char **words) {",
    '  if (!freopen("data", "r", stdin)) return 1;',
    "  std::cout.precision(17);",
    "  words[1][0] == 'f' ? each<float>() : each<double>();",
    "}",
  ]);
  run("g++", "main.cpp", "-o", "main");
  for (const [real, speed] of Object.entries(speeds).flatMap(([name, list]) => list.map((each) => [name, each]))) {
    const data = stencils.flatMap((cells) => {
      const states = cells.map(([rho, u, p], k) =>
        conserved(1.4, 100 ** rho, [0.6 * speed * (1 + u / 10), 0.8 * speed], 100 ** rho * (k === 2 ? 1 : 100 ** p)),
      );
      return states[0].flatMap((_, q) => states.map((state) => state[q]));
    });
    write("data", data.map(String));
    const printed = run("./main", real).trim().split(" ").map(Number);
    const faces = Array.from({ length: 2 * stencils.length }, () => printed.splice(0, 4));
    expect(faces.filter((state) => !(state[0] > 0 && pressureOf(1.4, state) > 0)).length, `${real} ${speed}`).toBe(0);
  }
});
