// Cuts text into tokens, and finds their brackets.

import type { Token } from "./syntax.ts";

/** Alternatives for a regular expression. A single character that none of them takes is a sign. */
interface Lexicon {
  readonly skip?: string;
  readonly number: string;
  readonly name: string;
  readonly sign: string;
  /** The one spelling of a name or a sign. */
  respell?(text: string): string;
}

/** Stands for a string, a closure or whatever else has a value that arithmetic cannot know. */
export const UNKNOWN = "#";

export function tokenizer({ skip, number, name, sign, respell }: Lexicon): (text: string, start?: number) => Token[] {
  const pattern = new RegExp(`(\\s+|${skip ?? "(?!)"})|(${number})|(${name})|${sign}|[^]`, "giu");
  return (text, start = 0) => {
    const tokens: Token[] = [];
    for (const { 0: found, 1: skipped, 2: isNumber, 3: isName, index } of text.matchAll(pattern)) {
      if (skipped) continue;
      const kind = isNumber ? "number" : isName ? "name" : "sign";
      const from = start + index;
      tokens.push({ kind, text: (!isNumber && respell?.(found)) || found, from, to: from + found.length });
    }
    return tokens;
  };
}

export const opens = (text?: string): boolean => text === "(" || text === "[" || text === "{";
export const closes = (text?: string): boolean => text === ")" || text === "]" || text === "}";

/** The position after the token at `start`, or after the bracket that it opens. */
export function afterBracket(tokens: readonly Pick<Token, "text">[], start: number): number {
  let end = start;
  let depth = 0;
  do depth += Number(opens(tokens[end]?.text)) - Number(closes(tokens[end]?.text));
  while (++end < tokens.length && depth > 0);
  return end;
}

/** The runs between the separators that stand outside all brackets. */
export function split<T extends Pick<Token, "text">>(tokens: readonly T[], separator: string): T[][] {
  const runs: T[][] = [[]];
  let depth = 0;
  for (const token of tokens) {
    depth = Math.max(0, depth + Number(opens(token.text)) - Number(closes(token.text)));
    if (depth === 0 && token.text === separator) runs.push([]);
    else runs[runs.length - 1].push(token);
  }
  return runs;
}

export const namesIn = (tokens: readonly Token[]): string[] =>
  tokens.flatMap(({ kind, text }) => (kind === "name" ? text : []));
