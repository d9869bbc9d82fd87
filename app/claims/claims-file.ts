// Reads a claims file, and judges each of its formulas against the derivation.

import { dirname, join } from "node:path";
import { judgeClaim, SUBJECTS } from "../../generator/audit/subjects.ts";
import type { AuditedClaim } from "../../generator/audit/verdict.ts";
import { parseExact } from "../../generator/exact/rational.ts";
import { restoreBackslashes } from "../../generator/formula/printed/lexemes.ts";
import { Symbols } from "../../generator/formula/printed/symbols.ts";
import { InputError, type KeyPath, PlacedError, within } from "../../generator/input/errors.ts";
import { matchName, suggest, unknownName } from "../../generator/input/suggest.ts";
import { remembered } from "../../generator/memo/remember.ts";
import type { Stencil } from "../../generator/stencil/types.ts";
import { checkDocument } from "../files/check.ts";
import { documentOf, readDocument } from "../files/document.ts";
import { builtinPath, locate, ownFile, stencilOfScheme } from "../files/locate.ts";
import { loadStencil } from "../stencils/load.ts";
import { notify } from "../system/notices.ts";
import { type ClaimsDocument, claimsSchema } from "./schema.ts";

type Claim = ClaimsDocument["claims"][number];
export type StencilReference = NonNullable<Claim["stencil"]>;

/** Loads each stencil once. A path is relative to the claims file's folder. */
export function stencilLoader(folder: string): (reference: StencilReference) => Stencil {
  const loaded = new Map<StencilReference, Stencil>();
  const find = (name: string): string => {
    const ofScheme = ownFile(join(folder, name)) === undefined ? stencilOfScheme(name) : undefined;
    if (ofScheme !== undefined) notify(`${name} is taken as ${ofScheme}`);
    const path = ofScheme === undefined ? locate("stencils", name, folder) : builtinPath("stencils", ofScheme);
    // Without its "./", a file in the working folder could be taken for a built-in name.
    return /[\\/.]/.test(path) ? path : `./${path}`;
  };
  return (reference) =>
    remembered(loaded, reference, () =>
      loadStencil(typeof reference === "string" ? find(reference) : reference, notify),
    );
}

function auditClaim(claim: Claim, stencil: Stencil | undefined, symbols: Symbols, anyCandidate: boolean): AuditedClaim {
  const [, word, argument] = /^([a-z]*)(.*)$/is.exec(claim.of.trim()) ?? [];
  const subject = matchName(word, SUBJECTS);
  if (!subject) throw new PlacedError(["of"], unknownName("subject", word || argument, SUBJECTS));
  const printed = restoreBackslashes(claim.printed);
  const { derived, differences, note } = judgeClaim(
    subject,
    {
      argument: argument.trim(),
      printed,
      stencil,
      symbols,
      candidate: claim.candidate ?? undefined,
      decimals: /\.\d/.test(printed),
      tolerance: claim.tolerance === undefined ? undefined : parseExact(`${claim.tolerance}`),
      advice(name) {
        const near = suggest(name, symbols.names.slice(0, 500));
        return ` (${near === undefined ? "" : `did you mean ${near}? If not, `}give its meaning under "symbols")`;
      },
    },
    anyCandidate,
  );
  const status = differences.length === 0 ? "ok" : "mismatch";
  return { name: claim.name, status, printed, derived, differences, ...(note && { note }) };
}

/** The check of a file takes `null` for a key that is left out, but a candidate of `null` is one that is not known. */
function hasNullCandidate(contents: unknown, k: number): boolean {
  const entry = (object: unknown, key: string): unknown =>
    Object.entries(object ?? {}).find(([typed]) => matchName(typed, [key]))?.[1];
  return entry((entry(contents, "claims") as unknown[] | undefined)?.[k], "candidate") === null;
}

/** A claim that cannot be read is `unread`, and the others are still judged. If none can be, the first fault is thrown. */
export function auditClaims(source: string | ClaimsDocument): AuditedClaim[] {
  const document = typeof source === "string" ? readDocument(locate("claims", source)) : documentOf(source, "claims");
  const file = checkDocument(claimsSchema, document);
  const load = stencilLoader(dirname(document.path ?? "."));
  const stencilOf = ({ stencil }: Pick<Claim, "stencil">): Stencil | undefined =>
    stencil === undefined ? undefined : within(["stencil"], () => load(stencil));
  const orFault = <T>(keys: KeyPath, work: () => T): T | InputError => {
    try {
      return within(keys, work);
    } catch (error) {
      if (error instanceof PlacedError) return document.error(error.path, error.reason);
      throw error;
    }
  };
  const shared = orFault([], () => ({
    stencil: stencilOf(file),
    symbols: within(["symbols"], () => new Symbols(file.symbols)),
  }));
  if (shared instanceof InputError) throw shared;
  const verdicts = file.claims.map((claim, k) =>
    orFault(["claims", k], () => {
      const symbols = within(["symbols"], () => new Symbols(claim.symbols, shared.symbols));
      return auditClaim(claim, stencilOf(claim) ?? shared.stencil, symbols, hasNullCandidate(document.value, k));
    }),
  );
  if (verdicts.every((verdict) => verdict instanceof InputError)) throw verdicts[0];
  if (document.notice) notify(document.notice);
  return verdicts.map((verdict, k) => {
    const { name, printed } = file.claims[k];
    return verdict instanceof InputError
      ? { name, status: "unread", printed, derived: "", differences: [], note: verdict.message }
      : verdict;
  });
}
