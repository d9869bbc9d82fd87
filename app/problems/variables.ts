// An equation's variables: the conserved ones that the solver holds, and the output ones that people give and read.

import type { Expression } from "../../generator/formula/expression/lower.ts";
import type { Graph, Node } from "../../generator/graph/graph.ts";
import type { KeyPath } from "../../generator/input/errors.ts";
import { matchName, unknownName } from "../../generator/input/suggest.ts";
import { quote } from "../../generator/input/text.ts";
import { VELOCITIES } from "../../generator/kernel/equations/gas.ts";
import { RANGE_ROUNDING } from "../../runtime/convention.ts";
import type { Context } from "./context.ts";

/** A value must be finite, and perhaps positive or within two bounds. */
interface Demand {
  readonly positive?: boolean;
  readonly within?: readonly [number, number];
}

/** `variable` is the given one that a fault is laid to. */
export interface Requirement extends Demand {
  readonly node: Node;
  readonly variable: string;
  readonly what: string;
}

export interface State {
  readonly conserved: readonly Node[];
  readonly output: readonly Node[];
  readonly requirements: readonly Requirement[];
}

export interface Variables {
  readonly conserved: readonly string[];
  readonly output: readonly string[];
  /** For each output variable, the names that may give it: itself, then its conserved counterpart if it has one. */
  readonly spellings: readonly (readonly string[])[];
  /** The state from one value per output variable, each under one of its spellings. */
  state(graph: Graph, names: readonly string[], values: readonly Node[]): State;
}

const finite = (names: readonly string[], values: readonly Node[]): Requirement[] =>
  values.map((node, k) => ({ node, variable: names[k], what: "the value" }));

/** Variables that are given, conserved and written alike. */
export function plainVariables(names: readonly string[], boundsOf?: (variable: number) => Demand["within"]): Variables {
  return {
    conserved: names,
    output: names,
    spellings: names.map((name) => [name]),
    state: (_, given, values) => ({
      conserved: values,
      output: values,
      requirements: finite(given, values).map((requirement, k) => ({ ...requirement, within: boundsOf?.(k) })),
    }),
  };
}

/** An ideal gas. `gamma` is asked for late, because the file's parameters are read after the names are known. */
export function eulerVariables(
  dimension: number,
  gamma: (graph: Graph) => Node,
  tracers: readonly string[] = [],
): Variables {
  const velocities = VELOCITIES.slice(0, dimension);
  const output = ["rho", ...velocities, "p", ...tracers];
  const conserved = ["rho", ...velocities.map((name) => `rho${name}`), "E", ...tracers.map((name) => `rho${name}`)];
  const state = (graph: Graph, names: readonly string[], values: readonly Node[]): State => {
    const [rho, last] = [values[0], values[dimension + 1]];
    const carried = (k: number): { perMass: Node; perVolume: Node } =>
      names[k] === output[k]
        ? { perMass: values[k], perVolume: graph.mul(rho, values[k]) }
        : { perMass: graph.div(values[k], rho), perVolume: values[k] };
    const motion = velocities.map((_, d) => carried(d + 1));
    const fractions = tracers.map((_, k) => carried(dimension + 2 + k));
    const twiceKinetic = motion.map(({ perMass, perVolume }) => graph.mul(perVolume, perMass));
    const kinetic = graph.div(graph.reduce("add", twiceKinetic), 2);
    const gammaLessOne = graph.sub(gamma(graph), 1);
    const variable = names[dimension + 1];
    const p = variable === "p" ? last : graph.mul(gammaLessOne, graph.sub(last, kinetic));
    const energy = variable === "p" ? graph.add(graph.div(p, gammaLessOne), kinetic) : last;
    return {
      conserved: [
        rho,
        ...motion.map(({ perVolume }) => perVolume),
        energy,
        ...fractions.map(({ perVolume }) => perVolume),
      ],
      output: [rho, ...motion.map(({ perMass }) => perMass), p, ...fractions.map(({ perMass }) => perMass)],
      requirements: [
        { node: rho, variable: "rho", what: "the density", positive: true },
        ...finite(names, values).filter((_, k) => k > 0 && k !== dimension + 1),
        { node: p, variable, what: variable === "p" ? "the pressure" : "the pressure that E leaves", positive: true },
        { node: energy, variable, what: "the total energy" },
      ],
    };
  };
  return { conserved, output, spellings: output.map((name, k) => [...new Set([name, conserved[k]])]), state };
}

/** The variable that a key or a column names. To a gas dynamicist e is the internal energy, so it is not E. */
export function variableNamed(typed: string, known: readonly string[]): string | undefined {
  const name = matchName(typed, known);
  return typed === "e" && name === "E" && known.includes("rhou") ? undefined : name;
}

type Values = Readonly<Record<string, string | number>>;

export interface Given extends Expression {
  readonly name: string;
}

/** A file's values, one per list of spellings and in their order. One that is left out is undefined. */
export function givenValues(
  { document }: Context,
  keys: KeyPath,
  values: Values,
  spellings: readonly (readonly string[])[],
): (Given | undefined)[] {
  const given: (Given | undefined)[] = spellings.map(() => undefined);
  for (const [key, typed] of Object.entries(values)) {
    const name = variableNamed(key, spellings.flat());
    if (name === undefined) throw document.error([...keys, key], unknownName("variable", key, spellings.flat()));
    const k = spellings.findIndex((names) => names.includes(name));
    const other = given[k]?.keys.at(-1);
    if (other) throw document.error([...keys, key], `give ${quote(String(other))} or ${quote(key)}, not both`);
    given[k] = { name, keys: [...keys, key], typed };
  }
  return given;
}

/** A whole state, in the order of the output variables. */
export function givenState(context: Context, keys: KeyPath, values: Values, variables: Variables): Given[] {
  return wholeState(context, keys, givenValues(context, keys, values, variables.spellings), variables);
}

export function wholeState(
  context: Context,
  keys: KeyPath,
  some: readonly (Given | undefined)[],
  { spellings }: Variables,
): Given[] {
  return some.map((given, k) => {
    if (!given) throw context.document.error(keys, `the variable ${spellings[k].join(" or ")} is missing`);
    return given;
  });
}

export function describeFault({ what, positive, within }: Requirement, value: number, place: string): string {
  const bounded = within && (within[1] < Infinity ? `from ${within[0]} to ${within[1]}` : `at least ${within[0]}`);
  const wanted = Number.isFinite(value) && (positive ? "positive" : bounded);
  return `${what} is ${value} ${place}; it must be ${wanted || "a finite number"}`;
}

/** The first point at which a demand fails, or −1. Points where `applies` is zero do not count. */
export function firstFault(values: Float64Array, { positive, within }: Demand, applies?: Float64Array): number {
  const floor = positive ? 0 : -Infinity;
  const low = within?.[0] ?? -Infinity;
  const high = within?.[1] ?? Infinity;
  const slack = high - low < Infinity ? (RANGE_ROUNDING * Math.max(Math.abs(low), Math.abs(high))) / 2 : 0;
  for (let i = 0; i < values.length; i++) {
    const holds = values[i] > floor && values[i] < Infinity && values[i] >= low - slack && values[i] <= high + slack;
    if (!holds && (applies === undefined || applies[i] !== 0)) return i;
  }
  return -1;
}
