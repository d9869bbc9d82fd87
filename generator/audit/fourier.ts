// Claims about a 1D stencil's stability analysis: its matrices, their eigenvalues and the CFL limit.

import type Fraction from "fraction.js";
import { ANALYSED_INTEGRATORS } from "../analysis/amplification.ts";
import { CFL_DECIMALS, cflLimit } from "../analysis/stability.ts";
import { eigenvalueParts, type FourierSymbol, matrixAt, type SymbolMatrix, symbolAlongX } from "../analysis/symbol.ts";
import { parseExact } from "../exact/rational.ts";
import {
  asRational,
  constant,
  type Expansion,
  IMAGINARY_UNIT,
  multiply,
  ONE,
  PLUS_MINUS,
  quantitiesOf,
  quantity,
  show,
  splitAt,
} from "../formula/printed/algebra.ts";
import { reciprocal } from "../formula/printed/roots.ts";
import { InputError, PlacedError } from "../input/errors.ts";
import { listed } from "../input/text.ts";
import { type Check, derivationOf, expectNoArgument, type Question, readPrinted, wholeNumbers } from "./question.ts";
import { compare, showEntries, type Verdict } from "./verdict.ts";

const WAVE_NAMES: ReadonlyMap<string, Expansion> = new Map([
  ["i", quantity(IMAGINARY_UNIT)],
  ["K", quantity("K")],
]);

/** As a paper prints it, with a single wavenumber. */
function symbolOf(question: Question): FourierSymbol {
  const { stencil } = derivationOf(question);
  const { name, dimension } = stencil;
  if (dimension === 1) return symbolAlongX(stencil);
  throw new InputError(`the stencil ${name} is ${dimension}D; a printed symbol is checked for 1D stencils only`);
}

function judgeMatrix(question: Question, matrix: SymbolMatrix): Verdict {
  const size = matrix.length;
  const derived = matrix.flat();
  const printed = readPrinted(question, (name) => WAVE_NAMES.get(name), derived.length);
  const place = (k: number): string => (size === 1 ? "" : `row ${Math.floor(k / size) + 1}, column ${(k % size) + 1}`);
  return {
    derived: showEntries(derived, size),
    differences: derived.flatMap((entry, k) => compare(printed[k], entry, question, place(k))),
  };
}

export const matrix: Check = (question) => {
  const [offset] = wholeNumbers(question, 1, 'a cell\'s offset, as in "matrix -2"');
  return judgeMatrix(
    question,
    matrixAt(symbolOf(question).update, offset).map((row) => row.map(constant)),
  );
};

export const symbol: Check = (question) => {
  expectNoArgument(question);
  return judgeMatrix(question, symbolOf(question).update);
};

export const modification: Check = (question) => {
  expectNoArgument(question);
  return judgeMatrix(question, symbolOf(question).modification);
};

/** Printed as centre ± multiple·√θ. Where the multiple is one term, a fault is named in the terms of θ itself. */
export const eigenvalues: Check = (question) => {
  expectNoArgument(question);
  const { centre, radicand } = eigenvalueParts(symbolOf(question).update);
  const [printed] = readPrinted(question, (name) => WAVE_NAMES.get(name));
  const { rest, multiple: spread } = splitAt(printed, PLUS_MINUS);
  const root = quantitiesOf(spread).find(({ square }) => square && !asRational(square));
  const parts = root && splitAt(spread, root);
  const isSimple =
    parts?.rest.size === 0 &&
    parts.multiple.size === 1 &&
    !quantitiesOf(parts.multiple).some(({ name }) => name === "K");
  const multiple = isSimple ? parts.multiple : ONE;
  const printedTheta = (isSimple && root?.square) || multiply(spread, spread);
  const theta = multiply(radicand, reciprocal(multiply(multiple, multiple)));
  const factor = multiple === ONE ? "" : `${show(multiple).replace(/^-/, "")}*`;
  return {
    derived: show(centre) + (theta.size > 0 ? ` ± ${factor}sqrt(${show(theta)})` : ""),
    differences: [
      ...compare(rest, centre, question, "outside the root"),
      ...compare(printedTheta, theta, question, "under the root"),
    ],
  };
};

/** The limit is irrational, so it must be right to its last printed decimal, whether cut off or rounded there. */
function agreesInDecimals(limit: number, printed: Fraction, text: string): boolean {
  const decimals = Math.min(/\.(\d+)\D*$/.exec(text)?.[1].length ?? CFL_DECIMALS, CFL_DECIMALS);
  const exact = parseExact(limit.toFixed(CFL_DECIMALS));
  const shown = printed.round(CFL_DECIMALS);
  // One decimal may not be rounded up: 0.6 for 0.57 would promise too much.
  return shown.equals(exact.floor(decimals)) || (decimals > 1 && shown.equals(exact.round(decimals)));
}

export const cfl: Check = (question) => {
  const words = question.argument
    .toLowerCase()
    .split(/\s+/)
    .filter((word) => word && word !== "limit");
  const modified = words.at(-1) !== "unmodified";
  const [named = "ssprk3", ...extra] = modified ? words : words.slice(0, -1);
  const integrator = ANALYSED_INTEGRATORS.find((name) => name === named);
  if (!integrator || extra.length > 0) {
    throw new InputError(`the integrators are ${listed(ANALYSED_INTEGRATORS)}, and "unmodified" may follow`);
  }
  const limit = cflLimit(derivationOf(question).stencil, integrator, modified);
  const printed = asRational(readPrinted(question, () => undefined)[0]);
  if (!printed) throw new PlacedError(["printed"], "expected a number, such as 0.824");
  const holds =
    question.tolerance?.gte(Math.abs(limit - printed.valueOf())) ?? agreesInDecimals(limit, printed, question.printed);
  const difference = { term: "the limit", printed: `${printed.valueOf()}`, derived: `${limit}` };
  return { derived: `${limit}`, differences: holds ? [] : [difference] };
};
