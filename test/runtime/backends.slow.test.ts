import { afterEach, describe, expect, test, vi } from "vitest";
import { hweno, scratch } from "../support/cli.ts";
import { lacks } from "../support/tools.ts";
import { builtIn, distance, noCompiler, solve, swirl } from "./support.ts";

afterEach(() => vi.unstubAllEnvs());

async function disagreement(problem, options) {
  const [ts, native] = [
    await solve(problem, { ...options, backend: "ts" }),
    await solve(problem, { ...options, backend: "native" }),
  ];
  expect([ts.backend, native.backend, ts.steps]).toEqual(["ts", "native", native.steps]);
  const others = [...native.averages, ...native.moments.flat()];
  return Math.max(...[...ts.averages, ...ts.moments.flat()].map((values, k) => distance(values, others[k])));
}

describe.skipIf(noCompiler)("ts and native agree to 1e-11", () => {
  test.each([
    ["euler-wave-1d", { cells: 261, steps: 20 }],
    ["euler-wave-1d", { cells: 37, steps: 20, scheme: "weno-js" }],
    ["burgers-2d", { cells: [19, 23] }],
    ...["scale-invariant", "paper", "original", "affine", "linear"].map((weights) => [swirl, { weights }]),
    [swirl, { scheme: "hweno-m", flux: "hllc", integrator: "ssprk104" }],
    [swirl, { cells: [259, 5], steps: 3, flux: "rusanov" }],
  ])("in case %#", async (problem, options) => {
    expect(await disagreement(problem, options)).toBeLessThan(1e-11);
  });

  // Plain vector extensions stand in for the processors that this one is not.
  test.for(["cc -DWIDTH=2", "cc -DWIDTH=8", "clang"])("compiled by %s", async (compiler, { skip }) => {
    skip(lacks(compiler.split(" ")[0]));
    vi.stubEnv("CC", compiler);
    expect(
      await disagreement(builtIn("burgers-2d", { boundary: "outflow" }), { cells: [259, 7], steps: 5 }),
    ).toBeLessThan(1e-11);
  });
});

test("with no compiler on PATH a run succeeds on ts and says so, unless native is asked for", () => {
  const options = { cwd: scratch(), env: { PATH: scratch() } };
  const fallen = hweno(["run", "sod", "--cells", "20", "--json"], options);
  expect([fallen.status, JSON.parse(fallen.stdout).backend]).toEqual([0, "ts"]);
  expect(fallen.stderr).toMatch(/no C compiler.*ts back end/);
  const refused = hweno(["run", "sod", "--backend", "native"], options);
  expect([refused.status, refused.stderr]).toEqual([2, expect.stringContaining("no C compiler")]);
});
