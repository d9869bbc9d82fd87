// Points of the target cell as people write them: "1/2", "1/2,0", or a Gauss point such as "-sqrt(15)/10".

import type Fraction from "fraction.js";
import { AXES } from "../../runtime/axes.ts";
import { approximateSqrt, formatFraction, nearestDouble, parseExact } from "../exact/rational.ts";
import { InputError } from "../input/errors.ts";
import { perAxis } from "./datum.ts";

export interface Point {
  readonly coordinates: readonly Fraction[];
  /** False where a coordinate is irrational, and so only carried to many digits. */
  readonly exact: boolean;
}

const MAX_LENGTH = 60;
const MAX_DIGITS = 60;
const SMALL_DENOMINATOR = 10n ** 20n;
const EXAMPLES = ["1/2 or -sqrt(5)/10", "1/2,0 or 1/2,-sqrt(15)/10", "1/2,0,0"];
const SURD = /^([+-]?)(?:([^*]+)\*)?sqrt\(([^()]+)\)(?:\/(.+))?$/;

function parseCoordinate(text: string): { value: Fraction; exact: boolean } {
  const surd = SURD.exec(text.replace(/\s/g, "").replaceAll("−", "-"));
  if (!surd) return { value: parseExact(text), exact: true };
  const [, sign, factor = "1", radicand, divisor = "1"] = surd;
  const square = parseExact(radicand);
  const root = approximateSqrt(square);
  const value = root.mul(parseExact(`${sign}1/${divisor}`)).mul(parseExact(factor));
  return { value, exact: root.mul(root).equals(square) };
}

export function parsePoint(text: string, dimension: number): Point {
  const parts = text.split(",");
  const example = EXAMPLES[dimension - 1];
  if (parts.length !== dimension || parts.some((part) => part.length > MAX_LENGTH)) {
    const needs = `${perAxis(dimension, "coordinate")} of up to ${MAX_LENGTH} characters`;
    throw new InputError(`a point of a ${dimension}D stencil has ${needs}, such as ${example}`);
  }
  const parsed = parts.map(parseCoordinate);
  if (parsed.some(({ value }) => `${value.n}`.length > MAX_DIGITS || `${value.d}`.length > MAX_DIGITS)) {
    throw new InputError(`a point's coordinates, as fractions, can have up to ${MAX_DIGITS} digits`);
  }
  return { coordinates: parsed.map(({ value }) => value), exact: parsed.every(({ exact }) => exact) };
}

/** A rational point by its fractions; any other by the nearest doubles. */
export function coordinateTexts({ coordinates, exact }: Point): string[] {
  return coordinates.map((x) => (exact || x.d < SMALL_DENOMINATOR ? formatFraction(x) : `${nearestDouble(x)}`));
}

/** "x = 1/2" or "(x, y) = (1/2, 0)". */
export function pointName(point: Point): string {
  const texts = coordinateTexts(point);
  return texts.length === 1 ? `x = ${texts}` : `(${AXES.slice(0, texts.length).join(", ")}) = (${texts.join(", ")})`;
}

export const valueName = (point: Point): string => `the value at ${pointName(point)}`;

/** Whether none of these is an irrational number that is only carried. */
export const isExact = (coordinates: readonly (Fraction | null)[]): boolean =>
  coordinates.every((x) => x === null || x.d < SMALL_DENOMINATOR);

/** The point at these coordinates, some of which may be quadrature nodes that are only carried. */
export function pointAt(coordinates: readonly Fraction[]): Point {
  return { coordinates, exact: isExact(coordinates) };
}
