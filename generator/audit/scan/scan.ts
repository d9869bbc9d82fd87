// The audit of a whole paper or source file, in stages: read, trace, find, judge, word. The text is never run.

import { type Language, type LanguageName, SOURCE_LANGUAGES } from "../../formula/source/languages.ts";
import { SOURCE_LIMITS, type Span } from "../../formula/source/syntax.ts";
import { InputError } from "../../input/errors.ts";
import type { Stencil } from "../../stencil/types.ts";
import type { AuditedClaim } from "../verdict.ts";
import { Budget } from "./budget.ts";
import { rangeOf } from "./decimals.ts";
import { labelOf } from "./expectations.ts";
import { findIn } from "./find.ts";
import { formsOf, isPlainPair, vectorOf } from "./form.ts";
import { type Formula, Judge, type Judgement } from "./judge.ts";
import { meaningOf } from "./meaning.ts";
import { type Given, namingOf } from "./names.ts";
import { type Traced, trace } from "./trace.ts";
import { asComputed, partsWithin, type Value, variablesIn } from "./value.ts";
import { Wording } from "./wording.ts";

export interface ScanOptions extends Given {
  /** Only their formulas count as right. */
  readonly stencils?: readonly Stencil[];
}

interface Entry {
  readonly statement: Traced;
  readonly span: Span;
  readonly formula?: Formula;
  judgement: Judgement;
}

const MAX_NAME = 80;

const unread = (reason?: string): Judgement => ({ status: "unread", reason });

/** A temporary is no formula of its own if it is not right, and goes into one that is; and one slip is reported once. */
function withoutTemporaries(entries: readonly Entry[], placeOf: (entry: Entry) => Span | undefined): Entry[] {
  const byExpansion = new Map(
    entries.flatMap((entry) => (entry.formula ? [[entry.formula.value.expansion as object, entry]] : [])),
  );
  const dropped = new Set<Entry>();
  for (const entry of entries) {
    const { status } = entry.judgement;
    if (!entry.formula) continue;
    const slip = placeOf(entry);
    for (const part of [...variablesIn(entry.formula.value)].flatMap((each) => byExpansion.get(each) ?? [])) {
      if (part === entry) continue;
      const holdsSlip = slip !== undefined && slip.from >= part.span.from && slip.to <= part.span.to;
      if (part.judgement.status === "mismatch" && status !== "ok" && !dropped.has(part)) dropped.add(entry);
      else if (status !== "unread" && (part.judgement.status !== "ok" || holdsSlip)) dropped.add(part);
    }
  }
  return entries.filter((entry) => !dropped.has(entry));
}

const isTable = ({ formula }: Entry): boolean => formula?.forms[0].isTable === true;

/** A row whose numbers go into a formula is judged there. */
function withoutUsedTables(entries: readonly Entry[]): readonly Entry[] {
  if (!entries.some(isTable)) return entries;
  const numbersOf = ({ formula }: Entry): Value[] =>
    formula ? partsWithin(formula.value).filter((part) => part.kind === "number" && part.literal) : [];
  const used = new Set(entries.filter((entry) => !isTable(entry)).flatMap(numbersOf));
  return entries.filter((entry) => !isTable(entry) || !numbersOf(entry).every((number) => used.has(number)));
}

/**
 * Any three parameters might be neighbours, so they are listed only if they have factors like a formula's. Any row of
 * numbers might be factors, and any `t1 + t2` a value, so these are listed only beside a formula over the same data.
 */
function worthListing(entries: readonly Entry[]): Entry[] {
  const isJudged = ({ judgement }: Entry): boolean => judgement.status !== "unread" || judgement.isNear === true;
  const frames = new Map<object, Set<string | undefined>>(entries.map(({ statement }) => [statement.group, new Set()]));
  for (const { statement, formula } of entries.filter(isJudged))
    frames.get(statement.group)?.add(formula?.forms[0].frame);
  // A row may have two readings.
  const rows = new Set(entries.flatMap((entry) => (isTable(entry) && isJudged(entry) ? entry.span.from : [])));
  return entries.filter((entry) => {
    const [form] = entry.formula?.forms ?? [];
    if (!form || isJudged(entry)) return true;
    const isBeside = frames.get(entry.statement.group)?.has(form.frame) === true;
    if (form.isTable) {
      const isNew = isBeside && !rows.has(entry.span.from);
      if (isNew) rows.add(entry.span.from);
      return isNew;
    }
    if (form.guessed) return new Set(form.vector.map((x) => x.abs().toFraction())).size > 1;
    return form.centred || !isPlainPair(form) || isBeside;
  });
}

function claimOf({ statement, span, formula, judgement }: Entry, wording: Wording): AuditedClaim {
  const { target, routine, listed } = statement;
  const isWhole = span === statement.span;
  const line = wording.lineOf(
    isWhole && !listed && target && wording.lineOf(target) + 1 >= wording.lineOf(span) && target.to <= span.to
      ? target
      : span,
  );
  const whole = (target ? wording.textOf(target).replace(/\s+/g, " ") : routine).slice(0, MAX_NAME) || "formula";
  const name = isWhole ? whole : `part of ${whole}`;
  const claim = { name, line, status: judgement.status, printed: wording.textOf(span), derived: "", differences: [] };
  if (judgement.status === "unread" || !formula) {
    const { reason, instead } = judgement as Judgement & { status: "unread" };
    const note =
      reason ??
      (instead
        ? `it is no formula of the stencil, but ${meaningOf(instead)}`
        : "it is no known formula, nor one slip from one");
    return { ...claim, note };
  }
  const { value } = formula;
  if (judgement.status === "ok")
    return { ...claim, derived: wording.rightFormula(judgement.match, value), meaning: meaningOf(judgement.match) };
  const { slip, instead } = judgement;
  const { cause, at, replacements } = wording.mend(slip, value);
  const isInside = replacements.every(({ from, to }) => from >= span.from - 1 && to <= span.to + 1);
  const slipLine = wording.lineOf(at);
  const elsewhere =
    !isInside && replacements.length === 1
      ? `; it should read ${wording.textOf(wording.linesOf(at), replacements)}`
      : "";
  const spare = new Budget(0);
  const printed = vectorOf(slip.form, (asComputed(value, spare) ?? value).expansion);
  const reach = value.inexact ? rangeOf(value, spare)?.reach : undefined;
  return {
    ...claim,
    derived:
      isInside && replacements.length > 0 ? wording.textOf(span, replacements) : wording.rightFormula(slip, value),
    differences: wording.differences(slip, value, printed, reach && vectorOf(slip.form, reach)),
    meaning: meaningOf(slip),
    note: `${slipLine === line ? "" : `on line ${slipLine}, `}${cause}${elsewhere}${instead ? `; what is printed is ${meaningOf(instead)}` : ""}`,
  };
}

/** The verdict on each formula over neighbouring data, in the order of the lines. */
export function scan(source: string, languageName: LanguageName, options: ScanOptions = {}): AuditedClaim[] {
  if (source.length > SOURCE_LIMITS.characters)
    throw new InputError(`the text has more than ${SOURCE_LIMITS.characters} characters`);
  const text = source.replace(/\r\n?/g, "\n");
  const language: Language = SOURCE_LANGUAGES[languageName];
  const isPrinted = language.printed === true;
  const budget = new Budget(text.length);
  const statements = language.read(text);
  const naming = namingOf(text, statements, options, languageName.startsWith("fortran"));

  const all = trace(statements, language, naming, budget).flatMap((statement): Entry[] => {
    const { value, span, group, doubt } = statement;
    const findings =
      typeof value === "string" ? value : budget.forFormula(() => findIn(value, naming, isPrinted, budget));
    if (typeof findings === "string") return [{ statement, span, judgement: unread(findings) }];
    const { found, rest } = findings;
    if (doubt) return found.length > 0 || rest ? [{ statement, span, judgement: unread(doubt) }] : [];
    const formulas = found.map((finding): Entry => {
      const label = finding.value === value && statement.label ? labelOf(statement.label, finding.forms[0]) : undefined;
      return {
        statement,
        span: finding.value === value ? span : finding.value,
        formula: { ...finding, label, group },
        judgement: unread(),
      };
    });
    return rest ? [...formulas, { statement, span, judgement: unread(rest) }] : formulas;
  });

  const entries = withoutUsedTables(all);
  const judge = new Judge(options.stencils ?? [], ({ expansion }) => formsOf(expansion, naming, isPrinted), budget);
  const groups = new Map<object, Entry[]>(entries.map(({ statement }) => [statement.group, []]));
  for (const entry of entries) if (entry.formula) groups.get(entry.statement.group)?.push(entry);
  for (const group of groups.values()) {
    for (const [k, judgement] of judge.group(group.flatMap(({ formula }) => formula ?? [])).entries())
      group[k].judgement = judgement;
  }

  const wording = new Wording(text, language);
  const placeOf = ({ formula, judgement }: Entry): Span | undefined =>
    formula && judgement.status === "mismatch" ? wording.mend(judgement.slip, formula.value).at : undefined;
  return worthListing(withoutTemporaries(entries, placeOf))
    .sort((a, b) => a.span.from - b.span.from)
    .map((entry) => claimOf(entry, wording));
}
