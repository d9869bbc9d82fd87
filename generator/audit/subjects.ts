// What a claim can be `of`, and the check for each.

import Fraction from "fraction.js";
import { ZERO } from "../exact/rational.ts";
import { InputError, PlacedError } from "../input/errors.ts";
import { oncePer } from "../memo/remember.ts";
import { sampledAt } from "../stencil/sampling.ts";
import type { Datum, Stencil } from "../stencil/types.ts";
import { cfl, eigenvalues, matrix, modification, symbol } from "./fourier.ts";
import { gaussRule, lobattoRule } from "./quadrature.ts";
import type { Check, Question } from "./question.ts";
import { coefficient, linearWeights, moment, output, polynomial, smoothness, value } from "./reconstruction.ts";
import type { Verdict } from "./verdict.ts";

const OF_A_CANDIDATE = { coefficient, polynomial, value, moment, output, smoothness, weights: linearWeights };
const CHECKS = {
  ...OF_A_CANDIDATE,
  gauss: gaussRule,
  lobatto: lobattoRule,
  matrix,
  symbol,
  modification,
  eigenvalues,
  cfl,
} satisfies Record<string, Check>;

type Subject = keyof typeof CHECKS;
export const SUBJECTS = Object.keys(CHECKS) as Subject[];

/** Infinite if the claim cannot be read in this way. */
function wrongTerms(check: Check, question: Question): number {
  try {
    return check(question).differences.length;
  } catch (error) {
    if (error instanceof InputError) return Infinity;
    throw error;
  }
}

const holds = (check: Check, question: Question): boolean => wrongTerms(check, question) === 0;

/** The one with the fewest wrong terms. Undefined if the claim is nearer as it stands. */
function nearestCandidate(check: Check, question: Question): number | undefined {
  const counts =
    question.stencil?.candidates.map((_, candidate) => wrongTerms(check, { ...question, candidate })) ?? [];
  const fewest = Math.min(...counts);
  return fewest < Infinity && fewest <= wrongTerms(check, question) ? counts.indexOf(fewest) : undefined;
}

/** Papers number their candidates from 0 or from 1, and from the left or from the right. */
function rightCandidate(check: Check, question: Question): number | undefined {
  const found = question.stencil?.candidates.findIndex((_, candidate) => holds(check, { ...question, candidate }));
  return found === -1 ? undefined : found;
}

/** The same stencil, but that its data called u are values at the cells' centres. */
const withPointValues = oncePer((stencil: Stencil): Stencil => {
  const kind = "point value";
  const asPoints = (data: readonly Datum[]): Datum[] =>
    data.map((datum) => (datum.kind === "u" ? { ...datum, kind } : datum));
  return {
    ...stencil,
    data: { ...stencil.data, [kind]: sampledAt(Array(stencil.dimension).fill(ZERO)) },
    candidates: stencil.candidates.map((each) => ({ ...each, match: asPoints(each.match), fit: asPoints(each.fit) })),
  };
});

const candidateNote = (candidate: number): string => `what is printed is right for "candidate": ${candidate}`;

/** What a wrong formula would be right for. */
function otherSense(check: Check, question: Question): string | undefined {
  const candidate = rightCandidate(check, question);
  if (candidate !== undefined) return candidateNote(candidate);
  const isOfPoints = question.stencil && holds(check, { ...question, stencil: withPointValues(question.stencil) });
  return isOfPoints ? "what is printed is right for point values, but the stencil's u are averages" : undefined;
}

/** Decimals are no fault if they are right to the last place of the shortest. */
function roundingNote(check: Check, question: Question): string | undefined {
  const places = Array.from(question.printed.matchAll(/\.(\d+)/g), ([, digits]) => digits.length);
  if (places.length === 0 || question.tolerance) return undefined;
  const tolerance = new Fraction(1n, 10n ** BigInt(places.reduce((a, b) => Math.min(a, b))));
  return holds(check, { ...question, tolerance })
    ? 'decimals are read exactly; give a "tolerance" if they are rounded'
    : undefined;
}

/**
 * A claim that cannot be judged throws a PlacedError whose path is the claim's key at fault. With `anyCandidate`, it
 * holds if it is right for one of them.
 */
export function judgeClaim(subject: Subject, question: Question, anyCandidate = false): Verdict {
  const check = CHECKS[subject];
  const ofCandidate = subject in OF_A_CANDIDATE;
  if (question.candidate !== undefined && !ofCandidate) {
    throw new PlacedError(["candidate"], `a claim of "${subject}" is about no single candidate`);
  }
  try {
    const found = ofCandidate && anyCandidate ? nearestCandidate(check, question) : undefined;
    const asked = { ...question, candidate: found ?? question.candidate };
    const verdict = check(asked);
    if (verdict.differences.length === 0)
      return { ...verdict, note: found === undefined ? undefined : candidateNote(found) };
    const sense = (ofCandidate ? otherSense(check, asked) : undefined) ?? verdict.note;
    const notes = [
      found === undefined ? undefined : `it is nearest to "candidate": ${found}`,
      sense ?? (subject === "cfl" ? undefined : roundingNote(check, asked)),
    ];
    return { ...verdict, note: notes.filter(Boolean).join("; ") || undefined };
  } catch (error) {
    if (error instanceof PlacedError || !(error instanceof InputError)) throw error;
    throw new PlacedError(["of"], error.message);
  }
}
