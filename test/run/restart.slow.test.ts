import { cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { run } from "../../app/index.ts";
import { channel, contentsOf, readCsv, tube } from "../results/support.ts";
import { root, scratch } from "../support/cli.ts";

const framesIn = (folder) => readdirSync(folder).filter((name) => name.startsWith("frame"));

test.each([
  ["1D", tube, {}],
  ["2D", channel, {}],
  ["2D with a solid", { ...channel, solid: "x > 2 and y < -0.5" }, {}],
  ["1D on ts, by other settings", tube, { backend: "ts", integrator: "ssprk104", weights: "affine", cfl: 1.1 }],
  ["1D without moments", tube, { scheme: "weno-js" }],
  ["the sharp preset, with steps redone", "jet", { cells: [48, 32], end: 0.003, preset: "sharp" }],
  ["the sharp preset, by rk6", "sod", { preset: "sharp", integrator: "rk6" }],
  ["a scalar law", "burgers-1d", { cells: 200 }],
])("40 steps equal 20 + restart + 20 bit for bit: %s", async (_, problem, options) => {
  const [straight, split] = [scratch(), scratch()];
  const whole = await run(problem, { ...options, out: straight, steps: 40 });
  await run(problem, { ...options, out: split, steps: 20 });
  const resumed = await run(undefined, { restart: split, steps: 40 });
  expect(resumed).toMatchObject({ steps: 40, stages: whole.stages, time: whole.time, method: whole.method });
  expect(contentsOf(split)).toEqual(contentsOf(straight));
});

test("an end of 0.3 with frames every 0.1 gives four frames, with or without a restart", async () => {
  const options = { end: 0.3, every: 0.1, format: ["csv", "vtk"] };
  const straight = scratch();
  await run(tube, { ...options, out: straight });
  expect(framesIn(straight)).toEqual([0, 1, 2, 3].flatMap((n) => [`frame-000${n}.csv`, `frame-000${n}.vti`]));
  const files = contentsOf(straight);
  expect(files["times.txt"]).toBe("frame-0000 0\nframe-0001 0.1\nframe-0002 0.2\nframe-0003 0.3\n");
  expect(files["series.pvd"].match(/timestep="[^"]*"/g)).toEqual([0, 0.1, 0.2, 0.3].map((t) => `timestep="${t}"`));

  for (const first of [{ steps: 0 }, { steps: 5 }, { end: 0.1 }, { end: 0.2 }, {}]) {
    const out = scratch();
    await run(tube, { ...options, ...first, out });
    await run(tube, { restart: out, end: "steps" in first ? undefined : 0.3, onNotice() {} });
    expect(contentsOf(out)).toEqual(files);
  }
});

test("a restart into another folder leaves the first as it is, and keeps the frames' numbers", async () => {
  const [restart, out] = [scratch(), scratch()];
  await run(tube, { out: restart, end: 0.1, every: 0.1 });
  const before = contentsOf(restart);
  await run(undefined, { restart, out, end: 0.3 });
  expect(contentsOf(restart)).toEqual(before);
  expect(contentsOf(out)["times.txt"]).toBe("frame-0002 0.2\nframe-0003 0.3\n");
  await expect(run(undefined, { restart, out, end: 0.3 })).rejects.toThrow("already holds results");

  // An old checkpoint put back among later frames.
  cpSync(join(restart, "checkpoint.hweno"), join(out, "checkpoint.hweno"));
  await expect(run(undefined, { restart: out, end: 0.3 })).rejects.toThrow("holds frames from after its checkpoint");
});

test("a restart takes the stored settings unless it is given others", async () => {
  const out = scratch();
  const stopper = new AbortController();
  const onProgress = ({ steps }) => steps > 0 && stopper.abort();
  const settings = { cells: 50, end: 0.5, steps: 9, integrator: "ssprk104", cfl: 1.5, flux: "hllc" };
  await expect(run(tube, { ...settings, out, signal: stopper.signal, onProgress })).rejects.toThrow("aborted");

  expect(await run(tube, { restart: out })).toMatchObject({
    steps: 9,
    cells: [50],
    method: { cfl: 1.5, flux: "hllc" },
  });
  const rest = await run(tube, { restart: `${out}/.`, out, integrator: "ssprk3", format: ["npy"] });
  expect(rest).toMatchObject({ time: 0.5, method: { cfl: 0.6, flux: "hllc" } });
  // The earlier final.csv is not left behind as if it were the result.
  expect(readCsv(join(out, "final.csv")).rho).toEqual([...rest.fields().variables.rho]);

  const onNotice = vi.fn();
  expect((await run(undefined, { restart: out, onNotice })).steps).toBe(rest.steps);
  expect(onNotice).toHaveBeenCalledWith(expect.stringContaining("already at its end"));
});

test("a run that stopped at an early end goes on to that of the problem, if it is named", async () => {
  const [restart, options] = [scratch(), { backend: "ts", onNotice() {} }];
  await run("sod", { ...options, cells: 20, end: 0.05, out: restart });
  expect((await run(undefined, { ...options, restart })).time).toBe(0.05);
  expect((await run("sod", { ...options, restart })).time).toBe(0.2);
});

test("a restart refuses another problem, grid or scheme, and a stop that is already past", async () => {
  const restart = scratch();
  await run(tube, { out: restart, steps: 5 });
  const before = contentsOf(restart);
  for (const [problem, options, words] of [
    [channel, {}, "its problem, tube, differs from channel"],
    [{ ...tube, equation: { name: "euler", gamma: 1.5 } }, {}, 'in "equation"'],
    [{ ...tube, boundary: "outflow" }, {}, 'in "boundary"'],
    [tube, { cells: 38 }, "its grid has 37 cells, not 38"],
    [undefined, { scheme: "weno-js" }, "its scheme is hweno-u-1d"],
    [undefined, { steps: 4 }, "it has taken 5 steps"],
    [undefined, { end: 0.001 }, "past the end time 0.001"],
  ]) {
    await expect(run(problem, { ...options, restart })).rejects.toThrow(words);
  }
  expect(contentsOf(restart)).toEqual(before);
  expect((await run({ ...tube, name: "renamed" }, { restart, cells: 37, scheme: "hweno-u", steps: 6 })).steps).toBe(6);
});

test("a restart needs none of the files that the run started from", async () => {
  const [inputs, out] = [scratch(), scratch()];
  await run(tube, { out: inputs, steps: 3 });
  const [problem, scheme] = [join(inputs, "problem.json"), join(inputs, "stencil.json")];
  writeFileSync(problem, JSON.stringify({ ...tube, initial: "final.csv" }));
  writeFileSync(scheme, readFileSync(join(root, "examples/stencils/hweno-u-1d.json")));
  const straight = await run(problem, { scheme, steps: 6 });
  await run(problem, { scheme, out, steps: 3 });
  rmSync(inputs, { recursive: true });
  expect((await run(undefined, { restart: out, steps: 6 })).fields()).toEqual(straight.fields());
});
