// Compiles and runs what is emitted, and compares every output with exact arithmetic on rough data.

import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import Fraction from "fraction.js";
import { expect, test } from "vitest";
import { generate } from "../../app/kernels/generate.ts";
import { loadStencil } from "../../app/stencils/load.ts";
import { nearestDouble } from "../../generator/exact/rational.ts";
import { exactly } from "../../generator/formula/expression/functions.ts";
import { defaultPoints } from "../../generator/kernel/scheme/reconstruction.ts";
import { dataOf } from "../../generator/stencil/datum.ts";
import { parsePoint } from "../../generator/stencil/point.ts";
import { cellsIn, indicesOf } from "../../runtime/axes.ts";
import { root, scratch } from "../support/cli.ts";
import { lacks, pythonWith } from "../support/tools.ts";
import { exactCell } from "./expected.ts";

const lopsided = {
  dimension: 2,
  candidates: [
    { degree: 2, match: ["u[0,0]", "w[2,0]"], fit: ["u[0..2,-1..0]", "w[0,1]", "w[1,-1]"] },
    { degree: 1, fit: ["u[0..1,0..1]"] },
  ],
  linearWeights: ["3/4", "1/4"],
};

// Each function and test of the expression language, with what it should give at d.
const OPERATIONS = [
  ...["exp", "sin", "cos", "tan", "atan", "sinh", "cosh", "tanh", "cbrt", "abs", "sign"].map((name) => [
    `${name}(d)`,
    Math[name],
  ]),
  ...["log", "log2", "log10", "sqrt"].map((name) => [`${name}(d + 3)`, (d) => Math[name](d + 3)]),
  ...["asin", "acos"].map((name) => [`${name}(d / 2)`, (d) => Math[name](d / 2)]),
  ["floor(3 * d) + ceil(d)", (d) => Math.floor(3 * d) + Math.ceil(d)],
  ["atan2(d, -1.5) + (d + 3)^-1.3", (d) => Math.atan2(d, -1.5) + (d + 3) ** -1.3],
  ["min(d, -0.25) + max(d, 0.5)", (d) => Math.min(d, -0.25) + Math.max(d, 0.5)],
  [
    "(d < -0.5 or not (d <= 0.25) and d != 1 ? -d : 2) + (d < -0.5)",
    (d) => (d < -0.5 || (d > 0.25 && d !== 1) ? -d : 2) + (d < -0.5),
  ],
];

// Its names are words of the languages.
const ownData = {
  dimension: 1,
  data: { if: { at: 0 }, End: { derivative: 1, weight: "1 + x" } },
  candidates: [
    { degree: 3, match: ["if[-1..1]", "End[0]"] },
    { degree: 2, match: ["if[0..1]", "End[1]"] },
  ],
  outputs: { int: { at: "1/2", derivative: 1 }, legendre: { weight: "x^2 - 1/12" } },
  smoothness: { from: 2 },
  linearWeights: ["2/3", "1/3"],
  weights: {
    parameters: {
      d: "max(-1.5, min(1.5, if[m] - End[1] / 2))",
      double: OPERATIONS.map(([text]) => `(${text})`).join(" + "),
    },
    alpha: "gamma * (1 + double^2 + beta)",
  },
};

function ownAlpha(beta, m, load) {
  const d = load({ kind: "if", offset: [m] }).valueOf() - load({ kind: "End", offset: [1] }).valueOf() / 2;
  return beta.add(exactly(1 + OPERATIONS.reduce((sum, [, of]) => sum + of(d), 0) ** 2));
}

const inSpace = {
  dimension: 3,
  candidates: [
    {
      monomials: ["1", "x", "y", "z", "x y", "z^2", "x y z"],
      match: ["u[0,0,0]"],
      fit: ["u[0..1,-1..0,0..1]", "s[0,0,-1]", "v[-1,0,0]"],
    },
    { degree: 1, match: ["u[0,0,0]", "v[-1,0,0]", "u[0,-1,0]", "s[0,0,-1]"] },
  ],
  outputs: { top: { at: [null, null, "1/2"] } },
  linearWeights: ["3/4", "1/4"],
};

const CASES = [
  { source: "hweno-u-1d", weights: "paper", ghost: 1, fields: "uv" },
  { source: "hweno-u-2d", weights: "scale-invariant", ghost: 1, fields: "uvw" },
  { source: "weno-5", weights: "original", at: ["1/2", "0", "-sqrt(15)/10"], ghost: 2, fields: "u" },
  { source: "hermite-7", weights: "linear", ghost: 2, fields: "uv" },
  { source: "hweno-m-2d", weights: "original", at: ["1/2,1/3", "0,-1/4"], ghost: 1, fields: "uvw" },
  { source: lopsided, weights: "paper", at: ["-1/2,0"], ghost: 2, fields: "uw" },
  { source: ownData, alpha: ownAlpha, ghost: 1, fields: ["End", "if"] },
  { source: inSpace, weights: "original", at: ["1/2,1/3,-1/4", "-1/2,0,1/2"], ghost: 1, fields: "uvs" },
].map((each, k) => ({ ...each, prefix: k === 0 ? "Longest_prefix_that_Fortran_has_room_for" : `case${k}` }));

/** The calls to make: each has counts, named inputs and named outputs, all laid out as docs/kernels.md says. */
function callsOf({ source, weights, alpha, at, ghost, fields, prefix }) {
  const stencil = loadStencil(source);
  const points = at?.map((text) => parsePoint(text, stencil.dimension).coordinates) ?? defaultPoints(stencil);
  const counts = [[9], [3, 2], [2, 3, 2]][stencil.dimension - 1];
  const size = counts.reduce((product, count) => product * (count + 2 * ghost), 1);
  // Sixty-fourths are exact as doubles.
  const rough = fc.sample(fc.noBias(fc.integer({ min: -64, max: 64 })), 3 * size).map((n) => new Fraction(n, 64));
  const grid = Object.fromEntries([...fields].map((kind, k) => [kind, rough.slice(k * size, (k + 1) * size)]));
  const cells = Array.from({ length: cellsIn(counts) }, (_, k) => ({ kind, offset }) => {
    const indices = indicesOf(k, counts).map((index, axis) => index + offset[axis] + ghost);
    return grid[kind][indices.reduceRight((place, index, axis) => place * (counts[axis] + 2 * ghost) + index)];
  });
  const exact = cells.map((load) => exactCell(stencil, weights, points, load, alpha));
  const overGrid = (perCell) => perCell[0].flatMap((_, entry) => perCell.map((entries) => entries[entry]));
  const names = ["values", "moments", "outputs"].filter((name) => name in exact[0]);
  const inputs = Object.fromEntries(Object.values(grid).map((values, k) => [`field${k}`, values]));
  const outputs = Object.fromEntries(names.map((name) => [name, overGrid(exact.map((cell) => cell[name]))]));
  const calls = [
    { name: `${prefix}_reconstruct`, counts, ghost, inputs, outputs },
    { name: `${prefix}_cell`, counts: [], inputs: { data: dataOf(stencil).map(cells[1]) }, outputs: exact[1] },
  ];
  if (!stencil.momentLimiter) return calls;
  const limited = (load, axis) =>
    exactCell(stencil.momentLimiter, weights, [], ({ kind, offset }) =>
      load({ kind: kind === "u" ? kind : "vw"[axis], offset: [0, 0].with(axis, offset[0]) }),
    ).moments[0];
  const moments = overGrid(cells.map((load) => [limited(load, 0), limited(load, 1)]));
  return [...calls, { name: `${prefix}_limit_moments`, counts, ghost, inputs, outputs: { moments } }];
}

const CALLS = CASES.flatMap(callsOf);
const EXACT = CALLS.flatMap(({ name, outputs }) =>
  Object.entries(outputs).flatMap(([output, values]) =>
    values.map((value, k) => ({ what: `${name} ${output}[${k}]`, value: nearestDouble(value) })),
  ),
);

const listOf = (values, suffix = "", separator = ", ") =>
  values.map((value) => nearestDouble(value).toFixed(6) + suffix).join(separator);
const argumentsOf = ({ counts, inputs, outputs }) =>
  [...counts, ...Object.keys(inputs), ...Object.keys(outputs)].join(", ");
const each = (arrays, write) =>
  Object.entries(arrays)
    .map(([name, values]) => write(name, values))
    .join("\n");

async function emitted(extension) {
  const folder = scratch();
  for (const { source, weights, at, prefix } of CASES) {
    await generate(source, { weights, at, prefix, out: join(folder, `${prefix}.${extension}`) });
  }
  const run = (command, ...args) => {
    const done = spawnSync(command, args, { cwd: folder, encoding: "utf8" });
    expect(done.status, `${done.error ?? ""}${done.stdout}${done.stderr}`).toBe(0);
    expect(done.stderr).toBe("");
    return done.stdout;
  };
  const write = (name, lines) => writeFileSync(join(folder, name), `${lines.join("\n")}\n`);
  return { folder, run, write, files: CASES.map(({ prefix }) => `${prefix}.${extension}`) };
}

function expectExact(printed) {
  const numbers = printed.trim().split(/\s+/).map(Number);
  expect(numbers).toHaveLength(EXACT.length);
  for (const [k, { what, value }] of EXACT.entries()) {
    expect(Math.abs(numbers[k] - value), what).toBeLessThan(2e-14 * Math.max(1, Math.abs(value)));
  }
}

test.skipIf(lacks("cc"))("C", async () => {
  const { run, write, files } = await emitted("c");
  write("main.c", [
    "#include <stdio.h>",
    ...CASES.map(({ prefix }) => `#include "${prefix}.h"`),
    "int main(void) {",
    ...CALLS.flatMap((call) => [
      "{",
      each(call.inputs, (name, values) => `const double ${name}[] = {${listOf(values)}};`),
      each(call.outputs, (name, { length }) => `double ${name}[${length}];`),
      `${call.name}(${argumentsOf(call)});`,
      each(call.outputs, (name, { length }) => `for (int k = 0; k < ${length}; k++) printf("%.17g\\n", ${name}[k]);`),
      "}",
    ]),
    "}",
  ]);
  run("cc", "-std=c99", "-Wall", "-Wextra", "-Werror", "-pedantic", "main.c", ...files, "-o", "main", "-lm");
  expectExact(run("./main"));
});

test.skipIf(lacks("gfortran"))("Fortran", async () => {
  const { run, write, files, folder } = await emitted("f90");
  for (const file of files) expect(readFileSync(join(folder, file), "utf8")).not.toMatch(/^.{133}/m);
  write("main.f90", [
    "program main",
    ...CASES.map(({ prefix }) => `use ${prefix}_kernels`),
    "implicit none",
    ...CALLS.flatMap((call) => [
      "block",
      each(
        call.inputs,
        (name, values) => `double precision :: ${name}(${values.length}) = [${listOf(values, "d0", ", &\n")}]`,
      ),
      each(call.outputs, (name, { length }) => `double precision :: ${name}(${length})`),
      `call ${call.name}(${argumentsOf(call)})`,
      each(call.outputs, (name) => `print '(es26.17e3)', ${name}`),
      "end block",
    ]),
    "end program",
  ]);
  run("gfortran", "-std=f2008", "-Wall", "-Werror", "-fcheck=bounds", ...files, "main.f90", "-o", "main");
  expectExact(run("./main"));
});

const python = pythonWith("numpy");

test.skipIf(python.lacks)("Python", async () => {
  const { run, write } = await emitted("py");
  write("main.py", [
    "import numpy as np",
    ...CASES.map(({ prefix }) => `from ${prefix} import *`),
    ...CALLS.flatMap(({ name, counts, ghost, inputs, outputs }) => {
      const shape = counts.length > 0 ? counts.toReversed().map((count) => count + 2 * ghost) : [-1];
      return [
        each(inputs, (input, values) => `${input} = np.reshape([${listOf(values)}], [${shape}])`),
        `${Object.keys(outputs)} = ${name}(${Object.keys(inputs)})`,
        each(outputs, (output) => `print(*${output}.ravel().tolist())`),
      ];
    }),
    // Many blocks, a leading axis and arrays that are not contiguous give what one cell at a time gives.
    "u, w = np.random.default_rng(1).random((2, 3, 80, 50)).swapaxes(2, 3)",
    "values, moments = case5_reconstruct(u, w)",
    "at = lambda field, x, y: field[:, 2 + y : 48 + y, 2 + x : 78 + x]",
    `cells = case5_cell([${dataOf(loadStencil(lopsided)).map(({ kind, offset }) => `at(${kind}, ${offset})`)}])`,
    "assert np.array_equal(values, cells[0]) and np.array_equal(moments, cells[1])",
  ]);
  expectExact(run(python.command, "-W", "error", "main.py"));
});

test("TypeScript", async () => {
  const { run, write } = await emitted("ts");
  write("main.ts", [
    "declare const console: { log(...values: number[]): void };",
    ...CALLS.map(
      ({ name }) => `import { ${name} } from "./${CASES.find(({ prefix }) => name.startsWith(prefix)).prefix}";`,
    ),
    ...CALLS.flatMap((call) => [
      "{",
      each(call.inputs, (name, values) => `const ${name} = [${listOf(values)}];`),
      each(call.outputs, (name, { length }) => `const ${name} = new Float64Array(${length});`),
      `${call.name}(${argumentsOf(call)});`,
      each(call.outputs, (name) => `${name}.forEach((value) => console.log(value));`),
      "}",
    ]),
  ]);
  const tsc = join(root, "node_modules/typescript/bin/tsc");
  run(
    process.execPath,
    tsc,
    "--strict",
    "--noUnusedLocals",
    "--noUnusedParameters",
    "--lib",
    "es2015",
    "--skipLibCheck",
    "main.ts",
  );
  write("package.json", ['{ "type": "commonjs" }']);
  write("plain.js", ["console.log = (value) => process.stdout.write(value + ' ');", "require('./main.js');"]);
  expectExact(run(process.execPath, "plain.js"));
});

test.skipIf(lacks("pdflatex"))("LaTeX typesets with no line too long", async () => {
  const { run, files, folder } = await emitted("tex");
  await generate("weno-11", { out: join(folder, "long.tex") });
  await generate({ ...lopsided, name: "Żółć_ω (v2)" }, { out: join(folder, "named.tex") });
  const catalogue = ["weno-ao-7-5-3", "weno-mr-5", "weno-5-spherical", "hweno-qs-slope", "weno-z", "weno-m", "teno-6"];
  for (const name of catalogue) await generate(name, { out: join(folder, `${name}.tex`) });
  for (const file of [...files.slice(1, 3), ...files.slice(-2), "long.tex", "named.tex", ...catalogue]) {
    expect(run("pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-draftmode", file)).not.toContain("Overfull");
  }
});
