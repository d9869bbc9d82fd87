// Carries constant factors through a graph instead of multiplying by them, so that most cancel or merge.
//
// x/2 − 2y becomes (x − 4y)/2, and the half moves on into β, whose common factor then leaves the weights.

import type Fraction from "fraction.js";
import { ONE } from "../../exact/rational.ts";
import { Graph, type Node, reachable } from "../../graph/graph.ts";
import { rebuild } from "./rebuild.ts";

/** factor · node. A constant's node is 1. */
interface Scaled {
  readonly factor: Fraction;
  readonly node: Node;
}

/** A factor beyond this, or its reciprocal, is multiplied in: carried along, it would use up the type's range. */
const LARGEST = 65536;

const isModest = (factor: Fraction): boolean => factor.abs().lte(LARGEST) && factor.abs().mul(LARGEST).gte(1);

const settled = new WeakSet<Node>();

/** A product whose factor is not carried on. That pays where several sums share it. */
export function settle(graph: Graph, factor: Fraction, node: Node): Node {
  const product = graph.mul(factor, node);
  if (product !== node && product.op === "mul") settled.add(product);
  return product;
}

/** The same values, in a graph of their own. */
export function carryFactors(roots: readonly Node[]): Node[] {
  const graph = new Graph();
  const whole = ({ factor, node }: Scaled): Node => graph.mul(factor, node);
  const plain = (node: Node): Scaled =>
    node.value ? { factor: node.value, node: graph.node(1) } : { factor: ONE, node };
  const eitherSign = (node: Node): Node => {
    if (node.op === "abs") return node.args[0];
    const [a, b] = node.args;
    return (node.op === "div" || node.op === "mul") && a !== b ? graph[node.op](eitherSign(a), eitherSign(b)) : node;
  };
  const product = (op: "mul" | "div", a: Scaled, b: Scaled): Scaled => ({
    factor: a.factor[op](b.factor),
    node: op === "mul" && a.node === b.node ? graph.square(eitherSign(a.node)) : graph[op](a.node, b.node),
  });
  const negated = ({ factor, node }: Scaled): Scaled => ({ factor: factor.neg(), node });
  /** A constant goes to the start of a chain of multiply-adds, where it costs nothing. */
  const plus = (start: Node, factor: Fraction, node: Node): Node => {
    const [a, b, c] = start.args;
    if (!node.value || start.op !== "fma") return graph.fma(factor, node, start);
    return graph.fma(a, b, c.op === "mul" ? graph.fma(c.args[0], c.args[1], factor) : plus(c, factor, node));
  };
  const sum = (a: Scaled, b: Scaled): Scaled => {
    // A datum keeps its own factor, so that constant data come out to the last bit.
    const isDatum = ({ factor, node }: Scaled): boolean => node.op === "input" && factor.equals(1);
    const varying = [a, b].filter(({ factor, node }) => !node.value && isModest(factor));
    const kept = varying.find(isDatum) ?? varying.toSorted((x, y) => x.factor.abs().compare(y.factor.abs()))[0];
    if (!kept) return plain(graph.add(whole(a), whole(b)));
    const other = kept === a ? b : a;
    // The division can then start before its numerator is ready.
    if (isDatum(kept) && other.node.op === "div") {
      const [top, bottom] = other.node.args;
      return plain(graph.fma(top, graph.div(other.factor, bottom), kept.node));
    }
    return { factor: kept.factor, node: plus(kept.node, other.factor.div(kept.factor), other.node) };
  };
  const carried = (node: Node, args: Scaled[]): Scaled => {
    const [a, b, c] = args;
    if (settled.has(node)) return { factor: b.factor, node: graph.mul(a.factor, b.node) };
    if (node.op === "mul" || (node.op === "div" && !b.node.value)) return product(node.op, a, b);
    if (node.op === "fma") return sum(c, product("mul", a, b));
    if (node.op === "add") return sum(a, b);
    if (node.op === "sub" && node.args[0] === node.args[1]) return plain(graph.sub(a.node, a.node));
    if (node.op === "sub") return sum(a, negated(b));
    if (node.op === "neg") return negated(a);
    if (node.op === "less" && a.node.value && b.factor.gt(0)) {
      return plain(graph.test("less", a.factor.div(b.factor), b.node));
    }
    if (node.op === "abs") return { factor: a.factor.abs(), node: graph.abs(a.node) };
    return plain(rebuild(graph, node, args.map(whole)));
  };

  const found = new Map<Node, Scaled>();
  const of = (node: Node): Scaled => found.get(node) as Scaled;
  for (const node of reachable(roots)) {
    const result = carried(node, node.args.map(of));
    const kept = isModest(result.factor) ? result : plain(whole(result));
    if (node.name) graph.named(kept.factor.equals(1) ? node.name : `${node.name}Scaled`, kept.node);
    found.set(node, kept);
  }
  return roots.map((root) => (root.name ? graph.named(root.name, whole(of(root))) : whole(of(root))));
}
