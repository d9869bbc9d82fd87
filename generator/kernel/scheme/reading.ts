// The values that are read from a reconstruction, and how a polynomial gives them with few operations.

import type Fraction from "fraction.js";
import { tuples } from "../../../runtime/axes.ts";
import { formatFraction, nearestDouble } from "../../exact/rational.ts";
import type { Graph, Node } from "../../graph/graph.ts";
import { momentOf, valueAt } from "../../stencil/functionals.ts";
import { degreeOf } from "../../stencil/monomials.ts";
import type { Coordinates } from "../../stencil/quadrature.ts";
import { functionalFrom, pointOf } from "../../stencil/sampling.ts";
import { type Functional, MOMENTS, type Stencil } from "../../stencil/types.ts";
import type { Basis } from "./basis.ts";

export interface Reading {
  /** For messages. Readings of one name are the same. */
  readonly name: string;
  readonly functional: Functional;
  /** Of a point value. */
  readonly point?: Coordinates;
  /** The direction of a first moment. */
  readonly moment?: number;
}

export function pointReading(point: Coordinates): Reading {
  const coordinates = point.map((x) => (x.d < 1e9 ? formatFraction(x) : nearestDouble(x).toPrecision(16)));
  return { name: `the value at ${coordinates.join(",")}`, functional: valueAt(point), point };
}

export function momentReading(stencil: Stencil, moment: number): Reading {
  return { name: `the modified moment ${MOMENTS[1 + moment]}`, functional: momentOf(stencil, moment), moment };
}

export function outputReadings({ outputs = {}, grid }: Stencil): Reading[] {
  return Object.entries(outputs).map(([name, of]) => ({
    name: `the output ${name}`,
    functional: functionalFrom(of, grid),
    point: pointOf(of),
  }));
}

/** Coefficients by their exponents. */
type Terms = readonly (readonly [exponents: readonly number[], coefficient: Node])[];

/** Puts x² in for the square of one coordinate, which leaves its exponent 0 or 1. x and −x share that. */
function toParity(graph: Graph, terms: Terms, axis: number, x: Fraction): Terms {
  const parts = new Map<string, Terms[number]>();
  for (const [exponents, coefficient] of terms.toSorted(([a], [b]) => a[axis] - b[axis])) {
    const parity = exponents.with(axis, exponents[axis] % 2);
    const even = exponents[axis] - parity[axis];
    parts.set(`${parity}`, [parity, graph.fma(even ? x.pow(even) : 1, coefficient, parts.get(`${parity}`)?.[1] ?? 0)]);
  }
  return [...parts.values()];
}

/** A value from the modes of each parity, which its mirror images share. No direction is favoured. */
function readByParity(graph: Graph, basis: Basis, z: readonly Node[], point: Coordinates): Node {
  const factors = basis.valuesAt(point.map((x) => x.abs()));
  const parts = tuples(point.map(() => [0, 1])).map((parity) => {
    const modes = [...z.keys()].filter((k) => basis.monomials[k].every((power, axis) => power % 2 === parity[axis]));
    const sign = parity.reduce((product, odd, axis) => product * (odd && point[axis].s < 0n ? -1 : 1), 1);
    return { isOdd: degreeOf(parity) % 2 === 1, sign, value: basis.evenDot(graph, factors, z, modes) };
  });
  const sums = [false, true].map((odd) => {
    const some = parts.filter(({ isOdd }) => isOdd === odd);
    const signed = some.map(({ sign, value }) => graph.mul(sign * some[0].sign, value));
    return graph.mul(some[0].sign, graph.reduce("add", signed));
  });
  return graph.reduce("add", sums);
}

/** A direction whose points are being read, or "shared" for a value that several directions use. */
export type Reader = number | "shared";

/**
 * Reads the polynomial with these modes. Points that mirror each other share all but the last multiply-adds.
 * `direction` tells which coordinate takes few values among the points read, so that they share more.
 */
export function readPolynomial(
  graph: Graph,
  basis: Basis,
  z: readonly Node[],
  reading: Reading,
  direction: Reader,
): Node {
  const { point, functional, moment = 0 } = reading;
  if (!point) return basis.dot(graph, basis.valuesOf(functional), z, moment);
  if (direction === "shared") return readByParity(graph, basis, z, point);
  const axes = [...[...point.keys()].filter((axis) => axis !== direction), direction];
  const all: Terms = basis.coefficients(graph, z, direction).map((c, k) => [basis.monomials[k], c]);
  const parts = axes.reduce((terms, axis) => toParity(graph, terms, axis, point[axis]), all);
  const combined = (terms: Terms, left: number): Node => {
    if (left === 0) return terms[0]?.[1] ?? graph.node(0);
    const axis = axes[left - 1];
    const [odd, even] = [1, 0].map((parity) =>
      combined(
        terms.filter(([each]) => each[axis] === parity),
        left - 1,
      ),
    );
    return graph.fma(point[axis], odd, even);
  };
  return combined(parts, axes.length);
}
