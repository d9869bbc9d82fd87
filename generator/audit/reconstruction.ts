// Claims about a stencil's polynomials: coefficients, point values, moments, smoothness and linear weights.

import type Fraction from "fraction.js";
import { AXES } from "../../runtime/axes.ts";
import { formatFraction } from "../exact/rational.ts";
import {
  asRational,
  combination,
  constant,
  type Expansion,
  multiply,
  power,
  quantitiesOf,
  quantity,
  show,
  sum,
} from "../formula/printed/algebra.ts";
import { readFormula } from "../formula/printed/read.ts";
import { withDecimalRoots } from "../formula/printed/roots.ts";
import { InputError, PlacedError } from "../input/errors.ts";
import { matchName, unknownName } from "../input/suggest.ts";
import { isCentral, ownBlendsOf } from "../stencil/blends.ts";
import { parseDatum, predefinedKinds } from "../stencil/datum.ts";
import { momentOf, valueAt } from "../stencil/functionals.ts";
import { linearForm, linearWeightsAt, linearWeightsFor } from "../stencil/linear-scheme.ts";
import { isExact, type Point, valueName } from "../stencil/point.ts";
import { functionalFrom } from "../stencil/sampling.ts";
import {
  smoothnessMatrix,
  smoothnessOverData,
  squaresOverCoefficients,
  squaresOverData,
} from "../stencil/smoothness.ts";
import type { Derivation, DerivedCandidate, Functional, Monomial } from "../stencil/types.ts";
import { type Check, derivationOf, expectNoArgument, type Question, readPrinted, wholeNumbers } from "./question.ts";
import { compare, compareUpToFactor, type Difference, showCarried, type Verdict } from "./verdict.ts";

const MAX_POINT_DIGITS = 60;
/** The usual notation, which needs no symbols: \bar{u}_{i-1}, v_{j+1}, \bar{w}_{i,j-1}. */
const CELL_NAME = /^(?:\\bar\{(\w+)\}|(\w+))_\{(?:[ijk]([-+]\d+)?|i([-+]\d+)?,j([-+]\d+)?(?:,k([-+]\d+)?)?)\}$/;

const coefficientName = (monomial: Monomial): string => `c[${monomial}]`;
const dataQuantities = ({ data }: Derivation): Expansion[] => data.map(({ name }) => quantity(name));

/** Without a candidate, a claim is about the linear scheme. That is the first candidate, if all blends are central. */
function candidateIndex(question: Question): number {
  const { candidates, stencil } = derivationOf(question);
  const { candidate } = question;
  const range = `${stencil.name} has the candidates 0 to ${candidates.length - 1}`;
  if (isAboutBlend(question) && candidates.length > 1) {
    throw new PlacedError([], `this claim needs a "candidate"; ${range}`);
  }
  if (candidate !== undefined && candidate >= candidates.length) throw new PlacedError(["candidate"], range);
  return candidate ?? 0;
}

const candidateOf = (question: Question): DerivedCandidate =>
  derivationOf(question).candidates[candidateIndex(question)];

const isAboutBlend = (question: Question): boolean =>
  question.candidate === undefined &&
  !ownBlendsOf(derivationOf(question).stencil).every(({ blend }) => isCentral(blend));

function indexOfCoefficient(candidate: DerivedCandidate, name: string): number {
  const names = candidate.monomials.map(coefficientName);
  if (names.includes(name)) return names.indexOf(name);
  throw new InputError(`the candidate has no coefficient ${name}, only ${names[0]} to ${names.at(-1)}`);
}

function datumNamed(name: string, { data, stencil }: Derivation): Expansion | undefined {
  const named = (text: string): Expansion =>
    quantity(parseDatum(text, stencil.dimension, Object.keys(stencil.data ?? {})).name);
  if (/^\w+\[/.test(name)) return named(name);
  const [, barred, kind = barred, only, x = only, y, z] = CELL_NAME.exec(name) ?? [];
  // Some papers write v̄ for the average, so it is taken for a moment only if the stencil has moments.
  const isUsed = data.some((datum) => datum.name.startsWith(`${kind}[`));
  if (!isUsed || stencil.dimension !== name.split(",").length) return undefined;
  return named(`${kind}[${[x, y, z].slice(0, stencil.dimension).map((step) => step ?? 0)}]`);
}

/** The printed formula: over the coefficients if it names no datum, and else over the data alone. */
function readOver(question: Question, coordinates = false): { printed: Expansion; overData: boolean } {
  const derivation = derivationOf(question);
  const data = dataQuantities(derivation);
  const axes = coordinates ? AXES.slice(0, derivation.stencil.dimension) : [];
  const read = (expand: boolean): Expansion =>
    readPrinted(question, (name) => {
      if (axes.includes(name)) return quantity(name);
      if (!name.startsWith("c[")) return datumNamed(name, derivation);
      if (isAboutBlend(question)) throw new InputError(`${name} is a candidate's, but the claim has no "candidate"`);
      const candidate = candidateOf(question);
      const form = candidate.coefficients[indexOfCoefficient(candidate, name)];
      return expand ? combination(form, data) : quantity(name);
    })[0];
  const printed = read(false);
  const has = (pattern: RegExp): boolean => quantitiesOf(printed).some(({ name }) => pattern.test(name));
  if (!has(/^c\[/)) return { printed, overData: true };
  return has(/^(?!c\[)\w+\[/) ? { printed: read(true), overData: true } : { printed, overData: false };
}

/** The candidate's coefficients, in the terms in which the claim is printed. */
function coefficientsOf(question: Question, overData: boolean): Expansion[] {
  const { monomials, coefficients } = candidateOf(question);
  const data = dataQuantities(derivationOf(question));
  return monomials.map((monomial, k) =>
    overData ? combination(coefficients[k], data) : quantity(coefficientName(monomial)),
  );
}

function judge(question: Question, printed: Expansion, derived: Expansion): Verdict {
  return { derived: show(derived), ...compareUpToFactor(printed, derived, question) };
}

function polynomialAt(question: Question, point: readonly Expansion[], overData: boolean): Expansion {
  const coefficients = coefficientsOf(question, overData);
  return sum(
    candidateOf(question).monomials.map((monomial, k) =>
      monomial.map((exponent, axis) => power(point[axis], exponent)).reduce(multiply, coefficients[k]),
    ),
  );
}

/** The point in `of`: with its roots exact, and with them carried as decimals. */
function readPoint(question: Question): { exact: Expansion[]; point: Point } {
  const { dimension } = derivationOf(question).stencil;
  const expected = `expected a point, such as ${["1/2 or -sqrt(5)/10", "1/2,0 or 1/2,sqrt(15)/10", "1/2,0,0"][dimension - 1]}`;
  const { argument, symbols } = question;
  if (!argument) throw new InputError(expected);
  const exact = readFormula(argument, { symbols, meaning: () => undefined }, dimension);
  const coordinates = exact.flatMap((x) => asRational(withDecimalRoots(x)) ?? []);
  const isPlain = (x: Expansion): boolean => quantitiesOf(x).length <= 3 && show(x).length <= 2 * MAX_POINT_DIGITS;
  if (coordinates.length < dimension || !exact.every(isPlain)) throw new InputError(expected);
  return { exact, point: { coordinates, exact: exact.every((x) => asRational(x)) } };
}

/** What is taken of a polynomial. */
interface Taken {
  readonly functional: Functional;
  /** For a message: "the moment". */
  readonly what: string;
  /** Whether its numbers are irrational, and so only carried to many digits. */
  readonly carried?: boolean;
}

function judgeTaken(question: Question, { functional, what, carried }: Taken): Verdict {
  const derivation = derivationOf(question);
  const { printed, overData } = readOver(question);
  const derived = isAboutBlend(question)
    ? combination(linearForm(derivation, functional, what), dataQuantities(derivation))
    : combination(candidateOf(question).monomials.map(functional), coefficientsOf(question, overData));
  if (!carried) return judge(question, printed, derived);
  return { derived: show(derived, showCarried), differences: compare(printed, derived, { ...question, carried }) };
}

const takenAt = (point: Point): Taken => ({
  functional: valueAt(point.coordinates),
  what: valueName(point),
  carried: !point.exact,
});

function outputNamed(question: Question, typed: string): Taken {
  const { name: stencil, outputs = {}, grid } = derivationOf(question).stencil;
  const names = Object.keys(outputs);
  const name = matchName(typed, names);
  if (name === undefined)
    throw new InputError(names.length > 0 ? unknownName("output", typed, names) : `${stencil} has no "outputs"`);
  return {
    functional: functionalFrom(outputs[name], grid),
    what: `the output ${name}`,
    carried: !isExact(outputs[name].at),
  };
}

export const coefficient: Check = (question) => {
  const { dimension } = derivationOf(question).stencil;
  const expected = ['"coefficient 3" for x^3', '"coefficient 2,1" for x^2 y', '"coefficient 2,0,1" for x^2 z'][
    dimension - 1
  ];
  const monomial = wholeNumbers(question, dimension, `a monomial's exponents, as in ${expected}`);
  const index = indexOfCoefficient(candidateOf(question), coefficientName(monomial));
  const { printed, overData } = readOver(question);
  return judge(question, printed, coefficientsOf(question, overData)[index]);
};

export const polynomial: Check = (question) => {
  expectNoArgument(question);
  const { printed, overData } = readOver(question, true);
  return judge(
    question,
    printed,
    polynomialAt(
      question,
      AXES.map((axis) => quantity(axis)),
      overData,
    ),
  );
};

export const value: Check = (question) => {
  const { exact, point } = readPoint(question);
  if (isAboutBlend(question)) return judgeTaken(question, takenAt(point));
  const { printed, overData } = readOver(question);
  const verdict = judge(question, printed, polynomialAt(question, exact, overData));
  const mirror = exact.map((x) => multiply(constant(-1), x));
  const isMirror = compare(printed, polynomialAt(question, mirror, overData), question).length === 0;
  return isMirror ? { ...verdict, note: `what is printed is the value at ${mirror.map((x) => show(x))}` } : verdict;
};

export const moment: Check = (question) => {
  const { stencil } = derivationOf(question);
  const moments = predefinedKinds(stencil.dimension).slice(1);
  const direction = moments.indexOf(question.argument.toLowerCase());
  if (direction < 0) throw new InputError(`expected ${moments.map((name) => `"moment ${name}"`).join(" or ")}`);
  return judgeTaken(question, { functional: momentOf(stencil, direction), what: "the moment" });
};

export const output: Check = (question) => judgeTaken(question, outputNamed(question, question.argument));

export const smoothness: Check = (question) => {
  expectNoArgument(question);
  const derivation = derivationOf(question);
  const candidate = candidateOf(question);
  const { printed, overData } = readOver(question);
  const terms = overData ? dataQuantities(derivation) : coefficientsOf(question, false);
  const matrix = overData ? smoothnessOverData(candidate) : smoothnessMatrix(candidate);
  const derived = sum(matrix.map((row, k) => multiply(terms[k], combination(row, terms))));
  const squares = (overData ? squaresOverData : squaresOverCoefficients)(candidate).map(({ factor, row }) => {
    const base = combination(row, terms);
    return `${factor.equals(1) ? "" : `${formatFraction(factor)}*`}${base.size > 1 ? `(${show(base)})` : show(base)}^2`;
  });
  return { ...judge(question, printed, derived), derived: squares.join(" + ") || "0" };
};

/** All candidates' weights in order, or the one of the claim's candidate. */
export const linearWeights: Check = (question) => {
  const derivation = derivationOf(question);
  const optimal = derivation.stencil.linearWeights === "optimal";
  const [, named] = /^output\s+(.*)$/i.exec(question.argument) ?? [];
  const isFixed = !optimal && !question.argument;
  const taken = named ? outputNamed(question, named) : isFixed ? undefined : takenAt(readPoint(question).point);
  const all = taken ? linearWeightsFor(derivation, taken.functional, taken.what) : linearWeightsAt(derivation);
  const indices = question.candidate === undefined ? [...all.keys()] : [candidateIndex(question)];
  const comparison = { ...question, carried: optimal && taken?.carried };
  const printed = readPrinted(question, () => undefined, indices.length);
  const differencesFrom = (weights: readonly Fraction[]): Difference[] =>
    indices.flatMap((m, k) => compare(printed[k], constant(weights[m]), comparison, `weight ${m}`));
  const isReversed = differencesFrom(all.toReversed()).length === 0;
  return {
    derived: indices.map((m) => (comparison.carried ? showCarried : formatFraction)(all[m])).join(", "),
    differences: differencesFrom(all),
    note: isReversed ? "what is printed is right if the candidates are numbered in reverse" : undefined,
  };
};
