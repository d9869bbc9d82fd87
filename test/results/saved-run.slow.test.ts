import { readFileSync, rmSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { SavedRun } from "../../app/results/saved-run.ts";
import { run } from "../../app/run/run.ts";
import { scratch } from "../support/cli.ts";
import { channel, readCsv, tube } from "./support.ts";

const quiet = { backend: "ts", threads: 1, onNotice() {} };
const blocked = { ...channel, solid: "x > 2.5 and y < -0.5" };

function opened(folder) {
  const saved = new SavedRun(folder);
  onTestFinished(() => saved.close());
  return saved;
}

test.each([
  ["1D", tube],
  ["2D", blocked],
])("a %s frame has the same bits from each format, and is missed when only its picture is left", async (_, problem) => {
  const out = scratch();
  const { averages, moments, ...truth } = (await run(problem, { ...quiet, end: 0.01 })).fields();
  await run(problem, { ...quiet, out, every: 0.01, end: 0.025, format: ["csv", "npy", "vtk"], markSolid: true });
  const saved = opened(out);
  expect(saved.states().map(({ time }) => time)).toEqual([0, 0.01, 0.02, 0.025]);
  for (const extension of ["vti", "npy", "csv"]) {
    const path = join(out, `frame-0001.${extension}`);
    expect(saved.frame(1).read()).toEqual(truth);
    truncateSync(path, Math.floor(readFileSync(path).length / 2));
    expect(() => saved.frame(1).read()).toThrow(path);
    rmSync(path);
  }
  writeFileSync(join(out, "frame-0001.png"), "");
  expect(() => saved.frame(1)).toThrow(/frame-0001: no file holds this frame's numbers/);
  expect(() => saved.frame(3)).toThrow("has no frame 3; it has 0 to 2");
});

test("a frame of another grid is refused, and a run without frames says how to get them", async () => {
  const [out, other] = [scratch(), scratch()];
  await run(tube, { ...quiet, out, every: 1, steps: 0, format: ["vtk"] });
  await run({ ...tube, domain: [[-1, 5]] }, { ...quiet, out: other, steps: 0, format: ["vtk"] });
  writeFileSync(join(out, "frame-0000.vti"), readFileSync(join(other, "final.vti")));
  expect(() => opened(out).frame(0).read()).toThrow("is not of this run");
  expect(() => opened(other).states()).toThrow("--every");
});

test("solid cells are marked on request, through a restart, in files that serve as initial data", async () => {
  const [out, plain] = [scratch(), scratch()];
  await run(blocked, { ...quiet, out, steps: 1, format: ["csv", "npy"], markSolid: true });
  const last = (await run(undefined, { ...quiet, restart: out, steps: 2 })).fields();
  const { x, y, solid, ...variables } = readCsv(join(out, "final.csv"));
  expect(Object.keys(variables)).toEqual(["rho", "u", "v", "p"]);
  expect(solid).toEqual(x.map((_, n) => Number(x[n] > 2.5 && y[n] < -0.5)));
  for (const name of ["final.csv", "final.npy"]) {
    const again = await run(
      { ...blocked, initial: join(out, name) },
      { ...quiet, steps: 0, out: plain, overwrite: true },
    );
    expect(again.fields().variables.rho).toEqual(last.variables.rho);
    expect(Object.keys(readCsv(join(plain, "final.csv")))).toEqual(["x", "y", "rho", "u", "v", "p"]);
  }
});

test("the mark does not take a variable's name", async () => {
  const out = scratch();
  const equation = { variables: ["Solid"], flux: [["Solid"]] };
  const problem = { ...tube, equation, initial: { Solid: "x + 7" }, boundary: "periodic" };
  const first = await run(problem, { ...quiet, out, steps: 0, markSolid: true });
  expect(Object.keys(readCsv(join(out, "final.csv")))).toEqual(["x", "Solid", "solid_"]);
  const again = await run({ ...problem, initial: join(out, "final.csv") }, { ...quiet, steps: 0 });
  expect(again.fields().variables).toEqual(first.fields().variables);
});
