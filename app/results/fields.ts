// A state as whole arrays, for library callers and pictures.

import { cellsPerLayer } from "../../runtime/axes.ts";
import type { Slab } from "../../runtime/setup.ts";
import { midpoint, solidMask } from "../problems/grid.ts";
import type { Problem } from "../problems/types.ts";
import type { Snapshot } from "./snapshot.ts";

/** A state on the grid. Arrays over cells have x running fastest. Under MPI they cover this rank's slab. */
export interface Fields {
  readonly time: number;
  readonly domain: readonly (readonly [number, number])[];
  /** Of the whole grid. */
  readonly cells: readonly number[];
  readonly slab: Slab;
  /** The cell centres along each direction. */
  readonly centres: readonly Float64Array[];
  /** The output variables, by name: `rho`, the velocities `u`, `v`, `w` that it has, and `p` for Euler. */
  readonly variables: Readonly<Record<string, Float64Array>>;
  /** The conserved variables' averages, in the equation's order. */
  readonly averages: readonly Float64Array[];
  /** Their first moments, [direction][variable]. Empty for a scheme without moments. */
  readonly moments: readonly (readonly Float64Array[])[];
  /** 1 in a solid cell, when the problem has any. */
  readonly solid?: Uint8Array;
}

/** All that a picture needs. */
export type OutputFields = Omit<Fields, "averages" | "moments">;

/** A slab's output variables, with all that says where they lie. */
export function onGrid(problem: Problem, time: number, slab: Slab, variables: readonly Float64Array[]): OutputFields {
  const { domain, cells } = problem.setup;
  const centres = cells.map((whole, direction) => {
    const { first, count } = direction === cells.length - 1 ? slab : { first: 0, count: whole };
    return new Float64Array(count).map((_, index) => midpoint(domain[direction], whole, first + index));
  });
  return {
    time,
    domain,
    cells,
    slab,
    centres,
    variables: Object.fromEntries(problem.variables.map((name, variable) => [name, variables[variable]])),
    solid: solidMask(problem.setup, { first: slab.first * cellsPerLayer(cells), count: variables[0].length }),
  };
}

export function outputFieldsOf(snapshot: Snapshot): OutputFields {
  const { problem, state, cellCount } = snapshot;
  const variables = problem.variables.map(() => new Float64Array(cellCount));
  for (const { offset, columns } of snapshot.chunks()) {
    for (const [variable, column] of columns.entries()) variables[variable].set(column, offset);
  }
  return onGrid(problem, state.time, state.slab, variables);
}

export function fieldsOf(snapshot: Snapshot): Fields {
  const [averages, ...moments] = Array.from({ length: snapshot.state.moments }, (_, moment) =>
    snapshot.conserved(moment, 0, snapshot.cellCount),
  );
  return { ...outputFieldsOf(snapshot), averages, moments };
}

/** A variable's averages, with NaN in solid cells. */
export function masked({ variables, solid }: OutputFields, name: string): Float64Array {
  return solid ? variables[name].map((value, cell) => (solid[cell] ? Number.NaN : value)) : variables[name];
}
