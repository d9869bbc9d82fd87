// Looks for the one edit that makes a formula right: a sign, a number, an index, or the order of its data.
// Floats find what to try. Each edit is then made in the formula's own parts, and the result is checked exactly.

import Fraction from "fraction.js";
import { nearestDouble, ONE, parseExact, sum } from "../../exact/rational.ts";
import type { Literal, Span } from "../../formula/source/syntax.ts";
import { editDistance } from "../../input/suggest.ts";
import { remembered } from "../../memo/remember.ts";
import type { Budget } from "./budget.ts";
import type { Catalogue, Search } from "./catalogue.ts";
import { numberShape } from "./decimals.ts";
import type { Expectation, Want } from "./expectations.ts";
import type { Finding } from "./find.ts";
import { type Form, mirrored, vectorOf } from "./form.ts";
import {
  largestOf,
  likeliestFirst,
  type Match,
  matcherOf,
  plainFactor,
  plainNear,
  positionOf,
  rightWithout,
} from "./match.ts";
import type { Target } from "./targets.ts";
import { compose, loneAtom, partsWithin, rebuilt, type Value } from "./value.ts";

type Edit =
  | { readonly kind: "sign"; readonly term: Value & { kind: "term" } }
  | { readonly kind: "factor"; readonly term: Value; readonly factor: number }
  | { readonly kind: "number"; readonly literal: Literal; readonly digits: string }
  | { readonly kind: "index"; readonly old: Span; readonly right: Span }
  | { readonly kind: "division" | "order" };

export interface Slip extends Match {
  readonly edit: Edit;
}

export interface Searcher {
  readonly catalogue: Catalogue;
  readonly searches: readonly Search[];
  readonly budget: Budget;
  formsOf(value: Value): Form[];
  /** Uses of data in the formulas around, which a wrong index may have meant. */
  neighbours(form: Form): readonly Value[];
  /** Whether a part is known to be right, so that no slip lies inside it. */
  isSettled(part: Value): boolean;
}

/** A larger formula is most likely generated, and its every term would be tried against every target. */
const MAX_TRIALS = 1500;

const isSame = (a: Span, b: Span): boolean => a.from === b.from && a.to === b.to;

/** The uses of data in a formula, directly or through a variable that holds one. */
export const referencesIn = (value: Value): Value[] => {
  const isReference = (part: Value): boolean =>
    (part.kind === "atom" || part.kind === "named") && loneAtom(part) !== undefined;
  return partsWithin(value, (part) => !isReference(part)).filter(isReference);
};

/** The numbers that multiply a term, each with its power there: 1, or −1 in a divisor. */
function literalsOf(value: Value, power = 1): [Literal, number][] {
  if (value.kind === "number") return value.literal ? [[value.literal, power]] : [];
  if (value.kind === "atom" || (value.kind === "sum" && value.parts.length > 1)) return [];
  const inner = value.kind === "reciprocal" ? -power : value.kind === "root" ? power / 2 : power;
  return [...new Set(value.parts)].flatMap((part) =>
    literalsOf(part, inner * value.parts.filter((each) => each === part).length),
  );
}

/** The digits of a number that is `ratio` times the literal, in the literal's style. */
function digitsFor({ digits }: Literal, ratio: Fraction, isRounded: boolean): string | undefined {
  const old = parseExact(digits);
  const wanted = old.mul(ratio);
  if (wanted.lte(0)) return undefined;
  const places = digits.split(".")[1]?.length ?? 0;
  const written = (count: number): string => {
    const text = `${wanted.mul(10n ** BigInt(count)).round().n}`.padStart(count + 1, "0");
    return count === 0
      ? text + (digits.endsWith(".") ? "." : "")
      : `${text.slice(0, -count)}.${text.slice(-count)}`.slice(Number(digits[0] === "." && wanted.lt(1)));
  };
  // A digit may have been dropped or added.
  const exact = [places, places + 1].find(
    (count) => (count === 0 || digits.includes(".")) && wanted.mul(10n ** BigInt(count)).d === 1n,
  );
  return exact === undefined && !isRounded ? undefined : written(exact ?? places);
}

const isSquare = ({ expansion }: Value, form: Form): boolean =>
  form.degree === 2 && vectorOf(form, expansion).some(({ n }) => n !== 0n);

/** Most rows of numbers are no formula's factors, and this quick test spares them the search. */
const differsInOne = (row: readonly number[], right: readonly number[]): boolean =>
  [0, 1].some((k) => row.filter((x, j) => Math.abs((x * right[k]) / (row[k] * right[j]) - 1) > 0.03).length < 2);

/** The data whose factors an edit of a term can change, if that can be told. A named constant may stand in other terms too. */
function touchedBy(term: Value, terms: readonly Value[], { data }: Form): string[] | undefined {
  if (literalsOf(term).some(([{ written }]) => written.from < term.from || written.to > term.to)) return undefined;
  const products = terms.flatMap((other) => (isSame(other, term) ? [...other.expansion.values()] : []));
  const names = products.map(({ factors }) =>
    factors.flatMap(([{ name }]) => (data.some(({ atom }) => atom.name === name) ? name : [])),
  );
  return names.length > 0 && names.every(({ length }) => length > 0) ? names.flat() : undefined;
}

class SlipSearch {
  /** The parts that may hold the slip. */
  private readonly open: ReadonlySet<Value>;

  constructor(
    private readonly value: Value,
    private readonly form: Form,
    private readonly expectation: Expectation,
    private readonly searcher: Searcher,
  ) {
    this.open = new Set(partsWithin(value, (part) => !searcher.isSettled(part)));
  }

  private wanted(form: Form, printed = form): { target: Target; want: Want }[] {
    const { catalogue, searches, budget } = this.searcher;
    const targets = searches.flatMap((search) => [...catalogue.targets(form, search)].flat());
    budget.spend(targets.length * form.vector.length * 0.2);
    const floats = form.vector.map(nearestDouble);
    return targets.flatMap((target) => {
      const want = (!form.isTable || differsInOne(floats, target.floats)) && this.expectation(printed, target);
      return want ? { target, want } : [];
    });
  }

  private checked(edit: Edit, edited: Value | undefined, form: Form, target: Target, { factors }: Want): Slip[] {
    if (!edited) return [];
    const factor = matcherOf(
      edited,
      { ...form, vector: vectorOf(form, edited.expansion) },
      this.searcher.budget,
    )(target);
    return factor && factor.n !== 0n && (factors?.some((each) => each.equals(factor)) ?? true)
      ? [{ edit, form, target, factor }]
      : [];
  }

  private exchanged(exchange: (part: Value) => Value | undefined): Value | undefined {
    return rebuilt(this.value, this.searcher.budget, exchange);
  }

  /** A macro's argument stands in the formula several times, but in the text once. */
  private scaled(term: Value, by: Fraction): Value | undefined {
    const { budget } = this.searcher;
    const number = compose({ kind: "number", value: by }, [], term, budget) as Value;
    const isTerm = (part: Value): boolean =>
      part === term ||
      (part.kind === "term" &&
        term.kind === "term" &&
        isSame(part, term) &&
        part.sign?.from === term.sign?.from &&
        part.size === term.size);
    return this.exchanged((part) =>
      isTerm(part) ? compose({ kind: "product" }, [number, part], part, budget) : undefined,
    );
  }

  /** The edits that multiply a term by `ratio`. `isOnly` says that it changes one factor of the whole formula. */
  private edits(term: Value, ratio: Fraction, target: Target, want: Want, isOnly: boolean): Slip[] {
    const { form, value, searcher } = this;
    const check = (edit: Edit, edited?: Value): Slip[] => this.checked(edit, edited, form, target, want);
    // A bracket's factor moves several numbers, and with a free common factor too, few are left to bear it out.
    if (!want.factors && !isOnly && form.degree === 1 && form.data.length < 5) return [];
    // The β of three cells has two squares, and any other factor of one of them leaves a slip from some multiple.
    if (!want.factors && !isOnly && form.data.length < 4 && isSquare(term, form))
      return this.edits(term, ratio, target, { ...want, factors: [ONE] }, isOnly);
    if (ratio.lt(0)) return term.kind === "term" ? check({ kind: "sign", term }, this.scaled(term, ONE.neg())) : [];
    const isBorneOut = isOnly && (form.vector.length > 4 || (want.factors !== undefined && form.data.length > 2));
    // A value less one of its data is an increment, and no slip.
    const isLarge =
      !want.divisor && (want.sure || isBorneOut) && (form.degree === 2 || Math.abs(sum(form.vector).valueOf()) > 1e-9);
    const literals = literalsOf(term);
    const slips = literals.flatMap(([literal, power]) => {
      const root =
        Math.abs(power) === 1 ? ratio.pow(power) : new Fraction(ratio.valueOf() ** (1 / power)).simplify(1e-9);
      const digits = digitsFor(literal, root, value.inexact);
      if (!digits || digits === literal.digits || (!isLarge && editDistance(digits, literal.digits) > 1)) return [];
      if (want.divisor && !(power === -1 && want.divisor.equals(parseExact(digits)))) return [];
      const shape = numberShape({ ...literal, digits });
      const isLiteral = (part: Value): boolean =>
        part.kind === "number" && part.literal?.written.from === literal.written.from;
      return check(
        { kind: "number", literal, digits },
        this.exchanged((part) => (isLiteral(part) ? compose(shape, [], part, searcher.budget) : undefined)),
      );
    });
    const factor = Math.round(ratio.valueOf());
    const isMissing = literals.length === 0 && term.kind === "term" && factor > 1 && (isLarge || factor < 10);
    return isMissing ? check({ kind: "factor", term, factor }, this.scaled(term, new Fraction(factor))) : slips;
  }

  /** With one term times t, the formula is A + B t + C t². That must be a multiple of a target. */
  ofTerms(): Slip[] {
    const { form, value, searcher } = this;
    const wanted = this.wanted(form);
    const terms = partsWithin(value).filter(({ kind }) => kind === "term");
    if (wanted.length === 0 || terms.length > MAX_TRIALS) return [];
    const tolerance = value.inexact ? 0.03 : 1e-8;
    const mayServe = rightWithout(value, form, wanted, searcher.budget);
    // Of equal slips the last is named, since a first term rarely has a sign to lose.
    return terms.toReversed().flatMap((term) => {
      const touched = touchedBy(term, terms, form);
      if (!this.open.has(term) || (touched && !mayServe(touched))) return [];
      const [none, twice] = [0, 2].map((t) => this.scaled(term, new Fraction(t)));
      if (!none || !twice) return [];
      const [a, doubled] = [none, twice].map(({ expansion }) => vectorOf(form, expansion));
      const c = a.map((x, k) => doubled[k].add(x).div(2).sub(form.vector[k]));
      const b = a.map((x, k) => form.vector[k].sub(x).sub(c[k]));
      const [A, B, C] = [a, b, c].map((vector) => vector.map(nearestDouble));
      searcher.budget.spend(a.length * (10 + wanted.length * 0.05));
      // An entry that is linear in t gives t; failing that, a square does.
      const linear = B.map((x, k) => (C[k] === 0 ? x : 0));
      const at = largestOf(linear.some(Boolean) ? linear : C);
      const isOnly = B.filter((x, k) => x !== 0 || C[k] !== 0).length === 1;
      return wanted.flatMap(({ target, want }) =>
        (want.factors?.map(Number) ?? scalesFor(A, B, C, target.floats)).flatMap((scale, k) => {
          const gap = scale * target.floats[at] - A[at];
          const size = Math.abs(scale * target.floats[largestOf(target.floats)]);
          const fits = (t: number): boolean =>
            A.every((x, k) => Math.abs(x + t * (B[k] + t * C[k]) - scale * target.floats[k]) <= tolerance * size);
          const root = Math.sqrt(B[at] ** 2 + 4 * C[at] * gap);
          const t = (C[at] === 0 ? [gap / B[at]] : [root - B[at], -root - B[at]].map((x) => x / (2 * C[at]))).find(
            fits,
          );
          if (!t || !(Math.abs(t) < 1e9)) return [];
          const factor = want.factors?.[k] ?? simplest(scale);
          const ratio =
            C[at] === 0 ? target.vector[at].mul(factor).sub(a[at]).div(b[at]) : new Fraction(t).simplify(1e-9);
          return ratio.n === 0n ? [] : this.edits(term, ratio, target, want, isOnly);
        }),
      );
    });
  }

  /** Of a formula that is right, but not in the sense that is expected. */
  ofWhole(matches: readonly Match[]): Slip[] {
    const { form, value } = this;
    return this.wanted(form).flatMap(({ target, want }) =>
      matches.flatMap((match): Slip[] => {
        const [[here, ...more], [there]] = [match.target, target].map((each) => positionOf(form, each) ?? []);
        if (!want.sure || match.form !== form || match.target.sense !== target.sense) return [];
        if (match.target === target)
          return (want.factors ?? []).flatMap((factor) =>
            this.edits(value, factor.div(match.factor), target, want, false),
          );
        const sizes = ({ floats }: Target): string => `${floats.map((x) => Math.abs(x).toPrecision(12)).sort()}`;
        const isMirror =
          sizes(match.target) === sizes(target) &&
          more.length === 0 &&
          match.target.subject.role === target.subject.role &&
          Math.abs(mirrored(form, here) - there) < 1e-9;
        const isWanted = want.factors?.some((factor) => factor.equals(match.factor));
        return isMirror && isWanted && here !== there ? [{ ...match, target, edit: { kind: "order" } }] : [];
      }),
    );
  }

  /** One use of a datum in place of another. */
  ofIndices(): Slip[] {
    const { form, value, searcher } = this;
    const families = new Map(form.data.map(({ atom, family }) => [atom.name, family]));
    const nameOf = (reference: Value): string => loneAtom(reference)?.name ?? "";
    const uses = referencesIn(value).filter((use) => families.has(nameOf(use)));
    const others = [...new Map([...searcher.neighbours(form), ...uses].map((use) => [nameOf(use), use])).values()];
    if (form.isTable || uses.length * others.length > MAX_TRIALS) return [];
    const wanted = new Map<string, ReturnType<SlipSearch["wanted"]>>();
    // Beyond 1D the cells must stay the same, so the targets are known before the costly edit is made.
    const mayServe =
      form.data[0].offset.length > 1 ? rightWithout(value, form, this.wanted(form), searcher.budget) : () => true;
    return uses.flatMap((old) =>
      others.flatMap((right) => {
        if (
          !this.open.has(old) ||
          nameOf(right) === nameOf(old) ||
          (families.get(nameOf(right)) ?? form.data[0].family) !== families.get(nameOf(old)) ||
          !mayServe([nameOf(old), nameOf(right)])
        )
          return [];
        const edited = this.exchanged((part) =>
          isSame(part, old) && part.kind === old.kind && nameOf(part) === nameOf(old) ? right : undefined,
        );
        searcher.budget.spend(10 * form.vector.length);
        const read =
          edited &&
          searcher.formsOf(edited).find(({ frame, degree }) => frame === form.frame && degree === form.degree);
        const cells = `${read?.data.map(({ atom }) => atom.name)}`;
        const offsets = read?.data.map(({ offset }) => offset[0]) ?? [];
        // New shapes of data are costly to derive, so only rows without a gap are tried.
        const isRow =
          read?.data[0].offset.length === 1 && Math.max(...offsets) - Math.min(...offsets) < new Set(offsets).size;
        if (!read || read.data.length < 3 || !(isRow || cells === `${[...families.keys()]}`)) return [];
        // Whether to expect it goes by the formula as it stands.
        const expected = remembered(wanted, cells, () => this.wanted(read, { ...read, vector: form.vector }));
        const factorFor = matcherOf(edited, read, searcher.budget);
        const near = expected.filter(({ target }) => factorFor(target));
        return near.flatMap(({ target, want }) =>
          this.checked({ kind: "index", old, right }, edited, read, target, want),
        );
      }),
    );
  }
}

/** The common factor that the entries without t give; or, if t is in them all, that least squares give. */
function scalesFor(A: readonly number[], B: readonly number[], C: readonly number[], T: readonly number[]): number[] {
  const untouched = T.map((x, k) => (B[k] === 0 && C[k] === 0 ? x : 0));
  const dot = (p: readonly number[], q: readonly number[]): number => p.reduce((all, x, k) => all + x * q[k], 0);
  const at = largestOf(untouched);
  const estimate = untouched[at]
    ? A[at] / T[at]
    : (dot(A, T) * dot(B, B) - dot(A, B) * dot(B, T)) / (dot(T, T) * dot(B, B) - dot(B, T) ** 2);
  const plain = plainNear(estimate);
  return !plain ? [] : Math.abs(estimate / plain - 1) < 1e-10 ? [plain] : [plain, estimate];
}

/** The simplest fraction that a float may stand for. It is costly, and so only for a float that fits. */
function simplest(x: number): Fraction {
  const plain = plainFactor(x);
  return plain.mul(parseExact((x / plain.valueOf()).toPrecision(17)).simplify(1e-11));
}

/** A sign before a digit before any number. */
function likeliest(slips: readonly Slip[]): Slip | undefined {
  const cost = ({ edit, factor }: Slip): number =>
    (edit.kind === "number" ? editDistance(edit.digits, edit.literal.digits) : edit.kind === "factor" ? 1.5 : 0) +
    (factor.gt(0) ? 0 : 0.4);
  return likeliestFirst(slips).sort((a, b) => cost(a) - cost(b))[0];
}

/** `matches` are the senses in which the formula is right as it stands. */
export function slipOf(
  { value, forms }: Finding,
  matches: readonly Match[],
  expectation: Expectation,
  searcher: Searcher,
): Slip | undefined {
  const searches = forms.map((form) => new SlipSearch(value, form, expectation, searcher));
  return (
    likeliest(searches.flatMap((search) => search.ofWhole(matches))) ??
    likeliest(searches.flatMap((search) => search.ofTerms())) ??
    likeliest(matches.length > 0 ? [] : searches.flatMap((search) => search.ofIndices()))
  );
}
