// Exact rationals at their borders: from text, to text, and to the nearest double.

import Fraction from "fraction.js";
import { InputError } from "../input/errors.ts";
import { quote } from "../input/text.ts";

export const ZERO: Fraction = new Fraction(0);
export const HALF: Fraction = new Fraction(1, 2);
export const ONE: Fraction = new Fraction(1);

/** Irrational constants are carried as rationals of this many digits. */
export const CARRIED_DIGITS = 45;

const MAX_DIGITS = 400;
const MAX_EXPONENT = 400;
const DECIMAL = /^([+-]?)(?=\.?\d)(\d*)\.?(\d*)(?:[eE]([+-]?\d+))?$/;

export const isZero = (x: Fraction): boolean => x.n === 0n;

/** What is left of a zero after cancellation among numbers that are carried to finitely many digits. */
export const isNoise = (x: Fraction): boolean => x.n * 10n ** BigInt(CARRIED_DIGITS - 10) < x.d;

export const sum = (terms: readonly Fraction[]): Fraction => terms.reduce((total, term) => total.add(term), ZERO);

const bitLength = (n: bigint): number => n.toString(2).length;

/** The binary number nearest to x, ties to even. Dividing two rounded doubles would round three times. */
function nearest(x: Fraction, fractionBits: number, lowestBit: number): number {
  if (isZero(x)) return 0;
  const scaled = (exponent: number): [bigint, bigint] =>
    exponent < 0 ? [x.n << BigInt(-exponent), x.d] : [x.n, x.d << BigInt(exponent)];
  const estimate = bitLength(x.n) - bitLength(x.d);
  const [top, bottom] = scaled(estimate);
  const leadingBit = top >= bottom ? estimate : estimate - 1;
  const lastBit = Math.max(leadingBit - fractionBits, lowestBit);
  const [n, d] = scaled(lastBit);
  const [quotient, twiceRemainder] = [n / d, 2n * (n % d)];
  const up = twiceRemainder > d || (twiceRemainder === d && quotient % 2n === 1n);
  return Number(x.s) * Number(up ? quotient + 1n : quotient) * 2 ** lastBit;
}

export const nearestDouble = (x: Fraction): number => nearest(x, 52, -1074);

export const nearestFloat = (x: Fraction): number => Math.fround(nearest(x, 23, -149));

/** The shortest decimal that reads back as this float. */
export function shortestFor(float: number): number {
  const decimals = Array.from({ length: 9 }, (_, k) => Number(float.toPrecision(k + 1)));
  return decimals.find((decimal) => Math.fround(decimal) === float) ?? float;
}

/** In lowest terms: "-7/22", "1". */
export function formatFraction(x: Fraction): string {
  return x.d === 1n ? `${x.s * x.n}` : `${x.s * x.n}/${x.d}`;
}

/** Reads "-7/22", "0.01" or "1e-6" without rounding. */
export function parseExact(text: string): Fraction {
  const refuse = (cause: string): never => {
    throw new InputError(`${quote(text, 40)} ${cause}`);
  };
  const decimal = (part: string): Fraction => {
    const parts = DECIMAL.exec(part.trim()) ?? refuse("is not a number such as 3, -7/22, 0.01 or 1e-6");
    const [, sign, whole, places, exponent = "0"] = parts;
    if (Math.abs(Number(exponent)) > MAX_EXPONENT) refuse(`has an exponent beyond ${MAX_EXPONENT}`);
    const digits = BigInt(sign + whole + places);
    const power = BigInt(exponent) - BigInt(places.length);
    return power < 0n ? new Fraction(digits, 10n ** -power) : new Fraction(digits * 10n ** power);
  };
  if (text.length > MAX_DIGITS) refuse(`is longer than ${MAX_DIGITS} characters`);
  const [top, ...rest] = text.replaceAll("−", "-").split("/");
  const numerator = decimal(top);
  if (rest.length === 0) return numerator;
  const denominator = decimal(rest.join("/"));
  return isZero(denominator) ? refuse("divides by zero") : numerator.div(denominator);
}

function floorSqrt(n: bigint): bigint {
  if (n < 2n) return n;
  let root = 1n << BigInt((bitLength(n) + 1) >> 1);
  for (let next = (root + n / root) >> 1n; next < root; next = (root + n / root) >> 1n) root = next;
  return root;
}

/** Exact for a perfect square, else right to `CARRIED_DIGITS` digits. */
export function approximateSqrt(x: Fraction): Fraction {
  if (x.s < 0n) throw new InputError(`${formatFraction(x)} has no real square root`);
  // √(n/d) = √(n·d)/d, and n·d is a perfect square just when n/d is.
  const scale = 10n ** BigInt(CARRIED_DIGITS);
  return new Fraction(floorSqrt(x.n * x.d * scale * scale), x.d * scale);
}

/** Rounded to this many significant digits, without an exponent or trailing zeros. */
export function formatDecimal(x: Fraction, digits: number): string {
  if (isZero(x)) return "0";
  const estimate = `${x.n}`.length - `${x.d}`.length;
  const atLeast = estimate < 0 ? x.n * 10n ** BigInt(-estimate) >= x.d : x.n >= x.d * 10n ** BigInt(estimate);
  const places = Math.max(digits - estimate - Number(atLeast), 1);
  const rounded = `${(2n * x.n * 10n ** BigInt(places) + x.d) / (2n * x.d)}`.padStart(places + 1, "0");
  return `${x.s < 0n ? "-" : ""}${rounded.slice(0, -places)}.${rounded.slice(-places)}`.replace(/\.?0*$/, "");
}
