// A file's steady state. The solver takes its fluxes and sources away from the solution's, which changes the equation
// unless they balance. So that is checked.

import { derivative } from "../../generator/graph/derivative.ts";
import type { Node } from "../../generator/graph/graph.ts";
import { compileTape } from "../../generator/graph/tape.ts";
import { lawOf } from "../../generator/kernel/equations/kernels.ts";
import type { EquationSpec } from "../../generator/kernel/equations/spec.ts";
import { inspect } from "../../generator/kernel/equations/traits.ts";
import { directionsOf, rounded } from "../../runtime/axes.ts";
import type { Field } from "../../runtime/setup.ts";
import type { Equation } from "./equation.ts";
import { describePoint, stateField, stateOf } from "./fields.ts";
import type { ProblemFile } from "./schema.ts";
import { OFFSET, spreadPoints } from "./trial.ts";
import { type Given, givenValues, wholeState } from "./variables.ts";

type Steady = NonNullable<EquationSpec["equilibrium"]>;

/** What may be left over, as a share of the largest term that is to be balanced; and of the flux, for rounding. */
const [IMBALANCE, ROUNDING] = [1e-4, 1e-10];
const MOST_POINTS = 2 ** 14;
/** Of a cell: how far to each side of a face the flux is compared. */
const BESIDE = 1e-6;

const largest = (values: Float64Array): number =>
  values.reduce((most, value) => (Math.abs(value) > most && Number.isFinite(value) ? Math.abs(value) : most), 0);

function checkBalance({ context, variables, spec, parameters }: Equation, steady: Steady, solid?: Field): void {
  const law = lawOf(spec);
  const { graph, formulas, at: anywhere, parameters: inputs } = inspect(law);
  const at = { place: anywhere.place, time: graph.node(0) };
  const state = steady(graph, at);
  const directions = directionsOf(law.dimension);
  const most = Math.round(MOST_POINTS ** (1 / law.dimension));
  const [inside, faces, centres] = [OFFSET, 0, 1 / 2].map((offset) => spreadPoints(context, offset, most));
  const isSolid = solid?.at(...centres)(0)[0];
  const valuesAt = (nodes: Node[], points: readonly Float64Array[]): readonly Float64Array[] => {
    const constants = law.parameters.map((name) => new Float64Array(points[0].length).fill(parameters?.[name] ?? 0));
    const { outputs } = compileTape([...at.place, ...inputs], nodes).bind([
      ...points.slice(0, law.dimension),
      ...constants,
    ]);
    return outputs.map((values) => values.map((value, k) => (isSolid?.[k] ? 0 : value)));
  };
  const refuse = (points: readonly Float64Array[], k: number, cause: string): never => {
    const place = describePoint(context, points, k);
    throw context.document.error(["equilibrium"], `this is no steady state: at ${place}, ${cause}`);
  };

  for (const [q, name] of variables.conserved.slice(0, state.length - (law.tracers ?? 0)).entries()) {
    const fluxes = directions.map((d) => formulas.flux(state, d, at)[q]);
    const slopes = fluxes.map((flux, d) => graph.neg(derivative(graph, flux, at.place[d])));
    const terms = [...slopes, law.source?.[q](graph, state, at) ?? graph.node(0)];
    const [rate, ...parts] = valuesAt([graph.reduce("add", terms), ...terms], inside);
    const widths = context.domain.map(([low, high], d) => (high - low) / context.cells[d]);
    const ofFluxes = valuesAt(fluxes, inside).map((values, d) => (ROUNDING * largest(values)) / widths[d]);
    const allowed = Math.max(IMBALANCE * Math.max(...parts.map(largest)), ...ofFluxes);
    const k = rate.findIndex((value) => Math.abs(value) > allowed);
    if (k >= 0) refuse(inside, k, `flux and source change ${name} at the rate ${rounded(rate[k], 3)}`);

    for (const d of directions) {
      const beside = (side: number): Float64Array[] =>
        inside.with(
          d,
          faces[d].map((x) => x + side * BESIDE * widths[d]),
        );
      const [[before], [after]] = [-1, 1].map((side) => valuesAt([fluxes[d]], beside(side)));
      const jumps = (value: number, n: number): boolean =>
        faces[d][n] > context.domain[d][0] && Math.abs(value - before[n]) > 2 * allowed * widths[d];
      const face = after.findIndex(jumps);
      if (face >= 0) refuse(beside(0), face, `the flux of ${name} jumps, which no source can balance`);
    }
  }
}

/** Tracers have no part in an equilibrium: theirs is zero. */
export function readEquilibrium(
  equation: Equation,
  typed: NonNullable<ProblemFile["equilibrium"]>,
  initial: readonly Given[] | undefined,
  solid?: Field,
): { steady: Steady; field: Field } {
  const { context, variables, spec } = equation;
  const keys = ["equilibrium"];
  const own = variables.output.length - (spec.tracers ?? 0);
  const some = typed === "initial" ? initial : givenValues(context, keys, typed, variables.spellings);
  if (!some) throw context.document.error(keys, `this needs "initial" to give a formula for every variable`);
  const given = wholeState(
    context,
    keys,
    some.map((value, k) => (k < own ? value : { name: variables.output[k], keys, typed: 0 })),
    variables,
  );
  const field = stateField(context, variables, given, { frozen: typed === "initial" });
  if (!field.steady) throw context.document.error(keys, "a steady state cannot use t");
  const steady: Steady = (graph, at) =>
    stateOf(variables, given, graph, context.scope(graph, context.coordinates(at))).conserved;
  checkBalance(equation, steady, solid);
  return { steady, field };
}
