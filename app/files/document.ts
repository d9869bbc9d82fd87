// A JSON file as people type it, with comments and trailing commas, that remembers the line of each value.

import { type JSONVisitor, type Node, type ParseError, parseTree, printParseErrorCode, visit } from "jsonc-parser";
import { InputError, type KeyPath, type Locator, placedMessage } from "../../generator/input/errors.ts";
import { quote } from "../../generator/input/text.ts";
import { readLines } from "./disk.ts";
import { legacyCause, MEGABYTE } from "./text.ts";

export const MAX_DOCUMENT_BYTES: number = 4 * MEGABYTE;
export const MAX_NESTING = 32;

export interface Document extends Locator {
  /** The file that was read. A document made from an object has none. */
  readonly path?: string;
  readonly value: unknown;
  /** For the user, if a name or a formula may be garbled. Errors say the same. */
  readonly notice?: string;
}

const located = (place: string, keys: KeyPath, cause: string): InputError =>
  new InputError(placedMessage(place, keys, cause));

/** A document for an object from the library API. The label stands where a file's name would. */
export function documentOf(value: unknown, label: string): Document {
  return { value, error: (keys, cause) => located(label, keys, cause) };
}

const SYNTAX: Readonly<Record<string, string>> = {
  InvalidNumberFormat: "this is not a JSON number",
  UnexpectedEndOfNumber: "a number needs digits after its point or exponent",
  PropertyNameExpected: "expected a key in double quotes",
  ValueExpected: "expected a value",
  ColonExpected: "expected a colon after the key",
  CommaExpected: "expected a comma",
  CloseBraceExpected: "a closing } is missing",
  CloseBracketExpected: "a closing ] is missing",
  EndOfFileExpected: "there is more text after the closing bracket",
  UnexpectedEndOfComment: "the comment is never closed",
  UnexpectedEndOfString: "the closing quote is missing",
  InvalidUnicode: "a backslash inside quotes must be written twice (\\\\)",
  InvalidEscapeCharacter: "a backslash inside quotes must be written twice (\\\\)",
  InvalidCharacter: "a tab or control character cannot stand inside quotes",
};

function syntaxCause(text: string, { error, offset, length }: ParseError): string {
  const found = text.slice(offset, offset + length);
  const known = SYNTAX[printParseErrorCode(error)];
  if (known) return found ? `${known}, at ${quote(found)}` : `${known}, at the end of the file`;
  if (/^['‘’“”„]/.test(found)) return `text needs straight double quotes ("), at ${quote(found)}`;
  if (/^[#%!]/.test(found)) return `a comment starts with //, not ${found[0]}`;
  if (/^[+-]?\.\d/.test(found)) return `a number needs a digit before its point, at ${quote(found)}`;
  return `unexpected ${quote(found)}; names, fractions and expressions go in double quotes`;
}

/** The node at a key path, in any letter case, or else the nearest one above it. A key stands for its value. */
function offsetOf(root: Node, keys: KeyPath): number {
  let [node, offset] = [root, root.offset];
  for (const key of keys) {
    const children = node.children ?? [];
    const nameOf = (property: Node): string => String(property.children?.[0].value);
    const child =
      node.type === "array"
        ? children[Number(key)]
        : (children.find((property) => nameOf(property) === key) ??
          children.find((property) => nameOf(property).toLowerCase() === String(key).toLowerCase()));
    if (!child) break;
    offset = child.offset;
    node = child.type === "property" ? (child.children?.[1] ?? child) : child;
  }
  return offset;
}

/** Parses text whose lines end in "\n". The label names it in messages. `legacy` has the lines that were not UTF-8. */
export function parseDocument(typed: string, label: string, legacy: ReadonlySet<number> = new Set()): Document {
  // Text pasted from a web page or a PDF brings spaces that JSON does not know, or Markdown's fence.
  const text = typed.replace(/[\u00a0\u2000-\u200a\u202f]|^```\w*$/gm, " ");
  const lineAt = (offset: number): number => text.slice(0, offset).split("\n").length;
  let garbled: { readonly text: string; readonly line: number } | undefined;
  const errorAt = (offset: number, keys: KeyPath, cause: string, suspect = garbled?.line): InputError =>
    located(`${label}:${lineAt(offset)}`, keys, suspect ? `${cause} (${legacyCause(suspect)})` : cause);
  // Comments and descriptions are never used, so their code page does not matter.
  const watch = (value: unknown, linesAbove: number): void => {
    if (legacy.has(linesAbove + 1) && /\P{ASCII}/u.test(String(value))) {
      garbled ??= { text: String(value), line: linesAbove + 1 };
    }
  };

  // The parser recurses, so the depth is checked on a first pass that stops at the first fault.
  let depth = 0;
  const enter = (offset: number): void => {
    if (++depth > MAX_NESTING) throw errorAt(offset, [], `brackets are nested more than ${MAX_NESTING} deep`);
  };
  const leave = (): void => void depth--;
  const onError = (error: ParseError["error"], offset: number, length: number): never => {
    const line = lineAt(offset);
    throw errorAt(offset, [], syntaxCause(text, { error, offset, length }), legacy.has(line) ? line : undefined);
  };
  const options = { allowTrailingComma: true, allowEmptyContent: true };
  const visitor: JSONVisitor = {
    onObjectBegin: enter,
    onArrayBegin: enter,
    onObjectEnd: leave,
    onArrayEnd: leave,
    onError,
    onObjectProperty: (key, _offset, _length, line) => watch(key, line),
    onLiteralValue(value, _offset, _length, line, _column, keys) {
      if (!/^description$/i.test(String(keys().at(-1)))) watch(value, line);
    },
  };
  visit(text, visitor, options);
  const root = parseTree(text, [], options);
  if (!root) throw new InputError(`${label}: the file is empty`);

  const read = (node: Node, keys: KeyPath): unknown => {
    const children = node.children ?? [];
    if (node.type === "array") return children.map((child, index) => read(child, [...keys, index]));
    if (node.type !== "object") return node.value;
    const seen = new Map<string, Node>();
    const entries = children.map(({ children: [key, value] = [] }) => {
      const first = seen.get(key.value);
      const here = [...keys, key.value];
      if (first) throw errorAt(key.offset, here, `this key is given twice, first on line ${lineAt(first.offset)}`);
      seen.set(key.value, key);
      return [key.value, read(value, here)];
    });
    return Object.fromEntries(entries);
  };
  return {
    value: read(root, []),
    error: (keys, cause) => errorAt(offsetOf(root, keys), keys, cause),
    notice: garbled && `${label}: ${quote(garbled.text)} may be garbled: ${legacyCause(garbled.line)}`,
  };
}

export function readDocument(path: string): Document {
  const [texts, legacy] = [[] as string[], new Set<number>()];
  for (const line of readLines(path, MAX_DOCUMENT_BYTES)) {
    texts.push(line.text);
    if (line.legacy) legacy.add(line.number);
  }
  return { ...parseDocument(texts.join("\n"), path, legacy), path };
}
