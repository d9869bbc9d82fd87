// The basis of polynomials in which smoothness is cheap.
//
// With the smoothness matrix factored as LDLᵀ, a polynomial with coefficients c has the modes z = Lᵀc, and β = zᵀDz.
// The factorisation goes degree by degree, so that it favours no axis: D is diagonal in 1D, and otherwise has a few
// entries between modes of one degree. The basis of a low degree is the start of that of a high one, so candidates blend
// mode by mode. Mode 0 is the polynomial's mean.

import type Fraction from "fraction.js";
import { ldl } from "../../exact/quadratic.ts";
import { formatFraction, nearestDouble, sum } from "../../exact/rational.ts";
import type { Graph, Node, Value } from "../../graph/graph.ts";
import { valueAt } from "../../stencil/functionals.ts";
import { degreeOf, monomialName } from "../../stencil/monomials.ts";
import { functionalFrom, sampledMoment } from "../../stencil/sampling.ts";
import { smoothnessMatrix } from "../../stencil/smoothness.ts";
import type { Functional, Monomial, Orders } from "../../stencil/types.ts";

type Rows = readonly (readonly Fraction[])[];

/** Stands for the mode of a monomial in generated code: mean, x, x2y. */
export const modeName = (monomial: Monomial): string =>
  monomialName(monomial).replace(/[ ^]/g, "").replace(/^1$/, "mean");

/** Σ factor·value. Values of equal factor are added first, which saves multiplications. */
function weightedSum(graph: Graph, factors: readonly Fraction[], values: readonly Node[]): Node {
  const distinct = factors.filter((factor, k) => factors.findIndex((other) => other.equals(factor)) === k);
  const alike = (factor: Fraction): Node[] => values.filter((_, k) => factors[k].equals(factor));
  const sums = distinct.map((factor) => graph.reduce("add", alike(factor)));
  return graph.dot(distinct, sums);
}

export class Basis {
  readonly monomials: readonly Monomial[];
  /** Lᵀ, with the cell means of the monomials as row 0. */
  readonly rows: Rows;
  /** β = Σ factor·z[first]·z[second] */
  readonly #terms: { first: number; second: number; factor: Fraction }[] = [];
  /** The plain factorisation, whose D is diagonal. It serves a bound, which need not be exact. */
  readonly #plain: { diagonal: number[]; rows: number[][] };
  readonly #byDegree: boolean;
  /** The same for monomials that differ in the order of the axes alone. */
  readonly #shapes: string[];
  readonly #atPoints = new Map<string, Fraction[]>();

  /**
   * β `byDegree` has one sum for each. That keeps the chain of dependent operations short, and `high` shares the sums. It
   * also rounds differently, which a blast magnifies until it shows beside a released result.
   */
  constructor(monomials: readonly Monomial[], smoothness?: Orders, byDegree = false) {
    this.#byDegree = byDegree;
    const factored = ldl(smoothnessMatrix({ monomials, smoothness }));
    this.monomials = monomials;
    this.#shapes = monomials.map((monomial) => `${monomial.toSorted()}`);
    const means = monomials.map(functionalFrom(sampledMoment(-1, monomials[0].length)));
    const plain = [means, ...factored.rows.slice(1)];
    this.#plain = { diagonal: factored.diagonal.map(nearestDouble), rows: plain.map((row) => row.map(nearestDouble)) };
    const rows = [...plain];
    for (let k = plain.length - 1; k > 0; k--) {
      const ofDegree = [...plain.keys()].filter((j) => degreeOf(this.monomials[j]) === degreeOf(this.monomials[k]));
      for (const j of ofDegree.filter((later) => later >= k).reverse()) {
        if (j > k) rows[k] = rows[k].map((entry, column) => entry.sub(plain[k][j].mul(rows[j][column])));
        const factor = sum(ofDegree.map((i) => factored.diagonal[i].mul(plain[i][k]).mul(plain[i][j])));
        if (factor.n !== 0n) this.#terms.unshift({ first: k, second: j, factor: factor.mul(j > k ? 2 : 1) });
      }
    }
    this.rows = rows;
  }

  smoothness(graph: Graph, z: readonly Node[]): Node {
    const terms = this.#terms.filter(({ second }) => second < z.length);
    const groupOf = ({ first }: { first: number }): number => (this.#byDegree ? degreeOf(this.monomials[first]) : 0);
    const sums = [...new Set(terms.map(groupOf))].map((group) => {
      const some = terms.filter((term) => groupOf(term) === group);
      const products = some.map(({ first, second }) => graph.mul(z[first], z[second]));
      return weightedSum(
        graph,
        some.map(({ factor }) => factor),
        products,
      );
    });
    return graph.reduce("add", sums);
  }

  /** The smoothness of a polynomial's terms of its two highest degrees. */
  highSmoothness(graph: Graph, z: readonly Node[]): Node {
    const lowest = Math.max(1, degreeOf(this.monomials[z.length - 1]) - 1);
    const high = [...z.keys()].filter((k) => degreeOf(this.monomials[k]) >= lowest);
    const coefficients = this.coefficients(graph, z, 0);
    const lowMode = (row: readonly Fraction[]): Node =>
      this.#byDegree
        ? this.evenDot(graph, row, coefficients, high)
        : graph.dot(
            high.map((k) => coefficients[k]),
            high.map((k) => row[k]),
          );
    return this.smoothness(
      graph,
      z.map((mode, k) => (high.includes(k) ? mode : lowMode(this.rows[k]))),
    );
  }

  /** start + Σ factors[k]·values[k], summed in an order for y that is the transpose of that for x. */
  dot(graph: Graph, factors: readonly Fraction[], values: readonly Value[], direction: number, start: Value = 0): Node {
    const order = [...values.keys()].filter((k) => values[k] !== undefined);
    if (direction === 1) order.sort((a, b) => degreeOf(this.monomials[a]) - degreeOf(this.monomials[b]) || b - a);
    return order.reduce((total, k) => graph.fma(factors[k], values[k], total), graph.node(start));
  }

  /** Σ factors[k]·values[k] over these modes, in an order that is the same for the transposed sum. */
  evenDot(graph: Graph, factors: readonly Fraction[], values: readonly Node[], modes: readonly number[]): Node {
    const shape = (k: number): string => this.#shapes[k];
    const order = (a: number, b: number): number =>
      Number(shape(a) > shape(b)) - Number(shape(a) < shape(b)) || factors[a].compare(factors[b]);
    const sorted = modes.toSorted(order);
    const leaders = sorted.filter((k, place) => place === 0 || order(sorted[place - 1], k) !== 0);
    const alike = (leader: number): Node[] => sorted.filter((k) => order(k, leader) === 0).map((k) => values[k]);
    return graph.dot(
      leaders.map((k) => factors[k]),
      leaders.map((k) => graph.reduce("add", alike(k))),
    );
  }

  /** The coefficients of the polynomial with these modes. */
  coefficients(graph: Graph, z: readonly Node[], direction: number): Node[] {
    const coefficients: Node[] = [];
    for (let k = z.length - 1; k >= 0; k--) {
      const row = this.rows[k].map((entry) => entry.neg());
      coefficients[k] = this.dot(graph, row, coefficients, direction, z[k]);
    }
    return coefficients;
  }

  /** A functional's value on each basis polynomial. */
  valuesOf(functional: Functional): Fraction[] {
    const values: Fraction[] = [];
    for (const [k, monomial] of this.monomials.entries()) {
      values.push(functional(monomial).sub(sum(values.map((value, j) => value.mul(this.rows[j][k])))));
    }
    return values;
  }

  /** The same for a point. Many readings share one, and the rationals of an irrational point are long. */
  valuesAt(point: readonly Fraction[]): Fraction[] {
    const key = `${point.map(formatFraction)}`;
    const values = this.#atPoints.get(key) ?? this.valuesOf(valueAt(point));
    this.#atPoints.set(key, values);
    return values;
  }

  /** By Cauchy-Schwarz, each mode's share in the largest (value − mean)² / β at a point, if β has every slope. */
  reachSquares(point: readonly number[]): number[] {
    const { diagonal, rows } = this.#plain;
    const values: number[] = [];
    for (const [k, monomial] of this.monomials.entries()) {
      const atPoint = monomial.reduce((product, power, axis) => product * point[axis] ** power, 1);
      values.push(values.reduce((rest, value, j) => rest - value * rows[j][k], atPoint));
    }
    return values.map((value, k) => (k ? value ** 2 / diagonal[k] : 0));
  }
}
