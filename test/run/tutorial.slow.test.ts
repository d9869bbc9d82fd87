// The examples of docs/tutorial.md and docs/pictures.md, typed into a shell as they stand.

import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { expect, test } from "vitest";
import { python, readCsv } from "../results/support.ts";
import { hweno, main, scratch } from "../support/cli.ts";
import { blocksOf, pageOf } from "../support/manual.ts";

/** Gives the folder, and what each block printed. A JSON block is the new text of `edited`. */
function follow(page: string, edited?: string) {
  const [cwd, bin] = [scratch(), scratch()];
  writeFileSync(join(bin, "hweno"), `#!/bin/sh\nexec "$HWENO_NODE" "$HWENO_MAIN" "$@"\n`, { mode: 0o755 });
  const env = {
    ...process.env,
    PATH: bin + delimiter + process.env.PATH,
    HWENO_NODE: process.execPath,
    HWENO_MAIN: main,
  };
  const printed = blocksOf(page).map(({ language, code }) => {
    if (language === "json") return writeFileSync(join(cwd, edited), code);
    const [command, flag] = language === "sh" ? ["sh", "-ec"] : [python.command, "-c"];
    const { status, stdout, stderr } = spawnSync(command, [flag, code], { cwd, env, encoding: "utf8" });
    expect(status, `${code}: ${stderr}`).toBe(0);
    return stdout;
  });
  return { cwd, printed };
}

const startOf = (...path: string[]) => readFileSync(join(...path), "latin1").slice(0, 4);

test.skipIf(python.lacks)("the tutorial works, and its sweep finds Sod's velocity", () => {
  const { cwd, printed } = follow("docs/tutorial.md", "tube.json");
  expect(printed[2]).toMatch(/Total E.*Errors: L1/s);
  expect(Object.keys(readCsv(join(cwd, "tube/final.csv")))).toEqual(["x", "rho", "u", "p"]);
  expect(readdirSync(join(cwd, "tube")).filter((name) => name.startsWith("frame"))).toHaveLength(6);
  expect(["tube/final.png", "mach.gif", "both.png"].map((name) => startOf(cwd, name))).toEqual([
    "\x89PNG",
    "GIF8",
    "\x89PNG",
  ]);
  // Toro's table has 0.92745 for a driver of 1.
  expect(printed.at(-1)).toMatch(/^driver 1: u = 0\.9, L1 error \d\.\de-03\ndriver 2: .*\ndriver 4: .*\n$/);
});

test("the examples of docs/pictures.md work, and the page has every option", () => {
  const { cwd } = follow("docs/pictures.md");
  expect(readFileSync(join(cwd, "pressure.svg"), "utf8")).toContain(
    "riemann-2d, hweno-u-2d, sharp weights, 40 × 40 cells",
  );
  for (const name of ["quadrants/frame-0001.png", "diagonal.png", "plane.png", "column.png"]) {
    expect(startOf(cwd, name)).toBe("\x89PNG");
  }
  const flags = hweno(["plot", "--help"]).stdout.match(/(?<=^ {2})--[\w-]+/gm);
  for (const flag of flags) expect(pageOf("docs/pictures.md")).toContain(`\`${flag}`);
});
