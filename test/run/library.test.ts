import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { BlowUpError, InputError, type RunProgress, readResult, run } from "../../app/index.ts";
import { channel, draining, tube } from "../results/support.ts";
import { scratch } from "../support/cli.ts";

test("fields hold the averages, first moments and centres, with x running fastest", async () => {
  const result = await run(channel, { steps: 0 });
  expect(result).toMatchObject({ steps: 0, time: 0, files: [] });
  expect(result).not.toHaveProperty("out");
  const { centres, variables, averages, moments } = result.fields();
  const [dx, dy] = [2 / 17, 1.5 / 13];
  expect(centres.map((each) => each.length)).toEqual([17, 13]);
  for (const [j, y] of centres[1].entries()) {
    for (const [i, x] of centres[0].entries()) {
      const cell = 17 * j + i;
      expect([x, y]).toEqual([expect.closeTo(1 + (i + 0.5) * dx, 14), expect.closeTo(-1 + (j + 0.5) * dy, 14)]);
      expect(variables.rho[cell]).toBeCloseTo(1 + 0.1 * x + 0.2 * y, 13);
      expect(variables.v[cell]).toBeCloseTo(averages[2][cell] / averages[0][cell], 14);
      expect(moments[0][0][cell]).toBeCloseTo((0.1 * dx) / 12, 13);
      expect(moments[1][0][cell]).toBeCloseTo((0.2 * dy) / 12, 13);
    }
  }
});

test("errors are given when an exact solution is known, and only then", async () => {
  const { errors } = await run("euler-wave-1d", { cells: 40, end: 0.1 });
  expect(errors.l1).toBeGreaterThan(0);
  expect(errors.linf).toBeGreaterThan(errors.l1);
  expect(errors.linf).toBeLessThan(1e-4);
  expect(await run(channel, { steps: 1 })).not.toHaveProperty("errors");
});

test("progress climbs from 0 to 1, and is told of each output time", async () => {
  const seen = [];
  const result = await run(tube, { end: 0.3, every: 0.1, onProgress: (progress) => seen.push(progress) });
  const fractions = seen.map(({ fraction }) => fraction);
  expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
  expect([fractions[0], fractions.at(-1)]).toEqual([0, 1]);
  expect(seen.map(({ time }) => time)).toEqual(expect.arrayContaining([0, 0.1, 0.2, 0.3]));
  expect(seen.at(-1)).toMatchObject({ steps: result.steps, seconds: result.seconds, secondsLeft: 0 });
});

test("a timer can abort an endless run, which saves its state first", async () => {
  const out = scratch();
  const stopper = new AbortController();
  let last: RunProgress | undefined;
  const onProgress = (progress) => {
    if (!last) setTimeout(() => stopper.abort(), 20);
    last = progress;
  };
  const error = await run(tube, { out, cfl: 1e-9, signal: stopper.signal, onProgress }).catch((error) => error);
  expect(error).toBe(stopper.signal.reason);
  expect(last.steps).toBeGreaterThan(0);
  expect((await readResult(out)).time).toBe(last.time);

  const untouched = scratch();
  await expect(run(tube, { out: untouched, signal: stopper.signal })).rejects.toBe(stopper.signal.reason);
  expect(readdirSync(untouched)).toEqual([]);
});

test("autosave writes checkpoints between outputs", async () => {
  const timeAfterCrash = async (autosave) => {
    const out = scratch();
    const onProgress = ({ steps }) => steps > 1 && statSync(join(out, "absent"));
    await expect(run(tube, { out, autosave, onProgress })).rejects.toThrow("ENOENT");
    return (await readResult(out)).time;
  };
  expect(await timeAfterCrash(undefined)).toBe(0);
  expect(await timeAfterCrash(1e-9)).toBeGreaterThan(0);
});

test("a blow-up keeps the last good state, and writes no result", async () => {
  const out = scratch();
  const options = { cfl: 1.6, positivity: false, onNotice() {} };
  const error = await run("lax", { ...options, out }).catch((error) => error);
  expect(error).toBeInstanceOf(BlowUpError);
  expect(readdirSync(out).sort()).toEqual(["checkpoint.hweno", "history.csv"]);
  const steps = Number(/last good state \(step (\d+)\)/.exec(error.message)[1]);
  expect(steps).toBeGreaterThan(0);
  expect(await readResult(out)).toEqual((await run("lax", { ...options, steps })).fields());
  await expect(run("lax", { ...options, steps: steps + 1 })).rejects.toThrow(BlowUpError);
});

test("a boundary formula that fails in mid-run keeps the last good state too", async () => {
  const out = scratch();
  await expect(run(draining, { out })).rejects.toThrow(/boundary.*last good state/);
  expect((await readResult(out)).time).toBeCloseTo(0.19, 1);
});

test("a stencil that is run beyond its stability limit gets a warning", async () => {
  const noticesOf = async (options) => {
    const onNotice = vi.fn();
    await run("burgers-1d", { ...options, steps: 0, backend: "ts", onNotice });
    return onNotice.mock.calls.flat();
  };
  const candidates = [{ degree: 5, match: ["u[-1..1]", "v[-1..1]"] }];
  const scheme = { name: "quintic", dimension: 1, candidates };
  expect(await noticesOf({ scheme })).toEqual([expect.stringMatching(/CFL 0\.6 is beyond .* quintic .* 0\.5693/)]);
  expect(await noticesOf({ scheme, cfl: 0.56 })).toEqual([]);
  expect(await noticesOf({ scheme, dtPower: 2 })).toEqual([]);
  expect(await noticesOf({ cfl: 0.83 })).toEqual([expect.stringContaining("0.82409")]);
});

test.each([
  [{ cfl: Number.NaN }, "cfl"],
  [{ steps: 1.5 }, "whole number"],
  [{ every: 0 }, "every"],
  [{ every: 1e-9 }, "the limit is 100000"],
  [{ format: ["hdf5"] }, "hdf5"],
  [{ out: "" }, "out"],
  [{ dtpowr: 2 }, 'did you mean "dtPower"'],
])("the options %o are refused", async (options, words) => {
  const error = await run(tube, options).catch((error) => error);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toContain(words);
});
