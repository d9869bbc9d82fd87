// Exact sums of products of named quantities, with rational coefficients and square roots. Equal formulas expand to
// the same terms, so comparing two formulas is comparing their coefficients.

import Fraction from "fraction.js";
import { formatFraction } from "../../exact/rational.ts";
import { InputError } from "../../input/errors.ts";

export interface Quantity {
  readonly name: string;
  /** Present for a square root, whose square is always replaced by this. */
  readonly square?: Expansion;
}

export interface Term {
  readonly coefficient: Fraction;
  /** Quantities with their nonzero powers, sorted by name. */
  readonly factors: readonly (readonly [Quantity, number])[];
}

/** The nonzero terms, keyed by their factors as text: `u[0]^2`, `c[1]*c[3]`, or the empty string for a constant. */
export type Expansion = ReadonlyMap<string, Term>;

export const ZERO: Expansion = new Map();
export const ONE: Expansion = constant(1);

/** e^(iK), the one quantity that can have a negative power. */
export const WAVE: Quantity = { name: "exp(iK)" };
export const IMAGINARY_UNIT: Quantity = { name: "i", square: constant(-1) };
export const PLUS_MINUS: Quantity = { name: "±", square: ONE };

const MAX_PRODUCT_TERMS = 20_000;
const MAX_DIGITS = 1000;
const TOO_LARGE: bigint = 10n ** BigInt(MAX_DIGITS);

function factorText([quantity, power]: readonly [Quantity, number]): string {
  if (power === 1) return quantity.name;
  return quantity === WAVE ? `exp(${power === -1 ? "-" : power}iK)` : `${quantity.name}^${power}`;
}

/** Gathers like terms. */
export function collect(terms: Iterable<Term>): Expansion {
  const collected = new Map<string, Term>();
  for (const term of terms) {
    const key = term.factors.map(factorText).join("*");
    const coefficient = collected.get(key)?.coefficient.add(term.coefficient) ?? term.coefficient;
    if (coefficient.n >= TOO_LARGE || coefficient.d >= TOO_LARGE) {
      throw new InputError(`a number has more than ${MAX_DIGITS} digits`);
    }
    if (coefficient.n === 0n) collected.delete(key);
    else collected.set(key, { coefficient, factors: term.factors });
  }
  return collected;
}

export function constant(value: Fraction | number): Expansion {
  const coefficient = new Fraction(value);
  return new Map(coefficient.n === 0n ? [] : [["", { coefficient, factors: [] }]]);
}

export function quantity(named: Quantity | string, power = 1): Expansion {
  if (power === 0) return ONE;
  const factor = typeof named === "string" ? { name: named } : named;
  return collect([{ coefficient: new Fraction(1), factors: [[factor, power]] }]);
}

export function sum(parts: readonly Expansion[]): Expansion {
  return collect(parts.flatMap((part) => [...part.values()]));
}

export function scale(a: Expansion, by: Fraction | number): Expansion {
  return collect([...a.values()].map(({ coefficient, factors }) => ({ coefficient: coefficient.mul(by), factors })));
}

export function subtract(a: Expansion, b: Expansion): Expansion {
  return sum([a, scale(b, -1)]);
}

function multiplyTerms(a: Term, b: Term): Term[] {
  const factors = [...a.factors];
  const squares: Expansion[] = [];
  for (const [factor, power] of b.factors) {
    const at = factors.findIndex(([other]) => other.name >= factor.name);
    if (at < 0) factors.push([factor, power]);
    else if (factors[at][0].name !== factor.name) factors.splice(at, 0, [factor, power]);
    else if (!factor.square && factors[at][1] + power !== 0) factors[at] = [factor, factors[at][1] + power];
    else {
      factors.splice(at, 1);
      if (factor.square) squares.push(factor.square);
    }
  }
  const term = { coefficient: a.coefficient.mul(b.coefficient), factors };
  return squares.length === 0 ? [term] : [...squares.reduce(multiply, collect([term])).values()];
}

export function multiply(a: Expansion, b: Expansion): Expansion {
  const terms: Term[] = [];
  for (const left of a.values()) {
    for (const right of b.values()) {
      terms.push(...multiplyTerms(left, right));
      if (Math.max(terms.length, a.size * b.size) > MAX_PRODUCT_TERMS) {
        throw new InputError(`a product expands to more than ${MAX_PRODUCT_TERMS} terms`);
      }
    }
  }
  return collect(terms);
}

export function power(base: Expansion, exponent: number): Expansion {
  return Array.from({ length: exponent }, () => base).reduce(multiply, ONE);
}

export function inverseOf({ coefficient, factors }: Term): Expansion {
  return collect([{ coefficient: coefficient.inverse(), factors: factors.map(([factor, n]) => [factor, -n]) }]);
}

/** Σ factors[k]·parts[k]. */
export function combination(factors: readonly Fraction[], parts: readonly Expansion[]): Expansion {
  return sum(factors.flatMap((factor, k) => (factor.n === 0n ? [] : scale(parts[k], factor))));
}

/** The power of e^(iK) in a term. */
export function wavePower({ factors }: Term): number {
  return factors.find(([factor]) => factor === WAVE)?.[1] ?? 0;
}

/** Every quantity that appears, once. */
export function quantitiesOf(a: Expansion): Quantity[] {
  const factors = [...a.values()].flatMap((term) => term.factors);
  return [...new Map(factors.map(([factor]) => [factor.name, factor])).values()];
}

/** Writes `a` as rest + root·multiple. */
export function splitAt(a: Expansion, root: Quantity): { rest: Expansion; multiple: Expansion } {
  const rest: Term[] = [];
  const multiple: Term[] = [];
  for (const { coefficient, factors } of a.values()) {
    const others = factors.filter(([factor]) => factor.name !== root.name);
    (others.length < factors.length ? multiple : rest).push({ coefficient, factors: others });
  }
  return { rest: collect(rest), multiple: collect(multiple) };
}

/** The same text for equal formulas, in whatever order their terms came. */
export const canonicalText = (a: Expansion): string => show(new Map([...a].sort(([p], [q]) => (p < q ? -1 : 1))));

/** The value of a rational constant; undefined for anything else. */
export function asRational(a: Expansion): Fraction | undefined {
  if (a.size === 0) return new Fraction(0);
  return a.size === 1 ? a.get("")?.coefficient : undefined;
}

/** Plain mathematics that the formula reader reads back. */
export function show(a: Expansion, number: (size: Fraction) => string = formatFraction): string {
  const ordered = [...a].sort(([, p], [, q]) => wavePower(p) - wavePower(q));
  const terms = ordered.map(([key, { coefficient }], index) => {
    const size = number(coefficient.abs());
    const sign = coefficient.s < 0n ? (index ? " - " : "-") : index ? " + " : "";
    return sign + (key === "" ? size : size === "1" ? key : `${size}*${key}`);
  });
  return terms.join("") || "0";
}
