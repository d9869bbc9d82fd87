import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { startWorkers } from "../../app/parallel/workers.ts";
import { loadProblem } from "../../app/problems/load.ts";
import { burgers2d, hwenoU2d } from "../../generated/index.ts";
import { noExchange } from "../../runtime/exchange.ts";
import { interpret } from "../../runtime/interpret.ts";
import { planRun } from "../../runtime/plan.ts";
import { Driver } from "../../runtime/solver.ts";
import { signalsFor } from "../../runtime/threads.ts";
import { solve, swirl } from "../runtime/support.ts";
import { built } from "./support.ts";

test.each([
  [swirl, { backend: "auto" }],
  [swirl, { backend: "ts" }],
  ["double-mach", { cells: [300, 40], steps: 12, preset: "sharp" }],
  ["forward-step", { cells: [30, 10], steps: 30, scheme: "hweno-m" }],
  ["double-mach", { cells: [280, 9], steps: 20 }],
  ["blast", { cells: 1301, steps: 50 }],
])("1, 2 and 3 threads give the same bits in case %#", async (problem, options) => {
  const one = await solve(problem, options);
  for (const threads of [2, 3]) {
    const many = await solve(problem, { ...options, threads });
    expect([many.threads, many.time, many.averages, many.moments]).toEqual([
      threads,
      one.time,
      one.averages,
      one.moments,
    ]);
  }
});

test("a worker's failure stops the run with its message", async () => {
  const module = (code) => `data:text/javascript,${encodeURIComponent(code)}`;
  const failing = module(`import { burgers2d as set } from ${built("generated/burgers-2d.js")};
    export default { ...set, kernels: { ...set.kernels, integralY: { ...set.kernels.integralY, run() { throw new Error("out of cheese"); } } } };`);
  const kernels = { scheme: hwenoU2d, equation: burgers2d };
  const { setup } = loadProblem("burgers-2d", { cells: [8, 8] });
  const plan = planRun(kernels, setup, {}, 3);
  const shared = { memory: new Float64Array(new SharedArrayBuffer(8 * plan.length)), signals: signalsFor(plan) };
  const driver = new Driver(kernels, setup, plan, { ...shared, backend: interpret, exchange: noExchange });
  const source = { backend: "ts", scheme: JSON.parse(built("generated/hweno-u-2d.js")), equation: failing };
  const stop = await startWorkers({ source, plan, ...shared });
  // This thread may do a whole step by itself before a worker wakes.
  expect(() => {
    for (let step = 0; step < 1e4; step++) driver.step(1e9);
  }).toThrow("a worker thread failed: out of cheese");
  await stop();
  const unloadable = { ...source, equation: module('throw new Error("no such kernel")') };
  await expect(startWorkers({ source: unloadable, plan, ...shared })).rejects.toThrow("no such kernel");
});

test.each(["ts", "auto"])("the time loop does not allocate on %s", (backend) => {
  // V8 boxes numbers until it has optimised a function, so the quietest of several stretches counts.
  const script = `
    import { planRun } from ${built("app/run/plan.js")};
    import { alone } from ${built("app/parallel/group.js")};
    import { openSolver } from ${built("app/run/open-solver.js")};
    const { problem: { equation, setup }, stencil, weighting } = planRun("forward-step", { cells: [6, 5] });
    const solver = await openSolver({ stencil, weighting, equation, setup, method: { cfl: 0.01 }, backend: "${backend}", group: alone, notify() {} });
    let least = Infinity;
    for (let stretch = 0; stretch < 40 && least > 16; stretch++) {
      const before = process.memoryUsage().heapUsed;
      for (let step = 0; step < 500; step++) solver.step(9);
      const grown = (process.memoryUsage().heapUsed - before) / 500;
      if (grown >= 0) least = Math.min(least, grown);
    }
    console.log(least);`;
  const flags = ["--min-semi-space-size=64", "--input-type=module", "-e", script];
  const { stdout, stderr } = spawnSync(process.execPath, flags, { encoding: "utf8" });
  expect(stderr).toBe("");
  // Bytes a step: less than one number.
  expect(Number(stdout)).toBeLessThan(16);
});
