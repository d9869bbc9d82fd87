// The files of a 3D run, on a grid whose sides, spacings and origins all differ.

import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { converge, readResult, run } from "../../app/index.ts";
import { SavedRun } from "../../app/results/saved-run.ts";
import { mpirun, nodeOnRanks, noMpi } from "../parallel/support.ts";
import { hweno, main, scratch } from "../support/cli.ts";
import { fileOf, python, readBack } from "./support.ts";

const density = (x, y, z) => 1 + 0.1 * x + 0.2 * y + 0.05 * z;
const isSolid = (x, y, z) => x > 2.5 && y < -0.5 && z > 6;
const box = {
  equation: "euler",
  domain: [
    [1, 3],
    [-1, 0.5],
    [4, 7],
  ],
  cells: [4, 4, 4],
  end: 1,
  solid: "x > 2.5 and y < -0.5 and z > 6",
  initial: { rho: "1 + 0.1*x + 0.2*y + 0.05*z", rhou: "0.1*y", rhov: "0.02*z", rhow: "0.3*x", E: 5 },
  boundary: "outflow",
};
const cells = [17, 13, 11];
const farthest = (values, truth) => Math.max(...values.map((value, n) => Math.abs(value - truth(n))));

/** The average of a linear function is its value at the centre, wherever VTK takes that to be. */
function expectOriented({ centres, columns, hidden }) {
  expect(centres).toHaveLength(17 * 13 * 11);
  expect(farthest(columns.rho, (n) => density(...centres[n]))).toBeLessThan(1e-13);
  expect(farthest(columns.w, (n) => (0.3 * centres[n][0]) / density(...centres[n]))).toBeLessThan(1e-13);
  expect(hidden).toEqual([...centres.keys()].filter((n) => isSolid(...centres[n])));
  expect(hidden).toHaveLength(4 * 4 * 4);
}

const flags = "--cells 17x13x11 --steps 2 --every 1 --format csv,npy,vtk,png --mark-solid --threads 1".split(" ");

test.skipIf(python.lacks)("NumPy and VTK find each value where it belongs, and so does readResult", async () => {
  const out = scratch();
  expect(hweno(["run", fileOf(box), ...flags, "--out", out])).toMatchObject({ status: 0 });
  const paths = ["frame-0000.csv", "frame-0000.npy", "frame-0000.vti", "final.vti"].map((name) => join(out, name));
  const [csv, npy, vti, final] = readBack(...paths);
  expectOriented(vti);
  expect(Object.keys(csv.columns)).toEqual(["x", "y", "z", "rho", "u", "v", "w", "p", "solid"]);
  expect(npy).toEqual({ shape: [11, 13, 17], columns: csv.columns });
  const { x, y, z, solid, ...variables } = csv.columns;
  expect(vti.columns).toMatchObject(variables);
  for (const [d, along] of [x, y, z].entries()) expect(farthest(along, (n) => vti.centres[n][d])).toBeLessThan(1e-14);
  expect([...solid.keys()].filter((n) => solid[n])).toEqual(vti.hidden);

  const fields = await readResult(out);
  expect([fields.centres.map(({ length }) => length), fields.moments.length]).toEqual([cells, 3]);
  expect([...fields.variables.w]).toEqual(final.columns.w);
  expect(final.columns.w).not.toEqual(vti.columns.w);
  expect(readFileSync(join(out, "final.png"), "latin1")).toMatch(/^\x89PNG/);
});

test.skipIf(python.lacks || noMpi)("three ranks write the same files, and pieces that VTK and plot join", () => {
  const [alone, out] = [scratch(), scratch()];
  const path = fileOf(box);
  hweno(["run", path, ...flags, "--out", alone]);
  expect(mpirun(3, [path, ...flags, "--out", out])).toMatchObject({ status: 0, messages: [] });
  expectOriented(readBack(join(out, "frame-0000.pvti"))[0]);
  for (const name of ["final.csv", "final.npy", "final.png"]) {
    expect(readFileSync(join(out, name)).equals(readFileSync(join(alone, name))), name).toBe(true);
  }
  const [one, three] = [alone, out].map((folder) => new SavedRun(folder));
  onTestFinished(() => [one, three].forEach((saved) => void saved.close()));
  expect(three.frame(0).read()).toEqual(one.frame(0).read());
});

const SAVE = `
import numpy as np
x, y, z = (low + (high - low) * (np.arange(n) + 0.5) / n for low, high, n in [(1, 3, 17), (-1, 0.5, 13), (4, 7, 11)])
Z, Y, X = np.meshgrid(z, y, x, indexing="ij")
rho = 1 + 0.1 * X + 0.2 * Y + 0.05 * Z
state = dict(rho=rho, u=0.1 * Y / rho, v=0.02 * Z / rho, w=0.3 * X / rho, p=2 + 0 * X)
plain = np.stack(list(state.values()), axis=-1)
np.save("plain.npy", plain)
np.save("fortran.npy", np.asfortranarray(plain))
np.savez("named.npz", x=x, y=y, z=z, **state)
rows = np.column_stack([each.ravel() for each in [Z, Y, X, *state.values()]])
np.savetxt("shuffled.csv", np.random.default_rng(1).permutation(rows), delimiter=",", comments="",
           header="x3v,x2v,x1v,density,x-velocity,vy,vel3,pressure")
np.savetxt("bare.txt", plain.reshape(-1, 5))
np.savetxt("matrix.txt", rho.reshape(-1, 17))
np.save("reversed.npy", plain.swapaxes(0, 2))
np.save("meshgrid.npy", np.moveaxis(plain, 0, 2))
assert (np.moveaxis(np.load("meshgrid.npy"), 2, 0) == plain).all()
`;

test.skipIf(python.lacks)("initial data from NumPy lie as they should, with their moments", async () => {
  const cwd = scratch();
  expect(spawnSync(python.command, ["-c", SAVE], { cwd, encoding: "utf8" })).toMatchObject({ stderr: "" });
  const start = async (initial, more = {}) =>
    (
      await run({ ...box, initial, ...more }, { cells, steps: 0, threads: 1, out: cwd, overwrite: true, onNotice() {} })
    ).fields();
  const truth = await start(box.initial);
  const own = join(scratch(), "own.csv");
  writeFileSync(own, readFileSync(join(cwd, "final.csv")));
  const expectSame = (found, variable, other = variable) => {
    const planes = ({ averages, moments }, q) => [averages, ...moments].flatMap((plane) => [...plane[q]]);
    const [mine, theirs] = [planes(found, variable), planes(truth, other)];
    const isFluid = (n) => !truth.solid[n % truth.solid.length];
    expect(farthest(mine, (n) => (isFluid(n) ? theirs[n] : mine[n]))).toBeLessThan(1e-13);
  };
  for (const path of [
    own,
    ...["plain.npy", "fortran.npy", "named.npz", "shuffled.csv", "bare.txt"].map((name) => join(cwd, name)),
  ]) {
    const found = await start(path);
    for (const variable of [0, 1, 2, 3]) expectSame(found, variable);
  }
  expectSame(await start(join(cwd, "matrix.txt"), { equation: "burgers" }), 0);
  await expect(start(join(cwd, "reversed.npy"))).rejects.toThrow("save a.swapaxes(0, 2)");
  await expect(start(join(cwd, "meshgrid.npy"))).rejects.toThrow("save np.moveaxis(a, 2, 0)");
});

const wave = {
  equation: { name: "advection", velocity: [1, -0.5, 0.25] },
  domain: [
    [0, 1],
    [0, 2],
    [0, 3],
  ],
  cells: [12, 10, 8],
  end: 0.02,
  initial: { u: "sin(2 * pi * (x + y / 2 + z / 3))" },
  boundary: "periodic",
};

test("converge finds fifth order, in the averages and in three moments", async () => {
  const { rows } = await converge(wave, { cells: [12, 24], weights: "linear", end: 0.2, threads: 1 });
  expect(rows.map(({ mesh }) => mesh.join("x"))).toEqual(["12x10x8", "24x20x16"]);
  expect(rows[1].moments).toHaveLength(3);
  for (const { l1Order } of [rows[1], ...rows[1].moments]) expect(l1Order).toBeGreaterThan(4.5);
});

test.skipIf(noMpi)("a finer run gives the exact solution's errors, with the same bits on two ranks", async () => {
  const study = ["converge", fileOf(wave), ..."--cells 12 --weights linear --threads 1 --json".split(" ")];
  const against = [...study, "--reference", "36x30x24"];
  const errorsOf = ({ stdout }) =>
    JSON.parse(stdout).rows.flatMap((row) => [row, ...row.moments].flatMap(({ l1, linf }) => [l1, linf]));
  const [exact, found] = [study, against].map((args) => errorsOf(hweno(args)));
  expect(found.map((error, k) => error / exact[k])).toEqual(Array(8).fill(expect.closeTo(1, 1)));
  expect(errorsOf(nodeOnRanks(2, [main, ...against, "--mpi", "--out", scratch()]))).toEqual(found);
  expect(nodeOnRanks(2, [main, ...against, "--mpi"]).messages[0]).toContain("needs --out");
});
