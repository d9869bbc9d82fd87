// Stencils by built-in name, path or object. One that loads can be derived; a fault names its file and line.

import { parse } from "node:path";
import { InputError, placed } from "../../generator/input/errors.ts";
import { derive } from "../../generator/stencil/derive.ts";
import type { StencilDocument } from "../../generator/stencil/document.ts";
import { checkEvolvable } from "../../generator/stencil/evolved.ts";
import { nameFrom, parseStencil } from "../../generator/stencil/parse.ts";
import type { Dimension, Stencil } from "../../generator/stencil/types.ts";
import { checkDocument } from "../files/check.ts";
import { documentOf, readDocument } from "../files/document.ts";
import { locate, ownFile, stencilOfScheme } from "../files/locate.ts";
import type { Notify } from "../system/notices.ts";
import { origins } from "./origin.ts";
import { stencilSchema } from "./schema.ts";
import { formulasOf } from "./weighting.ts";

/** A built-in name, a path, the contents of a stencil file, or a stencil that is already loaded. */
export type StencilSource = string | StencilDocument | Stencil;

const isLoaded = (source: StencilSource): source is Stencil => typeof source === "object" && origins.has(source);

/** `anyGrid` is for kernels alone: it lets the widths be variable. */
export function loadStencil(source: StencilSource, notify?: Notify, anyGrid = false): Stencil {
  if (isLoaded(source)) return source;
  const document =
    typeof source === "string" ? readDocument(locate("stencils", source)) : documentOf(source, "stencil");
  const checked = checkDocument(stencilSchema, document);
  const contents = { ...checked, name: checked.name ?? nameFrom(parse(document.path ?? "").name) };
  const stencil = placed(document, [], () => derive(parseStencil(contents, anyGrid)).stencil);
  origins.set(stencil, { document, contents });
  formulasOf(stencil);
  if (document.notice) notify?.(document.notice);
  return stencil;
}

/**
 * Where no problem gives a dimension, a scheme's name means its stencil for the point `at`, or else its 1D one. A file
 * of that name comes first.
 */
export function resolveScheme(source: StencilSource, at?: string, notify?: Notify): StencilSource {
  if (typeof source !== "string" || ownFile(source) !== undefined) return source;
  const builtin = stencilOfScheme(source, at?.split(",").length);
  if (builtin !== undefined) notify?.(`${source} is taken as ${builtin}`);
  return builtin ?? source;
}

/** The stencil for a problem of this dimension. `hweno-u` means `hweno-u-1d` or `hweno-u-2d`. */
export function loadScheme(source: StencilSource, dimension: Dimension, notify?: Notify): Stencil {
  const stencil = loadStencil(
    typeof source === "string" ? (stencilOfScheme(source, dimension) ?? source) : source,
    notify,
  );
  checkEvolvable(stencil);
  if (stencil.dimension === dimension) return stencil;
  throw new InputError(`the stencil ${stencil.name} is ${stencil.dimension}D, but the problem is ${dimension}D`);
}
