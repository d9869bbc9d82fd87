// The formulas in a statement: its largest parts that are forms over neighbouring data.

import { asRational, collect } from "../../formula/printed/algebra.ts";
import { listed } from "../../input/text.ts";
import type { Budget } from "./budget.ts";
import { type Form, formsOf, hasNeighbours, isPlainPair, isUnplaced } from "./form.ts";
import { type Naming, numberedOf, stemsOf } from "./names.ts";
import { type Atom, atomsOf, isSpacing, loneAtom, partsWithin, type Value } from "./value.ts";

export interface Finding {
  readonly value: Value;
  /** The ways to read it. */
  readonly forms: readonly Form[];
}

interface Findings {
  readonly found: readonly Finding[];
  /** Why the statement has neighbouring data beyond these. */
  readonly rest?: string;
}

const MAX_UNKNOWN = 4;
const NOT_A_FORM = "it is not linear or quadratic in the data, with constant factors";
const NOT_PLACED = "its names do not tell their cells; name the data with --data";

/** Neighbours that are only listed, or handed to a routine, make no formula. A routine that is given factors may hold one. */
const combines = ({ kind, parts }: Value): boolean =>
  kind === "sum"
    ? parts.length > 1
    : kind === "atom" && parts.some(({ expansion }) => (asRational(expansion)?.d ?? 1n) > 1n);

/** The variables and elements that a form has its data from. `b0 + eps` and `w0 * p0` only pass one formula on. */
function sourcesOf(value: Value, { data }: Form): Value[] {
  const names = new Set(data.map(({ atom }) => atom.name));
  return partsWithin(value, ({ kind }) => kind !== "named").filter(
    ({ kind, expansion }) => /^(named|atom)$/.test(kind) && atomsOf(expansion).some(({ name }) => names.has(name)),
  );
}

/** Whether it is one part with all the data, times parts that are no numbers. */
function isWeighted({ kind, parts }: Value, { data }: Form): boolean {
  const weights = parts.filter(
    ({ expansion }) => !atomsOf(expansion).some(({ name }) => data.some(({ atom }) => atom.name === name)),
  );
  return (
    (kind === "term" || kind === "product") &&
    weights.length === parts.length - 1 &&
    !weights.some(({ expansion }) => asRational(expansion))
  );
}

/** Advice, if it would be a form were its plain names numbers. */
function unknownFactors({ expansion }: Value, naming: Naming, printed: boolean): string | undefined {
  const names = atomsOf(expansion).flatMap((atom) =>
    atom.indices.length > 0 ||
    atom.nonlinear ||
    isSpacing(atom) ||
    numberedOf(atom.stem) ||
    stemsOf(atom.stem).some((stem) => naming.sided.has(stem))
      ? []
      : atom.name,
  );
  if (names.length === 0 || names.length > MAX_UNKNOWN) return undefined;
  const terms = [...expansion.values()].map((term) => ({
    ...term,
    factors: term.factors.filter(([{ name }]) => !names.includes(name)),
  }));
  if (formsOf(collect(terms), naming, printed).length === 0) return undefined;
  return `its factors depend on ${listed(names)}; a constant can be given with --set`;
}

export function findIn(whole: Value, naming: Naming, printed: boolean, budget: Budget): Findings {
  const loose = new Map<string, Atom>();
  const seen = new Set<Value>();
  const alone = new Set([whole]);
  let isUnnamed = false;
  const visit = (value: Value, isCombined: boolean): Finding[] => {
    const mention = ({ expansion }: Value): Finding[] => {
      if (isCombined || combines(value)) for (const atom of atomsOf(expansion)) loose.set(atom.name, atom);
      return [];
    };
    const within = (): Finding[] => value.parts.flatMap((part) => visit(part, isCombined || combines(value)));
    if (seen.has(value)) return [];
    seen.add(value);
    if (value.kind === "atom") return [...mention(value), ...within()];
    budget.spend(5 * value.expansion.size);
    const forms = formsOf(value.expansion, naming, printed);
    const [form] = forms;
    // A variable's own formula is found where it is defined. A β goes on only into the weights.
    if (value.kind === "named") return loneAtom(value) || form?.degree === 1 ? mention(value) : [];
    if (!form) {
      isUnnamed ||= isUnplaced(value.expansion);
      const inner = within();
      // Squares whose factors are not known may or may not make a β.
      const isPartial = value.kind === "sum" && inner.length > 1 && inner.some((each) => each.forms[0].degree === 2);
      return isPartial ? inner.flatMap((each) => mention(each.value)) : inner;
    }
    const [only, ...others] = sourcesOf(value, form);
    const isCopy = only?.kind === "named" && others.length === 0 && value.truncates === only.truncates;
    if (isCopy && formsOf(only.expansion, naming, printed)[0]?.degree === form.degree) return visit(only, isCombined);
    // Without its weight, a candidate has the same factor as the others.
    if (form.scaled && isWeighted(value, form)) {
      if (form.centred) for (const part of value.parts) alone.add(part);
      return within();
    }
    // A plain sum or difference says nothing inside something else.
    return !isPlainPair(form) || alone.has(value) ? [{ value, forms }] : mention(value);
  };
  // A macro that repeats its argument repeats the formula.
  const found = [...new Map(visit(whole, false).map((each) => [`${each.value.from} ${each.value.to}`, each])).values()];
  if (hasNeighbours([...loose.values()], naming))
    return { found, rest: unknownFactors(whole, naming, printed) ?? NOT_A_FORM };
  return { found, rest: isUnnamed && found.length === 0 ? NOT_PLACED : undefined };
}
