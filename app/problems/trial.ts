// Tries the formulas that become kernels when the file is read. Inside a kernel, a NaN could only show as a blow-up.

import { Graph } from "../../generator/graph/graph.ts";
import { compileTape } from "../../generator/graph/tape.ts";
import type { KeyPath } from "../../generator/input/errors.ts";
import type { StateFormula } from "../../generator/kernel/equations/spec.ts";
import { AXES, cellsIn, indicesOf } from "../../runtime/axes.ts";
import type { Field } from "../../runtime/setup.ts";
import type { Context } from "./context.ts";
import { describePoint } from "./fields.ts";
import { firstFault, type Variables } from "./variables.ts";

export interface KernelFormula {
  readonly keys: KeyPath;
  readonly build: StateFormula;
}

const CELLS_PER_DIRECTION = 32;

/** Where in a cell to take the state: off its centre and its faces, where initial data may be singular with no harm. */
export const OFFSET = Math.SQRT1_2;

const FACE_ADVICE =
  "; a 1D formula is taken at the cell faces too, so give it a value there, as in abs(x) < dx/100 ? 0 : u/x";

/** Points in cells spread over the grid, at `offset` of the way across each. */
export function spreadPoints(
  { domain, cells }: Context,
  offset: number,
  most = CELLS_PER_DIRECTION,
): [Float64Array, Float64Array] {
  const lines = domain.map(([low, high], d) => {
    const count = Math.min(cells[d], most);
    const cellOf = (k: number): number => Math.round((k * (cells[d] - 1)) / Math.max(count - 1, 1));
    return Array.from({ length: count }, (_, k) => low + ((cellOf(k) + offset) * (high - low)) / cells[d]);
  });
  const counts = lines.map(({ length }) => length);
  const indices = Array.from({ length: cellsIn(counts) }, (_, point) => indicesOf(point, counts));
  const [x, y] = AXES.map((_, d) => Float64Array.from(indices, (index) => lines[d]?.[index[d]] ?? 0));
  return [x, y];
}

/** Lowers each formula, and evaluates it on the initial data if they are formulas too. */
export function tryFormulas(
  { context, variables, formulas }: { context: Context; variables: Variables; formulas: readonly KernelFormula[] },
  initial?: Field,
  solid?: Field,
): void {
  if (formulas.length === 0) return;
  const [x, y] = spreadPoints(context, OFFSET);
  const values = initial?.at(x, y)(0);
  const fluid = solid
    ?.at(...spreadPoints(context, 1 / 2))(0)[0]
    .map((inside) => 1 - inside);
  // The 1D quadrature is Gauss-Lobatto's, which takes in the faces.
  const faces = (context.dimension === 1 ? [0, 1] : []).map((end) => ({
    points: spreadPoints(context, end),
    advice: FACE_ADVICE,
  }));
  const trials = [{ points: [x, y], advice: "" }, ...faces];
  for (const { keys, build } of formulas) {
    const graph = new Graph();
    const state = variables.conserved.map((_, k) => graph.input(`q${k}`));
    const at = { place: AXES.map((axis) => graph.input(axis)), time: graph.node(0) };
    const root = build(graph, state, at);
    if (!values) continue;
    const tape = compileTape([...at.place, ...state], [root]);
    for (const { points, advice } of trials) {
      const [result] = tape.bind([...points, ...values]).outputs;
      const i = firstFault(result, {}, fluid);
      if (i < 0) continue;
      const place = describePoint(context, points, i);
      throw context.document.error(keys, `the value is ${result[i]} for the initial data at ${place}${advice}`);
    }
  }
}
