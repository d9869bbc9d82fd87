// What is left of a command that is stopped: a checkpoint, and a way to go on.

import { spawn } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { expect, onTestFinished, test, vi } from "vitest";
import { main, scratch } from "../support/cli.ts";
import { lacks } from "../support/tools.ts";

const ENDLESS = ["burgers-1d", "--cells", "200", "--dt-power", "9", "--backend", "ts"];

const appearanceOf = (path) => vi.waitUntil(() => existsSync(path), { timeout: 60_000, interval: 5 });

test.each([
  ["run", ""],
  ["converge", "200"],
])("%s quotes the folder to go on from", async (command, mesh) => {
  const cwd = scratch();
  const child = spawn(process.execPath, [main, command, ...ENDLESS, "--out", "Jo's runs"], { cwd });
  onTestFinished(() => void child.kill("SIGKILL"));
  await appearanceOf(join(cwd, "Jo's runs", mesh, "checkpoint.hweno"));
  child.kill("SIGTERM");
  expect(await text(child.stderr)).toContain("--restart 'Jo'\\''s runs'\n");
});

test.skipIf(lacks("script"))("a run whose terminal has gone still stops cleanly on SIGHUP", async () => {
  const cwd = scratch();
  // Like a login shell, this one passes the hang-up on to its job. It then stays to record the status.
  const shell = `"$NODE" "$MAIN" run ${ENDLESS.join(" ")} --out out &
    trap 'kill -HUP $!; wait $!; echo $? > partial; mv partial status' HUP; wait`;
  const env = { ...process.env, SHELL: "/bin/sh", TERM: "xterm", NODE: process.execPath, MAIN: main };
  const terminal = spawn("script", ["-qec", shell, "/dev/null"], { cwd, env });
  onTestFinished(() => void terminal.kill("SIGKILL"));
  const checkpoint = join(cwd, "out/checkpoint.hweno");
  await appearanceOf(checkpoint);
  terminal.kill("SIGKILL");
  await appearanceOf(join(cwd, "status"));
  expect(readFileSync(join(cwd, "status"), "utf8")).toBe("129\n");
  expect(readFileSync(checkpoint, "latin1")).toMatch(/"steps":[1-9]/);
  expect(readdirSync(join(cwd, "out")).sort()).toEqual(["checkpoint.hweno", "history.csv"]);
});
