// Changes to the text of a JSON file that leave its comments and its layout alone.

import { findNodeAtLocation, type Node, parseTree } from "jsonc-parser";

export type Keys = readonly (string | number)[];

const WIDTH = 100;

/** In the manner of the built-in files: on one line where that fits. */
export function printed(value: unknown, indent = ""): string {
  if (typeof value !== "object" || value === null) return JSON.stringify(value);
  const isList = Array.isArray(value);
  const entries = Object.entries(value)
    .filter(([, inner]) => inner !== undefined)
    .map(([key, inner]) => (isList ? "" : `${JSON.stringify(key)}: `) + printed(inner, `${indent}  `));
  const line = isList ? `[${entries.join(", ")}]` : `{ ${entries.join(", ")} }`;
  if (indent.length + line.length <= WIDTH || (isList && value.every((inner) => typeof inner !== "object")))
    return line;
  return `${line[0]}\n${entries.map((entry) => `${indent}  ${entry}`).join(",\n")}\n${indent}${line.at(-1)}`;
}

const endOf = ({ offset, length }: Node): number => offset + length;

const spliced = (text: string, from: number, to: number, middle = ""): string =>
  text.slice(0, from) + middle + text.slice(to);

const lineBefore = (text: string, offset: number): string => text.slice(text.lastIndexOf("\n", offset) + 1, offset);

const indentAt = (text: string, offset: number): string => /^[ \t]*/.exec(lineBefore(text, offset))?.[0] ?? "";

function appended(text: string, parent: Node, key: string | number, value: unknown): string {
  const last = parent.children?.at(-1);
  const indent = indentAt(text, (last ?? parent).offset);
  const entry = (parent.type === "object" ? `${JSON.stringify(key)}: ` : "") + printed(value, indent);
  if (!last) return spliced(text, parent.offset + 1, parent.offset + 1, entry);
  const gap = lineBefore(text, last.offset) === indent ? `\n${indent}` : " ";
  return spliced(text, endOf(last), endOf(last), `,${gap}${entry}`);
}

function removed(text: string, entry: Node): string {
  const parent = entry.parent as Node;
  const siblings = parent.children as Node[];
  const [before, after] = [-1, 1].map((step): Node | undefined => siblings[siblings.indexOf(entry) + step]);
  if (after) return spliced(text, entry.offset, after.offset);
  return before ? spliced(text, endOf(before), endOf(entry)) : spliced(text, parent.offset + 1, endOf(parent) - 1);
}

/** The text with a value at these keys, or without one if it is undefined. The last key of a list may be a new one. */
export function withValue(text: string, keys: Keys, value: unknown): string {
  const root = parseTree(text, [], { allowTrailingComma: true }) as Node;
  const node = findNodeAtLocation(root, [...keys]);
  if (node && value === undefined) return removed(text, node.parent?.type === "property" ? node.parent : node);
  if (node) return spliced(text, node.offset, endOf(node), printed(value, indentAt(text, node.offset)));
  if (value === undefined) return text;
  const [outer, key] = [keys.slice(0, -1), keys[keys.length - 1]];
  const parent = findNodeAtLocation(root, outer);
  return parent ? appended(text, parent, key, value) : withValue(text, outer, { [key]: value });
}
