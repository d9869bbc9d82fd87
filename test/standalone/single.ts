// Runs a scheme's compiled routine for one cell in both precisions, on data of many shapes and sizes.

import { loadStencil } from "../../app/stencils/load.ts";
import { defaultPoints } from "../../generator/kernel/scheme/reconstruction.ts";
import { dataOf } from "../../generator/stencil/datum.ts";
import { workshop } from "./workshop.ts";

const SIZES = Array.from({ length: 25 }, (_, k) => 10 ** (k - 12));
const PHASES = [0, 0.37, 1, Math.PI / 2, 2.6, 4.1];
const EDGES = [-2.5, -1.5, -0.8, -0.5, 0.1, 0.5, 1.5, 2.5];

/** Fields of size 1, by the distance along a slanted line. */
const SHAPES = {
  zero: [() => 0],
  constant: [() => 1, () => -0.7],
  smooth: [1, 0.3, 0.03, 1e-3].flatMap((wavenumber) =>
    PHASES.flatMap((phase) => [1, 0.2, 1e-3].map((size) => (s) => 1 - size + size * Math.sin(wavenumber * s + phase))),
  ),
  jump: EDGES.flatMap((edge) =>
    [0, 1e-7, 0.125, 0.999, -1].flatMap((low) => [
      (s) => (s < edge ? 1 : low),
      (s) => (s < edge ? low : 1),
      (s) => (s < edge ? low : 0.9) + 0.1 * Math.sin(0.3 * s),
    ]),
  ),
};

const NODES = [-0.4, -0.2, 0, 0.2, 0.4];
const SLANT = [1, 0.3, -0.2];

/** Near enough to an average or a first moment. Other kinds of datum take the average. */
function datumOf(field, { kind, offset }) {
  const centre = offset.reduce((sum, step, axis) => sum + step * SLANT[axis], 0);
  const slant = SLANT["vws".indexOf(kind)];
  return NODES.reduce((sum, x) => sum + (slant ? x * field(centre + slant * x) : field(centre + x)) / NODES.length, 0);
}

const program = ({ prefix }, arrays, rows) => {
  const declared = (type) => `${type} ${type}Data[${rows[0].length}], ${type}Out[${arrays}][256] = {};`;
  const call = (type) =>
    `${prefix}_cell(${type}Data${[...Array(arrays).keys()].map((k) => `, ${type}Out[${k}]`).join("")});`;
  return [
    `#include "${prefix}.hpp"`,
    `static const double ${prefix}_rows[][${rows[0].length}] = {${rows.map((row) => `{${row}}`).join(",\n")}};`,
    `static void ${prefix}() {`,
    `for (const auto &row : ${prefix}_rows) for (double size : {${SIZES.map((size) => size.toExponential(0))}}) {`,
    declared("float"),
    declared("double"),
    `for (int k = 0; k < ${rows[0].length}; k++) doubleData[k] = floatData[k] = float(size * row[k]);`,
    call("float"),
    call("double"),
    `compare(floatOut[0], doubleOut[0], ${arrays} * 256, size);`,
    "}}",
  ];
};

/** For each scheme, the largest difference from double precision as a share of the data's size, and where it is. */
export async function worstDifferences(schemes, flagSets) {
  const cases = schemes.map(([source, weights], k) => ({ source, weights, prefix: `scheme${k}` }));
  const fields = Object.entries(SHAPES).flatMap(([shape, list]) =>
    list.map((field, k) => ({ name: `${shape} ${k}`, field })),
  );
  const { run, write } = await workshop(cases, "hpp");
  const programs = cases.flatMap((each) => {
    const stencil = loadStencil(each.source);
    const data = dataOf(stencil);
    const arrays =
      (defaultPoints(stencil).length > 0) +
      data.some(({ kind }) => /^[vws]$/.test(kind)) +
      (stencil.outputs !== undefined);
    return program(
      each,
      arrays,
      fields.map(({ field }) => data.map((datum) => datumOf(field, datum))),
    );
  });
  write("both.cpp", [
    "#include <initializer_list>",
    "void compare(const float *, const double *, int, double);",
    ...programs,
    `int main() { ${cases.map(({ prefix }) => `${prefix}();`).join(" ")} }`,
  ]);
  // Apart from the kernels, whose flags may assume that there is no NaN.
  write("compare.cpp", [
    "#include <cmath>",
    "#include <cstdio>",
    "void compare(const float *single, const double *truth, int count, double size) {",
    "  double worst = 0;",
    "  for (int k = 0; k < count; k++) worst = std::fmax(worst, std::isfinite(single[k] - truth[k]) ? std::fabs(single[k] - truth[k]) / size : 1e300);",
    '  std::printf("%g\\n", worst);',
    "}",
  ]);
  run("g++", "-O1", "-c", "compare.cpp");
  return flagSets.flatMap((flags) => {
    run("g++", ...flags, "both.cpp", "compare.o", "-o", "both");
    const differences = run("./both").trim().split("\n").map(Number);
    return schemes.map((scheme) => {
      const own = differences.splice(0, fields.length * SIZES.length);
      const worst = Math.max(...own);
      const at = own.indexOf(worst);
      const where = `${fields[Math.floor(at / SIZES.length)].name} of size ${SIZES[at % SIZES.length]}`;
      return { what: `${scheme.join(" ")} ${flags.join(" ")}: ${where}`, worst: worst < 1e300 ? worst : Infinity };
    });
  });
}
