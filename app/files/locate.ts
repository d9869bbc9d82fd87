// Built-in names are the files under examples/, read like a user's own.

import { isAbsolute, join } from "node:path";
import { InputError } from "../../generator/input/errors.ts";
import { matchName, unknownName } from "../../generator/input/suggest.ts";
import { entryAt, namesIn, packagePath } from "./disk.ts";
import { readDocument } from "./document.ts";

export const FILE_KINDS = ["stencils", "weights", "claims", "problems"] as const;
export type FileKind = (typeof FILE_KINDS)[number];

const SINGULAR: Readonly<Record<FileKind, string>> = {
  stencils: "stencil",
  weights: "weights file",
  claims: "claims file",
  problems: "problem",
};

const TELLING_KEYS: Readonly<Record<FileKind, string>> = {
  stencils: "candidates",
  weights: "alpha",
  claims: "claims",
  problems: "equation",
};

/**
 * These win over a user's file, so `./lax` is the way to a file named `lax`. Every other built-in gives way to a file of
 * its name, so that a new one never changes what a script means.
 */
const FIRST_NAMES = `hweno-u-paper weno-5-classic blast buckley-leverett burgers-1d burgers-2d dam-break double-mach
  double-rarefaction euler-wave-1d euler-wave-2d forward-step jet lax rayleigh-taylor riemann-2d
  sedov-1d sedov-2d shu-osher sod vortex compact-3-2d hermite-7 hermite-9-2d hweno-m-1d hweno-m-2d
  hweno-u-1d hweno-u-2d weno-11 weno-3 weno-5 weno-7 weno-9 weno-js-1d weno-zq-1d weno-zq-2d
  scale-invariant paper original affine linear`.split(/\s+/);

/** Compares runs of digits by value, so that weno-9 comes before weno-11. */
const sortKey = (name: string): string => name.replace(/\d+/g, (digits) => digits.padStart(4, "0"));

export function builtinNames(kind: FileKind): string[] {
  return namesIn(packagePath("examples", kind))
    .filter((file) => file.endsWith(".json"))
    .map((file) => file.slice(0, -".json".length))
    .sort((a, b) => (sortKey(a) < sortKey(b) ? -1 : 1));
}

/** The built-in stencil of a scheme such as `hweno-u`: in this dimension if it has one, else in its lowest. */
export function stencilOfScheme(scheme: string, dimension = 1): string | undefined {
  const names = builtinNames("stencils");
  const own = names.filter((name) => /-\dd$/.test(name) && matchName(scheme, [name.replace(/-\dd$/, "")]));
  return own.find((name) => name.endsWith(`-${dimension}d`)) ?? own[0];
}

/** The user's file that a path names, with or without its ".json". */
export function ownFile(path: string): string | undefined {
  if ((entryAt(path) ?? "folder") !== "folder") return path;
  return entryAt(`${path}.json`) ? `${path}.json` : undefined;
}

export const builtinPath = (kind: FileKind, name: string): string => packagePath("examples", kind, `${name}.json`);

/** A stencil may well be saved as teno.json, and name the weights `teno`. */
function isOfAnotherKind(path: string, kind: FileKind): boolean {
  const keys = Object.keys(readDocument(path).value ?? {});
  const kinds = FILE_KINDS.filter((each) => keys.some((key) => matchName(key, [TELLING_KEYS[each]])));
  return kinds.length > 0 && !kinds.includes(kind);
}

/** The built-in that a name means, unless that name gives way to a file in the folder. */
export function builtinMeant(kind: FileKind, name: string, folder = "."): string | undefined {
  const builtin = matchName(name, builtinNames(kind));
  const own = builtin && !FIRST_NAMES.includes(builtin) ? ownFile(join(folder, name)) : undefined;
  return own === undefined || isOfAnotherKind(own, kind) ? builtin : undefined;
}

/** The path of a built-in name, or of a user's file. A relative path starts from the folder. */
export function locate(kind: FileKind, nameOrPath: string, folder?: string): string {
  const builtin = builtinMeant(kind, nameOrPath, folder);
  if (builtin !== undefined) return builtinPath(kind, builtin);
  const path = folder === undefined || isAbsolute(nameOrPath) ? nameOrPath : join(folder, nameOrPath);
  const own = ownFile(path);
  if (own !== undefined) return own;
  // Reading it will say what is wrong with the path.
  if (/[\\/.]/.test(nameOrPath)) return path;
  throw new InputError(unknownName(SINGULAR[kind], nameOrPath, builtinNames(kind)));
}
