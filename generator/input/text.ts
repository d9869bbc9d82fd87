// Users' words in messages, and their numbers.

/** "a, b and c". */
export function listed(names: readonly string[]): string {
  return names.length < 2 ? names.join("") : `${names.slice(0, -1).join(", ")} and ${names.at(-1)}`;
}

/** A user's words for a message: in quotes, short, and with no character that a terminal would obey. */
export function quote(text: string, longest = 60): string {
  const shown = JSON.stringify(text.length > longest ? `${text.slice(0, longest)}…` : text);
  return shown.replace(/[\p{Cc}\p{Cf}]/gu, (c) => `\\u${(c.codePointAt(0) ?? 0).toString(16).padStart(4, "0")}`);
}

const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)([ed][+-]?\d+)?$/i;

/** A decimal number as people write it, Fortran's `1d-3` included; undefined for anything else. */
export function parseDecimal(text: string): number | undefined {
  const trimmed = text.trim();
  return DECIMAL.test(trimmed) ? Number(trimmed.replace(/d/i, "e")) : undefined;
}

/** The two sides of `NAME=VALUE`; undefined for anything else. */
export function parseSetting(text: string): [name: string, value: string] | undefined {
  const parts = /^\s*([^=\s]+)\s*=(.+)$/s.exec(text);
  return parts ? [parts[1], parts[2].trim()] : undefined;
}
