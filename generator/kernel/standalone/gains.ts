// Gains in the proportion that a formula gives, with fewer divisions and within the type's range.

import type Fraction from "fraction.js";
import { ONE, ZERO } from "../../exact/rational.ts";
import type { Graph, Node } from "../../graph/graph.ts";
import { type Guarding, inSingle, type Sources } from "./single.ts";

interface Power {
  readonly base: Node;
  readonly exponent: Fraction;
}

function asPower(node: Node): Power {
  const [a, b] = node.args;
  if (node.op === "pow" && b.value) return { base: a, exponent: b.value };
  const [left, right] = node.op === "mul" ? [a, b].map(asPower) : [];
  if (left && left.base === right.base) return { base: left.base, exponent: left.exponent.add(right.exponent) };
  return { base: node, exponent: ONE };
}

/** Each bᵖ, if all the gains are 1/bᵖ, as Jiang and Shu's are. */
function denominators(gains: readonly Node[]): Power[] | undefined {
  if (!gains.every(({ op, args }) => op === "div" && args[0].value?.equals(1))) return undefined;
  const powers = gains.map(({ args }) => asPower(args[1]));
  return powers.every(({ exponent }) => exponent.equals(powers[0].exponent)) ? powers : undefined;
}

/** (b′/(b + share·b′))ᵖ, for the last member's b′. Its own gain then needs no division, and none is above 1/shareᵖ. */
function relativeToLast(graph: Graph, powers: readonly Power[], share: Fraction): Node[] {
  const { base: own, exponent } = powers[powers.length - 1];
  return powers.map(({ base }) =>
    base === own ? graph.node(1) : graph.pow(graph.div(own, graph.fma(share, own, base)), exponent),
  );
}

export function recastGains(
  graph: Graph,
  gains: readonly Node[],
  sources: Sources,
  guarding?: Guarding,
): readonly Node[] {
  // Where the quotients can be bounded one by one, the guards need no share of the data's size.
  const share = guarding && !guarding.scaled && denominators(gains) ? guarding.share : undefined;
  const guarded = guarding ? inSingle(graph, gains, sources, share ? { ...guarding, share: ZERO } : guarding) : gains;
  const powers = denominators(guarded);
  return powers ? relativeToLast(graph, powers, share ?? ZERO) : guarded;
}
