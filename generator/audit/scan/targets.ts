// The right formulas that a stencil has: values, derivatives, moments and outputs of its candidates, and their β.

import Fraction from "fraction.js";
import { tuples } from "../../../runtime/axes.ts";
import { wholeMultiple } from "../../exact/linear.ts";
import { gauss, lobatto } from "../../exact/quadrature.ts";
import { HALF, isNoise, isZero, nearestDouble, ONE, ZERO } from "../../exact/rational.ts";
import { oncePer, remembered } from "../../memo/remember.ts";
import { formOf } from "../../stencil/functionals.ts";
import { linearForm } from "../../stencil/linear-scheme.ts";
import { degreeOf } from "../../stencil/monomials.ts";
import { ifWeightsExist } from "../../stencil/optimal.ts";
import { isExact } from "../../stencil/point.ts";
import { factorialOf, functionalFrom, sampledAt, sampledMoment } from "../../stencil/sampling.ts";
import { smoothnessOverData } from "../../stencil/smoothness.ts";
import type {
  Datum,
  Derivation,
  DerivedCandidate,
  Functional,
  Monomial,
  Orders,
  Sampling,
} from "../../stencil/types.ts";
import type { Budget } from "./budget.ts";
import { entriesOf } from "./form.ts";

/** What is taken of a polynomial. */
export type Subject =
  | { readonly role: "value" | "derivative" | "coefficient" | "mean" | "moment"; readonly of: Sampling }
  | { readonly role: "output"; readonly of: Sampling; readonly name: string }
  | { readonly role: "smoothness"; readonly orders?: Orders };

export interface Target {
  readonly subject: Subject;
  /** As a form's. */
  readonly vector: readonly Fraction[];
  readonly floats: readonly number[];
  /** The cell that the subject is taken in, from the lowest offsets of the data. */
  readonly cell: readonly number[];
  /** Which polynomial: "from the averages of", or "of candidate 0 of weno-5, on". */
  readonly source: string;
  /** The same for polynomials of the same kinds of data. */
  readonly sense: string;
}

export const targetOf = (target: Omit<Target, "floats">): Target => ({
  ...target,
  floats: target.vector.map(nearestDouble),
});

/** Whether its numbers are irrational, and so only carried to many digits. */
export const isCarried = ({ subject }: Target): boolean => "of" in subject && !isExact(subject.of.at);

/** The product of its smallest whole numbers. The larger it is, the less likely a formula is to come near it by chance. */
export const rarityOf = oncePer(({ vector }: Target): number =>
  wholeMultiple(vector).whole.reduce((all, { n }) => all * Math.max(Number(n), 1), 1),
);

/** x runs slowest, so that of equal senses the one on an x face is named. */
const grid = <T>(choices: readonly T[], dimension: number): T[][] =>
  tuples<T>(Array(dimension).fill(choices)).map((point) => point.toReversed());

const MIDDLES: readonly Fraction[] = [HALF, HALF.neg(), ZERO];

let nodes: Fraction[] | undefined;

/** The points of the usual quadrature rules, inside the cell. */
export function quadratureNodes(): Fraction[] {
  nodes ??= [gauss(2), gauss(3), lobatto(4), gauss(4), lobatto(5)].flatMap((rule) =>
    rule.nodes.filter((x) => !isExact([x])),
  );
  return nodes;
}

/** At the centre and on the faces. Beyond 1D, higher derivatives are taken at the centre only. */
export function usualSubjects(monomials: readonly Monomial[]): Subject[] {
  const dimension = monomials[0].length;
  const centre = sampledAt(monomials[0].map(() => ZERO));
  const derivatives = monomials.filter((monomial) => degreeOf(monomial) > 0);
  const coefficientOf = (derivative: Monomial): Sampling => {
    const factor = ONE.div(factorialOf(derivative));
    return { ...centre, derivative, weight: [{ ...centre.weight[0], factor }] };
  };
  const derivativesAt = (at: readonly Fraction[]): Monomial[] =>
    derivatives.filter((each) => dimension === 1 || degreeOf(each) === 1 || at.every(isZero));
  return [
    ...grid([...MIDDLES, null], dimension).map(
      (at): Subject => ({ role: at.some(Boolean) ? "value" : "mean", of: sampledAt(at) }),
    ),
    ...monomials[0].map((_, axis): Subject => ({ role: "moment", of: sampledMoment(axis, dimension) })),
    ...derivatives.map((derivative): Subject => ({ role: "coefficient", of: coefficientOf(derivative) })),
    ...grid(MIDDLES, dimension).flatMap((at) =>
      derivativesAt(at).map((derivative): Subject => ({ role: "derivative", of: { ...sampledAt(at), derivative } })),
    ),
  ];
}

/** Quarter points, as in a refined mesh, and those of quadrature. These cost more, and so are tried last. */
export const rarerSubjects = (dimension: number, irrational: boolean): Subject[] =>
  remembered(rarer, `${dimension} ${irrational}`, () => atRarerPoints(dimension, irrational));

const rarer = new Map<string, Subject[]>();

function atRarerPoints(dimension: number, irrational: boolean): Subject[] {
  const quarters = [new Fraction(1, 4), new Fraction(-1, 4)];
  const gaussian = irrational && dimension < 3 ? quadratureNodes().slice(0, dimension === 1 ? undefined : 4) : [];
  const points = grid([...MIDDLES, ...(dimension === 1 ? quarters : []), ...gaussian], dimension);
  return points
    .filter((at) => !at.every((x) => MIDDLES.includes(x)))
    .map((at) => ({ role: "value", of: sampledAt(at) }));
}

/** A right formula, over the data that it really depends on. */
export interface RightFormula {
  readonly subject: Subject;
  /** Absent for the linear scheme. */
  readonly candidate?: number;
  readonly data: readonly Datum[];
  /** The factor of one of `data`, or of a pair. */
  factorOf(entry: readonly number[]): Fraction;
}

/** The factor of xⱼ·xₖ in xᵀMx. */
export const pairFactor = (matrix: readonly (readonly Fraction[])[], [j, k]: readonly number[]): Fraction =>
  matrix[j][k].mul(j === k ? 1 : 2);

function smoothnessOf(
  candidate: DerivedCandidate,
  subject: Subject & { role: "smoothness" },
  data: readonly Datum[],
): RightFormula {
  const matrix = smoothnessOverData({ ...candidate, smoothness: subject.orders });
  const used = [...data.keys()].filter((k) => !isZero(matrix[k][k]));
  return {
    subject,
    data: used.map((k) => data[k]),
    factorOf: (entry) =>
      pairFactor(
        matrix,
        entry.map((k) => used[k]),
      ),
  };
}

/** The powers of an irrational point are costly, and the same for every shape of data. */
const onUniformGrid = oncePer((of: Sampling): Functional => {
  const [functional, known] = [functionalFrom(of), new Map<string, Fraction>()];
  return Object.assign((monomial: Monomial) => remembered(known, `${monomial}`, () => functional(monomial)), { of });
});

/** With `blended`, those of the linear scheme too. */
export function formulasOf(
  derivation: Derivation,
  subjects: readonly Subject[],
  blended: boolean,
  budget?: Budget,
): RightFormula[] {
  const { data, candidates, stencil } = derivation;
  const linear = (subject: Subject, form: readonly Fraction[]): RightFormula => {
    const used = [...data.keys()].filter((k) => !isNoise(form[k]));
    return { subject, data: used.map((k) => data[k]), factorOf: ([k]) => form[used[k]] };
  };
  return subjects.flatMap((subject) => {
    const cost = subject.role === "smoothness" ? data.length : isExact(subject.of.at) ? 1 : 2 * candidates[0].degree;
    budget?.spend(cost * data.length * (10 + candidates[0].monomials.length) * 0.2);
    if (subject.role === "smoothness")
      return candidates.map((each, candidate) => ({ ...smoothnessOf(each, subject, data), candidate }));
    const functional = stencil.grid ? functionalFrom(subject.of, stencil.grid) : onUniformGrid(subject.of);
    const own = candidates.map(
      (each, candidate): RightFormula => ({ ...linear(subject, formOf(each, functional)), candidate }),
    );
    const form = blended && ifWeightsExist(() => linearForm(derivation, functional, ""));
    return form ? [...own, linear(subject, form)] : own;
  });
}

/** A formula's vector, with its data in the order `places`. */
export function vectorIn(formula: RightFormula, places: readonly number[]): Fraction[] {
  const entries = entriesOf(places.length, formula.subject.role === "smoothness" ? 2 : 1);
  return entries.map((entry) => formula.factorOf(entry.map((k) => places[k])));
}
