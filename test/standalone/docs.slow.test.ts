// Runs the examples of docs/kernels.md and docs/stencils.md as they are written.

import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { expect, test } from "vitest";
import { main, root, scratch } from "../support/cli.ts";
import { blocksOf } from "../support/manual.ts";
import { lacks, pythonWith } from "../support/tools.ts";

const python = pythonWith("numpy");

function shell(script, files = {}) {
  const folder = scratch();
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  mkdirSync(join(folder, "node_modules"));
  symlinkSync(root, join(folder, "node_modules/hweno"));
  const PATH = [join(root, "node_modules/.bin"), process.env.PATH].join(delimiter);
  const env = { ...process.env, PATH, NODE: process.execPath, MAIN: main, PYTHON: python.command };
  const commands = 'hweno() { "$NODE" "$MAIN" "$@"; }; python3() { command "$PYTHON" "$@"; }';
  const done = spawnSync("sh", ["-ec", `${commands}\n${script}`], { cwd: folder, env, encoding: "utf8" });
  expect(done.status, done.stderr).toBe(0);
  return { folder, stdout: done.stdout };
}

const kernels = blocksOf("docs/kernels.md");

const CALLERS = {
  c: ["main.c", lacks("cc")],
  cpp: ["main.cpp", lacks("c++")],
  fortran: ["main.f90", lacks("gfortran")],
  python: ["main.py", python.lacks],
  ts: ["main.ts", false],
};
const radial = kernels.find(({ language }) => language === "json").code;

for (const [at, { language, code }] of kernels.entries()) {
  if (["text", "json", "sh"].includes(language)) continue;
  const [file, missing] = CALLERS[language];
  const script = kernels[at + 1].code;
  test.skipIf(missing)(`the caller of ${script.split("\n")[0]}`, () => {
    expect(shell(script, { [file]: code, "radial.json": radial }).stdout).toBe(kernels[0].code);
  });
}

test.skipIf(lacks("pdflatex"))("the appendix", () => {
  expect(existsSync(join(shell(kernels.at(-1).code).folder, "appendix.pdf"))).toBe(true);
});

test("the stencil page prints what it shows", () => {
  const [file, ...blocks] = blocksOf("docs/stencils.md").filter(({ language }) => language !== "jsonc");
  expect(blocks.map(({ language }) => language)).toEqual(["sh", "text", "sh", "text", "js", "text"]);
  for (let k = 0; k < blocks.length; k += 2) {
    const { language, code } = blocks[k];
    const { stdout } = shell(language === "sh" ? code : '"$NODE" main.mjs', {
      "my-hermite.json": file.code,
      "main.mjs": code,
    });
    expect(stdout.split("\n")).toEqual(expect.arrayContaining(blocks[k + 1].code.split("\n")));
  }
});

test("the examples of the weights page run", () => {
  const [file, first, tested, ...commands] = blocksOf("docs/weights.md").map(({ code }) => code);
  const { stdout } = shell([first, ...commands].join(""), { "z-plus.json": file, "skipping.json": tested });
  expect(stdout.match(/^\S+ on \d+ cells/gm)).toEqual([
    "weno-5 on 400 cells",
    "weno-5 on 200 cells",
    "weno-z on 100 cells",
  ]);
});
