// The document that each loaded stencil came from.

import type { StencilDocument } from "../../generator/stencil/document.ts";
import type { Stencil } from "../../generator/stencil/types.ts";
import type { Document } from "../files/document.ts";

interface Origin {
  readonly document: Document;
  /** Checked, and with the stencil's name. */
  readonly contents: StencilDocument;
}

export const origins = new WeakMap<object, Origin>();

export const originOf = (stencil: Stencil): Origin => origins.get(stencil) as Origin;
