// What a formula is meant to be. A slip is reported only towards a formula that there is reason to expect, since almost
// any three small numbers are a digit away from some formula.

import type Fraction from "fraction.js";
import { wholeMultiple } from "../../exact/linear.ts";
import { ONE, sum, ZERO } from "../../exact/rational.ts";
import { asRational } from "../../formula/printed/algebra.ts";
import { degreeOf } from "../../stencil/monomials.ts";
import { letterOf } from "./cells.ts";
import { type Form, hasOneFamily, mirrored } from "./form.ts";
import { type Match, positionOf } from "./match.ts";
import { quadratureNodes, rarityOf, type Target } from "./targets.ts";
import { loneAtom, type Value } from "./value.ts";

export interface Want {
  /** The common factors that it may have. Absent if any will do. */
  readonly factors?: readonly Fraction[];
  /** Whether it is so sure that a wrong order, a wrong common factor or any one wrong number is a slip too. */
  readonly sure?: boolean;
  /** The only number that a wrong digit may be mended to. */
  readonly divisor?: Fraction;
}

export type Expectation = (form: Form, target: Target) => Want | undefined;

/** See `rarityOf`. WENO5's (2, −7, 11) is rare, and (−1, 5, 2) is not. */
const RARE = 100;
const VERY_RARE = 10_000;

/** The highest difference of the data is every polynomial's top derivative, and filters are a sign away from it. */
export function isTopDifference({ data }: Form, { subject }: Target): boolean {
  const order = "of" in subject ? degreeOf(subject.of.derivative) : (subject.orders?.from ?? 1);
  return order >= data.length - 1 || (subject.role === "moment" && data.length === 2);
}

/** A formula that is right for constants is most likely another scheme, of lower order. Only a central difference is not. */
function keepsConstants(form: Form, { floats }: Target): boolean {
  const total = form.degree === 1 && hasOneFamily(form) ? sum(form.vector).valueOf() : Number.NaN;
  const isCentral = floats.every((x, k) => Math.abs(x) === Math.abs(floats[floats.length - 1 - k]));
  return Math.abs(total - 1) < 1e-3 || (total === 0 && (!isCentral || Math.abs(floats.reduce((a, b) => a + b)) > 1e-9));
}

/** Whether a target is taken within its data, and a derivative at a cell's centre. Others are too many, and seldom used. */
function isCommon(form: Form, target: Target): boolean {
  const { subject } = target;
  if (subject.role === "smoothness" && subject.orders?.to === 1) return false;
  const isAtCentre = !("of" in subject) || subject.of.at.every((x) => !x || x.n === 0n);
  const isWithin = (x: number, axis: number): boolean =>
    [-1, 1].every((side) => form.data.some(({ offset }) => side * (offset[axis] - x) >= -0.5));
  return (
    (positionOf(form, target) ?? []).every(isWithin) &&
    (isAtCentre || subject.role !== "derivative" || degreeOf(subject.of.derivative) === 1)
  );
}

/** With nothing else to go by: the numbers must be rare, or their divisor must confirm them. */
export const byNumbers: Expectation = (form, target) => {
  if (
    form.vector.length < (form.isTable ? 4 : 3) ||
    form.data.length < 3 ||
    isTopDifference(form, target) ||
    !isCommon(form, target)
  )
    return undefined;
  const rarity = rarityOf(target);
  const isOwn = /^(value|smoothness)$/.test(target.subject.role) && hasOneFamily(form);
  if (rarity >= (isOwn ? RARE : VERY_RARE)) return keepsConstants(form, target) ? { factors: [ONE] } : {};
  const isConfirmed =
    hasOneFamily(form) && !form.guessed && !keepsConstants(form, target) && target.vector.some(({ d }) => d > 2n);
  return isConfirmed ? { factors: [ONE] } : undefined;
};

/** The user has said which formulas to expect. */
export const byStencil: Expectation = (form, target) => {
  const isValue = /^(value|output|smoothness)$/.test(target.subject.role);
  if (isValue && form.data.length > 2 && !isTopDifference(form, target) && !keepsConstants(form, target)) return {};
  return (
    byNumbers(form, target) ??
    (target.vector.some(({ d }) => d > 1n) && (isValue || form.data.length > 2) ? { factors: [ONE] } : undefined)
  );
};

export interface Label {
  readonly expectation: Expectation;
  /** Of a value, if it lies in the cell. */
  readonly point?: readonly Fraction[];
  /** Whether the left side says that the formula is something else. */
  denies?(match: Match): boolean;
}

/** A decimal such as 0.2236 stands for the node of quadrature that it begins. */
const snapped = (x: Fraction): Fraction =>
  (x.d > 100n && quadratureNodes().find((node) => node.sub(x).abs().lt(1e-3))) || x;

/** What a paper's left side says: `u_{i+1/2}`, `p_0(1/2)`, `c_{0,1}` or `\beta_0`. */
export function labelOf(left: Value, { degree, data }: Form): Label | undefined {
  const atom = loneAtom(left);
  if (!atom) return undefined;
  const letter = letterOf(atom.stem);
  const numbers = atom.indices.map(asRational);
  // A longer β has numbers enough to speak for themselves.
  if (degree === 2) {
    const expectation: Expectation = (form) => (form.centred ? { factors: [ONE] } : undefined);
    return letter === "\\beta" && data.length === 2 ? { expectation } : undefined;
  }
  if (atom.stem === "c" && numbers.length > 1) {
    const isCoefficient = (form: Form, target: Target): boolean =>
      /^(value|coefficient)$/.test(target.subject.role) &&
      form.centred &&
      (positionOf(form, target) ?? []).every((x) => x === 0);
    return {
      expectation: (form, target) =>
        isCoefficient(form, target) && !keepsConstants(form, target) ? { factors: [ONE] } : undefined,
    };
  }
  if (/\\prime/.test(atom.stem)) return undefined;
  const isCall = atom.stem.endsWith("()");
  // The constant of i + 1/2.
  const offsets = atom.indices.map((index) =>
    index.size === Number(index.has("")) + 1 ? (index.get("")?.coefficient ?? ZERO) : undefined,
  );
  const coordinates = isCall ? numbers.slice(Math.min(1, numbers.length - 1)) : offsets.filter((x) => x !== undefined);
  if (
    coordinates.length === 0 ||
    coordinates.includes(undefined) ||
    (!isCall && offsets.every((x) => !x || x.d === 1n))
  )
    return undefined;
  const point = (coordinates as Fraction[]).map(snapped);
  /** Undefined for a target that is no value along the point's axes. */
  const isThere = (form: Form, target: Target): boolean | undefined => {
    const position =
      target.subject.role === "value" && form.centred && form.origin === 0 ? positionOf(form, target) : undefined;
    return position?.length === point.length
      ? position.every((x, axis) => Math.abs(x - point[axis].valueOf()) < 1e-9)
      : undefined;
  };
  const expectation: Expectation = (form, target) => {
    const isOwnLetter = isCall ? /^[pPqu]$/.test(letter) : form.data.some(({ kind }) => kind === letter);
    if (!isThere(form, target) || (!isOwnLetter && form.data.length < 3)) return undefined;
    return isOwnLetter ? { factors: [ONE], sure: form.data.length > 2 } : byNumbers(form, target);
  };
  return {
    expectation,
    point: point.every((x) => x.abs().lte(0.5)) ? point : undefined,
    // A function's argument may be in any coordinate.
    denies: ({ form, target }) => !isCall && isThere(form, target) === false,
  };
}

/** No scheme takes a value or a β two cells behind its index, and the formula's mirror image belongs to that index. */
export function byIndex(matches: readonly Match[], isGiven: boolean): Expectation | undefined {
  const isFar = ({ form, target }: Match): boolean => {
    const [position, ...others] = positionOf(form, target) ?? [0];
    const isOwn =
      /^(value|smoothness)$/.test(target.subject.role) && !Number.isInteger(position) === (form.degree === 1);
    return (
      isOwn &&
      others.length === 0 &&
      form.centred &&
      Math.abs(position) >= 2 &&
      (position < 0 || isGiven) &&
      Math.abs(mirrored(form, position)) <= 0.5
    );
  };
  if (!matches.every(isFar)) return undefined;
  return (form, target) => {
    const [position] = positionOf(form, target) ?? [];
    const image = matches.find((match) => mirrored(form, positionOf(form, match.target)?.[0] ?? 0) === position);
    return image ? { factors: [image.factor], sure: true } : undefined;
  };
}

/** Nobody wants 6/7 of a value: in (2a − 7b + 11c)/7, the divisor is meant to be the sum of the factors. */
export function byDivisor([{ form, target, factor }]: readonly Match[]): Expectation | undefined {
  const isOdd = factor.gt(0) && factor.n > 1n && factor.d > 1n;
  if (!isOdd || form.scaled || form.data.length < 3 || target.subject.role !== "value") return undefined;
  const divisor = wholeMultiple(target.vector).scale.inverse().abs();
  return (_, other) => (other === target ? { factors: [ONE], sure: true, divisor } : undefined);
}
