// What each click does to a stencil file. Each edit gives the new text.

import { InputError } from "../../../generator/input/errors.ts";
import { datumAt, distinctData } from "../../../generator/stencil/datum.ts";
import type { BlendDocument, CandidateDocument, SamplingDocument } from "../../../generator/stencil/document.ts";
import { isBlend } from "../../../generator/stencil/parse-blend.ts";
import type { Datum } from "../../../generator/stencil/types.ts";
import { type Draft, type DraftCandidate, dataIn, holds, type Use } from "./draft.ts";
import { type Keys, withValue } from "./json-text.ts";

const keysOf = ({ blendKeys, place }: DraftCandidate): Keys => [...blendKeys, "candidates", place];

const unlessEmpty = <T extends object>(value: T): T | undefined => (Object.keys(value).length > 0 ? value : undefined);

/** Three or more neighbours along x become a range. */
function spelt(data: readonly Datum[]): string[] {
  const runs: Datum[][] = [];
  for (const datum of distinctData(data)) {
    const [x, ...rest] = datum.offset;
    const run = runs.at(-1);
    if (run?.at(-1)?.name === datumAt(datum.kind, [x - 1, ...rest]).name) run.push(datum);
    else runs.push([datum]);
  }
  return runs.flatMap((run) => {
    const [{ kind, offset }] = run;
    const range = [`${offset[0]}..${offset[0] + run.length - 1}`, ...offset.slice(1)];
    return run.length < 3 ? run.map(({ name }) => name) : `${kind}[${range}]`;
  });
}

/** Gives the datum this use in the candidate, or takes it away if it has that use already. */
export function toggleDatum(draft: Draft, candidate: DraftCandidate, datum: Datum, use: Use): string {
  const [match, fit] = (["match", "fit"] as const).map((list) => [
    ...candidate[list].filter(({ name }) => name !== datum.name),
    ...(list === use && !holds(candidate[list], datum) ? [datum] : []),
  ]);
  const weighsNothing = (key: string): boolean => {
    try {
      return !dataIn(draft.contents, [key]).some((each) => holds(fit, each));
    } catch (error) {
      // A key that is mistyped stays, for the user to mend.
      if (error instanceof InputError) return false;
      throw error;
    }
  };
  const fitWeights = Object.entries(candidate.contents.fitWeights ?? {}).filter(([key]) => !weighsNothing(key));
  const changed: CandidateDocument = {
    ...candidate.contents,
    match: unlessEmpty(spelt(match)),
    fit: unlessEmpty(spelt(fit)),
    fitWeights: unlessEmpty(Object.fromEntries(fitWeights)),
  };
  return withValue(draft.text, keysOf(candidate), changed);
}

export const setDegree = ({ text }: Draft, candidate: DraftCandidate, degree: number): string =>
  withValue(text, [...keysOf(candidate), "degree"], degree);

const equalWeights = (count: number): string[] => Array(count).fill(count > 1 ? `1/${count}` : "1");

/** Weights that were given for another number of candidates no longer serve. */
function withWeightsFor(text: string, { linearWeights, blend }: BlendDocument, keys: Keys, count: number): string {
  if (linearWeights === undefined) return text;
  const list = blend === "pointwise" ? equalWeights(count) : undefined;
  return withValue(text, [...keys, "linearWeights"], Array.isArray(linearWeights) ? list : "optimal");
}

/** The new candidate is the cell's own average. */
export function addCandidate({ text, contents }: Draft): string {
  const count = contents.candidates.length;
  const constant = { degree: 0, match: [datumAt("u", Array(contents.dimension).fill(0)).name] };
  return withWeightsFor(withValue(text, ["candidates", count], constant), contents, [], count + 1);
}

export function removeCandidate(draft: Draft, candidate: DraftCandidate): string {
  const { blend, blendKeys, place } = candidate;
  let { text } = draft;
  for (const [k, other] of blend.candidates.entries()) {
    if (isBlend(other) || !other.subtract) continue;
    const shares = Object.entries(other.subtract)
      .filter(([key]) => Number(key) !== place)
      .map(([key, share]) => [Number(key) > place ? Number(key) - 1 : key, share]);
    text = withValue(text, [...blendKeys, "candidates", k, "subtract"], unlessEmpty(Object.fromEntries(shares)));
  }
  return withWeightsFor(withValue(text, keysOf(candidate), undefined), blend, blendKeys, blend.candidates.length - 1);
}

export type BlendKind = "usual" | "central" | "pointwise" | "optimal" | "by-point";

export function blendKindOf({ linearWeights, blend }: BlendDocument): BlendKind {
  if (linearWeights === "optimal") return "optimal";
  if (linearWeights !== undefined && !Array.isArray(linearWeights)) return "by-point";
  return blend === "pointwise" ? blend : linearWeights ? "central" : "usual";
}

export function setBlendKind({ text, contents }: Draft, kind: BlendKind): string {
  const { linearWeights, candidates } = contents;
  const list = Array.isArray(linearWeights) ? linearWeights : equalWeights(candidates.length);
  const weights = { usual: undefined, central: list, pointwise: list, optimal: "optimal", "by-point": linearWeights };
  return withValue(
    withValue(text, ["linearWeights"], weights[kind]),
    ["blend"],
    kind === "pointwise" ? kind : undefined,
  );
}

/** Defines a kind of datum, under the first of its letters that is free. */
export function addKind({ text, kinds }: Draft, letter: string, sampling: SamplingDocument): string {
  let name = letter;
  for (let k = 2; kinds.includes(name); k++) name = `${letter}${k}`;
  return withValue(text, ["data", name], sampling);
}
