// A kernel: an expression graph with memory around it.
//
// It loops over a run of cells. Its operands are blocks of lines, and a line holds one value per cell. For each cell
// it may also repeat, moving its `stepping` operands on each time: that is how a scheme kernel serves any number of
// fields, and an equation kernel any number of points. There is no other control flow.

import { AXES } from "../../runtime/axes.ts";
import { STAGE } from "../../runtime/convention.ts";
import { checkedName, Graph, type Node, type Value } from "../graph/graph.ts";

/**
 * `tile`: lines lie one tile apart, a distance known when printing.
 * `strided`: the caller gives the distance.
 * `grid`: as `strided`, for lines that are not yet in the cache.
 * `uniform`: consecutive numbers that hold for all cells.
 * `row`: as `uniform`, for all cells of a row.
 */
export type Layout = "tile" | "strided" | "grid" | "uniform" | "row";

/** What an operand's lines hold. Printed code addresses each by a constant with its name. */
export interface Lines {
  /** Begins those constants' names. */
  readonly name: string;
  readonly purpose: string;
  readonly names: readonly string[];
}

export const DIRECTION_LINES: Lines = { name: "DIRECTION", purpose: "One line for each direction.", names: AXES };

export const FACE_LINES: Lines = {
  name: "FACE",
  purpose: "A mean over a face, and the first moments along its axes.",
  names: ["mean", "momentA", "momentB"],
};

export const STAGE_LINES: Lines = { name: "STAGE", purpose: "The Runge-Kutta stage's constants.", names: STAGE.names };

export const RANGE_LINES: Lines = {
  name: "RANGE",
  purpose: "The least and the greatest value of a scalar.",
  names: ["least", "greatest"],
};

export interface Place {
  readonly operand: Operand;
  readonly line: number;
  /** Cells along each axis. */
  readonly offset: readonly number[];
}

/** `raise` writes to a uniform the largest of the cells' values and what stood there. */
export interface Store extends Place {
  readonly value: Node;
  readonly mode: "store" | "raise";
}

export class Operand {
  readonly #kernel: Kernel;
  readonly name: string;
  readonly layout: Layout;
  readonly stepping: boolean;
  /** An operand of one line has none, and the line goes by the operand's name. */
  readonly lines?: Lines;

  constructor(kernel: Kernel, name: string, layout: Layout, stepping: boolean, lines?: Lines) {
    this.#kernel = kernel;
    this.name = checkedName(name);
    this.layout = layout;
    this.stepping = stepping;
    this.lines = lines;
  }

  nameOf(line: number): string {
    const name = (this.lines?.names ?? [this.name])[line];
    if (name === undefined) throw new Error(`line ${line} of ${this.name} in ${this.#kernel.name} has no name`);
    return checkedName(name);
  }

  /** The value that the line had when the repeat began, whatever is stored to it. */
  load(line = 0, name = this.nameOf(line), offset: readonly number[] = []): Node {
    const node = this.#kernel.graph.input(name);
    const known = this.#kernel.loads.get(node);
    if (known && (known.operand !== this || known.line !== line)) throw new Error(`${name} names two places`);
    this.#kernel.loads.set(node, { operand: this, line, offset });
    return node;
  }

  /** The values take their lines' names, with an ending that tells them from another operand's. */
  loadAll(ending = ""): Node[] {
    return (this.lines?.names ?? [this.name]).map((name, line) => this.load(line, name + ending));
  }

  store(line: number, value: Value, mode: Store["mode"] = "store"): void {
    this.#kernel.stores.push({ operand: this, line, offset: [], value: this.#kernel.graph.node(value), mode });
  }

  /** Values that have no name yet take their lines'. */
  storeAll(values: readonly Value[], ending = ""): void {
    const { graph } = this.#kernel;
    for (const [line, value] of values.entries())
      this.store(line, graph.named(this.nameOf(line) + ending, graph.node(value)));
  }
}

export class Kernel {
  readonly graph = new Graph();
  readonly operands: Operand[] = [];
  readonly loads = new Map<Node, Place>();
  readonly stores: Store[] = [];
  readonly name: string;
  readonly purpose: string;

  constructor(name: string, purpose: string) {
    this.name = checkedName(name);
    this.purpose = purpose;
  }

  #operand(name: string, layout: Layout, stepping: boolean, lines?: Lines): Operand {
    const known = this.operands.find((other) => other.name === name);
    if (known) return known;
    const operand = new Operand(this, name, layout, stepping, lines);
    this.operands.push(operand);
    return operand;
  }

  /** An operand that stays in place through the repeats. A name that is given again means the same one. */
  fixed(name: string, layout: Layout, lines?: Lines): Operand {
    return this.#operand(name, layout, false, lines);
  }

  stepping(name: string, layout: Layout, lines?: Lines): Operand {
    return this.#operand(name, layout, true, lines);
  }
}

/** The kernels of one scheme or equation, with what the runtime must know to link them. */
export interface KernelSet<Linked extends { readonly tile: number } = { readonly tile: number }> {
  readonly name: string;
  readonly facts: Omit<Linked, "name" | "kernels">;
  readonly kernels: readonly Kernel[];
}

/** `count` names from a stem: share0, share1, … */
export const numbered = (stem: string, count: number): string[] => Array.from({ length: count }, (_, k) => stem + k);

/** Cells per tile. The work space of one tile should fit the first-level cache. */
export function tileSize(dimension: number): number {
  return [64, 16, 8][dimension - 1];
}
