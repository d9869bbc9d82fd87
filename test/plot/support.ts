import { stateSpec } from "../../app/plot/state.ts";
import { viewerOf } from "../../app/plot/view.ts";
import { midpoints } from "../../app/problems/grid.ts";
import { loadProblem } from "../../app/problems/load.ts";
import { tuples } from "../../runtime/axes.ts";

/** A state at the problem's end. `value` is a function of the centre for every variable, or one for each by name. */
export function state(source, cells, value, solid?) {
  const problem = loadProblem(source, { cells });
  const { domain } = problem.setup;
  const centres = domain.map((span, direction) => midpoints(span, cells[direction]));
  const points = tuples(centres.map((along) => [...along]));
  const valuesOf = (name) =>
    Float64Array.from(points, (point) => (typeof value === "function" ? value : value[name])(...point));
  const variables = Object.fromEntries(problem.variables.map((name) => [name, valuesOf(name)]));
  const mask = solid && Uint8Array.from(points, (point) => solid(...point));
  return [problem, { time: problem.end, domain, cells, centres, variables, solid: mask }];
}

export const viewOf = (problem, fields, options = {}) => viewerOf({ problem, scheme: "mine" }, options)(fields);

export const specOf = (problem, fields, options = {}) => stateSpec([viewOf(problem, fields, options)], options);

/** The largest difference between a view's first layer and a function of the places on its sides. */
export function errorOf({ sides, layers: [{ values }] }, truth) {
  const places = tuples(sides.map(({ centres }) => [...centres]));
  if (places.length !== values.length) return Infinity;
  return Math.max(...places.map((place, n) => Math.abs(values[n] - truth(...place))));
}
