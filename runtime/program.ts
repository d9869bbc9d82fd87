// Programs: lists of kernel calls that run over a stretch of cells, a tile at a time. They are plain integers, so both
// back ends run the same ones, and one foreign call can do a whole stage.

import { AXES } from "./axes.ts";
import { BRANCH, HEAD, JOB, type Operand, type Variant } from "./convention.ts";
import type { KernelSet, Kernels } from "./kernels.ts";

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

/** Carries out a script's orders between two places. Gives where it stopped: at an errand, a failed check or the end. */
export type Execute = (orders: Int32Array, from: number, to: number) => number;

/** Makes programs runnable. */
export type Backend = (memory: Float64Array, programs: Code, kernels: Kernels, jobs: Int32Array) => Execute;

export function kernelOf({ scheme, equation }: Kernels, name: string): KernelSet["kernels"][string] {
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
