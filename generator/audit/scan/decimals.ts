// Which decimals may be rounded, and how far that may move a formula's factors.

import Fraction from "fraction.js";
import { parseExact, shortestFor } from "../../exact/rational.ts";
import {
  asRational,
  collect,
  constant,
  type Expansion,
  multiply,
  scale,
  sum,
  ZERO,
} from "../../formula/printed/algebra.ts";
import type { Literal } from "../../formula/source/syntax.ts";
import type { Budget } from "./budget.ts";
import { compose, partsWithin, rebuilt, type Shape, type Value } from "./value.ts";

const PRECISION = { single: new Fraction(2, 1e7), double: new Fraction(1n, 10n ** 14n) };

const keptOf = (value: Fraction, literal?: Literal): Fraction =>
  value.mul(PRECISION[literal?.type === "single" ? "single" : "double"]);

/**
 * A decimal may be rounded at its last digit, and a program keeps only so many. One with a single digit is taken to be
 * exact, as is one such as 0.375 that a computer holds exactly, and a whole number however long.
 */
export function numberShape(literal: Literal): Shape {
  const { digits, exponent, type } = literal;
  const value = parseExact(`${digits}e${exponent}`);
  const significant = digits.replace(".", "").replace(/^0+|0+$/g, "").length;
  const isBinary = (value.d & (value.d - 1n)) === 0n && significant <= 12;
  if (significant < 2 || isBinary || (value.d === 1n && exponent === 0)) return { kind: "number", value, literal };
  const lastPlace = new Fraction(10).pow(exponent - (digits.split(".")[1]?.length ?? 0));
  const kept = type === "printed" && significant > 17 ? 0 : keptOf(value, literal);
  return { kind: "number", value, literal, slack: lastPlace.gt(kept) ? lastPlace : new Fraction(kept) };
}

/** Whether a decimal is how a float prints, where `right` is meant: 4.3333335 for 13/3. Python's literals do not tell their type. */
export function isNearestFloat({ digits, exponent }: Literal, right: string): boolean {
  const [given, meant] = [digits, right].map((each) => Number(`${each}e${exponent}`));
  return (
    !Number.isInteger(given) && shortestFor(Math.fround(given)) === given && Math.abs(given - meant) < 2 ** -23 * given
  );
}

const CARRIED = new Fraction(1n, 10n ** 40n);
/** Rounded or cut off, a decimal is from half a unit above its number to nearly a whole one below. */
const [MIDDLE, REACH] = [new Fraction(245, 1000), new Fraction(745, 1000)];

const magnitude = (expansion: Expansion): Expansion =>
  collect([...expansion.values()].map(({ coefficient, factors }) => ({ coefficient: coefficient.abs(), factors })));

/** Whether it brings two decimals into one term. */
function mixes({ kind, parts }: Value): boolean {
  const inexact = parts.filter((part) => part.inexact);
  if (kind !== "sum") return kind === "product" && inexact.length > 1;
  const terms = inexact.flatMap(({ expansion }) => [...expansion.keys()]);
  return new Set(terms).size < terms.length;
}

/** Taken as rounded, 39.05 would excuse most digits of 0.7631578947368421 in the terms that they share. */
function needsAllDigits(value: Value): boolean {
  const parts = partsWithin(value, (part) => part.inexact);
  return (
    parts.some((part) => part.kind === "number" && part.slack?.lte(keptOf(part.value, part.literal))) &&
    parts.some(mixes)
  );
}

/** What each term may be, for any numbers that the decimals could stand for: a middle, and the reach around it. */
export function rangeOf(value: Value, budget: Budget): { middle: Expansion; reach: Expansion } | undefined {
  const isStrict = needsAllDigits(value);
  const middle = rebuilt(value, budget, (part) => {
    if (part.kind !== "number" || !part.slack) return undefined;
    const kept = keptOf(part.value, part.literal);
    const slack = isStrict && kept.lt(part.slack) ? kept : part.slack;
    return compose({ ...part, slack, value: part.value.add(slack.mul(MIDDLE)) }, [], part, budget);
  });
  const reachOf = (node: Value): Expansion => {
    if (!node.inexact) return ZERO;
    if (node.kind === "number") return constant(REACH.mul(node.slack ?? 0));
    budget.spend(node.expansion.size * node.parts.length);
    const reaches = node.parts.map(reachOf);
    if (node.kind === "reciprocal") return multiply(reaches[0], magnitude(multiply(node.expansion, node.expansion)));
    if (node.kind === "root")
      return sum([scale(reaches[0], (asRational(node.expansion) as Fraction).inverse().div(2)), constant(CARRIED)]);
    if (node.kind !== "product") return sum(reaches);
    let [size, reach] = [magnitude(node.parts[0].expansion), reaches[0]];
    for (let k = 1; k < reaches.length; k++) {
      const next = magnitude(node.parts[k].expansion);
      budget.spend(3 * size.size * next.size);
      reach = sum([multiply(reach, sum([next, reaches[k]])), multiply(size, reaches[k])]);
      if (k + 1 < reaches.length) size = multiply(size, next);
    }
    return reach;
  };
  return middle && { middle: middle.expansion, reach: reachOf(middle) };
}
