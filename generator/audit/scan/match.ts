// Whether a form is a right formula, up to a common factor and to the digits of its decimals.

import Fraction from "fraction.js";
import { isZero, nearestDouble, ONE, ZERO } from "../../exact/rational.ts";
import { CARRIED_TOLERANCE } from "../verdict.ts";
import type { Budget } from "./budget.ts";
import type { Catalogue, Search } from "./catalogue.ts";
import { rangeOf } from "./decimals.ts";
import { entriesOf, type Form, hasOneFamily, isEven, lowestOf, vectorOf } from "./form.ts";
import { isCarried, type Target } from "./targets.ts";
import type { Value } from "./value.ts";

export interface Match {
  readonly form: Form;
  readonly target: Target;
  /** The form is this many times the target. */
  readonly factor: Fraction;
}

/** No decimal that counts as rounded is further off, even in a square. */
const LOOSEST = 0.2;

export const largestOf = (floats: readonly number[]): number =>
  floats.reduce((best, x, k) => (Math.abs(x) > Math.abs(floats[best]) ? k : best), 0);

/** With rounded decimals, a free factor would excuse a wrong digit. So it must be a whole number, or one over one. */
export function plainNear(estimate: number): number | undefined {
  const size = Math.abs(estimate);
  if (!(size > 1e-12 && size < 1e12)) return undefined;
  return Math.sign(estimate) * (size < 1 ? 1 / Math.round(1 / size) : Math.round(size));
}

/** The same, exactly. */
export function plainFactor(estimate: number): Fraction {
  const plain = plainNear(estimate) ?? 1;
  return Math.abs(plain) < 1 ? ONE.div(Math.round(1 / plain)) : new Fraction(plain);
}

/** A test of targets against one value. It gives the factor if the value is a multiple of the target. */
export function matcherOf(value: Value, form: Form, budget: Budget): (target: Target) => Fraction | undefined {
  const floats = form.vector.map(nearestDouble);
  const largest = largestOf(floats);
  const tolerance = Math.abs(floats[largest]) * (value.inexact ? LOOSEST : 1e-9);
  let range: Fraction[][] | undefined;
  const isWithin = (target: Target, factor: Fraction): boolean => {
    range ??= Object.values(rangeOf(value, budget) ?? {}).map((expansion) => vectorOf(form, expansion));
    const [middle, reach] = range;
    const allowance = isCarried(target) ? CARRIED_TOLERANCE : ZERO;
    return middle?.every((x, k) => x.sub(target.vector[k].mul(factor)).abs().lte(reach[k].add(allowance)));
  };
  return (target) => {
    budget.spend(0.2);
    const estimate = floats[largest] / target.floats[largest];
    if (!floats.every((x, k) => Math.abs(x - estimate * target.floats[k]) <= tolerance)) return undefined;
    budget.spend(3 * floats.length);
    const plain = value.inexact ? [ONE, plainFactor(estimate)].find((factor) => isWithin(target, factor)) : undefined;
    const exact = isZero(target.vector[largest]) ? ZERO : form.vector[largest].div(target.vector[largest]);
    return plain ?? (form.vector.every((x, k) => x.equals(target.vector[k].mul(exact))) ? exact : undefined);
  };
}

/** A quick test that spares most edits: whether, but for the named data, the factors may be a multiple of some target's. */
export function rightWithout(
  value: Value,
  form: Form,
  wanted: readonly { target: Target }[],
  budget: Budget,
): (names: readonly string[]) => boolean {
  const floats = form.vector.map(nearestDouble);
  const reach = wanted.length > 0 && value.inexact ? rangeOf(value, budget)?.reach : undefined;
  const slack = reach ? Math.max(...vectorOf(form, reach).map(nearestDouble)) : 0;
  // A factor is within two reaches of its true value, and so is the one that gives the scale.
  const tolerance = 4 * slack + 1e-8 * Math.abs(floats[largestOf(floats)]);
  const entries = entriesOf(form.data.length, form.degree);
  return (names) => {
    const isKept = form.data.map(({ atom }) => !names.includes(atom.name));
    const kept = [...entries.keys()].filter((k) => entries[k].every((j) => isKept[j]));
    budget.spend(kept.length * wanted.length * 0.01);
    return wanted.some(({ target }) => {
      const at = kept[largestOf(kept.map((k) => target.floats[k]))];
      const scale = floats[at] / target.floats[at];
      return !kept.some((k) => Math.abs(floats[k] - scale * target.floats[k]) > tolerance);
    });
  };
}

/** Where a target is taken, in the form's own offsets. Undefined for a β over coefficients. */
export function positionOf(form: Form, { subject, cell }: Target): number[] | undefined {
  if (cell.length === 0) return undefined;
  const lowest = lowestOf(form.data);
  const at = "of" in subject && subject.of.at.length === cell.length ? subject.of.at : [];
  return cell.map((offset, axis) => lowest[axis] + offset + (at[axis]?.valueOf() ?? 0));
}

const ROLES = ["output", "value", "derivative", "coefficient", "mean", "moment"];

/** Without a factor, a value, and near the cell of the indices or else the middle of the data. */
function oddness({ form, target, factor }: Match): number {
  const middle = (axis: number): number =>
    form.centred ? 0 : form.data.reduce((all, { offset }) => all + offset[axis], 0) / form.data.length;
  const distance = (positionOf(form, target) ?? []).reduce((all, x, axis) => all + Math.abs(x - middle(axis)), 0);
  const { subject } = target;
  const rank = subject.role === "smoothness" ? Number(subject.orders !== undefined) : ROLES.indexOf(subject.role);
  return (factor.equals(1) ? 0 : factor.abs().equals(1) ? 100 : 200) + 10 * rank + Math.min(distance, 9);
}

export const likeliestFirst = <M extends Match>(matches: readonly M[]): M[] =>
  matches.toSorted((a, b) => oddness(a) - oddness(b));

/** `point` is one that the formula's name gives. */
export function searchesFor(value: Value, point?: readonly Fraction[]): Search[] {
  return ["usual", ...(point ? [point] : []), value.inexact ? "irrational" : "rarer"];
}

/**
 * Two numbers are a multiple of some value, or of some β over coefficients, too easily. So are a few Hermite data,
 * where only numbers make them neighbours.
 */
function isChance({ form, target, factor }: Match, search: Search): boolean {
  if (factor.equals(1)) return false;
  if (!form.centred && form.data.length < 5 && !hasOneFamily(form)) return true;
  if (form.data.length > 2) return false;
  const isPlain = factor.n === 1n || factor.d === 1n || isEven(form);
  return search !== "usual" || target.cell.length === 0 || (form.degree === 1 && !isPlain);
}

/** Every sense in which a value is right, among the likeliest kinds of data that have one. */
export function matchesOf(
  value: Value,
  forms: readonly Form[],
  catalogue: Catalogue,
  searches: readonly Search[],
  budget: Budget,
): Match[] {
  for (const search of searches) {
    const matches = forms.flatMap((form) => {
      const factorFor = matcherOf(value, form, budget);
      for (const targets of catalogue.targets(form, search)) {
        const found = targets.flatMap((target) => {
          const factor = factorFor(target);
          return factor && !isZero(factor) && !isChance({ form, target, factor }, search)
            ? { form, target, factor }
            : [];
        });
        if (found.length > 0) return found;
      }
      return [];
    });
    if (matches.length > 0) return likeliestFirst(matches);
  }
  return [];
}
