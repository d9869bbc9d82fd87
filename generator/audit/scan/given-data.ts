// The user's own word on what names stand for: data, as "a,b,c=u[-1..1]" or just "a,b,c" for a row of cells, and constants.

import type Fraction from "fraction.js";
import { parseExact } from "../../exact/rational.ts";
import { split } from "../../formula/source/tokens.ts";
import { InputError } from "../../input/errors.ts";
import { quote } from "../../input/text.ts";
import { datumAt, parseData } from "../../stencil/datum.ts";
import type { Datum, Stencil } from "../../stencil/types.ts";

function itemsOf(text: string): string[] {
  const characters = [...text].map((character) => ({ text: character }));
  return split(characters, ",").map((run) =>
    run
      .map((each) => each.text)
      .join("")
      .trim(),
  );
}

/** Runs `work`, and names the option in any input error that it throws. */
function inOption<T>(flag: string, text: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${flag} ${quote(text)}: ${error.message}`) : error;
  }
}

export function namedConstants(settings: Readonly<Record<string, string | number>>): Map<string, Fraction> {
  const entries = Object.entries(settings);
  return new Map(entries.map(([name, value]) => [name, inOption("--set", name, () => parseExact(`${value}`))]));
}

/** A kind of datum is predefined, or one of the stencils' own. */
export function namedData(options: readonly string[], stencils: readonly Stencil[]): Map<string, Datum> {
  const ownKinds = stencils.flatMap(({ data }) => Object.keys(data ?? {}));
  const dataIn = (text: string): Datum[] => parseData(text, Math.min(text.split(",").length, 3), ownKinds);
  const named = new Map<string, Datum>();
  for (const option of options) {
    inOption("--data", option, () => {
      const [left, right, ...more] = option.split("=");
      const names = itemsOf(left);
      if (more.length > 0 || names.includes(""))
        throw new InputError('expected names and their data, as in "a,b,c=u[-1..1]"');
      const data =
        right === undefined
          ? names.map((_, k) => datumAt("u", [k - ((names.length - 1) >> 1)]))
          : itemsOf(right).flatMap(dataIn);
      if (data.length !== names.length) throw new InputError(`it has ${names.length} names for ${data.length} data`);
      for (const [k, name] of names.entries()) {
        if (named.has(name)) throw new InputError(`${quote(name)} is named twice`);
        named.set(name, data[k]);
      }
    });
  }
  return named;
}
