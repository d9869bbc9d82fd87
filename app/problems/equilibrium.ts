// A file's steady state.

import type { Field } from "../../runtime/setup.ts";
import { checkBalance, type Steady, type Walls } from "./balance.ts";
import type { Equation } from "./equation.ts";
import { stateField, stateOf } from "./fields.ts";
import type { ProblemFile } from "./schema.ts";
import { type Given, givenValues, wholeState } from "./variables.ts";

/** Tracers have no part in an equilibrium: theirs is zero. */
export function readEquilibrium(
  equation: Equation,
  typed: NonNullable<ProblemFile["equilibrium"]>,
  initial: readonly Given[] | undefined,
  walls: Walls,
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
  checkBalance(equation, steady, walls);
  return { steady, field };
}
