// What an audit finds, and the term-by-term comparison that finds it.

import Fraction from "fraction.js";
import { formatDecimal, formatFraction } from "../exact/rational.ts";
import { type Expansion, scale, show, subtract } from "../formula/printed/algebra.ts";
import { withDecimalRoots } from "../formula/printed/roots.ts";

/** One term's factor, as printed and as it should be. */
export interface Difference {
  readonly term: string;
  readonly printed: string;
  readonly derived: string;
}

export interface Verdict {
  /** The right formula. */
  readonly derived: string;
  /** Empty if the claim holds. */
  readonly differences: readonly Difference[];
  /** What the wrong formula is instead, where that can be told. */
  readonly note?: string;
}

export interface AuditedClaim {
  readonly name: string;
  /** Where files are audited: the one that it stands in. */
  readonly file?: string;
  /** In a paper or a source file: where the formula starts. */
  readonly line?: number;
  /** `unread` is neither known to be right nor known to be wrong. */
  readonly status: "ok" | "mismatch" | "unread";
  readonly printed: string;
  /** The right formula. Empty for one that is unread. */
  readonly derived: string;
  /** Each wrong term, with its printed and its right factor. */
  readonly differences: readonly Difference[];
  /** In a paper or a source file: what the right formula gives. */
  readonly meaning?: string;
  /** What is wrong, or why it is unread, where that can be told. */
  readonly note?: string;
}

export interface Comparison {
  /** How far a printed number may be from the derived one. Without it they must be equal. */
  readonly tolerance?: Fraction;
  /** Whether the formula is printed with decimals. */
  readonly decimals?: boolean;
  /** Whether the derived numbers are irrational, and so only carried to many digits. */
  readonly carried?: boolean;
}

export const CARRIED_TOLERANCE = new Fraction(1n, 10n ** 35n);
const SHOWN_DIGITS = 20;
const LONG_DENOMINATOR = 10n ** 30n;

/** A carried number as a decimal, unless it is a plain fraction after all. */
export function showCarried(value: Fraction): string {
  if (value.abs().lte(CARRIED_TOLERANCE)) return "0";
  return value.d < LONG_DENOMINATOR ? formatFraction(value) : formatDecimal(value, SHOWN_DIGITS);
}

/** The terms that differ. `place` says which entry of a list or matrix these formulas are. */
export function compare(printed: Expansion, derived: Expansion, comparison: Comparison, place = ""): Difference[] {
  const tolerance = comparison.tolerance ?? (comparison.carried ? CARRIED_TOLERANCE : undefined);
  const [theirs, ours] = [printed, derived].map((formula) => (tolerance ? withDecimalRoots(formula) : formula));
  const exact = tolerance ? showCarried : formatFraction;
  const decimal = (value: Fraction): string => formatDecimal(value, SHOWN_DIGITS);
  const both = (value: Fraction): string => [...new Set([exact(value), decimal(value)])].join(" = ");
  const factor = (formula: Expansion, term: string): Fraction => formula.get(term)?.coefficient ?? new Fraction(0);
  return [...subtract(ours, theirs)]
    .filter(([, { coefficient }]) => coefficient.abs().gt(tolerance ?? 0))
    .map(([term]) => ({
      term: [place, term].filter(Boolean).join(", ") || "the constant",
      printed: (comparison.decimals ? decimal : exact)(factor(theirs, term)),
      derived: (comparison.decimals ? both : exact)(factor(ours, term)),
    }));
}

/** The factor by which more than half of the terms, and at least two, differ from the right ones. */
function commonFactor(printed: Expansion, derived: Expansion): Fraction | undefined {
  const counts = new Map<string, number>();
  for (const [term, { coefficient }] of derived) {
    const factor = printed.get(term)?.coefficient.div(coefficient);
    if (!factor) continue;
    const count = (counts.get(formatFraction(factor)) ?? 0) + 1;
    if (count > Math.max(1, derived.size / 2)) return factor;
    counts.set(formatFraction(factor), count);
  }
  return undefined;
}

/** Like `compare`, but another normalisation or sign does not hide the few terms that are wrong beyond it. */
export function compareUpToFactor(
  printed: Expansion,
  derived: Expansion,
  comparison: Comparison,
): Omit<Verdict, "derived"> {
  const differences = compare(printed, derived, comparison);
  const factor = commonFactor(printed, derived);
  if (!factor || factor.equals(1) || differences.length === 0) return { differences };
  const note = `what is printed is ${formatFraction(factor)} times the right formula`;
  const beyond = compare(printed, scale(derived, factor), comparison);
  if (beyond.length === 0) return { differences, note };
  if (beyond.length >= differences.length) return { differences };
  return { differences: beyond, note: `${note}, but for ${beyond.length > 1 ? `${beyond.length} terms` : "one term"}` };
}

/** A matrix, from its entries row by row. */
export function showEntries(entries: readonly Expansion[], columns: number): string {
  if (entries.length === 1) return show(entries[0]);
  const rows = Array.from({ length: entries.length / columns }, (_, row) =>
    entries.slice(row * columns, (row + 1) * columns).map((entry) => show(entry)),
  );
  return `[${rows.map((row) => `[${row.join(", ")}]`).join(", ")}]`;
}
