// A file's equation and source terms, as the formulas that the generator builds kernels from.

import type Fraction from "fraction.js";
import { nearestDouble } from "../../generator/exact/rational.ts";
import type { Expression } from "../../generator/formula/expression/lower.ts";
import { checkName } from "../../generator/formula/expression/names.ts";
import { Graph } from "../../generator/graph/graph.ts";
import type { KeyPath } from "../../generator/input/errors.ts";
import { matchName, unknownName } from "../../generator/input/suggest.ts";
import { listed } from "../../generator/input/text.ts";
import type { EquationSpec, StateFormula, UserEquation } from "../../generator/kernel/equations/spec.ts";
import { dependents } from "../../generator/kernel/equations/traits.ts";
import { along } from "../../runtime/convention.ts";
import type { Document } from "../files/document.ts";
import { Context, coordinatesOf } from "./context.ts";
import type { BuiltinEquationFile, ProblemFile, UserEquationFile } from "./schema.ts";
import type { KernelFormula } from "./trial.ts";
import { eulerVariables, givenValues, plainVariables, type Variables } from "./variables.ts";

const AIR_GAMMA = 1.4;
const GAMMA: Expression = { keys: ["equation", "gamma"], typed: "gamma" };

export interface Equation {
  readonly context: Context;
  readonly variables: Variables;
  readonly spec: EquationSpec;
  /** Those of the file's formulas that become kernels. */
  readonly formulas: KernelFormula[];
  readonly parameters?: Readonly<Record<string, number>>;
  /** The output variables whose least values the solver follows, in its order. */
  readonly watched: readonly string[];
  /** What is wrong with a state that is not admissible. */
  readonly inadmissible: string;
}

type Law = Omit<Equation, "spec"> & Pick<EquationSpec, "law" | "tracers" | "bounds">;

const anyOf = (names: readonly string[]): string => listed(names).replace(/ and (?=\S+$)/, " or ");

function readBounds(context: Context, { bounds }: ProblemFile, variables: number): [Fraction, Fraction] | undefined {
  if (!bounds) return undefined;
  if (variables > 1) throw context.document.error(["bounds"], `these are for a scalar; your own system has "positive"`);
  const [low, high] = bounds.map((typed, k) => context.exact({ keys: ["bounds", k], typed }));
  if (low.compare(high) >= 0) throw context.document.error(["bounds"], "the first must be below the second");
  return [low, high];
}

/** The parts of a law whose variables are given as they are conserved. */
function plainParts(
  context: Context,
  file: ProblemFile,
  names: readonly string[],
  positive: readonly number[] = [],
): Pick<Law, "context" | "variables" | "bounds" | "inadmissible"> {
  const bounds = readBounds(context, file, names.length);
  if (bounds && positive.length > 0) throw context.document.error(["bounds"], `give these or "positive", not both`);
  const within = bounds && ([nearestDouble(bounds[0]), nearestDouble(bounds[1])] as const);
  const faults = [
    `${anyOf(names)} is not finite, or gives no finite wave speed`,
    ...(positive.length > 0 ? [`${anyOf(positive.map((k) => names[k]))} is negative`] : []),
    ...(within ? [`the equation does not keep it within the bounds ${within.join(" and ")}`] : []),
  ];
  const hint = names.length > 1 && positive.length === 0 ? ` (list under "positive" what must not go negative)` : "";
  const variables = plainVariables(names, (k) => within ?? (positive.includes(k) ? [0, Infinity] : undefined));
  return { context, variables, bounds, inadmissible: faults.join(", or ") + hint };
}

function userLaw(document: Document, file: ProblemFile, equation: UserEquationFile): Law {
  const names = equation.variables;
  for (const [k, name] of names.entries())
    checkName(document, ["equation", "variables", k], name, [...coordinatesOf(file), ...names.slice(0, k)]);
  const context = new Context(document, file, names, {});
  const formulas: KernelFormula[] = [];

  const formula = (typed: string | number, keys: KeyPath): StateFormula => {
    const expression = { keys, typed };
    const build: StateFormula = (graph, state, at) =>
      context
        .scope(graph, [...context.coordinates(at), ...names.map((name, k) => [name, state[k]] as const)])
        .number(expression);
    formulas.push({ keys, build });
    return build;
  };
  const each =
    (count: number, what: string) =>
    <Item, Result>(list: readonly Item[], keys: KeyPath, read: (item: Item, keys: KeyPath) => Result): Result[] => {
      context.expectCount(keys, list, count, what);
      return list.map((item, k) => read(item, [...keys, k]));
    };
  const [perDirection, perVariable] = [each(context.dimension, "direction"), each(names.length, "variable")];
  const vector = (list: readonly (string | number)[], keys: KeyPath): StateFormula[] =>
    perVariable(list, keys, formula);
  const indexOf = (typed: string, keys: KeyPath): number => {
    const name = matchName(typed, names);
    if (name === undefined) throw document.error(keys, unknownName("variable", typed, names));
    return names.indexOf(name);
  };

  const indicesOf = (list: readonly string[], keys: KeyPath): number[] => [
    ...new Set(list.map((typed, k) => indexOf(typed, [...keys, k]))),
  ];

  const { flux, speed, eigenvectors, reflect } = equation;
  const positive = equation.positive?.length ? indicesOf(equation.positive, ["equation", "positive"]) : undefined;
  if (!speed && names.length > 1) {
    throw document.error(["equation"], `a system needs "speed": its largest wave speed, one expression per direction`);
  }
  const law: UserEquation = {
    variables: names,
    flux: perDirection(flux, ["equation", "flux"], vector),
    speed: speed && perDirection(speed, ["equation", "speed"], formula),
    eigenvectors:
      eigenvectors &&
      perDirection(eigenvectors, ["equation", "eigenvectors"], ({ right, left }, keys) => ({
        right: perVariable(right, [...keys, "right"], vector),
        left: left && perVariable(left, [...keys, "left"], vector),
      })),
    reflected: reflect && perDirection(reflect, ["equation", "reflect"], indicesOf),
    positive,
  };
  const watched = (positive ?? []).map((k) => names[k]);
  return { ...plainParts(context, file, names, positive), law, formulas, watched };
}

function eulerLaw(document: Document, file: ProblemFile, { gamma: typed, tracers = [] }: BuiltinEquationFile): Law {
  const asParameter = file.parameters?.gamma !== undefined;
  if (asParameter && typed !== undefined && typed !== "gamma") {
    throw document.error(["parameters", "gamma"], `gamma is given in "equation" too`);
  }
  const variables = eulerVariables(file.domain.length, (graph) => context.scope(graph, []).number(GAMMA), tracers);
  const first = variables.spellings.length - tracers.length;
  for (const k of tracers.keys()) {
    const taken = [...coordinatesOf(file), "gamma", ...variables.spellings.slice(0, first + k).flat()];
    for (const name of variables.spellings[first + k]) checkName(document, ["equation", "tracers", k], name, taken);
  }
  const builtin = { gamma: { keys: GAMMA.keys, typed: typed ?? AIR_GAMMA } };
  const context: Context = new Context(document, file, variables.spellings.flat(), builtin);
  const gamma = context.constant(GAMMA);
  if (!(gamma > 1)) {
    throw document.error(asParameter ? ["parameters", "gamma"] : GAMMA.keys, `must be more than 1, not ${gamma}`);
  }
  readBounds(context, file, variables.output.length);
  const ofTracers = tracers.length > 0 ? `, or ${anyOf(tracers)} has left its range` : "";
  return {
    context,
    variables,
    law: "euler",
    parameters: { gamma },
    formulas: [],
    ...(tracers.length > 0 && { tracers: tracers.length }),
    watched: ["rho", "p"],
    inadmissible: `the state is not finite, or its density or pressure is not positive${ofTracers}`,
  };
}

/** A constant velocity is a parameter of the built-in kernels. Any other makes a law of its own. */
function advectionLaw(
  context: Context,
  velocity: readonly (string | number)[],
): Pick<Law, "law" | "formulas" | "parameters"> {
  context.expectCount(["equation", "velocity"], velocity, context.dimension, "direction");
  const expressions = velocity.map((typed, d) => ({ keys: ["equation", "velocity", d], typed }));
  const formulas = expressions.map(
    (expression): KernelFormula => ({
      keys: expression.keys,
      build: (graph, _, at) => context.scope(graph, context.coordinates(at)).number(expression),
    }),
  );
  const graph = new Graph();
  const at = { place: velocity.map((_, d) => graph.input(`x${d}`)), time: graph.input("t") };
  const speeds = formulas.map(({ build }) => build(graph, [], at));
  if (dependents(speeds, [...at.place, at.time]).length === 0) {
    const entries = expressions.map((expression, d) => [along("velocity", d), context.constant(expression)]);
    return { law: "advection", parameters: Object.fromEntries(entries), formulas: [] };
  }
  const flux = formulas.map(({ build }): StateFormula[] => [(own, [u], where) => own.mul(build(own, [], where), u)]);
  return { law: { variables: ["u"], flux }, formulas };
}

function builtinLaw(document: Document, file: ProblemFile, equation: BuiltinEquationFile): Law {
  const { name } = equation;
  const stray = (["gamma", "tracers", "velocity"] as const).find(
    (key) => equation[key] !== undefined && name !== (key === "velocity" ? "advection" : "euler"),
  );
  if (stray) throw document.error(["equation", stray], `the equation ${name} has no ${stray}`);
  if (name === "euler") return eulerLaw(document, file, equation);
  const context = new Context(document, file, ["u"], {});
  const own =
    name === "burgers"
      ? { law: name, formulas: [] }
      : advectionLaw(context, equation.velocity ?? context.cells.map(() => 1));
  return { ...plainParts(context, file, ["u"]), ...own, watched: [] };
}

function readSource({ context, variables, formulas }: Law, source: NonNullable<ProblemFile["source"]>): StateFormula[] {
  const { conserved, output } = variables;
  if (Array.isArray(source)) context.expectCount(["source"], source, conserved.length, "conserved variable");
  const primitive = Object.keys(source).find((key) => output.includes(key) && !conserved.includes(key));
  if (primitive) {
    throw context.document.error(["source", primitive], `sources are per conserved variable: ${conserved.join(", ")}`);
  }
  const terms = Array.isArray(source)
    ? source.map((typed, k) => ({ keys: ["source", k], typed }))
    : givenValues(
        context,
        ["source"],
        source,
        conserved.map((name) => [name]),
      );
  return terms.map((term) => {
    if (!term) return (graph) => graph.node(0);
    const build: StateFormula = (graph, state, at) => {
      const values = [...variables.state(graph, conserved, state).output, ...state];
      const bound = [...output, ...conserved].map((name, k) => [name, values[k]] as const);
      return context.scope(graph, [...context.coordinates(at), ...bound]).number(term);
    };
    formulas.push({ keys: term.keys, build });
    return build;
  });
}

export function readEquation(document: Document, file: ProblemFile): Equation {
  const equation = typeof file.equation === "string" ? { name: file.equation } : file.equation;
  const read = "flux" in equation ? userLaw(document, file, equation) : builtinLaw(document, file, equation);
  const { law, tracers, bounds, ...rest } = read;
  const source = file.source && { source: readSource(read, file.source) };
  return {
    ...rest,
    spec: { dimension: read.context.dimension, law, ...source, ...(tracers && { tracers }), ...(bounds && { bounds }) },
  };
}
