import fc from "fast-check";
import { expect, test } from "vitest";
import { addSubtotal, subtotalsOf, totalOf } from "../../app/solutions/pairwise-sum.ts";

test("a sum has the same bits wherever its terms are cut in two, and term by term", () => {
  const terms = fc.array(fc.double({ min: -1e9, max: 1e9, noNaN: true }), { maxLength: 70, size: "max" });
  fc.assert(
    fc.property(terms, fc.nat(70), (values, cut) => {
      const oneByOne = [];
      for (const [first, sum] of values.entries()) addSubtotal(oneByOne, { first, count: 1, sum });
      const all = Float64Array.from(values);
      const parts = [...subtotalsOf(0, all.slice(0, cut)), ...subtotalsOf(cut, all.slice(cut))];
      expect(totalOf(parts)).toBe(totalOf(oneByOne));
    }),
  );
});
