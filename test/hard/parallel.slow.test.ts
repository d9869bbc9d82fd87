// The new keys give the same files, totals and history on any threads and ranks.

import { expect, test } from "vitest";
import { built, nodeOnRanks, noMpi } from "../parallel/support.ts";
import { contentsOf } from "../results/support.ts";
import { solve } from "../runtime/support.ts";
import { scratch } from "../support/cli.ts";
import { FEATURES } from "./support.ts";

const runs = Object.entries(FEATURES).flatMap(([name, problem]) =>
  [{}, { preset: "sharp" }].map((options) => [name, options, problem]),
);

test.each(runs)("%s, with %j, on threads", async (_, options, problem) => {
  const results = [];
  for (const threads of [1, 3]) {
    const { out, totals, least } = await solve(problem, {
      ...options,
      cells: [70, 61],
      steps: 12,
      threads,
      out: scratch(),
    });
    results.push([totals, least, contentsOf(out)]);
  }
  expect(results[1]).toEqual(results[0]);
});

test.skipIf(noMpi).each(runs)("%s, with %j, on ranks", async (_, options, problem) => {
  const expected = contentsOf((await solve(problem, { ...options, out: scratch() })).out);
  const script = `import { run } from ${built("app/index.js")};
    await run(${JSON.stringify(problem)}, { ...${JSON.stringify(options)}, mpi: true, out: process.argv[1] });`;
  for (const ranks of [2, 3]) {
    const out = scratch();
    expect(nodeOnRanks(ranks, ["--input-type=module", "-e", script, out]).status).toBe(0);
    expect(contentsOf(out)).toEqual(expected);
  }
});
