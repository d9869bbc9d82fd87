// What a stencil gives where its nonlinear weights equal the linear ones.

import type Fraction from "fraction.js";
import { combine, unitVector } from "../exact/linear.ts";
import { isCentral, isUnblended, type Member, membersOf } from "./blends.ts";
import { formOf, valueAt } from "./functionals.ts";
import { optimalWeights } from "./optimal.ts";
import { type Point, valueName } from "./point.ts";
import { pointOf, sameSampling } from "./sampling.ts";
import type { Blend, Derivation, Form, Functional } from "./types.ts";

/** A blend's linear weights for a functional, one per member. `what` names the functional if there are none. */
export function gammasFor(
  derivation: Derivation,
  blend: Blend,
  functional: Functional,
  what: string,
): readonly Fraction[] {
  if (blend.linearWeights !== "optimal") return blend.linearWeights;
  const own = blend.ownWeights?.find(({ of }) => functional.of && sameSampling(of, functional.of));
  return own && "given" in own ? own.given : optimalWeights(derivation, functional, what, own?.among);
}

/** Each candidate's factor, if each blend gives its members the factors `of(blend)`. */
function overCandidates({ stencil }: Derivation, of: (blend: Blend) => readonly Fraction[]): Fraction[] {
  const factors = (member: Member): Fraction[] =>
    typeof member === "number"
      ? unitVector(stencil.candidates.length, member)
      : combine(of(member), membersOf(stencil, member).map(factors));
  return factors(stencil);
}

/** One per candidate. In a nested blend it is the product of the weights on the way to it. */
export function linearWeightsFor(derivation: Derivation, functional: Functional, what: string): Fraction[] {
  return overCandidates(derivation, (blend) => gammasFor(derivation, blend, functional, what));
}

/** Only optimal weights need the point. */
export function linearWeightsAt(derivation: Derivation, point?: Point): readonly Fraction[] {
  if (!point && derivation.stencil.linearWeights === "optimal") throw new Error("optimal weights need a point");
  return linearWeightsFor(derivation, valueAt(point?.coordinates ?? []), point ? valueName(point) : "");
}

/** The linear scheme's value of a functional: a central blend's first member, and any other's Σ γ p. */
export function linearForm(derivation: Derivation, functional: Functional, what: string): Form {
  if (isUnblended(derivation.stencil, functional.of && pointOf(functional.of)))
    return formOf(derivation.candidates[0], functional);
  const factors = overCandidates(derivation, (blend) => {
    const gammas = gammasFor(derivation, blend, functional, what);
    return isCentral(blend) ? unitVector(gammas.length, 0) : gammas;
  });
  const used = [...factors.keys()].filter((m) => factors[m].n !== 0n);
  return combine(
    used.map((m) => factors[m]),
    used.map((m) => formOf(derivation.candidates[m], functional)),
  );
}
