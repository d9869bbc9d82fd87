// Gains in the proportion that a formula gives, with fewer divisions and within the type's range.

import Fraction from "fraction.js";
import { ONE, parseExact, ZERO } from "../../exact/rational.ts";
import { type Graph, type Node, reachable } from "../../graph/graph.ts";
import { rebuild } from "./rebuild.ts";
import { type Guarding, inSingle, type Sources } from "./single.ts";

interface Power {
  readonly base: Node;
  readonly exponent: Fraction;
}

/** How many β + ε a product may have, and the least ε, for it to stay within the range of doubles. */
const MOST_FACTORS = 3;
const LEAST_GUARD = parseExact("1e-45");

/** Beyond this sum of β, about 1e65, a product of two is scaled by about 1e-170, so that its square fits. */
const LARGE = new Fraction(2).pow(216);
const SHRINK = new Fraction(2).pow(-565);
/** Any other product is scaled too: GCC would skip a factor of 1 by a branch, and then needs AVX-512 for vector code. */
const USUAL = new Fraction(1, 4);

const isGuarded = ({ op, args }: Node, betas: readonly Node[]): boolean =>
  op === "add" && args.some((arg) => betas.includes(arg)) && args.some(({ value }) => value?.gte(LEAST_GUARD));

const productWithout = (graph: Graph, start: Node, factors: readonly Node[], k: number): Node =>
  factors.toSpliced(k, 1).reduceRight((product, factor) => graph.mul(product, factor), start);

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

/** 1/b² times the product of all three b², which takes no division. It holds for data up to 1e70. */
function multipliedOut(graph: Graph, bases: readonly Node[]): Node[] {
  const shrink = graph.named(
    "shrink",
    graph.select(graph.test("less", LARGE, graph.reduce("add", bases)), SHRINK, USUAL),
  );
  return bases.map((_, m) => graph.square(productWithout(graph, shrink, bases, m)));
}

/** |β − β′| as |(β + ε) − (β′ + ε)|, where both sums are among the divisors. Then no β is needed by itself. */
function fromDivisors(graph: Graph, numerator: Node, divisors: readonly Node[]): Node {
  const [difference] = numerator.args;
  if (numerator.op !== "abs" || difference.op !== "sub") return numerator;
  const guard = divisors[0].args.find(({ value }) => value) as Node;
  const [a, b] = difference.args.map((beta) => graph.add(beta, guard));
  const areAlike = divisors.every(({ args }) => args.includes(guard));
  return areAlike && divisors.includes(a) && divisors.includes(b) ? graph.abs(graph.sub(a, b)) : numerator;
}

/**
 * Takes n/a, n/b and n/c, where each divisor is a β + ε, as b·c·r and so on, with r = n/(abc). It holds for data up
 * to 1e50. Beyond that the quotients would fall silently to 0, so the last gain takes abc − abc, which is then NaN.
 */
function sharingDivisions(graph: Graph, gains: readonly Node[], betas: readonly Node[]): Node[] {
  const nodes = reachable(gains);
  const replaced = new Map<Node, Node>();
  const products: Node[] = [];
  const quotients = nodes.filter(({ op, args }) => op === "div" && isGuarded(args[1], betas));
  for (const numerator of new Set(quotients.map(({ args }) => args[0]))) {
    const left = quotients.filter(({ args }) => args[0] === numerator);
    while (left.length > 1) {
      const group = left.splice(0, MOST_FACTORS);
      const divisors = group.map(({ args }) => args[1]);
      const product = graph.reduce("mul", divisors);
      const ratio = graph.div(fromDivisors(graph, numerator, divisors), product);
      products.push(product);
      for (const [k, node] of group.entries()) {
        replaced.set(node, graph.mul(productWithout(graph, graph.node(1), divisors, k), ratio));
      }
    }
  }
  const of = (node: Node): Node => replaced.get(node) ?? node;
  for (const node of nodes) {
    if (replaced.has(node) || !node.args.some((arg) => replaced.has(arg))) continue;
    const built = rebuild(graph, node, node.args.map(of));
    replaced.set(node, node.name ? graph.named(node.name, built) : built);
  }
  const alarms = products.map((product) => graph.named("nanOnOverflow", graph.sub(product, product)));
  return gains.map((gain, m) => graph.reduce("add", [of(gain), ...(m === gains.length - 1 ? alarms : [])]));
}

/** In double precision. Only where each value has a division of its own do these outweigh the rest of the work. */
export function fewerDivisions(graph: Graph, gains: readonly Node[], betas: readonly Node[]): readonly Node[] {
  const powers = denominators(gains);
  if (!powers) return sharingDivisions(graph, gains, betas);
  const bases = powers.map(({ base }) => base);
  // With a smaller ε, a ratio of two would overflow where the formula as it stands does not.
  if (!bases.every((base) => isGuarded(base, betas))) return gains;
  const fits = bases.length === MOST_FACTORS && powers[0].exponent.equals(2);
  return fits ? multipliedOut(graph, bases) : relativeToLast(graph, powers, ZERO);
}

/** In single precision, which has no room for products of β. */
export function withinSingle(
  graph: Graph,
  gains: readonly Node[],
  sources: Sources,
  guarding: Guarding,
): readonly Node[] {
  // Where the quotients can be bounded one by one, the guards need no share of the data's size.
  const share = !guarding.scaled && denominators(gains) ? guarding.share : undefined;
  const guarded = inSingle(graph, gains, sources, share ? { ...guarding, share: ZERO } : guarding);
  const powers = denominators(guarded);
  return powers ? relativeToLast(graph, powers, share ?? ZERO) : guarded;
}
