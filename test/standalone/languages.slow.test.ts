// Compiles and runs what is emitted, and compares every output with exact arithmetic on rough data.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { generate } from "../../app/kernels/generate.ts";
import { loadStencil } from "../../app/stencils/load.ts";
import { dataOf } from "../../generator/stencil/datum.ts";
import { lacks, pythonWith } from "../support/tools.ts";
import { stencilCases } from "./cases.ts";
import { lopsided } from "./stencils.ts";
import { checkC, checkFortran, checkPython, checkTypeScript, workshop } from "./workshop.ts";

const CASES = stencilCases();
const python = pythonWith("numpy");

test.skipIf(lacks("cc"))("C", () => checkC(CASES, "double", "cc"));

test.skipIf(lacks("gfortran"))("Fortran", async () => {
  const { files, folder } = await checkFortran(CASES, "double", ["-fcheck=bounds"]);
  for (const file of files) expect(readFileSync(join(folder, file), "utf8")).not.toMatch(/^.{133}/m);
});

test.skipIf(python.lacks)("Python", async () => {
  const { run, write } = await checkPython(CASES, python.command, [["double", ""]]);
  // Many blocks, a leading axis and arrays that are not contiguous give what one cell at a time gives.
  write("blocks.py", [
    "import numpy as np",
    "from case5 import *",
    "u, w = np.random.default_rng(1).random((2, 3, 80, 50)).swapaxes(2, 3)",
    "values, moments = case5_reconstruct(u, w)",
    "at = lambda field, x, y: field[:, 2 + y : 48 + y, 2 + x : 78 + x]",
    `cells = case5_cell([${dataOf(loadStencil(lopsided)).map(({ kind, offset }) => `at(${kind}, ${offset})`)}])`,
    "print(np.array_equal(values, cells[0]), np.array_equal(moments, cells[1]))",
  ]);
  expect(run(python.command, "-W", "error", "blocks.py")).toBe("True True\n");
});

test("TypeScript", () => checkTypeScript(CASES));

test.skipIf(lacks("pdflatex"))("LaTeX typesets with no line too long", async () => {
  const { run, files, folder } = await workshop(CASES, "tex");
  await generate("weno-11", { out: join(folder, "long.tex") });
  await generate({ ...lopsided, name: "Żółć_ω (v2)" }, { out: join(folder, "named.tex") });
  const catalogue = ["weno-ao-7-5-3", "weno-mr-5", "weno-5-spherical", "hweno-qs-slope", "weno-z", "weno-m", "teno-6"];
  for (const name of catalogue) await generate(name, { out: join(folder, `${name}.tex`) });
  for (const file of [...files.slice(1, 3), ...files.slice(-2), "long.tex", "named.tex", ...catalogue]) {
    expect(run("pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-draftmode", file)).not.toContain("Overfull");
  }
});
