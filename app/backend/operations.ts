// Counts the arithmetic that a stage does per cell, from the graphs of the kernels that its programs call.

import { kernelOperations } from "../../generator/emit/loops.ts";
import { countOperations } from "../../generator/emit/statements.ts";
import { BRANCH, HEAD } from "../../runtime/convention.ts";
import { decode } from "../../runtime/interpret.ts";
import { DEPART, LIMIT_MOMENTS, link } from "../../runtime/link.ts";
import { planRun } from "../../runtime/plan.ts";
import { ROW } from "../../runtime/program.ts";
import { describeSets, kernelSets } from "./prepare.ts";
import type { KernelRequest } from "./request.ts";

export interface Operations {
  /** Additions, multiplications and divisions; a multiply-add counts as two. */
  readonly flops: number;
  /** Every arithmetic instruction, comparisons and absolute values too; a multiply-add counts as one. */
  readonly instructions: number;
}

/** The calls of a program that run if every guard is zero. */
function easiestPath(code: Int32Array, at: number): number[] {
  if (code[at + HEAD.length] === 0) return [];
  const isBranch = code[at + HEAD.variant] === BRANCH.variant;
  return [
    ...(isBranch ? easiestPath(code, at + code[at + BRANCH.otherwise]) : [at]),
    ...easiestPath(code, at + code[at + HEAD.length]),
  ];
}

/** For a cell in smooth flow, where the positivity limiter is skipped. */
export function countStage(
  request: Pick<KernelRequest, "stencil" | "weighting" | "equation" | "setup" | "method">,
): Operations {
  const sets = kernelSets(request);
  const kernels = describeSets(sets);
  const plan = planRun(kernels, request.setup, request.method);
  const programs = link(kernels, plan, 0);
  const tasks = [DEPART, LIMIT_MOMENTS, plan.stages.length - 1].flatMap((task) => programs.tasks.get(task) ?? []);
  const starts = tasks.flatMap(({ reconstruct, finish }) => [reconstruct[ROW.open], finish]);
  const byName = new Map(sets.flatMap((set) => set.kernels.map((kernel) => [kernel.name, kernelOperations(kernel)])));
  const nodes = starts
    .flatMap((start) => easiestPath(programs.code, start).map((at) => decode(programs, at, kernels)))
    .flatMap(({ name, call: { repeats } }) => {
      const { once = [], repeated = [] } = byName.get(name) ?? {};
      return [once, ...new Array(repeats).fill(repeated)].flat();
    });
  const { additions, multiplications, multiplyAdds, divisions, others } = countOperations(nodes);
  const simple = additions + multiplications + divisions;
  return { flops: simple + 2 * multiplyAdds, instructions: simple + multiplyAdds + others };
}
