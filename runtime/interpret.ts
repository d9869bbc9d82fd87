// The `ts` back end: carries out scripts, and runs their jobs' programs on the kernels' TypeScript functions.

import { argumentIndex, BRANCH, type Call, HEAD, JOB, OPERAND_FIELDS, ORDER, ORDER_KIND } from "./convention.ts";
import type { KernelFunction, Kernels } from "./kernels.ts";
import { type Backend, type Code, CURSOR, CURSORS, JOB_LENGTH, kernelOf, MOVING_CURSORS } from "./program.ts";

interface Instruction {
  readonly name: string;
  readonly run: KernelFunction;
  readonly call: Call;
}

function callOf(args: Int32Array, names: readonly string[]): Call {
  const [repeats, strideY, strideZ] = args;
  const operands = names.map((name, k) => {
    const [offset, cursor, stride, step] = OPERAND_FIELDS.map((field) => args[argumentIndex(k, field)]);
    return [name, { offset, cursor, stride, step }];
  });
  return { repeats, strideY, strideZ, operands: Object.fromEntries(operands) };
}

/** The call that starts here in the code. */
export function decode({ code, variants }: Code, at: number, kernels: Kernels): Instruction {
  const name = variants[code[at + HEAD.variant]].kernel;
  const { run, operands } = kernelOf(kernels, name);
  return { name, run: run as KernelFunction, call: callOf(code.subarray(at + HEAD.names.length), operands) };
}

function copy(memory: Float64Array, orders: Int32Array, at: number): void {
  const distance = orders[at + ORDER.from] - orders[at + ORDER.into];
  const planes = orders[at + ORDER.planes];
  const pitch = orders[at + ORDER.pitch];
  const factors = orders[at + ORDER.factors];
  for (let n = 0; n < orders[at + ORDER.count]; n++) {
    let into = orders[at + ORDER.into] + n * orders[at + ORDER.stride];
    for (let p = 0; p < planes; p++, into += pitch) memory[into] = memory[factors + p] * memory[into + distance];
  }
}

export const interpret: Backend = (memory, linked, kernels, jobs) => {
  const { code } = linked;
  const { tile } = kernels.scheme;
  const calls = new Array<Instruction | undefined>(code.length).fill(undefined);
  const cursors = new Int32Array(CURSORS);
  const move = (by: number): void => {
    for (let c = 0; c < MOVING_CURSORS; c++) cursors[c] += by;
  };
  const branch = (at: number, cells: number): void => {
    const guard = code[at + BRANCH.guard] + cursors[CURSOR.tile];
    for (let from = 0, to = 1; from < cells; from = to++) {
      const holds = memory[guard + from] > 0;
      while (to < cells && memory[guard + to] > 0 === holds) to++;
      move(from);
      runProgram(at + (holds ? BRANCH.length : code[at + BRANCH.otherwise]), to - from);
      move(-from);
    }
  };
  const runProgram = (start: number, cells: number): void => {
    for (let at = start; code[at + HEAD.length] > 0; at += code[at + HEAD.length]) {
      if (code[at + HEAD.variant] === BRANCH.variant) branch(at, cells);
      else {
        calls[at] ??= decode(linked, at, kernels);
        const { run, call } = calls[at] as Instruction;
        run(memory, call, cursors, cells);
      }
    }
  };
  const work = (from: number, to: number): void => {
    for (let job = from; job < to && jobs[job + JOB.cells] > 0; job += JOB_LENGTH) {
      const cells = jobs[job + JOB.cells];
      for (let c = 0; c < CURSORS; c++) cursors[c] = code[c] + jobs[job + JOB.names.length + c];
      for (let first = 0; first < cells; first += tile) {
        cursors[CURSOR.tile] = 0;
        runProgram(code[jobs[job + JOB.slot]], Math.min(tile, cells - first));
        move(tile);
      }
    }
  };
  return (orders, first, end) => {
    for (let at = first; at < end; at += ORDER.names.length) {
      const kind = orders[at + ORDER.kind];
      const into = orders[at + ORDER.into];
      const from = orders[at + ORDER.from];
      if (kind === ORDER_KIND.set) code[into] = from;
      else if (kind === ORDER_KIND.work) work(from, into);
      else if (kind === ORDER_KIND.copy) copy(memory, orders, at);
      else if (kind === ORDER_KIND.raise) {
        for (let n = 0; n < orders[at + ORDER.count]; n++)
          memory[into + n] = Math.max(memory[into + n], memory[from + n]);
      } else if (kind === ORDER_KIND.errand || memory[from] > 0) return at;
    }
    return end;
  };
};
