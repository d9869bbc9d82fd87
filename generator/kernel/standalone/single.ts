// A weights formula within the range of single precision.
//
// Each term has a degree in the data: 2 for β, 4 for β². With S for the squared size of what the formula reads, a guard
// such as ε is raised by a small share of S, which bounds every ratio of two β. Where that is not enough, a term of
// degree d is divided by S^(d/2) too. Only the proportions of the gains matter, so S never comes back.

import Fraction from "fraction.js";
import { nearestDouble, parseExact } from "../../exact/rational.ts";
import { exactly } from "../../formula/expression/functions.ts";
import type { Graph, Node, Op } from "../../graph/graph.ts";
import { oncePer, remembered } from "../../memo/remember.ts";
import { rebuild } from "./rebuild.ts";

export interface Guarding {
  /** The least share of S that a guard is. Candidates that vary by less than its root count as equally smooth. */
  readonly share: Fraction;
  /** Whether terms are divided by S, which costs a division. */
  readonly scaled: boolean;
}

/** What a formula is made from. Any other input has degree 0. */
export interface Sources {
  readonly betas: readonly Node[];
  readonly linear: readonly Node[];
  readonly squares: readonly Node[];
}

/** The least S, a little above the least normal float. */
const FLOOR = parseExact("1e-36");

/** These need arguments of one degree. */
const MATCHING: readonly Op[] = ["add", "sub", "min", "max", "less", "lessEqual", "equal"];
const TESTS: readonly Op[] = ["less", "lessEqual", "equal", "and", "or", "not"];
const SAFE: readonly Op[] = ["add", "sub", "mul", "neg", "abs", "min", "max"];

const isNil = (node: Node): boolean => node.value?.n === 0n;

interface Term {
  readonly node: Node;
  /** A multiply-add is a sum here, with a product among its arguments. */
  readonly op: Op;
  readonly args: readonly Term[];
  readonly degree: number;
  /** A sum of sources or of products of two, which fits the type as it stands. */
  readonly isSafe: boolean;
  /** Whether it is made of β alone, and so is no larger than S. */
  readonly ofBetas: boolean;
}

const highest = (terms: readonly Term[]): number => {
  const degrees = terms.flatMap(({ node, degree }) => (isNil(node) ? [] : degree));
  return degrees.length > 0 ? Math.max(...degrees) : 0;
};

/** The arguments that must have one degree. */
const matched = ({ op, args }: Pick<Term, "op" | "args">): readonly Term[] =>
  MATCHING.includes(op) ? args : op === "select" ? args.slice(1) : [];

function degreeOf(op: Op, args: readonly Term[]): number {
  const [a, b] = args;
  if (TESTS.includes(op)) return 0;
  if (op === "mul") return a.degree + b.degree;
  if (op === "div") return a.degree - b.degree;
  if (op === "neg" || op === "abs") return a.degree;
  if (op === "sqrt") return a.degree / 2;
  if (op === "pow" && b.node.value) return a.degree * nearestDouble(b.node.value);
  return highest(matched({ op, args }));
}

function termsOf(graph: Graph, gains: readonly Node[], sources: Sources, isGuard: (node: Node) => boolean): Term[] {
  const terms = new Map<Node, Term>();
  for (const [kind, nodes] of Object.entries(sources) as [keyof Sources, Node[]][]) {
    // A formula sees through a source's minus sign.
    for (const node of nodes.flatMap((each) => (each.value ? [] : each.op === "neg" ? [each, each.args[0]] : each))) {
      const degree = kind === "linear" ? 1 : 2;
      terms.set(node, { node, op: node.op, args: [], degree, isSafe: true, ofBetas: kind === "betas" });
    }
  }
  const made = (node: Node, op: Op, args: readonly Term[]): Term => {
    const degree = degreeOf(op, args);
    const isSafe =
      SAFE.includes(op) &&
      degree <= 2 &&
      args.every((arg) => arg.isSafe || (arg.node.value && !isGuard(arg.node))) &&
      matched({ op, args }).every((arg) => arg.degree === degree);
    return { node, op, args, degree, isSafe, ofBetas: args.every((arg) => arg.ofBetas || arg.node.value) };
  };
  const termOf = (node: Node): Term =>
    remembered(terms, node, () => {
      const args = node.args.map(termOf);
      if (node.op !== "fma") return made(node, node.op, args);
      const [a, b, c] = args;
      return made(node, "add", [c, made(graph.mul(a.node, b.node), "mul", [a, b])]);
    });
  return gains.map(termOf);
}

/** |constant|^(2/degree): the S at which a constant is as large as the terms of that degree beside it. */
const levelOf = (constant: Fraction, degree: number): Fraction =>
  degree === 2 ? constant.abs() : exactly(Math.min(Math.abs(nearestDouble(constant)) ** (2 / degree), 1e300));

export function inSingle(graph: Graph, gains: readonly Node[], sources: Sources, { share, scaled }: Guarding): Node[] {
  const isGuard = ({ value }: Node): boolean => value?.gt(0) === true && value.lt(share);
  const roots = termsOf(graph, gains, sources, isGuard);
  const all = new Set(roots);
  for (const term of all) for (const arg of term.isSafe ? [] : term.args) all.add(arg);

  const others = [...all].filter(({ isSafe, ofBetas }) => isSafe && !ofBetas).sort((a, b) => a.node.id - b.node.id);
  const levels = [roots, ...[...all].map(matched)].flatMap((group) =>
    group.flatMap(({ node }) => (node.value && highest(group) > 0 ? levelOf(node.value, highest(group)) : [])),
  );
  const parts = [
    ...sources.betas,
    ...others.map(({ node, degree }) => (degree === 1 ? graph.square(node) : graph.abs(node))),
  ];
  const floor = levels.reduce((most, level) => (level.gt(most) ? level : most), FLOOR);
  const size = graph.named("dataSize", graph.add(graph.reduce("add", parts), scaled ? floor : 0));
  const over = scaled ? graph.named("overSize", graph.div(1, size)) : graph.node(1);
  const power = (base: Node, degree: number): Node =>
    base.value?.equals(1) ? base : graph.pow(base, new Fraction(degree / 2));

  /** A term as one of a higher degree. `guards` tells that it keeps its neighbour from vanishing. */
  const raised = (term: Term, degree: number, guards = false): Node => {
    const { value } = term.node;
    if (term.degree === degree || isNil(term.node)) return converted(term);
    if (!value || degree < 0) return graph.mul(converted(term), power(over, degree - term.degree));
    const level = levelOf(value, degree);
    const isGuarding = guards && value.gt(0);
    const least = isGuarding ? power(graph.mul(share, scaled ? 1 : size), degree) : 0;
    const kept = level.gt(FLOOR) ? level : isGuarding && !scaled ? FLOOR : 0;
    const own = graph.mul(Number(value.s), kept && power(graph.mul(kept, over), degree));
    // A sum would change a guard that is large enough as it is. Unscaled it is cheaper, and S has no floor to add.
    return scaled && isGuarding && kept ? graph.max(own, least) : graph.add(own, least);
  };
  const convert = (term: Term): Node => {
    const { node, op, args, degree } = term;
    if (term.isSafe) return graph.mul(node, power(over, degree));
    const alike = matched(term);
    const keepsDegrees = ["mul", "div", "neg", "abs", "sqrt"].includes(op) || degree !== 0;
    const given = args.map((arg) => {
      if (alike.includes(arg)) return raised(arg, highest(alike), op === "add" || op === "max");
      if (op === "mul" && isGuard(arg.node)) return graph.node(share);
      // A function such as exp needs the true value.
      return keepsDegrees || !scaled ? converted(arg) : graph.mul(converted(arg), power(size, arg.degree));
    });
    const built = rebuild(graph, { ...node, op }, given);
    return node.name ? graph.named(node.name, built) : built;
  };
  const converted = oncePer(convert);
  return roots.map((root) => raised(root, highest(roots)));
}
