// The audit as a library call: of claims files, papers, source files and folders of them.

import { FILE_SPENT } from "../../generator/audit/scan/budget.ts";
import { namedConstants, namedData } from "../../generator/audit/scan/given-data.ts";
import { type ScanOptions, scan } from "../../generator/audit/scan/scan.ts";
import type { AuditedClaim } from "../../generator/audit/verdict.ts";
import { languageOf, SOURCE_LANGUAGES } from "../../generator/formula/source/languages.ts";
import { SOURCE_LIMITS } from "../../generator/formula/source/syntax.ts";
import { InputError } from "../../generator/input/errors.ts";
import { checkDocument } from "../files/check.ts";
import { type Entry, entryAt, readLines } from "../files/disk.ts";
import { documentOf } from "../files/document.ts";
import { builtinMeant } from "../files/locate.ts";
import { type Settings, settingsSchema } from "../files/settings.ts";
import { notify } from "../system/notices.ts";
import { auditClaims, type StencilReference, stencilLoader } from "./claims-file.ts";
import { sourcesIn } from "./folder.ts";
import type { ClaimsDocument } from "./schema.ts";

export type { AuditedClaim };

export interface AuditReport {
  readonly claims: readonly AuditedClaim[];
}

/** For papers and source files. A claims file says these things itself. */
export interface AuditOptions {
  /** Only formulas of these stencils count as right. Each is a built-in name, a path or the contents of a stencil file. */
  readonly stencil?: StencilReference | readonly StencilReference[];
  /** The data that names stand for, such as "a,b,c=u[-1..1]". */
  readonly data?: string | readonly string[];
  /** Constants that the files use but do not define, such as `{ third: "1/3" }`. */
  readonly set?: Settings;
}

const PAPER = "hweno-u-paper";

const ownEntry = (path: string): Entry | undefined => (builtinMeant("claims", path) ? undefined : entryAt(path));

const textOf = (path: string): string =>
  Array.from(readLines(path, SOURCE_LIMITS.characters), ({ text }) => text).join("\n");

/** A claims file may have any name, so only its text tells it from a program in a language that is not read. */
function isOtherLanguage(path: string): boolean {
  return /\.(?!json)\w+$/i.test(path) && ownEntry(path) === "file" && !/"claims"/i.test(textOf(path));
}

/** In a folder, a file that is no text or is too large must neither stop the others nor pass in silence. */
function unreadFile(file: string, error: unknown): AuditedClaim {
  if (!(error instanceof InputError)) throw error;
  const blank = { printed: "", derived: "", differences: [] };
  return { name: "the file", file, line: 1, status: "unread", ...blank, note: error.message };
}

/** Undefined for a file in none of the languages. */
function scanFile(file: string, options: ScanOptions): AuditedClaim[] | undefined {
  const language = languageOf(file);
  const claims = language && scan(textOf(file), language, options);
  if (claims?.some(({ note }) => note === FILE_SPENT)) notify(`${file}: ${FILE_SPENT}, so the rest of it is unread`);
  return claims?.map((claim) => ({ ...claim, file }));
}

function scanPath(path: string, options: ScanOptions): AuditedClaim[] | undefined {
  if (ownEntry(path) !== "folder") return scanFile(path, options);
  return sourcesIn(path).flatMap((file) => {
    try {
      return scanFile(file, options) ?? [];
    } catch (error) {
      return unreadFile(file, error);
    }
  });
}

/** Audits papers, source files, folders of them, or claims: a built-in name, a file or its contents. By default, the paper of HWENO-U. */
export function audit(
  source: string | readonly string[] | ClaimsDocument = PAPER,
  options: AuditOptions = {},
): AuditReport {
  const sources: (string | ClaimsDocument)[] = [source].flat();
  const stencils = [options.stencil ?? []].flat().map(stencilLoader("."));
  const data = namedData([options.data ?? []].flat(), stencils);
  const constants = namedConstants(checkDocument(settingsSchema, documentOf(options.set ?? {}, "set")));
  const claims = sources.flatMap((each) => {
    const found = typeof each === "string" ? scanPath(each, { stencils, data, constants }) : undefined;
    if (found?.length === 0) notify(`${each}: no formula over neighbouring data was found`);
    if (found) return found;
    if (typeof each === "string" && isOtherLanguage(each)) {
      const extensions = Object.values(SOURCE_LANGUAGES).flatMap((language) => language.extensions);
      throw new InputError(`${each}: the audit reads claims in JSON, and files that end in .${extensions.join(" .")}`);
    }
    if (sources.length === 1 && stencils.length + data.size + constants.size > 0) {
      throw new InputError(
        '--stencil, --data and --set are for papers and source files; a claims file has "stencil" and "symbols"',
      );
    }
    const own = auditClaims(each);
    return sources.length > 1 && typeof each === "string" ? own.map((claim) => ({ ...claim, file: each })) : own;
  });
  return { claims };
}
