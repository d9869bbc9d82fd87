// NPY and NPZ files as NumPy writes them.

import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import fc from "fast-check";
import { beforeAll, describe, expect, test } from "vitest";
import { InputError } from "../../generator/input/errors.ts";
import { pythonWith } from "../support/tools.ts";
import { folder, read, saved } from "./support.ts";

const python = pythonWith("numpy");

describe.skipIf(python.lacks)("NumPy's files", () => {
  beforeAll(() => {
    execFileSync(python.command, [fileURLToPath(new URL("arrays.py", import.meta.url))], { cwd: folder });
  });
  const readArray = (name: string, cells = [3, 2]) => read(join(folder, name), cells, ["a", "b"]);
  const expected = [
    [1, 2, 3, 11, 12, 13],
    [2, 1, 0, 2, 1, 0],
  ];

  test.each([
    ["selected.npy", 'b in "m"'],
    ["aligned.npy", 'b in "m"'],
    ["named.npz"],
    ["deflated.npz"],
    ["zip64.npz"],
    ["one.npz", "by position as a, b"],
    ["one-of-several.npz", "by position as x, y, a, b"],
    ["structured.npz", 'b in "m"'],
    ["positions.npz", "by position as a, b"],
    ["axes.npz"],
    ["faces.npz"],
    ["mesh.npz"],
  ])("%s", (name, ...said) => {
    expect(readArray(name)).toEqual({ values: expected, notices: said.map((part) => expect.stringContaining(part)) });
  });

  test("on a square grid the order of the axes is said", () => {
    expect(readArray("square.npz", [2, 2]).notices).toEqual([
      expect.stringMatching(/npz: the axes are taken as \(y, x\)$/),
    ]);
  });

  test.each([
    ["swapped.npy", "it looks transposed: save a.swapaxes(0, 1)"],
    ["variables-first.npy", "save np.moveaxis(a, 0, -1)"],
    ["nodes.npy", "point values at the nodes"],
    ["transposed.npz", /transposed\.npz\["a"\]: the array's shape is \(3, 2\).* save a\.T/],
    ["lacking.npz", "there is no column b"],
    ["unknown.npz", 'expected one array, or arrays named a,b, but the archive has "c,d"'],
    ["short.npz", "expected 2 values per cell beside the coordinates, for a,b, not 1"],
    ["deep.npz", 'deep.npz["a"]: expected one number per cell'],
    ["objects.npz", 'type "|O" cannot be read'],
    ["huge.npz", "the array's shape is (1000, 1000)"],
    ["wide.npz", "it would inflate to"],
    ["tail.npz", "it has 8000224 bytes, but its shape needs 224"],
  ])("%s is refused", (name, message) => {
    expect(() => readArray(name)).toThrow(message);
  });

  test("a member that understates its size is not inflated past it", () => {
    const bytes = readFileSync(join(folder, "tail.npz"));
    bytes.writeUInt32LE(224, bytes.lastIndexOf("PK\x01\x02") + 24);
    saved(bytes, "understated.npz");
    expect(() => readArray("understated.npz")).toThrow("the archive is damaged");
  });

  test("a mangled file is refused or read, and an archive then to the right numbers", () => {
    const names = ["aligned.npy", "named.npz", "deflated.npz", "zip64.npz"];
    const edit = fc.tuple(
      fc.noBias(fc.nat(1e6)),
      fc.constantFrom(0, 0, 0, 0, 1, 1e6),
      fc.constantFrom(0, 1, 39, 57, 255),
    );
    let refused = 0;
    const property = fc.property(fc.constantFrom(...names), fc.array(edit, { maxLength: 3 }), (name, edits) => {
      const bytes = edits.reduce(
        (before, [place, lost, byte]) => {
          const at = place % before.length;
          return Buffer.concat([before.subarray(0, at), Buffer.of(byte), before.subarray(at + 1 + lost)]);
        },
        readFileSync(join(folder, name)),
      );
      saved(bytes, `mangled-${name}`);
      try {
        const { values } = readArray(`mangled-${name}`);
        if (name.endsWith(".npz")) expect(values).toEqual(expected);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        expect(error.message).toContain(name);
        expect(error.message).not.toMatch(/\p{Cc}|undefined/u);
        refused++;
      }
    });
    fc.assert(property, { numRuns: 200 * Number(process.env.HWENO_FUZZ ?? 1) });
    expect(refused).toBeGreaterThan(50);
  });
});
