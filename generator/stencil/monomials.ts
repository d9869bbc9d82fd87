// Sets of monomials. They stand by total degree and then falling power of x: 1, x, y, x², xy, y², …

import { AXES } from "../../runtime/axes.ts";
import type { Candidate, Monomial } from "./types.ts";

export const degreeOf = (monomial: Monomial): number => monomial.reduce((a, b) => a + b);

export function monomialsOfDegree(dimension: number, total: number): Monomial[] {
  if (dimension === 1) return [[total]];
  return Array.from({ length: total + 1 }, (_, rest) =>
    monomialsOfDegree(dimension - 1, rest).map((tail) => [total - rest, ...tail]),
  ).flat();
}

/** All up to a total degree. */
export function monomials(dimension: number, degree: number): Monomial[] {
  return Array.from({ length: degree + 1 }, (_, total) => monomialsOfDegree(dimension, total)).flat();
}

export function monomialsOf(candidate: Candidate, dimension: number): readonly Monomial[] {
  return candidate.monomials ?? monomials(dimension, candidate.degree);
}

/** Each of these once, in order. */
export function distinctMonomials(some: readonly Monomial[]): Monomial[] {
  const falling = (a: Monomial, b: Monomial): number => a.reduce((sign, power, axis) => sign || b[axis] - power, 0);
  return [...new Map(some.map((monomial) => [`${monomial}`, monomial])).values()].sort(
    (a, b) => degreeOf(a) - degreeOf(b) || falling(a, b),
  );
}

/** "1", "x^2", "x y^3". */
export function monomialName(monomial: Monomial): string {
  const factors = monomial.flatMap((power, axis) => (power ? AXES[axis] + (power > 1 ? `^${power}` : "") : []));
  return factors.join(" ") || "1";
}

/** All up to a degree in each coordinate. */
export const tensorMonomials = (dimension: number, degree: number): Monomial[] =>
  monomials(dimension, dimension * degree).filter((each) => Math.max(...each) <= degree);
