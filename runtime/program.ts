// Programs: lists of kernel calls that run over a stretch of cells, a tile at a time. They are plain integers, so both
// back ends run the same ones, and one foreign call can do a whole stage.

import { AXES } from "./axes.ts";
import {
  argumentIndex,
  BRANCH,
  type Call,
  HEAD,
  JOB,
  OPERAND_FIELDS,
  type Operand,
  type Variant,
} from "./convention.ts";
import type { KernelFunction, KernelSet, Kernels } from "./kernels.ts";

/**
 * An operand's address is its offset plus one of these cursors. A cursor is the job's own plus that at the start of the
 * code, and moves along with the cells. `tile` starts again in each tile, and the indices j and k stand still.
 * `own`, `beside` and `index` have one for each direction.
 */
export const CURSOR = {
  tile: 0,
  /** Along the probe, or from the first patch to the cell's. */
  list: 1,
  /** To the cell in the work space's rings, and to its neighbour there: see jobs.ts. */
  own: 2,
  beside: 5,
  /** From any state's origin to the cell. */
  cell: 8,
  /** A stage's input, and what it reconstructs: that, or its departure from an equilibrium, perhaps with new moments. */
  input: 9,
  state: 10,
  target: 11,
  solid: 12,
  /** As `cell`, in a state without ghosts. */
  bare: 13,
  index: 14,
} as const;
export const CURSORS = CURSOR.index + AXES.length;
export const MOVING_CURSORS = CURSOR.index + 1;
export const JOB_LENGTH = JOB.names.length + CURSORS;

/** A row without solids; one with a solid face; a cell that is read from its patches. */
export const ROW = { open: 0, solid: 1, patched: 2 } as const;
const ROW_KINDS = Object.keys(ROW).length;

/** Where the code holds the programs that jobs stand for. The first has a slot for each kind of row. */
export const SLOT = { reconstruct: CURSORS, finish: CURSORS + ROW_KINDS, spare: CURSORS + ROW_KINDS + 1 } as const;

/** An operand, with zeros left out. */
export interface Block extends Partial<Operand> {
  readonly offset: number;
  /** Whether its stride and step depend on the size of the grid. */
  readonly sized?: boolean;
  /** From a cell to the next in each direction, if they are not the grid's. */
  readonly strides?: readonly number[];
}

export interface Code {
  /** The cursors, the slots, and then the programs. */
  readonly code: Int32Array;
  readonly variants: readonly Variant[];
}

/** Runs the jobs between two places in their table. */
export type Execute = (from: number, to: number) => void;

/** Makes programs runnable. */
export type Backend = (memory: Float64Array, programs: Code, kernels: Kernels, jobs: Int32Array) => Execute;

function kernelOf({ scheme, equation }: Kernels, name: string): KernelSet["kernels"][string] {
  const kernel = scheme.kernels[name] ?? equation.kernels[name];
  if (!kernel) throw new Error(`there is no kernel ${name}`);
  return kernel;
}

export class Assembler {
  readonly #code: number[] = new Array(SLOT.spare + 1).fill(0);
  readonly #variants: Variant[] = [];
  readonly #kernels: Kernels;
  readonly #strides: readonly number[];

  constructor(kernels: Kernels, strides: readonly number[]) {
    this.#kernels = kernels;
    this.#strides = strides;
  }

  /** Gives the start of the program that `body` writes. */
  program(body: () => void): number {
    const start = this.#code.length;
    body();
    this.#code.push(0);
    return start;
  }

  /** See `BRANCH`. Without a guard, `then` runs on all cells. */
  branch(guard: Block | undefined, then: () => void, otherwise: () => void = () => {}): void {
    if (!guard) {
      then();
      return;
    }
    const code = this.#code;
    const at = code.length;
    code.push(0, BRANCH.variant, guard.offset, 0);
    this.program(then);
    code[at + BRANCH.otherwise] = this.program(otherwise) - at;
    code[at + HEAD.length] = code.length - at;
  }

  call(name: string, repeats: number, blocks: Readonly<Record<string, Block>>): void {
    const args = [repeats, ...this.#strides.slice(1)];
    const fixed = args.map((value, k) => (k === 0 ? value : null));
    for (const operand of kernelOf(this.#kernels, name).operands) {
      if (!blocks[operand]) throw new Error(`kernel ${name} needs its operand ${operand}`);
      const { offset, cursor = CURSOR.tile, stride = 0, step = 0, sized, strides } = blocks[operand];
      if (strides) args.splice(1, strides.length - 1, ...strides.slice(1));
      args.push(offset, cursor, stride, step);
      fixed.push(null, cursor, sized ? null : stride, sized ? null : step);
    }
    const known = this.#variants.findIndex((other) => other.kernel === name && `${other.args}` === `${fixed}`);
    const variant = known < 0 ? this.#variants.push({ kernel: name, args: fixed }) - 1 : known;
    this.#code.push(HEAD.names.length + args.length, variant, ...args);
  }

  finish(): Code {
    return { code: Int32Array.from(this.#code), variants: this.#variants };
  }
}

export interface Instruction {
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

/** The `ts` back end. */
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
  return (from, to) => {
    for (let job = from; job < to; job += JOB_LENGTH) {
      const cells = jobs[job + JOB.cells];
      for (let c = 0; c < CURSORS; c++) cursors[c] = code[c] + jobs[job + JOB.names.length + c];
      for (let first = 0; first < cells; first += tile) {
        cursors[CURSOR.tile] = 0;
        runProgram(code[jobs[job + JOB.slot]], Math.min(tile, cells - first));
        move(tile);
      }
    }
  };
};
