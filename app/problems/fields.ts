// A file's expressions as the runtime's fields, which check their values as they are sampled.

import { nearestDouble } from "../../generator/exact/rational.ts";
import type { Expression, Scope } from "../../generator/formula/expression/lower.ts";
import { Graph, type Node } from "../../generator/graph/graph.ts";
import { compileTape, type Tape } from "../../generator/graph/tape.ts";
import type { PlaceAndTime } from "../../generator/kernel/equations/spec.ts";
import { AXES, describePlace, rounded } from "../../runtime/axes.ts";
import type { Completion, Field } from "../../runtime/setup.ts";
import type { Context } from "./context.ts";
import type { Conversion } from "./types.ts";
import { describeFault, firstFault, type Given, type Requirement, type State, type Variables } from "./variables.ts";

interface Formula {
  readonly components: readonly Node[];
  readonly requirements?: readonly Requirement[];
}

interface FieldOptions {
  /** Takes t as 0. */
  readonly frozen?: boolean;
  /** Where the field is used. Elsewhere it may have any value. */
  readonly applies?: (graph: Graph, at: PlaceAndTime) => Node;
}

/** One of some points, which have an array for each axis. */
export function describePoint({ dimension }: Context, points: readonly Float64Array[], index: number): string {
  return describePlace(points.slice(0, dimension).map((coordinates) => coordinates[index]));
}

function fieldOf(
  context: Context,
  given: readonly Given[],
  options: FieldOptions,
  build: (graph: Graph, scope: Scope) => Formula,
): Field {
  const graph = new Graph();
  const at = { place: AXES.slice(0, context.dimension).map((axis) => graph.input(axis)), time: graph.input("t") };
  const scope = context.scope(graph, context.coordinates(options.frozen ? { ...at, time: graph.node(0) } : at));
  const { components, requirements = [] } = build(graph, scope);
  const applies = options.applies?.(graph, at);
  const extra = [...requirements.map(({ node }) => node), ...(applies ? [applies] : [])];
  const nodes = [...components, ...new Set(extra.filter((node) => !components.includes(node)))];
  const tape = compileTape(at.place, nodes, at.time);
  const steady = !tape.timed.slice(0, components.length).includes(true);
  const indices = requirements.map(({ node }) => nodes.indexOf(node));
  const appliesIndex = applies ? nodes.indexOf(applies) : -1;
  const varies = indices.map((index) => tape.timed[index] || (appliesIndex >= 0 && tape.timed[appliesIndex]));

  const fault = (requirement: Requirement, value: number, place: string, time: number | undefined): Error => {
    const { keys } = given.find(({ name }) => name === requirement.variable) ?? given[0];
    const when = time === undefined ? "" : `, t = ${rounded(time)}`;
    return context.document.error(keys, describeFault(requirement, rounded(value), `at ${place}${when}`));
  };

  return {
    // A state that applies at some times only is sampled at each stage, so that it is checked when it does.
    steady: steady && !varies.includes(true),
    at(...points: Float64Array[]): (time: number) => readonly Float64Array[] {
      const { outputs, advance } = tape.bind(points.slice(0, context.dimension));
      const result = outputs.slice(0, components.length);
      const where = applies && outputs[appliesIndex];
      let checked = false;
      return (time: number): readonly Float64Array[] => {
        advance(time);
        for (let k = 0; k < requirements.length; k++) {
          if (checked && !varies[k]) continue;
          const values = outputs[indices[k]];
          const i = firstFault(values, requirements[k], where);
          if (i >= 0)
            throw fault(requirements[k], values[i], describePoint(context, points, i), varies[k] ? time : undefined);
        }
        checked = true;
        return result;
      };
    },
  };
}

export function stateOf(variables: Variables, given: readonly Given[], graph: Graph, scope: Scope): State {
  const names = given.map(({ name }) => name);
  const values = given.map((value) => scope.number(value));
  return twoStates(variables, names, values, graph) ?? variables.state(graph, names, values);
}

/**
 * A choice between two admissible constant states, such as a moving shock, converted beforehand. Each stage then costs
 * one selection per variable, and no checks.
 */
function twoStates(
  variables: Variables,
  names: readonly string[],
  values: readonly Node[],
  graph: Graph,
): State | undefined {
  const condition = values.find(({ op }) => op === "select")?.args[0];
  if (!condition) return undefined;
  const [then, otherwise] = [1, 2].map((branch) => {
    const taken = values.map((node) => (node.op === "select" && node.args[0] === condition ? node.args[branch] : node));
    return variables.state(graph, names, taken);
  });
  const holds = ({ node: { value }, ...demand }: Requirement): boolean =>
    value !== undefined && firstFault(Float64Array.of(nearestDouble(value)), demand) < 0;
  if (![...then.requirements, ...otherwise.requirements].every(holds)) return undefined;
  const chosen = (part: "conserved" | "output"): Node[] =>
    then[part].map((node, k) => graph.select(condition, node, otherwise[part][k]));
  return { conserved: chosen("conserved"), output: chosen("output"), requirements: [] };
}

/** The conserved variables of an admissible state. */
export function stateField(
  context: Context,
  variables: Variables,
  given: readonly Given[],
  options: FieldOptions,
): Field {
  return fieldOf(context, given, options, (graph, scope) => {
    const { conserved, requirements } = stateOf(variables, given, graph, scope);
    return { components: conserved, requirements };
  });
}

/** A state of which only some variables are given. The field has their values as they are spelt, and zeros for the rest. */
export function partialState(
  context: Context,
  variables: Variables,
  some: readonly (Given | undefined)[],
  options: FieldOptions,
): { state: Field; complete: Completion } {
  const names = some.map((given, k) => given?.name ?? variables.output[k]);
  const inputsOf = (graph: Graph, stem: string): Node[] => names.map((_, k) => graph.input(stem + k));
  const state = fieldOf(
    context,
    some.filter((given) => given !== undefined),
    options,
    (graph, scope) => {
      const values = inputsOf(graph, "inner").map((inner, k) => (some[k] ? scope.number(some[k]) : inner));
      const known = values.filter((_, k) => some[k]);
      const { requirements } = variables.state(graph, names, values);
      return {
        components: values.map((value, k) => (some[k] ? value : graph.node(0))),
        requirements: requirements.filter(({ node }) => known.includes(node)),
      };
    },
  );
  const graph = new Graph();
  const [given, inner] = [inputsOf(graph, "given"), inputsOf(graph, "inner")];
  const { output } = variables.state(graph, variables.conserved, inner);
  const values = some.map((own, k) => (own ? given[k] : output[k]));
  const tape = compileTape([...given, ...inner], variables.state(graph, names, values).conserved);
  return { state, complete: (...arrays) => tape.follow(arrays.flat()) };
}

/** The output variables, or the first alone. An exact solution may hold a vacuum, so they need only be finite. */
export function outputField(context: Context, variables: Variables, given: readonly Given[]): Field {
  return fieldOf(context, given, {}, (graph, scope) => {
    const components = given.length === 1 ? [scope.number(given[0])] : stateOf(variables, given, graph, scope).output;
    const requirements = components.map((node, k) => ({ node, variable: given[k].name, what: "the value" }));
    return { components, requirements };
  });
}

export function conditionField(context: Context, condition: Expression): Field {
  return fieldOf(context, [], {}, (_, scope) => ({ components: [scope.condition(condition)] }));
}

/** A tape from arrays of the named variables to what `pick` takes of their state. */
export function stateTape(
  variables: Variables,
  names: readonly string[],
  pick: (state: State) => readonly Node[],
): Tape {
  const graph = new Graph();
  const inputs = names.map((_, k) => graph.input(`q${k}`));
  return compileTape(inputs, pick(variables.state(graph, names, inputs)));
}

export function conversion(variables: Variables, from: "conserved" | "output", to: "conserved" | "output"): Conversion {
  const tape = stateTape(variables, variables[from], (state) => state[to]);
  return (values) => [...tape.bind(values).outputs];
}
