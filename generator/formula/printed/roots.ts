// Square roots and division in the exact algebra, and decimal values of the constants that they make.

import Fraction from "fraction.js";
import { approximateSqrt } from "../../exact/rational.ts";
import { InputError } from "../../input/errors.ts";
import {
  asRational,
  canonicalText,
  collect,
  constant,
  type Expansion,
  inverseOf,
  multiply,
  quantitiesOf,
  quantity,
  scale,
  splitAt,
  subtract,
  WAVE,
} from "./algebra.ts";

/** Trial division stops here, so a huge number under a root costs no more than a small one. */
const LARGEST_TRIAL_PRIME = 2000n;
const MAX_ROOTS_IN_DIVISOR = 4;
const MAX_RADICAND_LENGTH = 5000;

/** √n as a whole number times roots of distinct primes, so that √12 and 2√3 are the same term. */
function rootOfInteger(n: bigint): Expansion {
  const radicands: bigint[] = [];
  let whole = 1n;
  let rest = n;
  for (let p = 2n; p * p <= rest && p < LARGEST_TRIAL_PRIME; p++) {
    for (; rest % (p * p) === 0n; rest /= p * p) whole *= p;
    if (rest % p === 0n) {
      radicands.push(p);
      rest /= p;
    }
  }
  const root = approximateSqrt(new Fraction(rest)).floor().n;
  if (root * root === rest) whole *= root;
  else radicands.push(rest);
  return radicands
    .map((p) => quantity({ name: `sqrt(${p})`, square: constant(new Fraction(p)) }))
    .reduce(multiply, constant(new Fraction(whole)));
}

export function squareRoot(a: Expansion): Expansion {
  const rational = asRational(a);
  if (rational?.lt(0)) throw new InputError("this takes the square root of a negative number");
  if (rational) return scale(rootOfInteger(rational.n * rational.d), new Fraction(1n, rational.d));
  const radicand = canonicalText(a);
  if (radicand.length > MAX_RADICAND_LENGTH) throw new InputError("the formula under a square root is too long");
  return quantity({ name: `sqrt(${radicand})`, square: a });
}

/** 1/a. Roots are cleared from the divisor by their conjugates, outermost first. */
export function reciprocal(a: Expansion, rootsLeft: number = MAX_ROOTS_IN_DIVISOR): Expansion {
  if (a.size === 0) throw new InputError("this divides by zero");
  const quantities = quantitiesOf(a);
  const [root] = quantities.filter(({ square }) => square).sort((p, q) => q.name.length - p.name.length);
  const unknown = quantities.find((factor) => !factor.square && (factor !== WAVE || a.size > 1));
  if (unknown) throw new InputError(`this divides by ${unknown.name}; only a constant can divide`);
  if (root) {
    if (rootsLeft === 0) throw new InputError(`a divisor holds more than ${MAX_ROOTS_IN_DIVISOR} square roots`);
    const conjugate = subtract(scale(splitAt(a, root).rest, 2), a);
    return multiply(conjugate, reciprocal(multiply(a, conjugate), rootsLeft - 1));
  }
  return inverseOf([...a.values()][0]);
}

/** The same formula with each real root of a constant carried as a long decimal. */
export function withDecimalRoots(a: Expansion): Expansion {
  const terms = [...a.values()].map(({ coefficient, factors }) => {
    const values = factors.map(([{ name, square }]) => {
      const radicand = square && name.startsWith("sqrt") ? asRational(withDecimalRoots(square)) : undefined;
      return radicand?.gte(0) ? approximateSqrt(radicand) : undefined;
    });
    return {
      coefficient: values.reduce<Fraction>((product, value) => product.mul(value ?? 1), coefficient),
      factors: factors.filter((_, k) => !values[k]),
    };
  });
  return collect(terms);
}
