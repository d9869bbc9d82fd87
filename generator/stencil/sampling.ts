// Any linear datum or output, on any cell of any grid, as a functional on polynomials.

import Fraction from "fraction.js";
import { directionsOf } from "../../runtime/axes.ts";
import { formatFraction, HALF, isNoise, isZero, ONE, sum, ZERO } from "../exact/rational.ts";
import { type Functional, GEOMETRIES, type Grid, type Monomial, type Sampling } from "./types.ts";

/** The factor of each power of x, from 0. */
type Polynomial = readonly Fraction[];

const UNIFORM: Grid = { widths: {}, geometry: "cartesian", centre: ZERO };

export const raised = ({ s, n, d }: Fraction, power: number): Fraction =>
  power === 0 ? ONE : new Fraction((s * n) ** BigInt(power), d ** BigInt(power));

/** The value at a point, or the mean along each axis whose coordinate is `null`. */
export function sampledAt(at: Sampling["at"]): Sampling {
  const none = at.map(() => 0);
  return { at, derivative: none, weight: [{ monomial: none, factor: ONE }] };
}

/** The first moment in a direction; for direction −1, the average. */
export function sampledMoment(direction: number, dimension: number): Sampling {
  const monomial = directionsOf(dimension).map((axis) => Number(axis === direction));
  return { ...sampledAt(monomial.map(() => null)), weight: [{ monomial, factor: ONE }] };
}

/** Irrational points are the same if their carried digits are. */
export function sameSampling(a: Sampling, b: Sampling): boolean {
  const spelt = ({ at, derivative, weight }: Sampling): string =>
    `${at.map(Boolean)} ${derivative} ${weight.map(({ monomial, factor }) => `${monomial} ${formatFraction(factor)}`).sort()}`;
  return spelt(a) === spelt(b) && a.at.every((x, axis) => !x || isNoise(x.sub(b.at[axis] as Fraction)));
}

/** The point, if the sampling is a plain value there. */
export function pointOf(sampling: Sampling): readonly Fraction[] | undefined {
  const point = sampling.at.map((x) => x ?? ZERO);
  return sameSampling(sampling, sampledAt(point)) ? point : undefined;
}

/** Where the cell at an offset lies, in the target cell's coordinates. */
export function cellAt({ widths }: Grid, offset: number): { centre: Fraction; width: Fraction } {
  const widthAt = (cell: number): Fraction => widths[cell] ?? ONE;
  const side = Math.sign(offset);
  const gaps = Array.from({ length: Math.abs(offset) }, (_, k) => widthAt(side * k).add(widthAt(side * (k + 1))));
  return { centre: sum(gaps).mul(side).div(2), width: widthAt(offset) };
}

/** p · (x − root)^count */
function timesRoot(p: Polynomial, root: Fraction, count: number): Polynomial {
  if (count === 0) return p;
  const once = [...p, ZERO].map((factor, k) => (p[k - 1] ?? ZERO).sub(factor.mul(root)));
  return timesRoot(once, root, count - 1);
}

/** Along one axis: what x^power gives, times the cell's own coordinate to `weightPower`. */
function alongAxis(grid: Grid, offset: number, at: Fraction | null, weightPower: number): (power: number) => Fraction {
  const { centre, width } = cellAt(grid, offset);
  if (at) return (power) => raised(at, weightPower).mul(raised(at.mul(width).add(centre), power));
  const [low, high] = [HALF.neg(), HALF].map((side) => side.mul(width).add(centre));
  const integral = (p: Polynomial, power: number): Fraction =>
    sum(
      p.map((factor, k) => factor.mul(raised(high, power + k + 1).sub(raised(low, power + k + 1))).div(power + k + 1)),
    );
  const measure = timesRoot([ONE], grid.centre.neg(), GEOMETRIES.indexOf(grid.geometry));
  const weighted = timesRoot(measure, centre, weightPower);
  const divisor = integral(measure, 0).mul(raised(width, weightPower));
  const known: Fraction[] = [];
  return (power) => {
    known[power] ??= integral(weighted, power).div(divisor);
    return known[power];
  };
}

/** n (n − 1) …, with `count` factors. */
export const falling = (n: number, count: number): bigint => (count === 0 ? 1n : BigInt(n) * falling(n - 1, count - 1));

/** What a monomial's own derivative leaves of it: a! b! for xᵃ yᵇ. */
export const factorialOf = (monomial: Monomial): bigint => monomial.reduce((all, n) => all * falling(n, n), 1n);

/** A sampling of the cell at an offset, which by default is the target cell. */
export function functionalFrom(sampling: Sampling, grid = UNIFORM, offset: readonly number[] = []): Functional {
  const { at, derivative, weight } = sampling;
  const terms = weight.map(({ monomial, factor }) => ({
    factor,
    axes: monomial.map((weightPower, axis) => alongAxis(grid, offset[axis] ?? 0, at[axis], weightPower)),
  }));
  const functional = (monomial: Monomial): Fraction => {
    const left = monomial.map((power, axis) => power - derivative[axis]);
    if (left.some((power) => power < 0)) return ZERO;
    const total = sum(terms.map(({ factor, axes }) => axes.reduce((all, of, axis) => all.mul(of(left[axis])), factor)));
    const brought = monomial.reduce((product, power, axis) => product * falling(power, derivative[axis]), 1n);
    return brought === 1n || isZero(total) ? total : total.mul(brought);
  };
  return offset.some(Boolean) ? functional : Object.assign(functional, { of: sampling });
}
