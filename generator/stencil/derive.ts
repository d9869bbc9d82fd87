// Solves for each candidate's polynomial: every coefficient as an exact linear form over the stencil's data.

import { combine, LinearSystem, type Matrix, multiply, sameMatrix, transpose, unitVector } from "../exact/linear.ts";
import { isZero, ONE, sum, ZERO } from "../exact/rational.ts";
import { PlacedError, within } from "../input/errors.ts";
import { listed } from "../input/text.ts";
import { oncePer } from "../memo/remember.ts";
import { walk } from "./blends.ts";
import { dataOf } from "./datum.ts";
import { functionalOf } from "./functionals.ts";
import { distinctMonomials, monomialName, monomialsOf } from "./monomials.ts";
import type { Candidate, Datum, Derivation, DerivedCandidate, Stencil } from "./types.ts";

const namesOf = (data: readonly Datum[]): string => listed(data.map(({ name }) => name));

function deriveCandidate(candidate: Candidate, stencil: Stencil, data: Datum[]): DerivedCandidate {
  const { degree, match, fit, fitWeights } = candidate;
  const basis = monomialsOf(candidate, stencil.dimension);
  const names = data.map(({ name }) => name);
  const leftSides = (some: readonly Datum[]): Matrix => some.map((datum) => basis.map(functionalOf(stencil, datum)));
  const rightSides = (some: readonly Datum[]): Matrix =>
    some.map(({ name }) => unitVector(data.length, names.indexOf(name)));

  const system = new LinearSystem(basis.length);
  const [left, right] = [[...leftSides(match)], [...rightSides(match)]];
  const redundant = match.flatMap((datum, i) => {
    const relation = system.add(left[i], right[i]);
    if (!relation) return [];
    return [{ datum, fixedBy: data.filter(({ name }, j) => name !== datum.name && !isZero(relation[j])) }];
  });

  const free = system.nullSpace();
  if (fit.length > 0 && free.length > 0) {
    // Least squares: the weighted residual of the fitted data is orthogonal to every direction that the matches leave free.
    const fitted = leftSides(fit);
    const weighted = fitted.map((row, k) => (fitWeights ? row.map((entry) => entry.mul(fitWeights[k])) : row));
    const directions = multiply(free, transpose(weighted));
    left.push(...multiply(directions, fitted));
    right.push(...multiply(directions, rightSides(fit)));
    for (let i = match.length; i < left.length; i++) system.add(left[i], right[i]);
  }

  const faults: string[] = [];
  if (redundant.length > 0) {
    const [{ datum, fixedBy }] = redundant;
    const why = fixedBy.length > 0 ? `follows from ${namesOf(fixedBy)}` : "is always zero";
    const verb = redundant.length > 1 ? "are" : "is";
    faults.push(`${namesOf(redundant.map((each) => each.datum))} ${verb} redundant (${datum.name} ${why})`);
  }
  const undetermined = system.undetermined().map((k) => monomialName(basis[k]));
  if (undetermined.length > 0) {
    const [noun, verb] = undetermined.length > 1 ? ["coefficients", "are"] : ["coefficient", "is"];
    faults.push(`the ${noun} of ${listed(undetermined)} ${verb} undetermined`);
  }
  if (faults.length > 0) {
    const [kind, remedy] =
      undetermined.length === 0
        ? ["over-determined", 'Move data from "match" to "fit", remove them, or raise the degree']
        : match.length + fit.length < basis.length
          ? ["under-determined", "Add data or lower the degree"]
          : ["singular", "Choose data that tell these monomials apart, or lower the degree"];
    const counts = `${basis.length} coefficients, ${match.length} data to match${fit.length ? `, ${fit.length} to fit` : ""}`;
    throw new PlacedError([], `${kind} at degree ${degree} (${counts}): ${faults.join(", and ")}. ${remedy}`);
  }
  if (fit.length > 0 && free.length === 0) {
    const cause = `${namesOf(fit)} would have no effect, as "match" alone fixes a polynomial of degree ${degree}`;
    throw new PlacedError(["fit"], `over-determined: ${cause}. Remove "fit", match fewer data, or raise the degree`);
  }

  const coefficients = system.solution();
  if (!sameMatrix(multiply(left, coefficients), right)) throw new Error("a solved system fails its own equations");
  const { smoothness } = stencil;
  return { degree, monomials: basis, coefficients, ...(smoothness && { smoothness }) };
}

/** (q − Σ γ p) / (1 − Σ γ), which gives q back when it is blended with each p by its share γ. */
function remainder(own: DerivedCandidate, { subtract = [] }: Candidate, all: DerivedCandidate[]): DerivedCandidate {
  if (subtract.length === 0) return own;
  const shares = subtract.map(({ share }) => share);
  const factors = [ONE, ...shares.map((share) => share.neg())].map((factor) => factor.div(ONE.sub(sum(shares))));
  const parts = [own, ...subtract.map(({ candidate }) => all[candidate])];
  const monomials = distinctMonomials(parts.flatMap((part) => part.monomials));
  const none = own.coefficients[0].map(() => ZERO);
  const coefficients = monomials.map((monomial) =>
    combine(
      factors,
      parts.map((part) => part.coefficients[part.monomials.map(String).indexOf(`${monomial}`)] ?? none),
    ),
  );
  return { ...own, degree: Math.max(...parts.map(({ degree }) => degree)), monomials, coefficients };
}

/** The candidate polynomials of a stencil. Throws an InputError that names redundant data or undetermined monomials. */
export const derive: (stencil: Stencil) => Derivation = oncePer((stencil) => {
  const data = dataOf(stencil);
  const candidates = walk(stencil).flatMap(({ member, keys }) =>
    typeof member === "number" ? within(keys, () => deriveCandidate(stencil.candidates[member], stencil, data)) : [],
  );
  for (let m = candidates.length - 1; m >= 0; m--) {
    candidates[m] = remainder(candidates[m], stencil.candidates[m], candidates);
  }
  const { momentLimiter } = stencil;
  if (momentLimiter) within(["momentLimiter"], () => derive(momentLimiter));
  return { stencil, data, candidates };
});
