// Tables of numbers that may be a formula's factors, as in `c = {2./6, -7./6, 11./6}`, for a loop to apply.

import { asRational } from "../../formula/printed/algebra.ts";
import type { Evaluator } from "./evaluate.ts";
import { entriesOf } from "./form.ts";
import { type Binding, valuesOf } from "./scope.ts";
import type { Value } from "./value.ts";

/** Cells of a linear formula, and of a β. */
const WIDEST = [12, 9];

/** Factors, and the one or two cells that each multiplies. */
interface Reading {
  readonly factors: readonly Value[];
  readonly cells: readonly (readonly number[])[];
}

const signOf = ({ expansion }: Value): number => Math.sign(asRational(expansion)?.valueOf() ?? Number.NaN);

/** A row is a linear formula, or the upper triangle of a β row by row. A triangular matrix is a β. */
function readingsOf(binding: Binding): Reading[] {
  if (!(binding instanceof Map)) return [];
  const entries = [...binding.values()];
  if (!entries.some((entry) => entry instanceof Map)) {
    return [entries.length, (Math.sqrt(8 * entries.length + 1) - 1) / 2].flatMap((count, k) =>
      Number.isInteger(count) && count <= WIDEST[k]
        ? { factors: entries as Value[], cells: entriesOf(count, k + 1) }
        : [],
    );
  }
  const rows = entries.map(valuesOf);
  const isSquare = rows.length <= WIDEST[1] && rows.every(({ length }) => length === rows.length);
  const upper = isSquare ? entriesOf(rows.length, 2) : [];
  const cells = [upper, upper.map((pair) => pair.toReversed())].find(
    (pairs) => isSquare && pairs.every(([j, k]) => j === k || signOf(rows[k][j]) === 0),
  );
  return cells ? [{ factors: cells.map(([j, k]) => rows[j][k]), cells }] : entries.flatMap(readingsOf);
}

/** Each reading of a table, over made-up data. */
export function formulasOfTable(binding: Binding, evaluator: Evaluator): Value[] {
  return readingsOf(binding).flatMap(({ factors, cells }) => {
    const signs = factors.map(signOf);
    const count = new Set(cells.flat()).size;
    // Sizes, indices and weights have one sign, and too often lie a slip from some formula.
    if (count < 3 || !signs.every(Boolean) || new Set(signs).size < 2) return [];
    const span = { from: factors[0].from, to: factors[factors.length - 1].to };
    const data = Array.from({ length: count }, (_, parameter) =>
      evaluator.atom({ stem: `(${parameter})`, indices: [], parameter, ofTable: true, ...span }),
    );
    const terms = factors.map((factor, k) => {
      const product = evaluator.make({ kind: "product" }, [factor, ...cells[k].map((j) => data[j])], factor);
      // A negative number has a sign of its own to mend.
      return signs[k] < 0 ? product : evaluator.make({ kind: "term", negative: false }, [product], factor);
    });
    return evaluator.make({ kind: "sum" }, terms, span);
  });
}
