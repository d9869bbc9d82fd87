// What `hweno audit` finds in a pasted text.

import { type LanguageName, SOURCE_LANGUAGES } from "../../../generator/formula/source/languages.ts";
import { InputError } from "../../../generator/input/errors.ts";
import { parseSetting, quote } from "../../../generator/input/text.ts";
import { type AuditedClaim, audit as auditFile } from "../../claims/audit.ts";
import type { Settings } from "../../files/settings.ts";
import { type TextFile, withFile } from "./disk.ts";

export type PastedKind = LanguageName | "claims";

export interface Pasted {
  readonly text: string;
  readonly kind: PastedKind;
  /** Only this stencil's formulas count as right. */
  readonly stencil?: TextFile;
  /** As --data and --set take them, with semicolons between several. */
  readonly data: string;
  readonly set: string;
}

const entriesOf = (typed: string): string[] => typed.split(";").filter((entry) => entry.trim() !== "");

function settingsOf(typed: string): Settings {
  const settings = new Map<string, string>();
  for (const entry of entriesOf(typed)) {
    const [name, value = ""] = parseSetting(entry) ?? [];
    if (!name) throw new InputError("write each constant as NAME=VALUE, with semicolons between several");
    if (settings.has(name)) throw new InputError(`the constant ${quote(name)} is set twice`);
    settings.set(name, value);
  }
  return Object.fromEntries(settings);
}

export function* audit({ text, kind, stencil, data, set }: Pasted): Generator<readonly AuditedClaim[]> {
  // No stencil's file can have this name.
  const name = `(pasted).${kind === "claims" ? "json" : SOURCE_LANGUAGES[kind].extensions[0]}`;
  const options = { data: entriesOf(data), set: settingsOf(set) };
  const against = (path?: string): readonly AuditedClaim[] =>
    withFile({ name, text }, () => auditFile(name, { ...options, stencil: path }).claims);
  yield stencil ? withFile(stencil, against) : against();
}
