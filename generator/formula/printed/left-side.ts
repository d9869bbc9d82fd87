// What stands left of a formula's "=": the name of what is claimed, and any factor or terms that go with it.

import type { Quantity } from "./algebra.ts";
import type { Equation } from "./layout.ts";
import { FormulaError } from "./lexemes.ts";
import type { Token } from "./tokens.ts";

/** Stands for the name. No formula can spell it. */
export const LABEL: Quantity = { name: "what is claimed" };

/** What the name at some position means, and where it ends. */
export interface Known {
  readonly as: "constant" | "quantity" | "nothing";
  readonly end: number;
}

const ARITHMETIC = /^(?:[-+±∓]|\\sqrt|\.?\d.*)$/;

/** The position after the token at `start`, or after the bracket that it opens. */
function afterGroup(tokens: readonly Pick<Token, "text">[], start: number): number {
  let end = start;
  let depth = 0;
  do depth += Number(tokens[end]?.text === "(") - Number(tokens[end]?.text === ")");
  while (++end < tokens.length && depth > 0);
  return end;
}

/** Where a name such as `beta0`, `u^-_{i+1/2}` or `p(1/2)` ends. */
function labelEnd(left: readonly Token[], from: number, knownAt: (start: number) => Known): number {
  let end = from;
  while (end < left.length) {
    const { kind, text, hidden } = left[end];
    if (text === "^") end = afterGroup(left, end + 1);
    else if (text === "(" && !hidden) end = afterGroup(left, end);
    else if (text === "'" || (kind === "number" && touches(left, end))) end++;
    else if (kind === "name" && (touches(left, end) || knownAt(end).as !== "constant")) end++;
    else break;
  }
  return end;
}

/** Whether a token goes on a word, as the letters of `beta` do. */
function touches(tokens: readonly Token[], position: number): boolean {
  const [before, token] = [tokens[position - 1], tokens[position]];
  return /^\w+$/.test(before.text) && /^\w/.test(token?.text ?? "") && before.at + before.text.length === token.at;
}

/** The left side with `LABEL` in place of its name. Undefined if it is only a name. */
export function withLabel(left: readonly Token[], knownAt: (start: number) => Known): Token[] | undefined {
  const names: { start: number; end: number; unknown: boolean }[] = [];
  let hasArithmetic = false;
  for (let start = 0; start < left.length; ) {
    const known = left[start].kind === "name" ? knownAt(start) : undefined;
    if (!known || (known.as === "constant" && !touches(left, start + 1))) {
      hasArithmetic ||= known !== undefined || ARITHMETIC.test(left[start].text);
      start = known?.end ?? start + 1;
    } else {
      names.push({ start, end: labelEnd(left, known.end, knownAt), unknown: known.as !== "quantity" });
      start = names[names.length - 1].end;
    }
  }
  const name = names.find(({ unknown }) => unknown) ?? names[0];
  if (!hasArithmetic || (!name && left[0].kind === "name" && knownAt(0).end === left.length)) return undefined;
  if (!name) return [...left];
  return left.toSpliced(name.start, name.end - name.start, { ...left[name.start], text: LABEL.name });
}

const LABEL_NUMBER = /[-+]?\d{1,9}/g;

/** A list's entries go by the numbers in their names: `d_1 = 0.6, d_0 = 0.1` is the list 0.1, 0.6. */
export function inLabelOrder(equations: readonly Equation[], source: string): Equation[] {
  const labelled = equations.flatMap(listedApart).map((equation) => {
    const first = equation.left.findIndex(({ kind }) => kind === "name");
    const label = equation.left.slice(Math.max(first, 0)).map(({ text }) => text);
    const spelling = label.join("").replace(/(?<=[{,])[ijk](?=[,}])/g, "$&+0");
    const key = spelling.replace(LABEL_NUMBER, (n) => `${2e9 + Number(n)}`);
    return { equation, stem: spelling.replace(LABEL_NUMBER, "#"), key };
  });
  const queues = new Map<string, typeof labelled>(labelled.map(({ stem }) => [stem, []]));
  for (const entry of labelled.toSorted((a, b) => (a.key < b.key ? 1 : -1))) {
    const queue = queues.get(entry.stem) ?? [];
    if (entry.stem.includes("#") && queue.at(-1)?.key === entry.key) {
      throw new FormulaError("two entries have this name", source, entry.equation.left[0].at);
    }
    queue.push(entry);
  }
  return labelled.map(({ stem, equation }) => (stem.includes("#") && queues.get(stem)?.pop()?.equation) || equation);
}

/** `(d_1, d_0) = (0.6, 0.1)` as two equations. */
function listedApart(equation: Equation): Equation[] {
  const [names, values] = [equation.left, equation.right].map((side) => {
    if (side[0]?.text !== "(" || afterGroup(side, 0) < side.length || side.at(-1)?.text !== ")") return [];
    const entries: Token[][] = [[]];
    for (let start = 1; start < side.length - 1; start = afterGroup(side, start)) {
      if (side[start].text === ",") entries.push([]);
      else entries[entries.length - 1].push(...side.slice(start, afterGroup(side, start)));
    }
    return entries;
  });
  if (names.length < 2 || names.length !== values.length) return [equation];
  return names.map((left, k) => ({ left, right: values[k] }));
}
