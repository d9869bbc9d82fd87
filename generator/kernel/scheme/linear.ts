// Linear forms of a stencil's data as graph nodes, with few operations.
//
// Data that mirror each other are added and subtracted once, and the forms are rewritten over those sums and
// differences. On a symmetric stencil each form then keeps only the terms of its own parity. No order of operations
// here tells x from y, so transposed data give transposed results to the last bit.

import type Fraction from "fraction.js";
import { magnitude } from "../../exact/gcd.ts";
import { multiply } from "../../exact/linear.ts";
import { HALF } from "../../exact/rational.ts";
import type { Graph, Node } from "../../graph/graph.ts";
import { momentDirection } from "../../stencil/datum.ts";
import type { Datum, Form } from "../../stencil/types.ts";
import { sumOfImages } from "./even-sum.ts";

interface Term {
  readonly node: Node;
  /** The term's coefficient in each form. */
  readonly column: readonly Fraction[];
  /** Terms of one family differ in their offset alone. */
  readonly family: string;
  readonly offset: readonly number[];
  /** The same for a term and its transpose, and for few others. */
  readonly shape: string;
}

const HALF_SUM_AND_DIFFERENCE = [
  [HALF, HALF],
  [HALF, HALF.neg()],
];

type SizedTerm = Term & { readonly size: Fraction };

const cost = (column: readonly Fraction[]): number => column.filter((entry) => entry.n !== 0n).length;

function shapeOf(datum: Datum): string {
  const distances = datum.offset.map(Math.abs);
  const direction = momentDirection(datum);
  if (direction === undefined) return `${datum.kind} ${distances}`;
  if (direction < 0) return `u ${distances.sort()}`;
  return `moment ${[distances[direction], ...distances.toSpliced(direction, 1).sort()]}`;
}

/** Replaces each pair of terms that `signs` mirrors into each other by their sum and difference, where that pays. */
function foldMirror(graph: Graph, terms: readonly Term[], signs: readonly number[]): Term[] {
  const positions = new Map(terms.map((term, k) => [`${term.family} ${term.offset}`, k]));
  return terms.flatMap((high, k) => {
    const partner = positions.get(`${high.family} ${high.offset.map((step, axis) => signs[axis] * step)}`) ?? k;
    if (partner === k) return [high];
    const low = terms[partner];
    const [even, odd] = multiply(HALF_SUM_AND_DIFFERENCE, [high.column, low.column]);
    if (cost(even) + cost(odd) >= cost(high.column) + cost(low.column)) return [high];
    if (partner > k) return [];
    return [
      { ...high, node: graph.add(high.node, low.node), column: even, family: `${high.family}+` },
      { ...high, node: graph.sub(high.node, low.node), column: odd, family: `${high.family}-` },
    ];
  });
}

/** Terms of one shape and size are added before they are multiplied. One that needs no multiplication goes first. */
function combination(graph: Graph, terms: readonly Term[], form: number): Node {
  const sized = terms.map((term) => ({ ...term, size: magnitude(term.column[form]) }));
  const order = (a: SizedTerm, b: SizedTerm): number =>
    Number(b.size.n === b.size.d) - Number(a.size.n === a.size.d) ||
    Number(a.shape < b.shape) - Number(a.shape > b.shape) ||
    a.size.compare(b.size);
  const used = sized.filter(({ size }) => size.n !== 0n).sort(order);
  const leaders = used.filter((term, k) => k === 0 || order(used[k - 1], term) !== 0);
  const sums = leaders.map((leader) => {
    const alike = used.filter(
      ({ shape, size }) => shape === leader.shape && size.n === leader.size.n && size.d === leader.size.d,
    );
    const signed = alike.map((term) => ({
      at: term.offset,
      factor: Number(term.column[form].s * leader.column[form].s),
      value: term.node,
    }));
    return sumOfImages(graph, signed, ({ factor, value }) => graph.mul(factor, value));
  });
  const factors = leaders.map((leader) => leader.column[form]);
  return graph.dot(factors, sums);
}

/**
 * Evaluates forms that vanish on constants. Each datum enters by its `deviation` from what a constant would give, so a
 * constant gives exactly zero and a large offset costs no digits. That of the `reference` is zero. The data come row by
 * row, as a derivation lists them.
 */
export function evaluateForms(
  graph: Graph,
  forms: readonly Form[],
  data: readonly Datum[],
  reference: Datum,
  deviation: (datum: Datum) => Node,
): Node[] {
  const termsOf = (some: readonly Form[]): Term[] =>
    data.flatMap((datum, index) => {
      const column = some.map((form) => form[index]);
      if (datum.name === reference.name || cost(column) === 0) return [];
      return [{ node: deviation(datum), column, family: datum.kind, offset: datum.offset, shape: shapeOf(datum) }];
    });
  // A single difference gains nothing from folding.
  const long = forms.filter((form) => cost(form) > 2);
  // Through the centre, and then in each direction but the last, which those imply.
  const axes = [...reference.offset.keys()];
  const mirrors = axes.map((k) => axes.map((axis) => (k === 0 || axis === k - 1 ? -1 : 1)));
  const folded = mirrors.reduce((terms, signs) => foldMirror(graph, terms, signs), termsOf(long));
  return forms.map((form) =>
    long.includes(form) ? combination(graph, folded, long.indexOf(form)) : combination(graph, termsOf([form]), 0),
  );
}
