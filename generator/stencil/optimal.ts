// The linear weights of classic WENO, which raise the candidates' order to that of all their data together.

import type Fraction from "fraction.js";
import { LinearSystem, multiply, transpose } from "../exact/linear.ts";
import { isZero, ONE, sum, ZERO } from "../exact/rational.ts";
import { InputError } from "../input/errors.ts";
import { oncePer, remembered } from "../memo/remember.ts";
import { dataOf } from "./datum.ts";
import { formOf, functionalOf } from "./functionals.ts";
import { degreeOf, monomials, monomialsOfDegree, tensorMonomials } from "./monomials.ts";
import type { Derivation, Form, Functional, Monomial } from "./types.ts";

/** Monomials, and each one's data. */
interface Space {
  readonly basis: readonly Monomial[];
  readonly samples: readonly Form[];
}

/** The highest degree that some candidates' data determine: in total, and for tensor products in each coordinate. */
interface Union {
  readonly degree: number;
  readonly total: Space;
  readonly tensor?: Space;
}

class NoOptimalWeights extends InputError {}

function findUnion(derivation: Derivation, among: readonly number[]): Union {
  const { data, stencil } = derivation;
  const used = dataOf({ candidates: among.map((m) => stencil.candidates[m]) }).map(({ name }) => name);
  const functionals = data.map((datum) => functionalOf(stencil, datum));
  const independent = new LinearSystem(used.length);
  const samples: Form[] = [];
  let degree = -1;
  for (; ; degree++) {
    const next = monomialsOfDegree(stencil.dimension, degree + 1).map((each) => functionals.map((of) => of(each)));
    if (next.some((sample) => independent.add(sample.filter((_, k) => used.includes(data[k].name))))) break;
    samples.push(...next);
  }
  const isTensor =
    among.every((m) => stencil.candidates[m].monomials) && (degree + 1) ** stencil.dimension <= used.length;
  const basis = isTensor ? tensorMonomials(stencil.dimension, degree) : undefined;
  return {
    degree,
    total: { basis: monomials(stencil.dimension, degree), samples },
    tensor: basis && { basis, samples: basis.map((each) => functionals.map((of) => of(each))) },
  };
}

const unionsOf = oncePer((_: Derivation) => new Map<string, Union>());

const unionOf = (derivation: Derivation, among: readonly number[]): Union =>
  remembered(unionsOf(derivation), `${among}`, () => findUnion(derivation, among));

/** The highest degree of polynomial that the data of all candidates together determine. */
export function unionDegree(derivation: Derivation): number {
  return unionOf(derivation, [...derivation.candidates.keys()]).degree;
}

/**
 * The weights γ for which Σ γₖ·f(pₖ) = f(p) for every polynomial p of the union's degree. They have sum 1 and may be
 * negative. Where several sets do, this is the one nearest to equal weights. `what` names f: "the value at x = 0".
 * Candidates that are not `among` those listed get 0.
 */
export function optimalWeights(
  derivation: Derivation,
  functional: Functional,
  what = "this value",
  among: readonly number[] = [...derivation.candidates.keys()],
): Fraction[] {
  const { degree, total, tensor } = unionOf(derivation, among);
  const { candidates, stencil } = derivation;
  const forms = transpose(among.map((m) => formOf(candidates[m], functional)));
  const exactOn = ({ basis, samples }: Space): { system: LinearSystem; missed?: Monomial } => {
    const values = multiply(samples, forms);
    const system = new LinearSystem(among.length);
    system.add(
      among.map(() => ONE),
      [ONE],
    );
    return {
      system,
      missed: basis.find((each, k) => system.add(values[k], [functional(each)])?.every(isZero) === false),
    };
  };
  const wider = tensor && exactOn(tensor);
  const { system, missed } = wider && !wider.missed ? wider : exactOn(total);
  if (missed) {
    throw new NoOptimalWeights(
      `${stencil.name}: no optimal linear weights exist for ${what}: together the data determine a polynomial of ` +
        `degree ${degree}, but no combination of the candidates is exact there beyond degree ${degreeOf(missed) - 1}`,
    );
  }
  for (const direction of system.nullSpace()) system.add(direction, [ZERO]);
  const solution = system.solution();
  return candidates.map((_, m) => solution[among.indexOf(m)]?.[0] ?? ZERO);
}

/** The result of `work`, unless it needs optimal weights that do not exist. */
export function ifWeightsExist<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof NoOptimalWeights) return undefined;
    throw error;
  }
}

/** γ = positiveSum·positive − negativeSum·negative, where both lists are non-negative and have sum 1. */
interface SplitWeights {
  readonly positive: Fraction[];
  readonly negative: Fraction[];
  readonly positiveSum: Fraction;
  readonly negativeSum: Fraction;
}

/** θ of `splitWeights`. */
export const SPLITTING = 3;

/** Shi, Hu and Shu's splitting of negative weights: γ⁺ = (γ + θ|γ|)/2 and γ⁻ = γ⁺ − γ. */
export function splitWeights(weights: readonly Fraction[]): SplitWeights {
  const plus = weights.map((weight) => weight.add(weight.abs().mul(SPLITTING)).div(2));
  const minus = plus.map((part, k) => part.sub(weights[k]));
  const [positiveSum, negativeSum] = [sum(plus), sum(minus)];
  return {
    positive: plus.map((part) => part.div(positiveSum)),
    negative: minus.map((part) => part.div(negativeSum)),
    positiveSum,
    negativeSum,
  };
}
