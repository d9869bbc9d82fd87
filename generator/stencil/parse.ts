// From a document shaped like a stencil file to a checked Stencil.

import { PlacedError, within } from "../input/errors.ts";
import { dataOf, TOO_MUCH_DATA } from "./datum.ts";
import type { BlendDocument, StencilDocument } from "./document.ts";
import { hasMoments, notEvolved } from "./evolved.ts";
import { STENCIL_LIMITS } from "./limits.ts";
import { monomialsOf } from "./monomials.ts";
import { blendFrom } from "./parse-blend.ts";
import { checkWork } from "./parse-candidate.ts";
import { type Setting, settingFrom } from "./parse-sampling.ts";
import type { Candidate, Orders, Stencil } from "./types.ts";

/** The nearest allowed name to any text, such as a file's name. Names reach comments in generated code. */
export function nameFrom(text: string): string {
  const plain = text.replace(/[^\p{L}\p{N}_ .,+()-]/gu, "_").replace(/^[ .,+()-]+/, "");
  return [...plain].slice(0, STENCIL_LIMITS.nameLength).join("") || "stencil";
}

export function checkName(name: string): void {
  if (name === nameFrom(name)) return;
  const allowed = `up to ${STENCIL_LIMITS.nameLength} letters, digits, spaces and _ . , + - ( )`;
  throw new PlacedError(["name"], `must be ${allowed}, and begin with a letter or digit`);
}

function schemeFrom(name: string, document: BlendDocument, setting: Setting): Stencil {
  const candidates: Candidate[] = [];
  const blend = blendFrom(document, setting, candidates);
  const data = dataOf({ candidates });
  if (data.length > STENCIL_LIMITS.data) throw new PlacedError(["candidates"], TOO_MUCH_DATA);
  if (candidates.length > 1 && setting.dimension === 1) {
    within(["candidates"], () => checkWork({ match: data, fit: [] }, setting, data.length, STENCIL_LIMITS.blendWork));
  }
  const entries = candidates
    .map((each) => monomialsOf(each, setting.dimension).length * (each.match.length + each.fit.length))
    .reduce((total, next) => total + next);
  if (entries > STENCIL_LIMITS.entries) {
    const cause = `coefficients times data come to ${entries} in all, beyond the limit of ${STENCIL_LIMITS.entries}`;
    throw new PlacedError(["candidates"], cause);
  }
  return { name, ...setting, candidates, ...blend, interior: "blend" };
}

function ordersFrom({ from = 1, to }: NonNullable<StencilDocument["smoothness"]>): Orders {
  if (!Number.isInteger(from) || from < 1) throw new PlacedError(["from"], "must be a whole number, 1 or more");
  if (to === undefined) return { from };
  if (!Number.isInteger(to) || to < from) throw new PlacedError(["to"], `must be a whole number, ${from} or more`);
  return { from, to };
}

/** Checks what a stencil document says. Whether its candidates can be solved for is `derive`'s to find. */
export const stencilFrom = (document: StencilDocument): Stencil => parseStencil(document, false);

/** `anyGrid` lets the widths be variable. Exact results are then those of a specimen grid, and not for users to see. */
export function parseStencil(document: StencilDocument, anyGrid: boolean): Stencil {
  const { name = "stencil", dimension, smoothness, interior = "blend", momentLimiter } = document;
  checkName(name);
  if (![1, 2, 3].includes(dimension)) throw new PlacedError(["dimension"], "must be 1, 2 or 3");
  const stencil: Stencil = {
    ...schemeFrom(name, document, settingFrom(document, anyGrid)),
    ...(smoothness && { smoothness: within(["smoothness"], () => ordersFrom(smoothness)) }),
    interior,
  };
  if (interior === "first" && stencil.candidates[0].subtract) {
    throw new PlacedError(["interior"], "the first candidate subtracts others, so alone it approximates nothing well");
  }
  if (!momentLimiter) return stencil;
  const refusal = hasMoments(stencil) ? notEvolved(stencil) : "no candidate uses a moment";
  if (refusal) throw new PlacedError(["momentLimiter"], `has nothing to limit, as ${refusal}`);
  const limiter = within(["momentLimiter"], () => schemeFrom(name, momentLimiter, { dimension: 1 }));
  return { ...stencil, momentLimiter: limiter };
}
