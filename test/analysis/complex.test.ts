import fc from "fast-check";
import { expect, test } from "vitest";
import { distance, eigenvalues, identity, mix, nearest, product } from "../../generator/analysis/complex.ts";

const entries = (size, entry) => Array.from({ length: size * size }, (_, k) => entry((k / size) | 0, k % size)).flat();

/** I − 2·n·n*, which is its own inverse. */
function reflection(size, parts) {
  const n = parts.slice(0, 2 * size);
  const square = n.reduce((sum, x) => sum + x * x, 0) || 1;
  const outer = entries(size, (i, j) => [
    n[2 * i] * n[2 * j] + n[2 * i + 1] * n[2 * j + 1],
    n[2 * i + 1] * n[2 * j] - n[2 * i] * n[2 * j + 1],
  ]);
  return mix(1, identity(size), -2 / square, outer);
}

const wholes = (length) => fc.array(fc.integer({ min: -2, max: 2 }), { minLength: length, maxLength: length });

function expectSpectrum(matrix, expected, tolerance) {
  const found = eigenvalues(matrix);
  expect(found).toHaveLength(expected.length);
  for (const value of expected) {
    const [match] = found.splice(found.indexOf(nearest(found, value)), 1);
    expect(distance(match, value)).toBeLessThan(tolerance);
  }
}

test("a triangular matrix in a mirror keeps its diagonal as eigenvalues, to rounding even where they repeat", () => {
  const property = fc.property(fc.integer({ min: 1, max: 4 }), wholes(32), wholes(8), (size, parts, normal) => {
    const diagonal = Array.from({ length: size }, (_, k) => ({ re: parts[2 * k], im: parts[2 * k + 1] % 2 }));
    // Equal eigenvalues that are coupled are sensitive to rounding by nature.
    const repeats = new Set(diagonal.map(({ re, im }) => `${re} ${im}`)).size < size;
    const above = (i, j) => (i < j && !repeats ? parts.slice(8 * i + 2 * j + 8).slice(0, 2) : [0, 0]);
    const triangular = entries(size, (i, j) => (i === j ? [diagonal[i].re, diagonal[i].im] : above(i, j)));
    const mirror = reflection(size, normal);
    expectSpectrum(product(mirror, product(triangular, mirror)), diagonal, 1e-13);
  });
  fc.assert(property, { numRuns: 500 });
});

test.each([3, 4])("a cyclic shift of %i, on which plain shifts stall, has the roots of unity", (size) => {
  const angles = Array.from({ length: size }, (_, k) => (2 * Math.PI * k) / size);
  const roots = angles.map((angle) => ({ re: Math.cos(angle), im: Math.sin(angle) }));
  const shift = entries(size, (i, j) => [Number(i === (j + 1) % size), 0]);
  expectSpectrum(shift, roots, 1e-14);
});

test("a large eigenvalue that is all but split off does not stall the search", () => {
  const matrix = [
    1.000001142262678, -0.00011304240267388453, 0, 0, 0, 0, -0.000018701953270848542, 0.000018707943215038584,
    1.4995931441435816e-15, -1.991167210683561e-20, 62.9429597469944, 0.0001563416866070122, 0, 0,
    -2.1584604209073783e-20, 2.1584805216052432e-20, -0.000014987148116592813, -0.13157771794220513, 0, 0,
    -1.7412696281076766e-14, -1.7448150561619215e-14, 0.000002461535872299944, 0.0000024607413951850707,
    0.000016117503660581752, 0.13157965028017504, 0, 0, 0, 0, -0.0000024616219925870718, -0.0000024607638240115195,
  ];
  const found = eigenvalues(matrix);
  // The second column has its diagonal entry alone.
  expect(distance(nearest(found, { re: 63, im: 0 }), { re: matrix[10], im: matrix[11] })).toBeLessThan(1e-12);
  expect(found.reduce((sum, { re }) => sum + re, 0)).toBeCloseTo(matrix[0] + matrix[10] + matrix[20] + matrix[30], 12);
});
