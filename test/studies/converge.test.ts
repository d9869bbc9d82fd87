import { readdirSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { loadStencil } from "../../app/stencils/load.ts";
import { converge, designOrder } from "../../app/studies/converge.ts";
import { scratch } from "../support/cli.ts";

const quiet = { backend: "ts", threads: 1 };
const wave = (length, more = {}) => ({
  equation: "advection",
  domain: [[0, length]],
  cells: [10],
  end: length / 4,
  initial: { u: `2 + sin(2 * pi * x / ${length})` },
  boundary: "periodic",
  ...more,
});

describe("converge", () => {
  it("takes an order from the axes that are refined", async () => {
    const flat = wave(1, { domain: Array(2).fill([0, 1]), cells: [10, 2] });
    const { rows } = await converge(flat, { ...quiet, weights: "linear", cells: [10, 20].map((count) => [count, 2]) });
    expect(rows[1].l1Order).toBeCloseTo(Math.log2(rows[0].l1 / rows[1].l1), 12);
    expect(rows[1].l1Order).toBeCloseTo(5, 0);
  });

  it("finds fifth order in the averages and the first moments", async () => {
    const { rows, method } = await converge("burgers-1d", { ...quiet, cells: [120, 160] });
    expect(method.dtPower).toBe(5 / 3);
    expect(rows.map(({ cells }) => cells)).toEqual([120, 160]);
    expect(rows[0]).toMatchObject({ l1Order: null, linfOrder: null });
    expect(rows[1].l1Order).toBeCloseTo(Math.log(rows[0].l1 / rows[1].l1) / Math.log(4 / 3), 12);
    for (const order of [rows[1].l1Order, rows[1].linfOrder, rows[1].moments[0].l1Order]) {
      expect(order).toBeGreaterThan(4.8);
    }
  });

  it("keeps a given power of Δx, and then sees the integrator's order", async () => {
    const { rows } = await converge(wave(1), { ...quiet, cells: [100, 200], dtPower: 1 });
    expect(rows[1].l1Order).toBeCloseTo(3, 1);
  });

  it("suits the power to the integrator, and leaves it at 1 for a shock", async () => {
    const power = async (problem, more) => (await converge(problem, { ...quiet, cells: [20], ...more })).method.dtPower;
    expect(await power(wave(1), { integrator: "ssprk104" })).toBe(5 / 4);
    expect(await power("sod")).toBe(1);
  });

  it("stays within the CFL limit on cells wider than 1", async () => {
    const { rows } = await converge(wave(1000), { ...quiet, cells: [40, 80], weights: "linear" });
    expect(rows[0].steps).toBe(Math.ceil(10 / 0.6));
    expect(rows[1].l1Order).toBeGreaterThan(4.8);
  });

  it("keeps the proportions of a 2D grid", async () => {
    const plane = wave(1, {
      domain: [
        [0, 1],
        [0, 0.5],
      ],
      cells: [10, 5],
    });
    const { rows } = await converge(plane, { ...quiet, cells: [16, 32], weights: "linear" });
    expect(rows.map(({ mesh }) => mesh.join("x"))).toEqual(["16x8", "32x16"]);
    expect(rows[1].moments).toHaveLength(2);
    expect(rows[1].l1Order).toBeGreaterThan(4.8);
  });

  it("keeps each mesh's run under a folder, and goes on from there", async () => {
    const out = scratch();
    const errorsOf = ({ rows }) => rows.map(({ l1, steps }) => ({ l1, steps }));
    await converge(wave(1), { ...quiet, cells: [10], steps: 3, out, format: ["npy"] });
    const resumed = await converge(wave(1), { ...quiet, cells: [10, 20], restart: out });
    expect(errorsOf(resumed)).toEqual(errorsOf(await converge(wave(1), { ...quiet, cells: [10, 20] })));
    expect(readdirSync(join(out, "10"))).toContain("final.npy");
    expect(readdirSync(join(out, "20"))).toContain("final.csv");
    await expect(converge(wave(1), { ...quiet, cells: [10], out })).rejects.toThrow("already holds results");
    await expect(converge(wave(1), { ...quiet, cells: [30], restart: out })).rejects.toThrow("holds no run");
  });

  it.each([
    ["blast", { cells: [20] }, "no exact solution of blast"],
    ["burgers-1d", { cells: [20], end: 1 }, "no exact solution of burgers-1d is known at t = 1"],
    ["lax", { cells: [] }, "one mesh or more"],
    ["lax", { cells: [20, [20, 20]] }, "1D problem"],
    ["burgers-1d", { cells: [20], integrator: "rk4" }, "integrator"],
  ])("refuses %s with %o before any run", async (problem, options, message) => {
    const onProgress = () => expect.unreachable();
    await expect(converge(problem, { ...options, onProgress })).rejects.toThrow(message);
  });

  it("knows each stencil's order", () => {
    const names = ["hweno-u-2d", "hweno-m-1d", "weno-js-1d", "hermite-7", "weno-11"];
    expect(names.map((name) => designOrder(loadStencil(name)))).toEqual([5, 5, 5, 7, 11]);
  });
});
