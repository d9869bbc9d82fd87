// Lines for the user's terminal, safe whatever text they quote.

/**
 * Spells out control characters, line separators and direction overrides, so that a user's text cannot drive the
 * terminal or pass for a line of ours.
 */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\p{Zl}\p{Zp}\u202a-\u202e\u2066-\u2069]/gu, (character) =>
    character === "\n" ? "\\n" : `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

/** Tells the user something that does not stop the work. */
export type Notify = (message: string) => void;

/** Passes each message on the first time only, for a series of runs that would all say the same. */
export function withoutRepeats(pass: Notify): Notify {
  const said = new Set<string>();
  return (message) => {
    if (!said.has(message)) pass(message);
    said.add(message);
  };
}

/** Prints one line on stderr. */
export function notify(message: string): void {
  console.error(`hweno: ${printable(message)}`);
}
