import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import fc from "fast-check";
import { expect, onTestFinished, test, vi } from "vitest";
import { readResult, run } from "../../app/index.ts";
import { contentsOf } from "../results/support.ts";
import { hweno, main, scratch } from "../support/cli.ts";
import { lacks } from "../support/tools.ts";

function start(args) {
  const child = spawn(process.execPath, [main, ...args]);
  onTestFinished(() => void child.kill("SIGKILL"));
  let stderr = "";
  child.stderr.on("data", (text) => {
    stderr += text;
  });
  return { child, ended: once(child, "close").then(([status, signal]) => ({ status, signal, stderr })) };
}

const checkpointIn = (out) =>
  vi.waitUntil(() => existsSync(join(out, "checkpoint.hweno")), { timeout: 60_000, interval: 2 });

test("--json prints one document, and each run gets a folder of its own", () => {
  const cwd = scratch();
  const args = ["run", "euler-wave-1d", "--cells", "20", "--steps", "3", "--backend", "ts"];
  const { status, stdout, stderr } = hweno([...args, "--json"], { cwd });
  expect([status, stderr]).toEqual([0, ""]);
  const some = expect.any(Number);
  const summary = { steps: 3, stages: 9, time: some, seconds: some, backend: "ts", threads: 1 };
  expect(JSON.parse(stdout)).toMatchObject({ ...summary, errors: { l1: some, linf: some }, out: "out/euler-wave-1d" });
  expect(hweno(args, { cwd }).stdout).toContain("Wrote out/euler-wave-1d-2/final.csv\n");
});

test("a blow-up exits 1, naming the cell and the time", () => {
  const out = scratch();
  const { status, stdout, stderr } = hweno(["run", "lax", "--cfl", "3", "--no-positivity", "--json", "--out", out]);
  expect(status).toBe(1);
  const error = { message: expect.stringContaining("blew up"), cell: [expect.any(Number)], time: expect.any(Number) };
  expect(JSON.parse(stdout)).toEqual({ error });
  expect(stderr.trimEnd().split("\n").at(-1)).toMatch(/^hweno: (?=.*cell \(?\d+)(?=.*t = \d).*last good state/);
  expect(readdirSync(out).sort()).toEqual(["checkpoint.hweno", "history.csv"]);
});

test.each([
  [["rnu"], "unknown command 'rnu' (Did you mean run?)"],
  [["run", "lax", "--cfl", "\x1b[2J\n"], "'\\u001b[2J\\n' is invalid"],
  [["run", "--restart", "\x1b]0;gone\x07"], "\\u001b]0;gone\\u0007: there is no such folder"],
  [["run", "burgers-1d", "--flux", "hllc", "--backend", "ts"], /hllc/i],
])("bad input %j exits 2 with one line, and leaves nothing", (args, words) => {
  const cwd = scratch();
  const { status, stdout, stderr } = hweno(args, { cwd });
  expect([status, stdout, readdirSync(cwd)]).toEqual([2, "", []]);
  expect(stderr).toMatch(/^hweno: \P{Cc}*\n$/u);
  expect(stderr).toMatch(words);
});

test("a reader that has gone away is no error", async () => {
  const out = scratch();
  const { child, ended } = start(["run", "lax", "--steps", "1", "--backend", "ts", "--out", out]);
  child.stdout.destroy();
  expect(await ended).toMatchObject({ status: 0, stderr: "" });
  expect(readdirSync(out)).toContain("final.csv");
});

test("a write that fails half way is a clear error, and the checkpoint before it stays", async () => {
  const out = scratch();
  const args = [process.execPath, main, "run", "lax", "--cells", "2000", "--steps", "1", "--backend", "ts"];
  await run("lax", { cells: 2000, steps: 0, format: [], out });
  const before = contentsOf(out);
  const done = spawnSync("sh", ["-c", 'ulimit -f 20 && exec "$@"', "sh", ...args, "--restart", out]);
  expect([done.status, String(done.stderr)]).toEqual([
    2,
    `hweno: cannot write ${out}/checkpoint.hweno: file too large\n`,
  ]);
  expect(contentsOf(out)).toEqual(before);
});

test.each([
  ["SIGHUP", 129],
  ["SIGINT", 130],
  ["SIGTERM", 143],
])("%s writes a checkpoint and exits %i", async (signal, status) => {
  const out = scratch();
  const { child, ended } = start(["run", "lax", "--dt-power", "9", "--out", out]);
  await checkpointIn(out);
  child.kill(signal);
  const done = await ended;
  expect(done.status).toBe(status);
  const { time } = await readResult(out);
  expect(time).toBeGreaterThan(0);
  expect(done.stderr).toContain(`stopped by ${signal} at t = ${time}, step`);
  expect(readdirSync(out).sort()).toEqual(["checkpoint.hweno", "history.csv"]);
});

test("a run that is killed at random moments and restarted equals the straight run bit for bit", async () => {
  const [straight, out] = [scratch(), scratch()];
  await run("double-mach", { cells: [24, 9], end: 0.1, every: 0.002, format: ["csv", "vtk"], out: straight });
  let args = [
    "double-mach",
    "--cells",
    "24x9",
    "--end",
    "0.1",
    "--every",
    "0.002",
    "--format",
    "csv,vtk",
    "--out",
    out,
  ];
  // Each kill follows a random frame by a random delay. Most of this run is output, so most kills fall within a write.
  for (const [leg, [frame, delay]] of fc.sample(fc.tuple(fc.nat(10), fc.nat(5)), 3).entries()) {
    const { child, ended } = start(["run", ...args]);
    const awaited = join(out, `frame-${String(1 + 12 * leg + frame).padStart(4, "0")}.csv`);
    await vi.waitUntil(() => existsSync(awaited), { timeout: 60_000, interval: 1 });
    await sleep(delay);
    child.kill("SIGKILL");
    const { signal, status } = await ended;
    // On a busy machine the run may have ended before this process was given the time to kill it.
    if (signal === null) expect(status).toBe(0);
    args = ["--restart", out];
  }
  await run(undefined, { restart: out, onNotice() {} });
  expect(contentsOf(out)).toEqual(contentsOf(straight));
});

test.skipIf(lacks("script"))("a terminal shows a progress bar with the time remaining", async () => {
  const out = scratch();
  const env = { ...process.env, TERM: "xterm", NODE: process.execPath, MAIN: main, OUT: out };
  const terminal = spawn("script", ["-qec", 'exec "$NODE" "$MAIN" run lax --dt-power 9 --out "$OUT"', "/dev/null"], {
    env,
  });
  onTestFinished(() => void terminal.kill("SIGKILL"));
  let screen = "";
  terminal.stdout.on("data", (text) => {
    screen += text;
  });
  await vi.waitUntil(() => /\[-{24}\] +0% .* left/.test(screen), 60_000);
  terminal.stdin.write("\x03");
  expect((await once(terminal, "close"))[0]).toBe(130);
  expect(screen).toContain("\r\x1b[Khweno: stopped by SIGINT");
});
