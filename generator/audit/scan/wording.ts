// The right formula, and the edit that mends a slip, in the file's own notation.

import type Fraction from "fraction.js";
import { formatDecimal, formatFraction } from "../../exact/rational.ts";
import type { Language } from "../../formula/source/languages.ts";
import type { Span } from "../../formula/source/syntax.ts";
import type { Difference } from "../verdict.ts";
import { entriesOf, type Form, mirrored } from "./form.ts";
import type { Match } from "./match.ts";
import { numberText, SHOWN_DIGITS } from "./meaning.ts";
import { referencesIn, type Slip } from "./slips.ts";
import { isCarried } from "./targets.ts";
import { loneAtom, partsWithin, type Value } from "./value.ts";

type Replacement = Span & { readonly text: string };

export class Wording {
  private readonly lineStarts: number[];

  constructor(
    private readonly text: string,
    private readonly language: Language,
  ) {
    this.lineStarts = [0, ...Array.from(text.matchAll(/\n/g), ({ index }) => index + 1)];
  }

  lineOf({ from }: Pick<Span, "from">): number {
    let [low, high] = [0, this.lineStarts.length];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      [low, high] = this.lineStarts[middle] <= from ? [middle, high] : [low, middle];
    }
    return low + 1;
  }

  /** In LaTeX a part may begin or end inside a pair of braces. */
  private balanced(span: Span): Span {
    if (!this.language.printed) return span;
    let { from, to } = span;
    let [depth, lowest] = [0, 0];
    for (const character of this.text.slice(from, to)) {
      depth += Number(character === "{") - Number(character === "}");
      lowest = Math.min(lowest, depth);
    }
    for (let k = lowest; k < 0 && this.text[from - 1] === "{"; k++) from--;
    for (let k = depth - lowest; k > 0 && this.text[to] === "}"; k--) to++;
    return { from, to };
  }

  /** The text of a span, with some of its parts replaced. */
  textOf(span: Span, replacements: readonly Replacement[] = []): string {
    const { from, to } = this.balanced(span);
    const pieces: string[] = [];
    let end = from;
    for (const each of replacements.toSorted((a, b) => a.from - b.from)) {
      if (each.from < end) continue;
      pieces.push(this.text.slice(end, each.from), each.text);
      end = each.to;
    }
    return (pieces.join("") + this.text.slice(end, to)).trim();
  }

  private termsOf(form: Form, value: Value): string[] {
    if (form.isTable)
      return entriesOf(form.data.length, form.degree).map((cells) => `entry ${cells.map((k) => k + 1)}`);
    const uses = new Map(referencesIn(value).map((use) => [loneAtom(use)?.name, use]));
    const names = form.data.map(({ atom }) => this.textOf(uses.get(atom.name) ?? atom));
    return entriesOf(names.length, form.degree).map((entry) =>
      entry.map((k) => names[k]).join(this.language.printed ? " " : "*"),
    );
  }

  /** Multiplied out, and without any factor that is no number. */
  rightFormula({ form, target, factor }: Match, value: Value): string {
    if (form.isTable) return target.vector.map((x) => numberText(x.mul(factor))).join(", ");
    const { printed, realSuffix = "" } = this.language;
    const number = (x: Fraction): string => {
      if (x.equals(1)) return "";
      if (isCarried(target) || x.d > 10n ** 30n)
        return `${formatDecimal(x, SHOWN_DIGITS)}${realSuffix === "d0" ? "d0" : ""}${printed ? "\\," : "*"}`;
      if (printed) return `${x.d === 1n ? x.n : `\\frac{${x.n}}{${x.d}}`}\\,`;
      return x.d === 1n ? `${x.n}*` : `${x.n}${realSuffix}/${x.d}*`;
    };
    const terms = this.termsOf(form, value).flatMap((term, k) => {
      const x = target.vector[k].mul(factor);
      return x.n === 0n ? [] : `${x.s < 0n ? "-" : "+"} ${number(x.abs())}${term}`;
    });
    return terms.join(" ").replace(/^\+ /, "").replace(/^- /, "-");
  }

  /** `printed` is the formula's vector over the data of the match. Rounding makes no difference. */
  differences(
    { form, target, factor }: Match,
    value: Value,
    printed: readonly Fraction[],
    reach: readonly Fraction[] = [],
  ): Difference[] {
    return this.termsOf(form, value).flatMap((term, k) => {
      const right = target.vector[k].mul(factor);
      const isRight = printed[k]
        .sub(right)
        .abs()
        .lte(reach[k]?.mul(1.4) ?? 0);
      return isRight
        ? []
        : {
            term,
            printed: value.inexact ? formatDecimal(printed[k], SHOWN_DIGITS) : numberText(printed[k]),
            derived: numberText(right),
          };
    });
  }

  /** What is wrong, and the replacements that mend it. There are none where the text cannot simply be edited. */
  mend({ edit, form }: Slip, value: Value): { cause: string; at: Span; replacements: Replacement[] } {
    const { printed, realSuffix = "" } = this.language;
    const one = (cause: string, at: Span, text: string) => ({
      cause,
      at,
      replacements: [{ from: at.from, to: at.to, text }],
    });
    switch (edit.kind) {
      case "sign": {
        const { sign, negative, from } = edit.term;
        const cause = `the sign of ${this.textOf(edit.term)} is wrong`;
        const isFirst = sign && /[=({[,]\s*$/.test(this.text.slice(Math.max(0, sign.from - 20), sign.from));
        return one(
          cause,
          sign ?? { from: this.balanced(edit.term).from, to: Math.min(from, this.balanced(edit.term).from) },
          negative ? (isFirst ? "" : "+") : "-",
        );
      }
      case "factor": {
        const { from } = this.balanced(edit.term);
        return one(
          `${this.textOf(edit.term)} lacks the factor ${edit.factor}`,
          { from, to: from },
          `${edit.factor}${printed ? " " : "*"}`,
        );
      }
      case "number": {
        const { written, digits } = edit.literal;
        // The 2 of \frac12 needs braces once it has two digits.
        const isBare =
          printed &&
          edit.digits.length > 1 &&
          /\\[a-z]?frac\s*(\d|\{[^{}]*\})?\s*$/.test(this.text.slice(Math.max(0, written.from - 40), written.from));
        return one(`${digits} should be ${edit.digits}`, written, isBare ? `{${edit.digits}}` : edit.digits);
      }
      case "index":
        return one(
          `${this.textOf(edit.old)} should be ${this.textOf(edit.right)}`,
          this.balanced(edit.old),
          this.textOf(edit.right),
        );
      case "division": {
        const divisions = partsWithin(value).filter((part) => part.kind === "truncated");
        const replacements = divisions.flatMap(({ from, to, divisor }): Replacement[] => {
          if (!divisor || to <= from) return [];
          if (!realSuffix) return [{ from, to, text: this.text.slice(from, to).replace(/\/\/|÷/, "/") }];
          return /^\d+$/.test(this.textOf(divisor)) ? [{ from: divisor.to, to: divisor.to, text: realSuffix }] : [];
        });
        const [first] = divisions;
        const cause = `${this.textOf(first)} is ${formatFraction(first.actual)} in integer arithmetic`;
        return { cause, at: first, replacements: replacements.length === divisions.length ? replacements : [] };
      }
      default: {
        const cells = new Map(form.data.map(({ atom, offset }) => [atom.name, offset[0]]));
        const uses = referencesIn(value).filter((use) => cells.has(loneAtom(use)?.name ?? ""));
        const cellOf = (use: Value): number => cells.get(loneAtom(use)?.name ?? "") ?? 0;
        const images = new Map(uses.map((use) => [mirrored(form, cellOf(use)), this.textOf(use)]));
        const isPlain =
          images.size === cells.size &&
          uses.every((use) => images.has(cellOf(use)) && use.from >= value.from && use.to <= value.to);
        const replacements = isPlain
          ? uses.map((use) => ({ ...this.balanced(use), text: images.get(cellOf(use)) ?? "" }))
          : [];
        return { cause: "the order of its data is mirrored", at: value, replacements };
      }
    }
  }

  /** The whole lines that a span lies in. */
  linesOf(span: Span): Span {
    return {
      from: this.lineStarts[this.lineOf(span) - 1],
      to: (this.lineStarts[this.lineOf({ from: span.to })] ?? this.text.length + 1) - 1,
    };
  }
}
