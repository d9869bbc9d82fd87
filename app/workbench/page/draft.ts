// A stencil file while it is edited: what its text says, whether or not it can be solved.

import { dequal } from "dequal";
import { type ParseError, parse } from "jsonc-parser";
import { parseData, predefinedKinds } from "../../../generator/stencil/datum.ts";
import type { BlendDocument, CandidateDocument, StencilDocument } from "../../../generator/stencil/document.ts";
import { isBlend } from "../../../generator/stencil/parse-blend.ts";
import type { Datum } from "../../../generator/stencil/types.ts";
import { checkDocument } from "../../files/check.ts";
import { parseDocument } from "../../files/document.ts";
import { unlessFaulty } from "../../files/faults.ts";
import { stencilSchema } from "../../stencils/schema.ts";
import { type Keys, printed } from "./json-text.ts";

export type Use = "match" | "fit";

export interface DraftCandidate extends Readonly<Record<Use, readonly Datum[]>> {
  readonly contents: CandidateDocument;
  /** The blend that lists it, that blend's keys in the file, and its place in the list. */
  readonly blend: BlendDocument;
  readonly blendKeys: Keys;
  readonly place: number;
}

export interface Draft {
  /** The text to change. Its keys and values are spelt as in `contents`. */
  readonly text: string;
  readonly contents: StencilDocument;
  /** Those that a candidate may use. */
  readonly kinds: readonly string[];
  /** Those of inner blends too, in the order of the file. */
  readonly candidates: readonly DraftCandidate[];
}

/** Takes the stencil file's new text. Edits that name the same field one after another are undone together. */
export type Edit = (text: string, field?: string) => void;

/** What each control of a draft gets. */
export interface DraftProps {
  readonly draft: Draft;
  readonly onEdit: Edit;
}

export const dataIn = ({ dimension, data = {} }: StencilDocument, texts: readonly string[] = []): Datum[] =>
  texts.flatMap((text) => parseData(text, dimension, Object.keys(data)));

export const holds = (data: readonly Datum[], { name }: Datum): boolean => data.some((each) => each.name === name);

function candidatesOf(stencil: StencilDocument, blend: BlendDocument, blendKeys: Keys): DraftCandidate[] {
  return blend.candidates.flatMap((contents, place) => {
    if (isBlend(contents)) return candidatesOf(stencil, contents, [...blendKeys, "candidates", place]);
    const match = dataIn(stencil, contents.match);
    const fit = dataIn(stencil, contents.fit).filter((datum) => !holds(match, datum));
    return { contents, blend, blendKeys, place, match, fit };
  });
}

/** Undefined if the text is no stencil file. The worker says why. */
export function draftOf(typed: string): Draft | undefined {
  return unlessFaulty(() => {
    const contents: StencilDocument = checkDocument(stencilSchema, parseDocument(typed, ""));
    // The reader forgives more than can be changed in place, such as keys in capitals.
    const errors: ParseError[] = [];
    const isPlain = dequal(parse(typed, errors, { allowTrailingComma: true }), contents) && errors.length === 0;
    return {
      text: isPlain ? typed : `${printed(contents)}\n`,
      contents,
      kinds: [...new Set([...predefinedKinds(contents.dimension), ...Object.keys(contents.data ?? {})])],
      candidates: candidatesOf(contents, contents, []),
    };
  });
}
