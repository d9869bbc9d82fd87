// The native back end's code for 64-bit Arm, run under emulation.

import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { describeSets, kernelSets } from "../../app/backend/prepare.ts";
import { planRun as planProblem } from "../../app/run/plan.ts";
import { printVectorC, VECTOR_FLAGS } from "../../generator/emit/vector-c.ts";
import { noExchange } from "../../runtime/exchange.ts";
import { link } from "../../runtime/link.ts";
import { planRun } from "../../runtime/plan.ts";
import { Driver } from "../../runtime/solver.ts";
import { signalsFor } from "../../runtime/threads.ts";
import { distance, solve } from "../runtime/support.ts";
import { obstacles } from "../space/support.ts";
import { scratch } from "../support/cli.ts";
import { lacks } from "../support/tools.ts";

const COMPILER = "aarch64-linux-gnu-gcc";

/** Does one call: its arrays come in on stdin, and its result, the memory and the code go out on stdout. */
const MAIN = `
#include <stdio.h>
#include <stdlib.h>
#ifndef __ARM_NEON
#error not NEON
#endif
int main(int count, char **words) {
  void *arrays[4];
  for (int k = 0; k < 4; k++) {
    arrays[k] = malloc(atol(words[1 + k]));
    if (fread(arrays[k], atol(words[1 + k]), 1, stdin) != 1) return 1;
  }
  const int32_t stop = hweno_execute(arrays[0], arrays[1], arrays[2], arrays[3], atoi(words[5]), atoi(words[6]));
  fwrite(&stop, sizeof stop, 1, stdout);
  for (int k = 0; k < 2; k++) fwrite(arrays[k], atol(words[1 + k]), 1, stdout);
  return ferror(stdout);
}`;

const emulated = (program) => (memory, linked, _, jobs) => (orders, from, to) => {
  const arrays = [memory, linked.code, jobs, orders].map(({ buffer }) => Buffer.from(buffer));
  const words = [...arrays.map(({ length }) => length), from, to].map(String);
  const output = execFileSync("qemu-aarch64", [program, ...words], {
    input: Buffer.concat(arrays),
    maxBuffer: 1 << 28,
  });
  output.copy(arrays[1], 0, 4 + output.copy(arrays[0], 0, 4));
  return output.readInt32LE();
};

test.skipIf(lacks(COMPILER) || lacks("qemu-aarch64")).each([
  ["double-mach", { cells: [37, 11] }],
  [obstacles, { cells: [9, 7, 5], preset: "sharp" }],
])("NEON agrees with ts to 1e-11, in case %#", async (source, options) => {
  const { problem, stencil, weighting, method } = planProblem(source, options);
  const sets = kernelSets({ stencil, weighting, equation: problem.equation });
  const kernels = describeSets(sets);
  const plan = planRun(kernels, problem.setup, method);
  const program = join(scratch(), "stage");
  writeFileSync(`${program}.c`, printVectorC(sets, link(kernels, plan, 0).variants) + MAIN);
  execFileSync(COMPILER, [...VECTOR_FLAGS, "-static", "-o", program, `${program}.c`, "-lm"]);

  const memory = new Float64Array(plan.length);
  const machine = { memory, backend: emulated(program), signals: signalsFor(plan), exchange: noExchange };
  const solver = new Driver(kernels, problem.setup, plan, machine);
  const before = solver.values().slice();
  while (solver.steps < 2) solver.step(problem.end);
  expect(distance(solver.values(), before)).toBeGreaterThan(0.1);

  const { averages } = await solve(source, { ...options, backend: "ts", steps: 2 });
  const { cellsPerLayer, planes } = plan.grid;
  const values = solver.values();
  const rho = averages[0].map(
    (_, cell) => values[cell + Math.floor(cell / cellsPerLayer) * cellsPerLayer * (planes - 1)],
  );
  expect(distance(rho, averages[0])).toBeLessThan(1e-11);
});
