// Where kernels' operands lie for one thread: in its tile, in its strip, or in the grid.
//
// The same memory has two views. A scheme's kernel steps from variable to variable, and its lines are modes, points or
// moments. An equation's kernel takes the variables as its lines: it gets the block turned.

import { along } from "./convention.ts";
import type { Kernels } from "./kernels.ts";
import type { Plan } from "./plan.ts";
import { Assembler, type Block, CURSOR } from "./program.ts";
import { type Workspace, workspaceOf } from "./workspace.ts";

export const turned = (block: Block): Block => ({ ...block, stride: block.step, step: block.stride });

export const shifted = (block: Block, by: number): Block => ({ ...block, offset: block.offset + by });

/** What a tile is reconstructed from, and the whole state. They differ by the equilibrium, if there is one. */
export interface View {
  readonly state: Block;
  readonly whole: Block;
  /** Whether a face may be a solid's or a wall's. */
  readonly solid: boolean;
}

export class Linker {
  readonly assembler: Assembler;
  readonly scheme: Kernels["scheme"];
  readonly equation: Kernels["equation"];
  readonly plan: Plan;
  readonly space: Workspace;
  readonly zeros: Block;
  readonly #start: number;
  /** The operands that are the same wherever they are wanted. */
  readonly #common: Record<string, Block>;

  constructor(kernels: Kernels, plan: Plan, thread: number) {
    this.assembler = new Assembler(kernels, plan.grid.strides);
    this.scheme = kernels.scheme;
    this.equation = kernels.equation;
    this.plan = plan;
    this.space = workspaceOf(kernels);
    this.zeros = { offset: plan.at.zeros };
    this.#start = plan.at.workspaces[thread];
    const uniforms = [
      "parameters",
      "stage",
      "alpha",
      "flatten",
      "reachSquared",
      "spacing",
      "extent",
      "ranges",
    ] as const;
    this.#common = {
      ...Object.fromEntries(uniforms.map((name) => [name, { offset: plan.at[name] }])),
      ...this.centres(),
    };
  }

  call(name: string, repeats: number, blocks: Record<string, Block>): void {
    this.assembler.call(name, repeats, { ...this.#common, ...blocks });
  }

  has(kernel: string): boolean {
    return kernel in this.equation.kernels;
  }

  /** The operands that give a kernel its cells' centres, or those of the cells before them in a direction. */
  centres(ending = "", before?: number): Record<string, Block> {
    const entries = this.plan.at.centres.map((first, axis) => [
      along("centre", axis) + ending,
      { offset: first - Number(axis === before), cursor: CURSOR.index + axis },
    ]);
    return Object.fromEntries(entries);
  }

  /** From a cell's centre to a direction's points, from the `first` on. */
  shifts(direction: number, first = 0): Block {
    const { dimension } = this.scheme;
    return { offset: this.plan.at.shifts[direction] + first * dimension, step: dimension };
  }

  inTile(offset: number, step = 0): Block {
    return { offset: this.#start + offset, stride: this.scheme.tile, step };
  }

  /** Lines that stand in the last direction's ring, unless the cursor is another's. */
  inStrip(offset: number, lines: number, line = 0, cursor = CURSOR.own + this.scheme.dimension - 1): Block {
    const { pitch } = this.space;
    return { offset: this.#start + offset + line * pitch, cursor, stride: pitch, step: lines * pitch };
  }

  inGrid(cursor: number, offset = 0): Block {
    const pitch = cursor === CURSOR.bare ? this.plan.grid.barePitch : this.plan.grid.pitch;
    return { offset, cursor, stride: pitch, step: this.scheme.moments * pitch, sized: true };
  }
}
