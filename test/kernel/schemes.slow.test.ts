import { cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { regenerate } from "../../app/stencils/regenerate.ts";
import { hwenoM1d, hwenoM2d, hwenoU1d, hwenoU2d, wenoJs1d, wenoZq1d, wenoZq2d } from "../../generated/index.ts";
import { root, scratch } from "../support/cli.ts";

/** Calls a kernel on one cell. Each operand is [offset, stride]. */
function call(set, name, memory, strideY, blocks) {
  const { operands, run } = set.kernels[name];
  const operandOf = ([offset, stride = 0]) => ({ offset, cursor: 0, stride, step: 0 });
  const given = Object.fromEntries(operands.map((operand) => [operand, operandOf(blocks[operand])]));
  run(memory, { repeats: 1, strideY, operands: given }, new Int32Array(1), 1);
}

/** The mean of x^n·(x − cell)^moment over a unit cell. */
function mean(n, cell, moment) {
  const integral = (power) => ((cell + 0.5) ** (power + 1) - (cell - 0.5) ** (power + 1)) / (power + 1);
  return moment ? integral(n + 1) - cell * integral(n) : integral(n);
}

const [SIDE, PLANE] = [7, 49];
const blocks = {
  state: [24, PLANE],
  modes: [1000],
  betas: [2000],
  shares: [2000],
  blended: [3000],
  points: [5000],
  centre: [24],
  lowest: [900],
  roughness: [901],
  modifiedMoment: [902],
};
const GAUSS = [-Math.sqrt(15) / 10, 0, Math.sqrt(15) / 10];

function pointsOf(set, direction) {
  const onFace = (normal) =>
    set.dimension === 1 ? [[normal]] : GAUSS.map((along) => (direction ? [along, normal] : [normal, along]));
  return [...[-0.5, 0.5].flatMap(onFace), ...set.points[direction].slice(2 * set.facePoints)];
}

function checkExact(set, degree, weights) {
  const powers = [...Array(degree + 1).keys()];
  const monomials = powers.flatMap((a) =>
    powers.filter((b) => a + b <= degree && (set.dimension === 2 || !b)).map((b) => [a, b]),
  );
  const polynomial = fc.array(fc.integer({ min: -9, max: 9 }), {
    minLength: monomials.length,
    maxLength: monomials.length,
  });
  const property = fc.property(polynomial, (coefficients) => {
    const apply = (term) => monomials.reduce((sum, [a, b], k) => sum + coefficients[k] * term(a, b), 0);
    const datum = (i, j, moment) => apply((a, b) => mean(a, i, moment === 1) * mean(b, j, moment === 2));
    const memory = new Float64Array(8000);
    for (let k = 0; k < 3 * PLANE; k++)
      memory[k] = datum((k % SIDE) - 3, (Math.floor(k / SIDE) % SIDE) - 3, Math.floor(k / PLANE));
    for (const name of ["modes", "smoothness", `weights${weights}`, "blend"]) call(set, name, memory, SIDE, blocks);
    for (let direction = 0; direction < set.dimension; direction++) {
      call(set, `evaluate${"XY"[direction]}`, memory, SIDE, blocks);
      expect(pointsOf(set, direction)).toHaveLength(set.points[direction].length);
      for (const [k, [x, y = 0]] of pointsOf(set, direction).entries()) {
        expect(memory[5000 + k * set.tile]).toBeCloseTo(
          apply((a, b) => x ** a * y ** b),
          10,
        );
      }
      if (set.moments > 1) expect(memory[902]).toBeCloseTo(datum(0, 0, 1 + direction), 10);
      // The moment limiter is a quartic.
      if (!set.limiterModes || degree > 4) continue;
      const limited = [`modes${"XY"[direction]}`, "smoothness", `weights${weights}`, "blend"].map(
        (name) => `limiter_${name}`,
      );
      for (const name of limited) call(set, name, memory, SIDE, { ...blocks, modes: [7000], blended: [903] });
      expect(memory[903]).toBeCloseTo(datum(0, 0, 1 + direction), 10);
    }
  });
  fc.assert(property, { numRuns: 15 });
}

const schemes = [hwenoU1d, hwenoU2d, hwenoM1d, hwenoM2d, wenoZq1d, wenoZq2d, wenoJs1d];

test.each(schemes.map((set) => [set.name, set === hwenoM1d ? 5 : 4, set]))(
  "%s is exact up to degree %i, and on straight lines with any weights",
  (_, degree, set) => {
    for (let each = 0; each <= degree; each++) checkExact(set, each, "Linear");
    const choices = Object.keys(set.kernels).filter((kernel) => kernel.startsWith("weights"));
    expect(choices).toHaveLength(set.weightChoices.length);
    for (const choice of choices) checkExact(set, 1, choice.slice("weights".length));
  },
);

test("generating again gives the committed bytes, and mends an edited, a missing and a leftover file", async () => {
  const [committed, folder] = [join(root, "generated"), scratch()];
  const text = (from, name) => readFileSync(join(from, name), "utf8");
  cpSync(committed, folder, { recursive: true });
  writeFileSync(join(folder, "hweno-u-1d.ts"), text(folder, "hweno-u-1d.ts").replace("4.33", "4.34"));
  writeFileSync(join(folder, "leftover.ts"), text(folder, "index.ts"));
  rmSync(join(folder, "euler-2d.ts"));
  const stale = await regenerate({ check: false }, folder);
  expect(stale).toEqual(["hweno-u-1d.ts", "euler-2d.ts", "leftover.ts"].map((name) => join("generated", name)));
  for (const name of ["hweno-u-1d.ts", "euler-2d.ts"]) expect(text(folder, name)).toBe(text(committed, name));
});

test("the solver's kernels name every argument, and every line that they read or write", () => {
  const names = readdirSync(join(root, "generated")).filter((name) => /-\dd\.ts$/.test(name));
  const text = names.map((name) => readFileSync(join(root, "generated", name), "utf8")).join("");
  const addresses = [...new Set(text.match(/(?<=memory\[)[^\]]+/g))];
  // Bare numbers count neighbours only: cells to the side, and rows up or down.
  const named = /^\w+(At|Start)( \+ i)?( [+-] (\d \* )?strideY)?( \+ [A-Z]\w+( \* \w+)?)?( [+-] \d)?$/;
  expect(addresses.length).toBeGreaterThan(100);
  expect(addresses.filter((address) => !named.test(address))).toEqual([]);
  expect(text).not.toMatch(/\w\[\d+\]/);
});
