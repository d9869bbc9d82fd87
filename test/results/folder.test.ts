import { existsSync, mkdirSync, readdirSync, readFileSync, statfsSync, utimesSync, writeFileSync } from "node:fs";
import { hostname } from "node:os";
import { basename, join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { makeFreshFolder } from "../../app/results/folder.ts";
import { run } from "../../app/run/run.ts";
import { scratch } from "../support/cli.ts";
import { contentsOf, tube } from "./support.ts";

vi.mock("node:fs", async (original) => {
  const fs = await original();
  return { ...fs, statfsSync: vi.fn(fs.statfsSync) };
});

test("results are replaced only on request, only by a run that can start, and no other file with them", async () => {
  const out = scratch();
  for (const name of ["notes.txt", "final.csv.bak", "frame-1.csv"]) writeFileSync(join(out, name), "mine");
  await run(tube, { out, end: 0.02, every: 0.01, format: ["csv", "vtk"] });
  const before = contentsOf(out);

  await expect(run(tube, { out, steps: 1 })).rejects.toThrow(/already holds results.*--overwrite/);
  const negative = { ...tube, initial: { rho: 1, u: 0, p: -1 } };
  await expect(run(negative, { out, overwrite: true })).rejects.toThrow();
  expect(contentsOf(out)).toEqual(before);

  writeFileSync(join(out, "frame-0003.csv.partial"), "");
  await run(tube, { out, steps: 1, overwrite: true, format: ["npy"] });
  expect(readdirSync(out).sort()).toEqual([
    "checkpoint.hweno",
    "final.csv.bak",
    "final.npy",
    "frame-1.csv",
    "history.csv",
    "notes.txt",
  ]);
});

test("a fresh folder is new each time, and stays under its parent whatever the problem is called", () => {
  const parent = join(scratch(), "out");
  const names = ["lax", "lax", "../../up", "..", "a/b\n"].map((name) => makeFreshFolder(parent, name));
  expect(names.map((name) => basename(name))).toEqual(["lax", "lax-2", "up", "run", "a-b"]);
  expect(readdirSync(parent)).toHaveLength(5);
});

test("a second run in a folder is refused while the first goes on, even with overwrite", async () => {
  const out = scratch();
  const stopper = new AbortController();
  const first = run(tube, { out, cfl: 1e-9, signal: stopper.signal }).catch((error) => error);
  await vi.waitUntil(() => existsSync(join(out, "checkpoint.hweno")), 60_000);
  await expect(run(tube, { out, overwrite: true })).rejects.toThrow(`another run is writing to ${out}`);
  await expect(run(tube, { restart: out })).rejects.toThrow(`another run is writing to ${out}`);
  stopper.abort("enough");
  expect(await first).toBe("enough");
  expect(readdirSync(out).sort()).toEqual(["checkpoint.hweno", "history.csv"]);
});

test("another machine's lock holds while it is touched, and is taken over once it is not", async () => {
  const out = scratch();
  const lock = join(out, ".lock");
  writeFileSync(lock, JSON.stringify({ host: `not-${hostname()}`, pid: 7 }));
  const beat = () => utimesSync(lock, new Date(), new Date(Date.now() + 1000));
  await expect(run(tube, { out, steps: 1, onNotice: beat })).rejects.toThrow(`process 7 on not-${hostname()}`);
  utimesSync(lock, 0, 0);
  expect((await run(tube, { out, steps: 1 })).steps).toBe(1);
});

test.runIf(process.platform === "linux")("a dead run's lock is not kept alive by a process with its id", async () => {
  const out = scratch();
  writeFileSync(join(out, ".lock"), JSON.stringify({ host: hostname(), pid: process.pid, started: "1" }));
  expect((await run(tube, { out, steps: 1 })).steps).toBe(1);
});

test("a run that has lost its lock writes no more", async () => {
  const out = scratch();
  const onProgress = ({ steps }) => steps > 0 && writeFileSync(join(out, ".lock"), "theirs");
  await expect(run(tube, { out, steps: 3, onProgress })).rejects.toThrow("taken over by another run");
  expect(readdirSync(out).sort()).toEqual([".lock", "checkpoint.hweno", "history.csv"]);
  expect(readFileSync(join(out, ".lock"), "utf8")).toBe("theirs");
});

test("a folder that cannot be written is found before the first step", async () => {
  const parent = scratch();
  writeFileSync(join(parent, "file"), "");
  mkdirSync(join(parent, "odd/final.csv"), { recursive: true });
  const onProgress = vi.fn();
  for (const [out, words] of [
    ["file", /cannot write .*file: a file is in the way/],
    ["file/below/that", /cannot write .*that: a file is in the way/],
    ["odd", /cannot write .*final\.csv: a folder is in the way/],
  ]) {
    await expect(run(tube, { out: join(parent, out), overwrite: true, onProgress })).rejects.toThrow(words);
  }
  expect(onProgress).not.toHaveBeenCalled();
});

test("a disk that is too full is refused, and one that may be gets a warning", async () => {
  const free = (bytes) => statfsSync.mockReturnValue({ blocks: 1e9, bsize: 1, bavail: bytes, bfree: bytes });
  onTestFinished(() => statfsSync.mockReset());
  const [out, onNotice] = [scratch(), vi.fn()];
  // Two checkpoints of 37 × 52 bytes, and 4 states of 37 × 4 numbers: 5,032 bytes at least, and about 15,688.
  const options = { out, end: 0.02, every: 0.01, backend: "ts", onNotice };
  free(5000);
  await expect(run(tube, options)).rejects.toThrow(/too full: 5 kB free, for at least 5.03 kB/);
  expect(readdirSync(out)).toEqual([]);
  free(10_000);
  await run(tube, options);
  expect(onNotice.mock.calls).toEqual([[expect.stringMatching(/may fill up: 10 kB free, for about 15.7 kB/)]]);
});
