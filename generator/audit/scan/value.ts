// What an expression comes to: an exact polynomial in what is not known, which remembers how it was written.

import type Fraction from "fraction.js";
import { approximateSqrt } from "../../exact/rational.ts";
import {
  asRational,
  constant,
  type Expansion,
  inverseOf,
  multiply,
  type Quantity,
  quantitiesOf,
  quantity,
  scale,
  sum,
} from "../../formula/printed/algebra.ts";
import type { Literal, Span } from "../../formula/source/syntax.ts";
import type { Datum } from "../../stencil/types.ts";
import type { Budget } from "./budget.ts";

/** A variable, an element of an array or a result whose value is not known. `name` tells it from all others. */
export interface Atom extends Quantity, Span {
  /** Without the indices. */
  readonly stem: string;
  readonly indices: readonly Expansion[];
  /** Of an array that is rolled, so that each cell holds the one at an offset. */
  readonly rolled?: { readonly axis: string; readonly by: number };
  /** The variable that it was loaded into. */
  readonly alias?: string;
  /** What that variable's name says, if it is an entry of a list that is no row of cells. */
  readonly datum?: Datum;
  /** Its place among its routine's parameters. */
  readonly parameter?: number;
  /** Whether it is made up, for a row of numbers to multiply. */
  readonly ofTable?: boolean;
  /** Whether it comes from more than sums and products, as a nonlinear weight does. */
  readonly nonlinear?: boolean;
}

export type Shape =
  | { readonly kind: "number"; readonly value: Fraction; readonly slack?: Fraction; readonly literal?: Literal }
  /** The parts of an atom are its arguments. */
  | { readonly kind: "atom"; readonly atom: Atom }
  | { readonly kind: "term"; readonly negative: boolean; readonly sign?: Span }
  /** A division of integers, which stands for the quotient that was meant. `actual` is what the language makes of it. */
  | { readonly kind: "truncated"; readonly actual: Fraction; readonly divisor?: Span }
  /** `named` is a use of a variable. */
  | { readonly kind: "sum" | "product" | "reciprocal" | "root" | "named" };

export type Value = Shape &
  Span & {
    readonly parts: readonly Value[];
    readonly expansion: Expansion;
    readonly integer: boolean;
    /** Whether a number in it is rounded or irrational. */
    readonly inexact: boolean;
    readonly truncates: boolean;
    /** Its parts, their parts and so on, counted at each use. */
    readonly size: number;
    readonly depth: number;
  };

const VALUE_LIMITS = { size: 20_000, depth: 400, products: 4000, factors: 8 } as const;

/** Lengths are in cells, so a mesh size is 1. */
const SPACING = /^(?:.*\.)?_?(?:\\Delta ?[xyz]|Δ[xyz]|(?:i|inv_?|r|o|one_)?(?:d[xyz]|delta_?[xyz])(?:_?inv|i)?|h)$/i;

export const isSpacing = (atom: Quantity): boolean => SPACING.test(atom.name);

export const atomsOf = (expansion: Expansion): Atom[] => quantitiesOf(expansion) as Atom[];

/** The atom that a value is, if it is nothing more. */
export function loneAtom({ expansion }: Pick<Value, "expansion">): Atom | undefined {
  const [term] = expansion.size === 1 ? expansion.values() : [];
  const isLone = term?.coefficient.equals(1) && term.factors.length === 1 && term.factors[0][1] === 1;
  return isLone ? (term.factors[0][0] as Atom) : undefined;
}

/** Without mesh sizes, and without what multiplies the whole of a sum. */
function degreeOf(expansion: Expansion): number {
  const terms = [...expansion.values()];
  const isCommon = ({ name }: Quantity): boolean =>
    terms.length > 1 && terms.every(({ factors }) => factors.some(([each]) => each.name === name));
  const common = new Set(terms[0]?.factors.flatMap(([atom]) => (isCommon(atom) ? atom.name : [])));
  const degrees = terms.map(({ factors }) =>
    factors.reduce((total, [atom, n]) => total + (isSpacing(atom) || common.has(atom.name) ? 0 : Math.abs(n)), 0),
  );
  return degrees.reduce((a, b) => Math.max(a, b), 0);
}

/** Nothing above degree 2 in the data is a formula, so nonlinear weights are not multiplied out. */
function product(parts: readonly Expansion[], budget: Budget): Expansion | undefined {
  let [result] = parts;
  for (const part of parts.slice(1)) {
    const work = result.size * part.size;
    const factors = [result, part].reduce((all, each) => all + ([...each.values()][0]?.factors.length ?? 0), 0);
    if (work > VALUE_LIMITS.products || factors > VALUE_LIMITS.factors) return undefined;
    if (result.size > 1 && part.size > 1 && degreeOf(result) + degreeOf(part) > 2) return undefined;
    budget.spend(work * (1 + Math.max(bulkOf(result), bulkOf(part))));
    result = multiply(result, part);
  }
  return result;
}

/** Long numbers cost more. */
function bulkOf(expansion: Expansion): number {
  const [first] = expansion.values();
  return first
    ? ((first.coefficient.n * first.coefficient.d).toString(16).length >> 5) ** 2 + (first.factors.length >> 1)
    : 0;
}

function expansionOf(shape: Shape, parts: readonly Expansion[], budget: Budget): Expansion | undefined {
  const [first] = parts;
  switch (shape.kind) {
    case "number":
      return constant(shape.value);
    case "atom":
      return quantity(shape.atom);
    case "product":
      return product(parts, budget);
    case "sum":
      budget.spend(parts.reduce((work, part) => work + part.size * (1 + bulkOf(part)), 0));
      return sum(parts);
    case "term":
      budget.spend(first.size);
      return shape.negative ? scale(first, -1) : first;
    case "reciprocal":
      return first.size === 1 ? inverseOf([...first.values()][0]) : undefined;
    case "root": {
      const radicand = asRational(first);
      budget.spend(100);
      return radicand?.gt(0) ? constant(approximateSqrt(radicand)) : undefined;
    }
    default:
      return first;
  }
}

/** Undefined if it is no polynomial, or too large a one. */
export function compose(shape: Shape, parts: readonly Value[], { from, to }: Span, budget: Budget): Value | undefined {
  budget.spend(1 + parts.length);
  const inner = shape.kind === "atom" ? [] : parts;
  const size = inner.reduce((total, part) => total + part.size, 1);
  const depth = inner.reduce((deepest, part) => Math.max(deepest, part.depth), 0) + 1;
  if (size > VALUE_LIMITS.size || depth > VALUE_LIMITS.depth) return undefined;
  const expansions = inner.map((part) => part.expansion);
  const expansion = expansionOf(shape, expansions, budget);
  if (!expansion) return undefined;
  const isIrrational =
    shape.kind === "root" && !asRational(multiply(expansion, expansion))?.equals(asRational(expansions[0]) ?? 0);
  const isWhole = /^(sum|term|product|named)$/.test(shape.kind) && inner.every((part) => part.integer);
  return {
    ...shape,
    from,
    to,
    parts,
    expansion,
    size,
    depth,
    integer: shape.kind === "number" ? shape.literal?.type === "integer" : isWhole || shape.kind === "truncated",
    inexact: shape.kind === "number" ? shape.slack !== undefined : isIrrational || inner.some((part) => part.inexact),
    truncates: shape.kind === "truncated" || inner.some((part) => part.truncates),
  };
}

/** The same value with some of its parts exchanged. */
export function rebuilt(value: Value, budget: Budget, exchange: (part: Value) => Value | undefined): Value | undefined {
  const known = new Map<Value, Value | undefined>();
  const visit = (node: Value): Value | undefined => {
    if (known.has(node)) return known.get(node);
    budget.spend(0.2);
    let result = exchange(node);
    if (!result) {
      const parts: readonly (Value | undefined)[] = node.kind === "atom" ? node.parts : node.parts.map(visit);
      const isSame = parts.every((part, k) => part === node.parts[k]);
      result = isSame ? node : parts.includes(undefined) ? undefined : compose(node, parts as Value[], node, budget);
    }
    known.set(node, result);
    return result;
  };
  return visit(value);
}

/** With each division of integers as the language does it. */
export function asComputed(value: Value, budget: Budget): Value | undefined {
  if (!value.truncates) return value;
  return rebuilt(value, budget, (part) =>
    part.kind === "truncated" ? compose({ kind: "number", value: part.actual }, [], part, budget) : undefined,
  );
}

/** Each part once, the value itself first. `enter` says whether to look inside one. */
export function partsWithin(value: Value, enter: (part: Value) => boolean = () => true): Value[] {
  const found = new Set<Value>();
  const visit = (node: Value): void => {
    if (found.has(node)) return;
    found.add(node);
    if (node.kind !== "atom" && enter(node)) node.parts.forEach(visit);
  };
  visit(value);
  return [...found];
}

/** A formula's parts are told by their expansions, which a variable shares with its definition. */
export const variablesIn = (value: Value): Set<object> =>
  new Set(partsWithin(value).flatMap((part) => (part.kind === "named" ? part.expansion : [])));
