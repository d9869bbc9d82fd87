// Parameters that are set from outside, and what a restart keeps of them and of the formula.

import { rmSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { converge, run } from "../../app/index.ts";
import { loadProblem } from "../../app/problems/load.ts";
import { hweno, scratch } from "../support/cli.ts";
import { distance, folderWith, small, stateOf, Z } from "./support.ts";

describe("--set", () => {
  test("replaces a parameter of the weights, of the problem, or the gas's gamma", async () => {
    const { document } = loadProblem("lax");
    const edited = {
      ...document,
      equation: { name: "euler", gamma: "5/3" },
      parameters: { ...document.parameters, scale: 2 },
    };
    const weights = { ...Z, parameters: { ...Z.parameters, p: 1, epsilon: 1e-3 } };
    const set = { p: "1", epsilon: 1e-3, scale: "4 / 2", gamma: "5/3" };
    const expected = await stateOf(edited, { scheme: "weno-5", weights });
    expect(await stateOf("lax", { scheme: "weno-z", set })).toEqual(expected);
    expect(await stateOf({ ...document, equation: { name: "euler", gamma: 1.2 } }, { scheme: "weno-z", set })).toEqual(
      expected,
    );
  });

  test("changes the built-in kernels' weights too", async () => {
    const plain = await stateOf("lax", {});
    expect(await stateOf("lax", { set: { epsilon: "1e-6" } })).toEqual(plain);
    expect(distance(await stateOf("lax", { set: { epsilon: 1 } }), plain)).toBeGreaterThan(1e-3);
  });

  test("needs its owner where both have the name", async () => {
    const problem = { ...loadProblem("burgers-1d").document, parameters: { epsilon: 1 }, initial: { u: "epsilon" } };
    await expect(stateOf(problem, { set: { epsilon: 2 } })).rejects.toThrow(/problem\.epsilon or weights\.epsilon/);
    expect((await stateOf(problem, { set: { "problem.epsilon": 2, "weights.epsilon": 3 } }))[0]).toBeCloseTo(2, 13);
  });

  test("reaches converge's exact solution", async () => {
    const wave = {
      equation: "advection",
      parameters: { k: 1 },
      domain: [[0, 2]],
      cells: [10],
      end: 0.1,
      initial: { u: "sin(k * pi * x)" },
      exact: { u: "sin(k * pi * (x - t))" },
      boundary: "periodic",
    };
    const errorOf = async (cells, set) =>
      (await converge(wave, { ...small, steps: undefined, cells: [cells], set })).rows[0].l1;
    expect((await errorOf(40, { k: 2 })) / (await errorOf(40, {}))).toBeGreaterThan(30);
    expect((await errorOf(40, { k: 2 })) / (await errorOf(80, { k: 2 }))).toBeGreaterThan(25);
  });

  test.each([
    [{ epsilom: 1 }, /^--set: unknown parameter "epsilom"; did you mean "epsilon"/],
    [{ epsilon: "1 +" }, /^--set epsilon: unexpected end/],
    [{ scale: "q" }, /^--set scale: unknown name "q"/],
    [{ epsilon: 0 }, /z\.json:\d+: alpha: on zero data this is NaN for candidate 0.*with --set epsilon/],
    [{ epsilon: 1, "weights.epsilon": 2 }, /given twice/],
  ])("%j is refused", async (set, message) => {
    await expect(stateOf("lax", { scheme: "weno-z", set })).rejects.toThrow(message);
  });

  test("works on the command line, and its text stays inside a comment", () => {
    const { stdout } = hweno(["generate", "weno-z", "--lang", "c", "--set", "epsilon=1e-30", "--set", "p=1 # \\\n"]);
    expect(stdout).toContain("--set epsilon=1e-30 --set 'p=1 ? ?'\n");
    // The kernel works with 4β, and so with 4ε.
    expect(stdout).toContain("= 4e-30 + ");
    const summary = JSON.parse(
      hweno(["run", "lax", "--steps=0", "--set", "scale=2", "--weights=z", "--json", "--backend=ts"], {
        cwd: scratch(),
      }).stdout,
    );
    expect(summary).toMatchObject({ set: { scale: "2" }, method: { weights: "z" } });
  });
});

test("a checkpoint holds the formula and the settings", async () => {
  const folder = folderWith({ "mine.json": Z });
  const options = { scheme: "hweno-m", weights: join(folder, "mine.json"), set: { p: 1, scale: 3 } };
  const straight = await stateOf("lax", options);
  const [restart, again] = [scratch(), { steps: 12, cells: undefined }];
  await run("lax", { ...small, ...options, steps: 5, out: restart });
  rmSync(options.weights);
  const resumed = await run(undefined, { ...small, ...again, restart, out: scratch() });
  expect(resumed.method.weights).toBe("mine.json");
  expect(resumed.fields().averages.flatMap((each) => [...each])).toEqual(straight);
  expect(await stateOf("lax", { ...again, restart, out: scratch(), set: options.set })).toEqual(straight);
  for (const change of [{ set: { p: 2 } }, { weights: "linear" }]) {
    expect(await stateOf(undefined, { ...again, restart, out: scratch(), ...change })).not.toEqual(straight);
  }
  await expect(stateOf(undefined, { ...again, restart, set: { scale: 1 } })).rejects.toThrow(
    /differs .* in "parameters"/,
  );
});

test("a restart refuses a scheme that differs in its formula alone", async () => {
  const restart = scratch();
  const first = { scheme: "weno-z", set: { p: 1 } };
  await run("lax", { ...small, ...first, steps: 5, out: restart });
  const resumed = (options) => stateOf(undefined, { restart, cells: undefined, out: scratch(), ...options });
  expect(await resumed(first)).toEqual(await stateOf("lax", first));
  expect(await resumed({ scheme: "teno-5", weights: "z", set: first.set })).toEqual(await stateOf("lax", first));
  for (const scheme of ["teno-5", "weno-5", "weno-z"]) {
    await expect(resumed({ scheme })).rejects.toThrow(/its weights, z, differ from .* give --weights/);
  }
});
