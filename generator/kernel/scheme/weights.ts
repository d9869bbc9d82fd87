// Nonlinear weights: a file's formula, for each member of a blend, as nodes of a graph.

import type Fraction from "fraction.js";
import { isZero } from "../../exact/rational.ts";
import { choose } from "../../formula/expression/functions.ts";
import { type Cases, type Expression, Scope } from "../../formula/expression/lower.ts";
import { refuse } from "../../formula/expression/syntax.ts";
import type { Graph, Node, Value } from "../../graph/graph.ts";
import type { Locator } from "../../input/errors.ts";
import { matchName, unknownName } from "../../input/suggest.ts";
import { listed } from "../../input/text.ts";
import { oncePer } from "../../memo/remember.ts";
import { isCentral, leaderOf, membersOf } from "../../stencil/blends.ts";
import { datumAt } from "../../stencil/datum.ts";
import type { WeightsDocument } from "../../stencil/document.ts";
import { type Blend, type Datum, MOMENTS } from "../../stencil/types.ts";
import { laidAlong } from "./data.ts";
import { evenSum } from "./even-sum.ts";
import type { Modes } from "./modes.ts";

/** Of a formula with its parameters, over all members of a blend. */
const MAX_TERMS = 5000;

export interface Formula {
  readonly document: WeightsDocument;
  readonly place: Locator;
  /** Only a built-in formula's parameters lend their names to generated code. */
  readonly builtIn: boolean;
}

/** The nonlinear weights of a whole stencil. */
export interface Weighting {
  readonly name: string;
  readonly formulas: ReadonlyMap<Blend, Formula>;
}

/** What the weights of one field are made from. */
export interface Evidence {
  readonly modes: Modes;
  /** The values of `modes.forms`. */
  readonly values: readonly Node[];
  /** One per candidate. */
  readonly betas: readonly Node[];
  /** The field's level in the cell. */
  readonly centre: Node;
  /** A lower bound on its squared magnitude, for a field that is near zero by construction. */
  readonly lowest: Value;
  datum(datum: Datum): Node;
}

interface Weights {
  readonly alphas: readonly Node[];
  /** Of sum 1. */
  readonly omegas: readonly Node[];
  firstOverGamma(): Node;
}

/** A blend's nonlinear weights, given its linear ones. */
export type Weigh = (blend: Blend, gammas: readonly Fraction[]) => Weights;

interface Expressions {
  readonly alpha: Expression;
  readonly smooth: Expression;
  readonly parameters: ReadonlyMap<string, Expression>;
}

/** The same objects each time, so that each text is parsed once. */
const expressionsOf = oncePer((document: WeightsDocument): Expressions => {
  const entries = Object.entries(document.parameters ?? {});
  return {
    alpha: { keys: ["alpha"], typed: document.alpha },
    smooth: { keys: ["smooth"], typed: document.smooth ?? false },
    parameters: new Map(entries.map(([name, typed]) => [name, { keys: ["parameters", name], typed }])),
  };
});

export const wordsOf = (typed: Expression["typed"]): string[] =>
  `${typed}`.replace(/#.*/g, "").match(/[\p{L}_][\p{L}\w]*/gu) ?? [];

/** Those that α, or these other expressions, name, and those that they name in turn. */
export function usedParameters({ alpha, parameters = {} }: WeightsDocument, ...others: string[]): string[] {
  const names = Object.keys(parameters);
  const namedIn = (typed: Expression["typed"]): string[] =>
    wordsOf(typed).flatMap((word) => (Object.hasOwn(parameters, word) ? word : (matchName(word, names) ?? [])));
  const used = new Set([alpha, ...others].flatMap(namedIn));
  for (const name of used) for (const other of namedIn(parameters[name])) used.add(other);
  return [...used];
}

/** The mean magnitude of the field in the cell and its neighbours. */
function magnitude(graph: Graph, { modes, values, centre }: Evidence): Node {
  const around = modes.ofNeighbours(graph, centre, values).map((level) => graph.abs(level));
  return graph.div(graph.add(graph.abs(centre), graph.reduce("add", around)), around.length + 1);
}

/** Σ factor·value over some members of a blend. */
function overMembers(
  graph: Graph,
  modes: Modes,
  blend: Blend,
  members: readonly number[],
  term: (m: number) => { factor: Value; value: Node },
): Node {
  const leaders = membersOf(modes.derivation.stencil, blend).map(leaderOf);
  return evenSum(
    graph,
    members.map((m) => ({ ...modes.placeOf([leaders[m]]), ...term(m) })),
  );
}

/** The names of a formula. `taking` are the members that take part. */
function casesOf(graph: Graph, evidence: Evidence, blend: Blend, gammas: readonly Node[], taking: number[]): Cases {
  const { modes, values, centre } = evidence;
  const { stencil, data, candidates } = modes.derivation;
  const leaders = membersOf(stencil, blend).map(leaderOf);
  const first = (): Node[] => modes.ofCandidates(graph, values)[leaders[0]];
  const ofMember = {
    beta: (m: number): Node => evidence.betas[leaders[m]],
    gamma: (m: number): Node => gammas[m],
  };
  const coefficient = (monomial: string): Node => {
    const own = candidates[leaders[0]].monomials.map(String);
    if (!own.includes(monomial))
      refuse(`the first candidate has no c[${monomial}], only c[${own[0]}] to c[${own.at(-1)}]`);
    const k = modes.basis.monomials.map(String).indexOf(monomial);
    return graph.add(k === 0 ? centre : 0, modes.basis.coefficients(graph, first(), 0)[k]);
  };
  return {
    limit: MAX_TERMS,
    dimension: stencil.dimension,
    values: {
      ...ofMember,
      m: (m) => graph.node(m),
      n: () => graph.node(leaders.length),
      central: () => graph.node(Number(isCentral(blend))),
      magnitude: () => magnitude(graph, evidence),
      lowest: () => graph.node(evidence.lowest),
      high: () => graph.named("high", modes.basis.highSmoothness(graph, first())),
    },
    entry(typed, indices, axis) {
      const lists = [...Object.keys(ofMember), "c", ...new Set(data.map(({ kind }) => kind))];
      const list = matchName(typed, lists) ?? refuse(unknownName("list", typed, lists));
      const isLaid = axis !== undefined && indices.length === 1 && MOMENTS.slice(0, 2).some((kind) => kind === list);
      const name = isLaid ? laidAlong(axis, stencil.dimension, datumAt(list, indices)).name : `${list}[${indices}]`;
      if (list === "c") return coefficient(`${indices}`);
      if (list === "beta" || list === "gamma") {
        if (indices.length === 1 && indices[0] in leaders) return ofMember[list](indices[0]);
        refuse(`there is no ${name}: ${stencil.name} blends the candidates 0 to ${leaders.length - 1}`);
      }
      const names = data.map((datum) => datum.name);
      const has = listed(names.length > 20 ? [...names.slice(0, 20), "more"] : names);
      return evidence.datum(
        data[names.indexOf(name)] ?? refuse(`${name} is outside ${stencil.name}, which has ${has}`),
      );
    },
    over(op, term) {
      if (op !== "add") return graph.reduce(op, taking.map(term));
      return overMembers(graph, modes, blend, taking, (m) => ({ factor: 1, value: term(m) }));
    },
  };
}

/** node / factor, where the formula shows that factor. What is left is then the same for every point's γ. */
function without(graph: Graph, factor: Node, node: Node): Node | undefined {
  if (node === factor) return graph.node(1);
  if (node.op !== "mul" && node.op !== "div") return undefined;
  const [left, right] = node.args;
  const rest = without(graph, factor, left);
  return rest && graph[node.op](rest, right);
}

function scopeOf(graph: Graph, formula: Formula, cases: Cases): Scope {
  const { parameters } = expressionsOf(formula.document);
  const onParameter: Cases["onParameter"] = formula.builtIn ? (name, node) => graph.named(name, node) : undefined;
  return new Scope({ document: formula.place, parameters, variables: [] }, graph, [], { ...cases, onParameter });
}

const takingPart = (gammas: readonly Node[]): number[] =>
  [...gammas.keys()].filter((m) => !(gammas[m].value && isZero(gammas[m].value)));

function alphasOf(graph: Graph, formula: Formula, cases: Cases, taking: readonly number[]): Node[] {
  const { alpha, parameters } = expressionsOf(formula.document);
  const scope = scopeOf(graph, formula, cases);
  const alphas: Node[] = [];
  for (const m of taking) alphas[m] = scope.number(alpha, m);
  const used = usedParameters(formula.document, formula.document.smooth ?? "");
  // A parameter that is not used is checked all the same.
  for (const [name, { keys }] of parameters) if (!used.includes(name)) scope.number({ keys, typed: name }, taking[0]);
  return alphas;
}

/** Each member's α as factor · gain. The factor is its γ or 1. */
export interface Gains {
  /** The members whose γ is not zero. */
  readonly taking: readonly number[];
  readonly alphas: readonly Node[];
  readonly factors: readonly Node[];
  readonly gains: readonly Node[];
}

/** Other gains in the same proportion, or near it, that are cheaper or safer to work out. */
export type Recast = (gains: readonly Node[]) => readonly Node[];

export function gainsOf(
  graph: Graph,
  formula: Formula,
  evidence: Evidence,
  blend: Blend,
  linear: readonly Value[],
  recast: Recast = (same) => same,
): Gains {
  const gammas = linear.map((gamma) => graph.node(gamma));
  const taking = takingPart(gammas);
  const cases = casesOf(graph, evidence, blend, gammas, taking);
  const given = taking.length > 1 ? alphasOf(graph, formula, cases, taking) : [];
  const alphas = gammas.map((gamma, m) => given[m] ?? gamma);
  const rests = alphas.map((alpha, m) => without(graph, gammas[m], alpha));
  const own = recast(taking.map((m) => rests[m] ?? alphas[m]));
  return {
    taking,
    alphas,
    factors: rests.map((rest, m) => (rest ? gammas[m] : graph.node(1))),
    gains: alphas.map((_, m) => graph.named(`gain${m}`, own[taking.indexOf(m)] ?? graph.node(1))),
  };
}

/** ω = α / Σ α. A member whose γ is zero takes no part. */
export function weigher(graph: Graph, { formulas }: Weighting, evidence: Evidence, recast?: Recast): Weigh {
  return (blend, gammas) => {
    const parts = gainsOf(graph, formulas.get(blend) as Formula, evidence, blend, gammas, recast);
    const { taking, alphas, gains } = parts;
    const factors = parts.factors.map(({ value }) => value as Fraction);
    const total = overMembers(graph, evidence.modes, blend, taking, (m) => ({ factor: factors[m], value: gains[m] }));
    const reciprocal = graph.named("overSum", graph.div(1, total));
    return {
      alphas,
      omegas: gains.map((gain, m) => graph.named(`omega${m}`, graph.mul(graph.mul(factors[m], reciprocal), gain))),
      firstOverGamma: () => graph.mul(factors[0].div(gammas[0]), graph.mul(gains[0], reciprocal)),
    };
  };
}

/** The weights of a cell that is smooth. */
export const linearWeigher =
  (graph: Graph): Weigh =>
  (_, gammas) => {
    const omegas = gammas.map((gamma) => graph.node(gamma));
    return { alphas: omegas, omegas, firstOverGamma: () => graph.node(1) };
  };

/** The outermost blend's formula decides whether a cell is smooth. */
export const hasSmoothTest = ({ formulas }: Weighting, outermost: Blend): boolean =>
  formulas.get(outermost)?.document.smooth !== undefined;

/** 1 if one variable passes the test, and else 0. */
export function smoothTest(graph: Graph, { formulas }: Weighting, evidence: Evidence, sizeSquared: Node): Node {
  const { stencil } = evidence.modes.derivation;
  const formula = formulas.get(stencil) as Formula;
  // Optimal weights differ from point to point, and the test is the whole cell's.
  const isOptimal = stencil.linearWeights === "optimal";
  const gammas = (isOptimal ? stencil.candidates.map(() => 1) : stencil.linearWeights).map((each) => graph.node(each));
  const cases = casesOf(graph, evidence, stencil, gammas, takingPart(gammas));
  const noGamma = (): never => refuse("optimal weights differ from point to point, so smooth cannot use gamma");
  const scope = scopeOf(graph, formula, {
    ...cases,
    values: { ...cases.values, sizeSquared: () => sizeSquared, ...(isOptimal && { gamma: noGamma }) },
    entry: (list, ...rest) => (isOptimal && matchName(list, ["gamma"]) ? noGamma() : cases.entry(list, ...rest)),
  });
  return choose(graph, scope.condition(expressionsOf(formula.document).smooth), 1, 0);
}
