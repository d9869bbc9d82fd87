// What one of the solver's quadrature rules gives on a scheme with its linear weights, as an exact form over the data.
//
// A rule's points are irrational, but they are all the roots of a rational polynomial, so a sum over them is rational.

import Fraction from "fraction.js";
import { combine } from "../exact/linear.ts";
import { CARRIED_DIGITS, nearestDouble, ONE } from "../exact/rational.ts";
import { isUnblended } from "../stencil/blends.ts";
import { formOf, valueAt } from "../stencil/functionals.ts";
import { linearForm } from "../stencil/linear-scheme.ts";
import type { Coordinates, WeightedPoint } from "../stencil/quadrature.ts";
import type { Derivation, Form, Functional } from "../stencil/types.ts";

const UNIT: bigint = 10n ** BigInt(CARRIED_DIGITS);
/** The last few carried digits of a sum are rounding. */
const PRECISION: bigint = UNIT / 100_000n;

const inUnits = ({ s, n, d }: Fraction): bigint => (s * n * UNIT) / d;

/** The simplest fraction that so many units stand for: the first of its continued fraction that has their digits. */
function fromUnits(units: bigint): Fraction {
  let [rest, divisor] = [units, UNIT];
  let [n, d, earlierN, earlierD] = [1n, 0n, 0n, 1n];
  while ((n * UNIT - units * d) ** 2n * PRECISION ** 2n > (d * UNIT) ** 2n) {
    const whole = rest / divisor;
    [rest, divisor] = [divisor, rest - whole * divisor];
    [n, d, earlierN, earlierD] = [whole * n + earlierN, whole * d + earlierD, n, d];
  }
  return new Fraction(n, d);
}

/** In whole units, since fractions of this length would spend a second on their common factors. */
function functionalOfRule(rule: readonly WeightedPoint[]): Functional {
  const points = rule.map(({ at, weight }) => ({ at: at.map(inUnits), weight: inUnits(weight) }));
  return (monomial) => {
    const powers = monomial.map(BigInt);
    const terms = points.map(({ at, weight }) =>
      at.reduce((term, x, axis) => (term * x ** powers[axis]) / UNIT ** powers[axis], weight),
    );
    return fromUnits(terms.reduce((total, term) => total + term, 0n));
  };
}

function nameOfValue(point: Coordinates): string {
  const coordinates = point.map((x) => (x.d < 1e9 ? x.toFraction() : nearestDouble(x)));
  return `the value at ${point.length === 1 ? "x = " : ""}${coordinates.join(",")}`;
}

/** Optimal weights differ from point to point. Any others give one polynomial for the whole cell. */
function blendedForm(derivation: Derivation, rule: readonly WeightedPoint[]): Form {
  if (derivation.stencil.linearWeights !== "optimal") return linearForm(derivation, functionalOfRule(rule), "a mean");
  const form = combine(
    rule.map(({ weight }) => weight),
    rule.map(({ at }) => linearForm(derivation, valueAt(at), nameOfValue(at))),
  );
  return rule.length === 1 ? form : form.map((factor) => fromUnits(inUnits(factor)));
}

/** Σ weight·(the value at the point). */
export function ruleForm(derivation: Derivation, rule: readonly WeightedPoint[]): Form {
  const { stencil, candidates } = derivation;
  const unblended = rule.filter(({ at }) => isUnblended(stencil, at));
  const blended = rule.filter((point) => !unblended.includes(point));
  const forms = [
    ...(unblended.length > 0 ? [formOf(candidates[0], functionalOfRule(unblended))] : []),
    ...(blended.length > 0 ? [blendedForm(derivation, blended)] : []),
  ];
  return combine(
    forms.map(() => ONE),
    forms,
  );
}
