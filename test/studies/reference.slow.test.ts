import { join } from "node:path";
import { expect, it } from "vitest";
import { run } from "../../app/run/run.ts";
import { converge } from "../../app/studies/converge.ts";
import { scratch } from "../support/cli.ts";

const quiet = { backend: "ts", threads: 1, onNotice() {} };

it("finds, against a finer run, the errors that the exact solution gives", async () => {
  const options = { ...quiet, cells: [20, 40], end: 0.05 };
  const [exact, found] = [
    await converge("burgers-1d", options),
    await converge("burgers-1d", { ...options, reference: 200 }),
  ];
  expect([exact.reference, found.reference]).toEqual([undefined, { scheme: "hweno-u-1d", mesh: [200] }]);
  const errorsOf = ({ rows }) => rows.flatMap((row) => [row, ...row.moments].flatMap(({ l1, linf }) => [l1, linf]));
  const ratios = errorsOf(found).map((error, k) => error / errorsOf(exact)[k]);
  expect(ratios).toEqual(Array(8).fill(expect.closeTo(1, 2)));
});

it("restricts averages and moments exactly, at unequal ratios, and leaves out cells that are partly solid", async () => {
  const problem = {
    equation: "advection",
    domain: [
      [1, 3],
      [0, 1],
    ],
    cells: [4, 3],
    end: 0,
    // Gauss's rule is exact for the first part, and wrong for the jump in the cells that the solid's edge crosses.
    initial: { u: "x^3 * y^2 + y + (x > 2.83 ? 100 : 0)" },
    boundary: "outflow",
  };
  const study = (more) => converge({ ...problem, ...more }, { ...quiet, cells: [[4, 3]], reference: [12, 6] });
  const [{ l1, linf, moments }] = (await study({ solid: "x > 2.83" })).rows;
  expect(Math.max(l1, linf, moments[0].linf, moments[1].linf)).toBeLessThan(1e-13);
  expect((await study({})).rows[0].linf).toBeGreaterThan(1);
});

it("takes a stored run of any scheme, if it is the same problem at the same time on a multiple of each mesh", async () => {
  const reference = join(scratch(), "fine");
  const fine = await run("blast", { ...quiet, cells: 60, end: 0.002, scheme: "weno-5", out: reference });
  const options = { ...quiet, cells: [20], end: 0.002, dtPower: 1, reference };
  const [row] = (await converge("blast", options)).rows;
  const [coarse, truth] = [await run("blast", { ...quiet, cells: 20, end: 0.002 }), fine].map(
    (one) => one.fields().variables.rho,
  );
  const errors = coarse.map((rho, i) => Math.abs(rho - (truth[3 * i] + truth[3 * i + 1] + truth[3 * i + 2]) / 3));
  expect(row.l1).toBeCloseTo(errors.reduce((sum, error) => sum + error) / 20, 14);
  expect(row.moments).toBeUndefined();

  const onProgress = () => expect.unreachable();
  for (const [problem, more, message] of [
    ["sod", {}, `${reference} is of blast, which differs from sod`],
    ["blast", { end: 0.001 }, "is at t = 0.002, but the study ends at t = 0.001"],
    ["blast", { cells: [20, 25] }, "has 60 cells, which must be a whole multiple"],
    ["blast", { cells: [60] }, "finer than 60"],
    ["blast", { steps: 2 }, "--steps"],
    ["blast", { reference: 50 }, "the reference has 50 cells"],
    ["blast", { reference: -1 }, "cells"],
  ]) {
    await expect(converge(problem, { ...options, ...more, onProgress })).rejects.toThrow(message);
  }
});
