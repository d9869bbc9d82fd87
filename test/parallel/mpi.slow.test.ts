// Runs on MPI ranks: their results, files, checkpoints and messages. 13 rows and 37 cells make uneven slabs.

import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { run } from "../../app/index.ts";
import { channel, contentsOf, draining, fileOf, python, readBack, tube } from "../results/support.ts";
import { hweno, root, scratch } from "../support/cli.ts";
import { mpirun, nodeOnRanks, noMpi } from "./support.ts";

const withoutVtk = (folder) => Object.entries(contentsOf(folder)).filter(([name]) => !/\.(p?vti|pvd)$/.test(name));

test.skipIf(noMpi)("1, 2 and 3 ranks give the same bits", async () => {
  const runs = [
    ["vortex", { cells: [17, 13], steps: 5 }],
    // With 3 ranks the step's corner lies in the second rank's halo.
    ["forward-step", { cells: [39, 13], steps: 40, scheme: "hweno-m" }],
    ["forward-step", { cells: [33, 11], steps: 40, threads: 2 }],
    ["jet", { cells: [26, 13], steps: 30 }],
    ["burgers-1d", { cells: 37 }],
    // Each rank skips other cells.
    ["sedov-2d", { cells: [41, 53], steps: 30, preset: "sharp" }],
    ["forward-step", { cells: [39, 13], steps: 40, preset: "sharp" }],
    ["sod", { cells: 203, preset: "sharp" }],
  ];
  const script = `import { run } from ${JSON.stringify(pathToFileURL(join(root, "dist/app/index.js")))};
    for (const [k, [problem, options]] of ${JSON.stringify(runs)}.entries()) {
      await run(problem, { ...options, mpi: true, out: process.argv[1] + "/" + k });
    }`;
  const expected = [];
  for (const [problem, options] of runs)
    expected.push(contentsOf((await run(problem, { ...options, out: scratch() })).out));
  for (const ranks of [1, 2, 3]) {
    const out = scratch();
    const { status, messages } = nodeOnRanks(ranks, ["--input-type=module", "-e", script, out]);
    // Where the tests are bound to one core, the run on two threads is rightly warned of that.
    expect([status, messages.filter((message) => !message.includes("threads take turns"))]).toEqual([0, []]);
    expect(runs.map((_, k) => contentsOf(join(out, String(k))))).toEqual(expected);
  }
});

test("without MPI, --mpi says what to install", () => {
  const { status, stderr } = hweno(["run", "sod", "--mpi"], { cwd: scratch(), env: { PATH: scratch() } });
  expect([status, stderr]).toEqual([2, expect.stringMatching(/mpicc.*install Open MPI or MPICH/)]);
});

test.skipIf(noMpi || python.lacks)(
  "a run on 2 ranks, resumed on 3 or on none, gives the files of one process",
  async () => {
    const problem = { ...channel, solid: "x > 2 and y < -0.2" };
    const [straight, out, single] = [scratch(), scratch(), scratch()];
    await run(problem, { out: straight, steps: 10, every: 0.05, format: ["csv", "npy", "vtk"] });
    const first = mpirun(2, [
      fileOf(problem),
      "--out",
      out,
      ..."--steps 5 --every 0.05 --format csv,npy,vtk".split(" "),
    ]);
    expect(first).toMatchObject({ status: 0, messages: [] });

    await run(undefined, { restart: out, out: single, steps: 10 });
    expect(contentsOf(single)["checkpoint.hweno"]).toBe(contentsOf(straight)["checkpoint.hweno"]);

    const second = mpirun(3, ["--restart", out, "--steps", "10", "--json"]);
    expect(JSON.parse(second.stdout)).toMatchObject({ steps: 10, ranks: 3 });
    expect(withoutVtk(out)).toEqual(withoutVtk(straight));
    const [pieces, whole] = readBack(join(out, "series.pvd"), join(straight, "series.pvd"));
    expect(pieces.length).toBeGreaterThan(2);
    expect(pieces).toEqual(whole);

    await run(undefined, { restart: out, steps: 11 });
    expect(readdirSync(out).filter((name) => name.startsWith("final"))).toEqual([
      "final.csv",
      "final.npy",
      "final.vti",
    ]);
  },
);

test.skipIf(noMpi || python.lacks)("1D slabs give the files of one process, the picture included", async () => {
  const [straight, out] = [scratch(), scratch()];
  await run(tube, { out: straight, steps: 3, every: 1, format: ["csv", "vtk", "png"] });
  const done = mpirun(2, [fileOf(tube), "--out", out, ..."--steps 3 --every 1 --format csv,vtk,png".split(" ")]);
  expect(done.status).toBe(0);
  expect(readFileSync(join(out, "final.png"), "latin1").slice(0, 4)).toBe("\x89PNG");
  expect(readdirSync(out)).toContain("frame-0000.png");
  expect(withoutVtk(out)).toEqual(withoutVtk(straight));
  const [pieces, whole] = readBack(join(out, "final.pvti"), join(straight, "final.vti"));
  expect(pieces).toEqual(whole);
});

test.skipIf(noMpi)("a fault on the last rank alone ends all ranks with one message", async () => {
  const restart = scratch();
  await run(channel, { out: restart, steps: 1 });
  const bytes = readFileSync(join(restart, "checkpoint.hweno"));
  bytes[bytes.length - 1] ^= 1;
  writeFileSync(join(restart, "checkpoint.hweno"), bytes);
  const said = (status, ...lines) => ({
    status,
    stdout: "",
    messages: lines.map((words) => expect.stringMatching(words)),
  });
  expect(mpirun(2, ["--restart", restart])).toEqual(said(2, /row 12 does not match/));

  const blast = fileOf({ ...tube, initial: { rho: 1, u: 0, p: "x > 1.7 ? 1000 : 0.01" } });
  const blowUp = mpirun(2, [blast, "--out", scratch(), "--no-positivity", "--dt-power", "0.1"]);
  expect(blowUp).toEqual(said(1, /beyond the stability limit/, /last good state/));
  expect(mpirun(2, [fileOf(draining), "--out", scratch()])).toEqual(said(2, /boundary\.right/));
});

test.skipIf(noMpi)("bad usage is reported once", () => {
  expect(mpirun(2, ["lax", "--cfl", "fast"])).toMatchObject({
    status: 2,
    messages: [expect.stringContaining("--cfl")],
  });
});
