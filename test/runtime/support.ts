import { vi } from "vitest";
import { loadProblem } from "../../app/problems/load.ts";
import { run } from "../../app/run/run.ts";
import { Activity, BLOCK } from "../../runtime/activity.ts";
import { range, tuples } from "../../runtime/axes.ts";
import { lacks } from "../support/tools.ts";

export const noCompiler = lacks("cc");

/** The last state, on one thread unless the options say otherwise. */
export async function solve(problem, options = {}) {
  const result = await run(problem, { threads: 1, onNotice() {}, ...options });
  return { ...result, ...result.fields() };
}

/** Also gives the share of the blocks that are active at the end. */
export async function watched(problem, options) {
  const spy = vi.spyOn(Activity.prototype, "update");
  const result = await solve(problem, options);
  const activity = spy.mock.contexts.at(-1);
  spy.mockRestore();
  const [nx, ny = 1, nz = 1] = result.cells;
  const blocks = tuples([Math.ceil(nx / BLOCK), ny, nz].map((count) => range(0, count)));
  return { ...result, activeShare: total(blocks.map(([i, j, k]) => activity.activeAmong(i, 1, j, k))) / blocks.length };
}

export const builtIn = (name, changes = {}) => ({ ...loadProblem(name).document, ...changes });

export const total = (values, keep = (_k) => true) =>
  values.reduce((sum, value, k) => (keep(k) ? sum + value : sum), 0);

/** NaN if either holds one, so that no comparison passes. */
export const distance = (a, b) => a.reduce((largest, value, k) => Math.max(largest, Math.abs(value - b[k])), 0);

export const transposed = (values, [nx, ny]) => values.map((_, k) => values[(k % ny) * nx + Math.floor(k / ny)]);

/** Smooth, and without a symmetry that could hide a fault. */
export const swirl = {
  equation: { name: "euler", gamma: 1.4 },
  domain: [
    [0, 1],
    [0, 1],
  ],
  cells: [17, 13],
  end: 0.05,
  initial: {
    rho: "1 + 0.3*sin(2*pi*x + 1)*cos(2*pi*y)",
    u: "0.4 + 0.2*sin(2*pi*y)",
    v: "-0.3 + 0.1*cos(2*pi*(x + y))",
    p: "1 + 0.2*cos(2*pi*x)*sin(2*pi*y + 2)",
  },
  boundary: "periodic",
};

export const order = (coarse, fine, norm = "l1") => Math.log2(coarse.errors[norm] / fine.errors[norm]);
