// Each reader, fed mangled files, either reads them or gives one line that names the file.
// HWENO_FUZZ=20 tries twenty times as many.

import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { audit } from "../../app/claims/audit.ts";
import { readDocument } from "../../app/files/document.ts";
import { builtinNames, locate } from "../../app/files/locate.ts";
import { loadProblem } from "../../app/problems/load.ts";
import { loadStencil } from "../../app/stencils/load.ts";
import { weightingFor } from "../../app/stencils/weighting.ts";
import { InputError } from "../../generator/input/errors.ts";
import type { Stored } from "../../runtime/setup.ts";
import { scratch } from "../support/cli.ts";

const SCRAPS = [
  ...'{}[]()",:;.-+*/^?=<!#%\\\n\t\0\x1b e09x'.split(""),
  ...["", "null", "true", "1e999", "-1", "1/0", "NaN", "__proto__", "\ufeff", "é", "😀", "/*", "99999999999999999999"],
];
const scrap = fc.constantFrom(...SCRAPS);
const place = fc.noBias(fc.nat(1e6));

/** Typing slips, lost stretches, and files cut short. */
function slips(original: Buffer) {
  const edit = fc.tuple(place, fc.constantFrom(0, 0, 1, 1, 1, 2, 9, 1e6), scrap);
  return fc.array(edit, { minLength: 1, maxLength: 2 }).map((edits) =>
    edits.reduce((bytes, [at, length, text]) => {
      const start = at % (bytes.length + 1);
      return Buffer.concat([bytes.subarray(0, start), Buffer.from(text), bytes.subarray(start + length)]);
    }, original),
  );
}

/** Sound JSON in which one value is missing, of another type, moved from elsewhere, or mistyped inside. */
function wrongValues(original: unknown) {
  const values: unknown[] = [];
  JSON.stringify(original, (_, value) => values[values.push(value) - 1]);
  const other = fc.oneof(scrap, fc.constantFrom(undefined, null, 0, -1, 0.5, 3, 1e300, [], {}, [[]], ...values));
  return fc.tuple(place, other, fc.option(place, { freq: 2 })).map(([at, replacement, inside]) => {
    let count = 0;
    const text = JSON.stringify(original, (_, value) => {
      if (count++ !== at % values.length) return value;
      if (typeof value !== "string" || typeof replacement !== "string" || inside === null)
        return structuredClone(replacement);
      const cut = inside % (value.length + 1);
      return value.slice(0, cut) + replacement + value.slice(cut + 1);
    });
    return Buffer.from(text ?? "");
  });
}

function mangled(text: string, value: unknown = JSON.parse(text)) {
  return fc.oneof(slips(Buffer.from(text)), slips(Buffer.from(text, "utf16le")), {
    arbitrary: wrongValues(value),
    weight: 3,
  });
}

function mangledBuiltins(kind: "stencils" | "weights" | "problems", names: string[]) {
  const paths = names.map((name) => locate(kind, name));
  return fc.oneof(...paths.map((path) => mangled(readFileSync(path, "utf8"), readDocument(path).value)));
}

function expectClearErrors(name: string, files: fc.Arbitrary<Buffer>, read: (path: string) => unknown, runs: number) {
  const folder = scratch();
  const outcomes = { read: 0, refused: 0 };
  const property = fc.property(files, (bytes) => {
    const path = join(folder, name);
    writeFileSync(path, bytes);
    try {
      read(path);
      outcomes.read++;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      expect(error.message).toContain(folder);
      expect(error.message).not.toMatch(/\p{Cc}|\[object |undefined/u);
      outcomes.refused++;
    }
  });
  fc.assert(property, { numRuns: runs * Number(process.env.HWENO_FUZZ ?? 1) });
  expect(outcomes.read).toBeGreaterThan(0);
  expect(outcomes.refused).toBeGreaterThan(runs / 4);
}

test("problem files", () => {
  const read = (path: string) => {
    const { initial, exact, setup } = loadProblem(path);
    const segments = setup.boundary.flat().flatMap((side) => (side === "periodic" ? [] : side));
    const onSides = segments.flatMap(({ where, condition }) => [
      where,
      typeof condition === "object" && condition.state,
    ]);
    const points = Float64Array.of(0.01, 0.7);
    for (const field of [initial, setup.solid, exact?.method === "formula" && exact.field, ...onSides]) {
      if (field) field.at(points, points, points)(0.1);
    }
  };
  expectClearErrors("problem.json", mangledBuiltins("problems", builtinNames("problems")), read, 600);
});

test("stencil files", () => {
  const files = mangledBuiltins("stencils", ["hweno-u-1d", "hweno-m-1d", "weno-5", "compact-3-2d"]);
  expectClearErrors("stencil.json", files, loadStencil, 300);
});

test("stencil files with their own data, grids, blends and formulas", () => {
  const files = mangledBuiltins("stencils", [
    "hweno-qs-slope",
    "weno-5-stretched",
    "weno-mr-5",
    "weno-ao-7-5-3",
    "teno-6",
  ]);
  expectClearErrors("stencil.json", files, (path) => weightingFor(loadStencil(path)), 300);
});

test("weights files", () => {
  const stencil = loadStencil("weno-zq-1d");
  const files = mangledBuiltins("weights", ["z", "teno", "mapped", "affine"]);
  expectClearErrors("weights.json", files, (weights) => weightingFor(stencil, { weights }), 300);
});

test("claims files", () => {
  const claims = {
    stencil: "hweno-u-1d",
    symbols: { "\\bar{u}_{i}": "u[0]", "\\bar{u}_{i-1}": "u[-1]" },
    claims: [
      { name: "c11", candidate: 1, of: "coefficient 1", printed: "\\frac{2\\,\\bar{u}_{i}}{2} - \\bar{u}_{i-1}" },
      { name: "beta2", candidate: 2, of: "smoothness", printed: "(u[1] - u[0])^2" },
    ],
  };
  expectClearErrors("claims.json", mangled(JSON.stringify(claims, null, 1)), audit, 300);
});

const tube = { ...loadProblem("sod", { cells: [2] }).document, exact: undefined };

function readData(initial: string) {
  const { setup } = loadProblem({ ...tube, initial });
  const values = new Float64Array(12);
  (setup.initial as Stored).fill(values, { first: 0, count: 2 }, 2);
  expect(values.every(Number.isFinite)).toBe(true);
}

test("CSV files", () => {
  expectClearErrors("data.csv", slips(Buffer.from("x,rho,u,p\n0.25,1,0,1\n0.75,0.125,0,0.1\n")), readData, 300);
});

test("NPY files", () => {
  const files = [
    "{'descr': '<f8', 'fortran_order': False, 'shape': (2, 3), }\n",
    "{'descr': [('rho', '<f8'), ('u', '<f8'), ('p', '<f8')], 'fortran_order': False, 'shape': (2,), }\n",
  ].map((header) => {
    const start = Buffer.from(`\x93NUMPY\x01\0${String.fromCharCode(header.length)}\0${header}`, "latin1");
    return slips(Buffer.concat([start, Buffer.from(Float64Array.of(1, 0, 1, 2, 0, 3).buffer)]));
  });
  expectClearErrors("data.npy", fc.oneof(...files), readData, 300);
});
