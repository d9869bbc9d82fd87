// The verdict on each formula of a file: right in some sense, one slip from what is expected, or neither.

import type { Stencil } from "../../stencil/types.ts";
import type { Budget } from "./budget.ts";
import { Catalogue } from "./catalogue.ts";
import { isNearestFloat } from "./decimals.ts";
import { byDivisor, byIndex, byNumbers, byStencil, type Expectation, type Label } from "./expectations.ts";
import type { Finding } from "./find.ts";
import { type Form, hasOneFamily, isEven } from "./form.ts";
import { type Match, matchesOf, searchesFor } from "./match.ts";
import { meaningOf } from "./meaning.ts";
import { Siblings } from "./siblings.ts";
import { referencesIn, type Searcher, type Slip, slipOf } from "./slips.ts";
import { asComputed, loneAtom, partsWithin, type Value, variablesIn } from "./value.ts";

export interface Formula extends Finding {
  readonly label?: Label;
  /** Formulas of one group may be candidates of one scheme. */
  readonly group: object;
}

export type Judgement =
  | { readonly status: "ok"; readonly match: Match }
  /** `instead` is what it is right for as it stands. */
  | { readonly status: "mismatch"; readonly slip: Slip; readonly instead?: Match }
  /** `isNear` says that it is all but a known formula. */
  | { readonly status: "unread"; readonly reason?: string; readonly instead?: Match; readonly isNear?: true };

/** How far from its data a wrong index is looked for. */
const REACH = [-3, -2, -1, 0, 1, 2, 3];

/**
 * `t1 + t2` is a multiple of a value whatever the two are, and any balance of fluxes, h − (f₁ − f₀), is some formula of
 * Hermite data. So something else must vouch for them.
 */
const isBare = ({ form, factor }: Match, isGiven: boolean): boolean =>
  isEven(form) && (hasOneFamily(form) ? !form.centred && form.vector.length === 2 && !factor.equals(1) : !isGiven);

/** What is left beside `(q[i-1] - q[i-1])` may be right, but it is not what was meant. */
const cancels = (value: Value): boolean =>
  partsWithin(value).some(
    ({ kind, expansion, parts }) => kind === "sum" && expansion.size === 0 && parts.some((part) => loneAtom(part)),
  );

/** What `u_p1 = data(4)` and `u_p2 = data(4)` leave may be right too, by chance. */
function hasTwoNames(value: Value): boolean {
  const loaded = referencesIn(value)
    .flatMap((use) => loneAtom(use) ?? [])
    .filter(({ alias }) => alias);
  return (
    new Set(loaded.map(({ name, alias }) => `${name} ${alias}`)).size > new Set(loaded.map(({ name }) => name)).size
  );
}

/** Two cells are some value or other, so what is left of three terms that name one cell twice is right by chance. */
const repeatsDatum = ({ value, forms }: Formula): boolean =>
  forms.some(({ data }) => data.length === 2) &&
  partsWithin(value).some(({ kind, parts }) => {
    const single =
      kind === "sum" ? parts.flatMap(({ expansion }) => (expansion.size === 1 ? [...expansion.keys()] : [])) : [];
    return new Set(single).size < single.filter(Boolean).length;
  });

const OF_BETAS = "it combines smoothness indicators, as τ does, which is a scheme's own choice";

/** Any squared difference is the β of two cells, and may be a mere term of a longer one. */
const isWholeBeta = ({ form, target: { subject } }: Match): boolean =>
  subject.role === "smoothness" && !subject.orders && form.data.length > 2;

const dimensionOf = ({ data }: Form): number => data[0].offset.length;

/** The variables of this sort that it has its data from, if it has them from nothing else. */
function combined(value: Value, isOne: (part: Value) => boolean): Value[] {
  const parts = partsWithin(value, (part) => !isOne(part));
  return parts.some(({ kind }) => kind === "atom") ? [] : parts.filter(isOne);
}

export class Judge {
  private readonly catalogue: Catalogue;
  private readonly anyPolynomial: Catalogue;

  constructor(
    stencils: readonly Stencil[],
    private readonly formsOf: (value: Value) => Form[],
    private readonly budget: Budget,
  ) {
    this.anyPolynomial = new Catalogue([], budget);
    this.catalogue = stencils.length > 0 ? new Catalogue(stencils, budget) : this.anyPolynomial;
  }

  private matches(formula: Formula, catalogue = this.catalogue): Match[] {
    const { value, forms, label } = formula;
    if (repeatsDatum(formula)) return [];
    return matchesOf(value, forms, catalogue, searchesFor(value, label?.point), this.budget);
  }

  /** The formulas of one group. */
  group(formulas: readonly Formula[]): Judgement[] {
    const senses = formulas.map((formula) => this.budget.forFormula(() => this.matches(formula)));
    const siblings = new Siblings(senses.filter((matches) => typeof matches !== "string"));
    const uses = new Map<string, Value>();
    for (const { value, forms } of formulas) {
      const offsets = new Map(
        forms[0].data.map(({ atom, family, offset }) => [atom.name, `${forms[0].frame} ${family} ${offset}`]),
      );
      for (const use of referencesIn(value)) uses.set(offsets.get(loneAtom(use)?.name ?? "") ?? "", use);
    }
    const neighbours = ({ frame, data }: Form): Value[] =>
      data.flatMap(({ offset }) =>
        REACH.flatMap((step) => uses.get(`${frame} ${data[0].family} ${offset[0] + step}`) ?? []),
      );
    const betas = new Map<object, Form>();
    const isSettled = ({ kind, expansion }: Value): boolean => kind === "named" && betas.has(expansion);
    const judgementOf = (formula: Formula, matches: readonly Match[] | string): Judgement => {
      const searches = searchesFor(formula.value, formula.label?.point).filter((search) => search !== "rarer");
      const searcher = {
        catalogue: this.catalogue,
        searches,
        budget: this.budget,
        formsOf: this.formsOf,
        neighbours,
        isSettled,
      };
      const judged =
        typeof matches === "string"
          ? matches
          : this.budget.forFormula(() => this.judge(formula, matches, siblings, searcher));
      return typeof judged === "string" ? { status: "unread", reason: judged } : judged;
    };
    // The search for slips is the costly part, so the formulas that may spare it are judged first.
    const early = formulas.map((formula, k) =>
      senses[k].length > 0 || formula.value.truncates ? judgementOf(formula, senses[k]) : undefined,
    );
    const right = early.flatMap((each, k) => (each?.status === "ok" ? { ...each, value: formulas[k].value } : []));
    const temporaries = new Set(right.flatMap(({ value }) => [...variablesIn(value)]));
    for (const { match, value } of right) if (isWholeBeta(match)) betas.set(value.expansion, match.form);
    return formulas.map((formula, k): Judgement => {
      if (early[k]) return early[k];
      // What goes into a right formula has no slip, and is not listed.
      if (temporaries.has(formula.value.expansion)) return { status: "unread" };
      const parts = combined(formula.value, isSettled).flatMap(({ expansion }) => betas.get(expansion) ?? []);
      // A sum of those along each axis is a β itself.
      const isTau = parts.length > 1 && parts.some((form) => dimensionOf(form) >= dimensionOf(formula.forms[0]));
      return isTau ? { status: "unread", reason: OF_BETAS } : judgementOf(formula, []);
    });
  }

  private judge(formula: Formula, matches: readonly Match[], siblings: Siblings, searcher: Searcher): Judgement {
    if (formula.value.truncates) return this.withIntegers(formula, matches);
    const isGiven = this.catalogue !== this.anyPolynomial;
    const [instead] = matches.length === 0 && isGiven ? this.matches(formula, this.anyPolynomial) : matches;
    const { expectation: named } = formula.label ?? {};
    const meant = matches.find(({ form, target, factor }) => {
      const want = named?.(form, target);
      return want && (want.factors?.some((each) => each.equals(factor)) ?? true);
    });
    if (meant) return { status: "ok", match: meant };
    if (matches.length > 0 && siblings.isLonely(matches) && matches.every((match) => isBare(match, isGiven)))
      return { status: "unread" };
    const expectations: (Expectation | undefined)[] = [named];
    if (!instead) expectations.push(siblings.ofWrong, isGiven ? byStencil : byNumbers);
    else if (matches.length > 0 && siblings.isLonely(matches)) {
      expectations.push(
        siblings.isInRow(instead.form) ? siblings.ofRight : undefined,
        byIndex(matches, isGiven),
        byDivisor(matches),
      );
    }
    for (const expectation of expectations) {
      const slip = expectation && slipOf(formula, matches, expectation, searcher);
      if (slip?.edit.kind === "number" && isNearestFloat(slip.edit.literal, slip.edit.digits))
        return {
          status: "unread",
          reason: `${slip.edit.literal.digits} is right only in single precision`,
          isNear: true,
        };
      if (slip) return { status: "mismatch", slip, instead };
    }
    if (matches.length > 0 && matches.every((match) => formula.label?.denies?.(match)))
      return { status: "unread", reason: `it is ${meaningOf(matches[0])}, but its left side names another point` };
    if (cancels(formula.value)) return { status: "unread", reason: "the data in one of its brackets cancel" };
    if (hasTwoNames(formula.value)) return { status: "unread", reason: "two of its names hold the same datum" };
    return matches.length > 0 ? { status: "ok", match: matches[0] } : { status: "unread", instead };
  }

  /** `meant` are the senses in which it would be right with real division. */
  private withIntegers(formula: Formula, meant: readonly Match[]): Judgement {
    const value = asComputed(formula.value, this.budget);
    const [computed] = value ? this.matches({ ...formula, value, forms: this.formsOf(value) }) : [];
    // What 13/12 and 1/4 leave of a β is another β, but nobody writes 0 as a quotient.
    const isChance = partsWithin(formula.value).some((part) => part.kind === "truncated" && part.actual.equals(0));
    const isIntended =
      !isChance &&
      computed?.form.data.length === formula.forms[0].data.length &&
      (meant.length === 0 || (computed.factor.equals(1) && !meant[0].factor.equals(1)));
    if (isIntended) return { status: "ok", match: computed };
    if (meant.length > 0) return { status: "mismatch", slip: { ...meant[0], edit: { kind: "division" } } };
    return { status: "unread", reason: "it divides integers, and is not right with or without their rounding" };
  }
}
