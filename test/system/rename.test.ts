import { mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { cached } from "../../app/backend/cache.ts";
import { writeWhole } from "../../app/files/write.ts";
import { scratch } from "../support/cli.ts";
import { pretendPlatform } from "../support/platform.ts";

vi.mock("node:fs", async (original) => {
  const fs = await original();
  return { ...fs, renameSync: vi.fn(fs.renameSync) };
});

beforeEach(() => {
  renameSync.mockReset();
  vi.spyOn(Atomics, "wait").mockReturnValue("timed-out");
});
afterEach(() => vi.unstubAllEnvs());

const refusal = (code) => () => {
  throw Object.assign(new Error(code), { code, syscall: "rename" });
};
const write = (path) => writeWhole(path, "text");

test("on Windows, a file that is held for a moment is still written, and a library still cached", async () => {
  pretendPlatform("win32");
  const folder = scratch();
  for (const code of ["EPERM", "EBUSY", "EACCES"]) renameSync.mockImplementationOnce(refusal(code));
  write(join(folder, "file"));
  expect(readFileSync(join(folder, "file"), "utf8")).toBe("text");

  vi.stubEnv("XDG_CACHE_HOME", folder);
  renameSync.mockImplementationOnce(refusal("EPERM"));
  expect(await cached("key", async (library) => writeFileSync(library, "code"))).toContain(folder);
});

test.each([
  ["win32", "EPERM", "file", 11],
  ["win32", "EPERM", "folder", 1],
  ["win32", "ENOSPC", "file", 1],
  ["linux", "EPERM", "file", 1],
])("on %s, a lasting %s for a %s is reported after %i attempts", (platform, code, name, attempts) => {
  pretendPlatform(platform);
  const path = join(scratch(), name);
  if (name === "folder") mkdirSync(path);
  renameSync.mockImplementation(refusal(code));
  expect(() => write(path)).toThrow(`cannot write ${path}`);
  expect(renameSync).toHaveBeenCalledTimes(attempts);
});
