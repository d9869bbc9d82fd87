// One routine of a kernel file, in no language: what it reads, what it gives and which arguments it takes.

import { type Node, reachable } from "../../graph/graph.ts";
import type { Datum } from "../../stencil/types.ts";
import type { Real } from "./languages.ts";

export interface Output {
  readonly name: "values" | "moments" | "outputs" | "beta" | "omega" | "table";
  /** For a system, the variables run fastest. */
  readonly nodes: readonly Node[];
  /** Whether a caller may leave it out. */
  readonly optional?: boolean;
}

/** An input of a graph, and where it comes from. */
export type Load = { readonly name: string } & (
  | {
      readonly from: "field";
      readonly datum: Datum;
      /** The place in a cell's list of data. */
      readonly index: number;
      /** Of a system, and else 0. */
      readonly variable: number;
    }
  | { readonly from: "table"; readonly entry: number }
  /** The left edge of the cell at this place, counted from the first that the stencil reaches. */
  | { readonly from: "edges"; readonly place: number }
);

export interface Routine {
  /** With the prefix. */
  readonly name: string;
  readonly summary: string;
  /**
   * `cell`: one cell, from a list of its data.
   * `strided`: consecutive cells of an array, whose neighbours are any distance apart.
   * `grid`: every cell of a grid, from arrays with ghost cells.
   * `edges`: every cell of a 1D grid, from its edges.
   */
  readonly over: "cell" | "strided" | "grid" | "edges";
  /** The type of its arithmetic and of its fields. */
  readonly real: Real;
  /** What the outputs need. */
  readonly loads: readonly Load[];
  /** The arrays that it takes, but for the table. */
  readonly fields: readonly string[];
  readonly outputs: readonly Output[];
  /** Whether it takes the table of a grid of variable widths. */
  readonly tabled: boolean;
  /** A system's count of variables, and the constants that it takes. */
  readonly system?: { readonly variables: number; readonly parameters: readonly string[] };
  /** Whether it gives the value on one face and nothing else. */
  readonly oneFace?: boolean;
  /** Of a grid routine: the strided one that does the same for a row. */
  readonly row?: Routine;
}

export const rootsOf = ({ outputs }: Pick<Routine, "outputs">): Node[] => outputs.flatMap(({ nodes }) => nodes);

export const uses = (routine: Routine, op: Node["op"]): boolean =>
  reachable(rootsOf(routine)).some((node) => node.op === op);

/** Beyond six, a grid's outputs evict each other from a cache if they lie a power of two apart. */
export const hasManyOutputs = (routine: Routine): boolean => rootsOf(routine).length > 6;

export const countsOf = (dimension: number): string[] => ["nx", "ny", "nz"].slice(0, dimension);

export const indicesOf = (dimension: number): string[] => ["i", "j", "k"].slice(0, dimension);

/** From a cell to the next along each axis of a flat input. */
export const STRIDES: readonly string[] = ["", "stride", "layer"];

/** The same for a strided routine, along whose one axis a 1D stencil may lie across the cells. */
export const stridesOf = (dimension: number): readonly string[] =>
  dimension === 1 ? ["step"] : STRIDES.slice(0, dimension);

/** The whole numbers that a routine takes, before its other arguments. */
export function integersOf({ over, tabled, system, oneFace }: Routine, dimension: number): string[] {
  const columns = tabled ? ["columns", "column"] : [];
  if (over === "cell") return columns;
  if (over !== "strided") return countsOf(dimension);
  const distances = [...stridesOf(dimension), system && "span", !oneFace && "gap"];
  return ["n", "first", ...distances.flatMap((name) => name || []), ...columns];
}

export const inputsOf = ({ fields, tabled }: Routine): string[] => [...fields, ...(tabled ? ["table"] : [])];
