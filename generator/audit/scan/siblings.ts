// What the formulas beside one give reason to expect. A scheme's candidates are all taken at one point, or in one cell,
// with one common factor.

import Fraction from "fraction.js";
import { remembered } from "../../memo/remember.ts";
import { type Expectation, isTopDifference } from "./expectations.ts";
import { type Form, mirrored } from "./form.ts";
import { type Match, positionOf } from "./match.ts";
import type { Target } from "./targets.ts";

export class Siblings {
  /** By place, then by factor: the cells of the formulas that are right there, or would be in reverse. */
  private readonly own = new Map<string, Map<string, Set<string>>>();
  private readonly reversed = new Map<string, Map<string, Set<string>>>();

  /** The cells of the formulas that are alike in their data and their width. */
  private readonly rows = new Map<string, Set<string>>();

  private static place(form: Form, target: Target, position = positionOf(form, target)): string | undefined {
    const isFace = target.subject.role === "value" && position?.some((x) => !Number.isInteger(x));
    const isWhole = target.subject.role === "smoothness" && (form.data.length === 2 || !isTopDifference(form, target));
    return position && (isFace || isWhole)
      ? `${Siblings.row(form)} ${target.sense} ${JSON.stringify("orders" in target.subject && target.subject.orders)} ${position.map((x) => x.toFixed(6))}`
      : undefined;
  }

  private static cells = ({ data }: Form): string => data.map(({ offset }) => offset).join(" ");

  private static enter(table: Siblings["own"], place: string | undefined, { form, factor }: Match): void {
    if (place === undefined) return;
    const byFactor = remembered(table, place, () => new Map<string, Set<string>>());
    // A few are enough to tell a consensus.
    if (byFactor.size < 8 || byFactor.has(factor.toFraction())) {
      byFactor.set(factor.toFraction(), (byFactor.get(factor.toFraction()) ?? new Set()).add(Siblings.cells(form)));
    }
  }

  private static row = ({ frame, degree, data }: Form): string => `${frame} ${degree} ${data.length}`;

  /** Each formula's senses. */
  constructor(right: readonly (readonly Match[])[]) {
    for (const match of right.flat()) {
      Siblings.enter(this.own, Siblings.place(match.form, match.target), match);
      const row = Siblings.row(match.form);
      this.rows.set(row, (this.rows.get(row) ?? new Set()).add(Siblings.cells(match.form)));
    }
    for (const match of right.filter((matches) => this.isLonely(matches)).flat()) {
      const [position, ...others] = positionOf(match.form, match.target) ?? [];
      if (position === undefined || others.length > 0) continue;
      Siblings.enter(this.reversed, Siblings.place(match.form, match.target, [mirrored(match.form, position)]), match);
    }
  }

  /** Whether a formula is one of at least three like it. */
  isInRow(form: Form): boolean {
    return form.data.length > 2 && (this.rows.get(Siblings.row(form))?.size ?? 0) > 2;
  }

  isLonely(matches: readonly Match[]): boolean {
    return matches.every(
      ({ form, target, factor }) =>
        (this.own.get(Siblings.place(form, target) ?? "")?.get(factor.toFraction())?.size ?? 0) < 2,
    );
  }

  /** For a formula that is right in no sense, one sibling is reason enough. */
  readonly ofWrong: Expectation = (form, target) => {
    // A sum of the same two data is too common to vouch for anything.
    const byFactor = [...(this.own.get(Siblings.place(form, target) ?? "") ?? [])].filter(
      ([, cells]) => form.data.length > 2 || cells.size > Number(cells.has(Siblings.cells(form))),
    );
    const sure = form.data.length > 2 && byFactor.some(([, cells]) => cells.size > 1);
    return byFactor.length > 0 ? { factors: byFactor.map(([factor]) => new Fraction(factor)), sure } : undefined;
  };

  /** For one that is right in some sense, it must be the one missing from a row of at least three. */
  readonly ofRight: Expectation = (form, target) => {
    const place = Siblings.place(form, target) ?? "";
    const mine = Siblings.cells(form);
    const factors = [...(this.own.get(place) ?? [])].flatMap(([factor, cells]) => {
      const others = new Set([...cells, ...(this.reversed.get(place)?.get(factor) ?? [])]);
      others.delete(mine);
      return others.size > 1 && !cells.has(mine) ? new Fraction(factor) : [];
    });
    return factors.length > 0 ? { factors, sure: true } : undefined;
  };
}
