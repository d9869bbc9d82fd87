// Gauss and Gauss-Lobatto rules on [-1/2, 1/2], by Newton's method on Legendre polynomials at 64 digits.

import { Decimal } from "decimal.js";
import Fraction from "fraction.js";
import { remembered } from "../memo/remember.ts";
import { approximateSqrt, CARRIED_DIGITS, ONE, parseExact, sum, ZERO } from "./rational.ts";

/** Ascending, exactly symmetric nodes, and weights of sum exactly 1. Small rationals among them are exact. */
export interface Rule {
  readonly nodes: readonly Fraction[];
  readonly weights: readonly Fraction[];
}

/** How to find a rule's points on [-1, 1]. */
interface Family {
  /** Near the k-th largest node. */
  guess(k: number): number;
  newtonStep(x: Decimal): Decimal;
  /** For an interval of length 1. */
  weight(x: Decimal): Decimal;
}

/** Pₙ(x) and Pₙ₋₁(x), for n ≥ 1. */
function legendre(n: number, x: Decimal): [Decimal, Decimal] {
  let [value, previous] = [x, x.pow(0)];
  for (let k = 1; k < n; k++) {
    const next = value.times(x).times(2 * k + 1);
    [value, previous] = [next.minus(previous.times(k)).div(k + 1), value];
  }
  return [value, previous];
}

/** The small rational that x equals to 55 digits, if there is one; else x to the carried digits. */
function carried(x: Decimal): Fraction {
  const [n, d] = x.toFraction(1e12);
  if (n.div(d).minus(x).abs().lt(1e-55)) return new Fraction(BigInt(n.toFixed()), BigInt(d.toFixed()));
  return parseExact(x.toPrecision(CARRIED_DIGITS));
}

function solve(count: number, family: Family): Rule {
  const Precise = Decimal.clone({ defaults: true, precision: 64 });
  const outer = Array.from({ length: count >> 1 }, (_, k) => {
    let x: Decimal = new Precise(family.guess(k));
    // Newton's method doubles the digits, so a step below 1e-32 leaves all of them right.
    for (let done = false; !done; ) {
      const step = family.newtonStep(x);
      x = x.minus(step);
      done = step.abs().lt(1e-32);
    }
    return { node: carried(x.div(2)), weight: carried(family.weight(x)) };
  });
  const nodes = outer.map(({ node }) => node);
  const weights = outer.map(({ weight }) => weight);
  // The innermost weight takes up the rounding of the others.
  const missing = ONE.sub(sum(weights).mul(2));
  const odd = count % 2 === 1;
  if (!odd) weights[weights.length - 1] = weights[weights.length - 1].add(missing.div(2));
  return {
    nodes: [...nodes.map((node) => node.neg()), ...(odd ? [ZERO] : []), ...nodes.toReversed()],
    weights: [...weights, ...(odd ? [missing] : []), ...weights.toReversed()],
  };
}

const rules = new Map<string, Rule>();

function rule(name: string, count: number, fewest: number, family: Family): Rule {
  if (!Number.isInteger(count) || count < fewest) throw new RangeError(`no ${name} rule has ${count} points`);
  return remembered(rules, `${name} ${count}`, () => solve(count, family));
}

/** The n-point Gauss rule, exact to degree 2n − 1. Its nodes are the roots of Pₙ. */
export function gauss(n: number): Rule {
  const oneLessSquare = (x: Decimal): Decimal => x.times(x).neg().plus(1);
  return rule("Gauss", n, 1, {
    guess: (k) => Math.cos((Math.PI * (k + 0.75)) / (n + 0.5)),
    newtonStep(x) {
      const [value, previous] = legendre(n, x);
      return value.times(oneLessSquare(x)).div(previous.minus(x.times(value)).times(n));
    },
    weight: (x) => oneLessSquare(x).div(legendre(n, x)[1].times(n).pow(2)),
  });
}

/** The n-point Gauss-Lobatto rule, exact to degree 2n − 3. Its nodes are the roots of x·Pₙ₋₁ − Pₙ₋₂. */
export function lobatto(n: number): Rule {
  return rule("Gauss-Lobatto", n, 2, {
    guess: (k) => Math.cos((Math.PI * k) / (n - 1)),
    newtonStep(x) {
      const [value, previous] = legendre(n - 1, x);
      return x.times(value).minus(previous).div(value.times(n));
    },
    weight(x) {
      const [value] = legendre(n - 1, x);
      return value.pow(-2).div(n * (n - 1));
    },
  });
}

/**
 * The rule of degree 5 that has all the symmetry of a square (Burnside's) or a cube (Hammer and Stroud's), with points on
 * the axes and on the diagonals alone. For each kind, its distance from the centre along an axis, and a point's weight.
 */
export function axesAndDiagonals(
  dimension: 2 | 3,
): Readonly<Record<"axis" | "diagonal", { node: Fraction; weight: Fraction }>> {
  const meanOf = (power: number): Fraction => new Fraction(1, 2 ** power * (power + 1));
  // Only the diagonals give x²y², and the axes must give the rest of x⁴.
  const [mixed, rest] = [meanOf(2).pow(2), meanOf(4).sub(meanOf(2).pow(2))];
  // The axes' part of x² for which the weights add up to 1.
  const ofAxes = meanOf(2)
    .mul(rest)
    .mul(2)
    .div(rest.add(mixed.mul(dimension)));
  const kind = (second: Fraction, fourth: Fraction, points: number): { node: Fraction; weight: Fraction } => ({
    node: approximateSqrt(fourth.div(second)),
    weight: second.pow(2).div(fourth).div(points),
  });
  return { axis: kind(ofAxes, rest, 2), diagonal: kind(meanOf(2).sub(ofAxes), mixed, 2 ** dimension) };
}
