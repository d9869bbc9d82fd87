// Tries the formulas that become kernels when the file is read. Inside a kernel, a NaN could only show as a blow-up.

import { Graph } from "../../generator/graph/graph.ts";
import { compileTape } from "../../generator/graph/tape.ts";
import type { KeyPath } from "../../generator/input/errors.ts";
import type { StateFormula } from "../../generator/kernel/equations/spec.ts";
import { AXES, tuples } from "../../runtime/axes.ts";
import type { Field } from "../../runtime/setup.ts";
import type { Context } from "./context.ts";
import { describePoint } from "./fields.ts";
import { type Points, sampleField } from "./grid.ts";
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
export function spreadPoints({ domain, cells }: Context, offset: number, most = CELLS_PER_DIRECTION): Points {
  const lines = domain.map(([low, high], d) => {
    const count = Math.min(cells[d], most);
    const cellOf = (k: number): number => Math.round((k * (cells[d] - 1)) / Math.max(count - 1, 1));
    return Array.from({ length: count }, (_, k) => low + ((cellOf(k) + offset) * (high - low)) / cells[d]);
  });
  const points = tuples(lines);
  return lines.map((_, axis) => Float64Array.from(points, (point) => point[axis]));
}

/** Lowers each formula, and evaluates it on the initial data if they are formulas too. */
export function tryFormulas(
  { context, variables, formulas }: { context: Context; variables: Variables; formulas: readonly KernelFormula[] },
  initial?: Field,
  solid?: Field,
): void {
  if (formulas.length === 0) return;
  const inside = spreadPoints(context, OFFSET);
  const values = initial && sampleField(initial, inside);
  const fluid = solid && sampleField(solid, spreadPoints(context, 1 / 2))[0].map((isSolid) => 1 - isSolid);
  // The 1D quadrature is Gauss-Lobatto's, which takes in the faces.
  const faces = (context.dimension === 1 ? [0, 1] : []).map((end) => ({
    points: spreadPoints(context, end),
    advice: FACE_ADVICE,
  }));
  const trials = [{ points: inside, advice: "" }, ...faces];
  for (const { keys, build } of formulas) {
    const graph = new Graph();
    const state = variables.conserved.map((_, k) => graph.input(`q${k}`));
    const at = { place: AXES.slice(0, context.dimension).map((axis) => graph.input(axis)), time: graph.node(0) };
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
