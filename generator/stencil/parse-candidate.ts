// One candidate of a stencil file: its monomials and its data.

import type Fraction from "fraction.js";
import { HALF, ONE } from "../exact/rational.ts";
import { InputError, PlacedError, within } from "../input/errors.ts";
import { parseData, TOO_MUCH_DATA } from "./datum.ts";
import type { CandidateDocument } from "./document.ts";
import { samplingOf } from "./functionals.ts";
import { STENCIL_LIMITS } from "./limits.ts";
import { degreeOf, distinctMonomials, monomialsOf, tensorMonomials } from "./monomials.ts";
import { polynomialFrom, positiveFrom, type Setting } from "./parse-sampling.ts";
import { cellAt } from "./sampling.ts";
import type { Candidate, Datum, Dimension, Monomial } from "./types.ts";

function listedMonomials(texts: readonly (string | number)[], dimension: Dimension): Monomial[] {
  const all = texts.map((text, k) =>
    within([k], () => {
      const [{ monomial, factor }, ...more] = polynomialFrom(text, dimension);
      if (more.length > 0 || !factor.equals(1)) throw new InputError('expected a monomial, such as "1" or "x^2 y"');
      return monomial;
    }),
  );
  const distinct = distinctMonomials(all);
  if (distinct.length < all.length) throw new InputError("a monomial is listed twice");
  if (!distinct.some((monomial) => degreeOf(monomial) === 0)) throw new InputError('the constant "1" must be listed');
  return distinct;
}

function spaceFrom(document: CandidateDocument, dimension: Dimension): Pick<Candidate, "degree" | "monomials"> {
  const { degree, monomials: kind = "total" } = document;
  if (typeof kind !== "string") {
    if (degree !== undefined) throw new PlacedError(["degree"], "listed monomials need no degree");
    const some = within(["monomials"], () => listedMonomials(kind, dimension));
    return { degree: Math.max(...some.flat()), monomials: some };
  }
  const limit = STENCIL_LIMITS.degree[dimension];
  if (degree === undefined) throw new PlacedError([], 'the key "degree" is missing');
  if (!Number.isInteger(degree) || degree < 0) throw new PlacedError(["degree"], "must be a whole number, 0 or more");
  if (degree > limit) throw new PlacedError(["degree"], `${degree} is beyond the limit of ${limit} in ${dimension}D`);
  if (kind === "total") return { degree };
  return { degree, monomials: tensorMonomials(dimension, degree) };
}

function fitWeightsFrom(
  written: CandidateDocument["fitWeights"],
  fit: Datum[],
  parse: (text: string) => Datum[],
): Fraction[] {
  const given = new Map<string, Fraction>();
  for (const [text, weight] of Object.entries(written ?? {})) {
    within(["fitWeights", text], () => {
      const fitted = parse(text).filter((datum) => fit.some(({ name }) => name === datum.name));
      if (fitted.length === 0) throw new InputError('this is not in "fit"');
      for (const { name } of fitted) {
        if (given.has(name)) throw new InputError(`${name} has a weight already`);
        given.set(name, positiveFrom(weight));
      }
    });
  }
  return fit.map(({ name }) => given.get(name) ?? ONE);
}

/** Refuses numbers so long that solving for them exactly would not end in time. */
export function checkWork(
  { match, fit, fitWeights = [] }: Pick<Candidate, "match" | "fit" | "fitWeights">,
  setting: Setting,
  unknowns: number,
  limit: number,
): void {
  const { grid } = setting;
  const numbers = [...match, ...fit].flatMap((datum) => {
    const { at, weight } = samplingOf(setting, datum);
    const cell = grid ? [grid.centre, ...Object.values(cellAt(grid, datum.offset[0]))] : [];
    return [...at.flatMap((x) => x ?? []), ...weight.map(({ factor }) => factor), ...cell];
  });
  const distinct = new Set([...numbers, ...fitWeights].map(({ n, d }) => `${n}${d}`));
  const work = [...distinct].join("").length * unknowns ** 2;
  if (distinct.size > 1 && work > limit) {
    if (grid?.variable) throw new InputError("is too large for variable widths: use a lower degree or fewer data");
    throw new InputError("its widths, points and weights have too many digits for its size: use shorter fractions");
  }
}

/** In cylindrical geometry the measure r changes sign at the axis, so no cell may lie across it. */
function checkAxis({ name, offset }: Datum, { grid }: Setting): void {
  if (grid?.geometry !== "cylindrical") return;
  const { centre, width } = cellAt(grid, offset[0]);
  if (centre.add(grid.centre).abs().lt(width.mul(HALF)))
    throw new InputError(`the cell of ${name} lies across the axis`);
}

export function candidateFrom(document: CandidateDocument, setting: Setting): Candidate {
  const space = spaceFrom(document, setting.dimension);
  const parse = (text: string): Datum[] => parseData(text, setting.dimension, Object.keys(setting.data ?? {}));
  const listOf = new Map<string, string>();
  const read = (list: "match" | "fit"): Datum[] =>
    (document[list] ?? []).flatMap((text, i) =>
      within([list, i], () => {
        const named = parse(text);
        const matched = (datum: Datum): boolean => list === "fit" && listOf.get(datum.name) === "match";
        const data = named.length > 1 && !named.every(matched) ? named.filter((datum) => !matched(datum)) : named;
        for (const datum of data) {
          const { name } = datum;
          if (listOf.has(name)) throw new InputError(`${name} is redundant: it is already in "${listOf.get(name)}"`);
          checkAxis(datum, setting);
          listOf.set(name, list);
        }
        if (listOf.size > STENCIL_LIMITS.data) throw new InputError(TOO_MUCH_DATA);
        return data;
      }),
    );
  const [match, fit] = [read("match"), read("fit")];
  const weighted = document.fitWeights && { fitWeights: fitWeightsFrom(document.fitWeights, fit, parse) };
  const candidate = { ...space, match, fit, ...weighted };
  checkWork(candidate, setting, monomialsOf(candidate, setting.dimension).length, STENCIL_LIMITS.work);
  return candidate;
}
