// The right formulas over a form's data: those of given stencils, or else of any polynomial that matches just these data.

import Fraction from "fraction.js";
import { LinearSystem, multiply, transpose } from "../../exact/linear.ts";
import { isNoise, isZero, ONE, sum, ZERO } from "../../exact/rational.ts";
import { remembered } from "../../memo/remember.ts";
import { datumAt, predefinedKinds } from "../../stencil/datum.ts";
import { derive } from "../../stencil/derive.ts";
import { functionalOf } from "../../stencil/functionals.ts";
import { degreeOf, distinctMonomials, monomials, monomialsOfDegree } from "../../stencil/monomials.ts";
import { functionalFrom, sampledAt, sampledMoment } from "../../stencil/sampling.ts";
import { smoothnessMatrix } from "../../stencil/smoothness.ts";
import type { Datum, Derivation, Dimension, Monomial, Orders, Sampling, Stencil } from "../../stencil/types.ts";
import type { Budget } from "./budget.ts";
import { entriesOf, extentOf, type Form, lowestOf } from "./form.ts";
import {
  formulasOf,
  pairFactor,
  type RightFormula,
  rarerSubjects,
  type Subject,
  type Target,
  targetOf,
  usualSubjects,
  vectorIn,
} from "./targets.ts";

/** Without a stencil. */
const SEARCH_LIMITS = { data: 32, degree: 17 } as const;

/** The usual β, and those without its first derivative or with that alone. */
const ORDERS: readonly (Orders | undefined)[] = [undefined, { from: 2 }, { from: 1, to: 1 }];

/** Which subjects to search. A point is one that a formula's name gives. */
export type Search = "usual" | "rarer" | "irrational" | readonly Fraction[];

interface Sense {
  readonly words: string;
  /** The first is the field itself. */
  readonly kinds: readonly string[];
}

const OWN_KINDS = (dimension: number): Record<string, Sampling> => {
  const point = sampledAt(Array(dimension).fill(ZERO));
  const moment = sampledMoment(0, 1);
  return {
    point,
    slope: { ...point, derivative: [1] },
    meanSlope: { ...sampledAt([null]), derivative: [1] },
    mode: { ...moment, weight: [{ ...moment.weight[0], factor: new Fraction(12) }] },
  };
};

function sensesOf(families: number, dimension: number): Sense[] {
  if (families === 1)
    return [
      { words: "averages", kinds: ["u"] },
      { words: "point values", kinds: ["point"] },
    ];
  const moments = { words: "averages and moments", kinds: predefinedKinds(dimension) };
  if (dimension > 1) return [moments];
  return [
    moments,
    { words: "averages and mean derivatives", kinds: ["u", "meanSlope"] },
    { words: "point values and derivatives", kinds: ["point", "slope"] },
    { words: "averages and Legendre slopes", kinds: ["u", "mode"] },
  ];
}

const familiesOf = ({ data }: Form): string[] => [...new Set(data.map(({ family }) => family))];

/** The ways to give each of a form's data a kind. Where its quantities are called as the kinds are, there is one. */
function kindsOf(form: Form, kinds: readonly string[], byName: boolean): string[][] {
  const families = familiesOf(form);
  const called = form.data.map(({ kind }) => kind);
  if (byName && called.every((kind) => kinds.includes(kind)) && new Set(called).size === families.length)
    return [called];
  const choose = (count: number, left: readonly string[]): string[][] =>
    count === 0
      ? [[]]
      : left.flatMap((kind) =>
          choose(
            count - 1,
            left.filter((other) => other !== kind),
          ).map((rest) => [kind, ...rest]),
        );
  const choices = kinds.length ** families.length > 300 ? [] : choose(families.length, kinds);
  return choices.map((choice) => form.data.map(({ family }) => choice[families.indexOf(family)]));
}

/** Each datum's name, wherever the data lie as a whole, and without the axes that they do not differ in. */
function shapeOf(data: readonly Pick<Datum, "kind" | "offset">[]): string[] {
  const [lowest, extent] = [lowestOf(data), extentOf(data)];
  return data.map(
    ({ kind, offset }) => `${kind}[${offset.flatMap((step, axis) => (extent[axis] ? step - lowest[axis] : []))}]`,
  );
}

/** The one-candidate stencil that matches these data with the lowest monomials that they tell apart. */
function interpolation(match: readonly Datum[], budget: Budget): Derivation | undefined {
  const dimension = match[0].offset.length as Dimension;
  const setting = { dimension, data: OWN_KINDS(dimension) };
  const functionals = match.map((datum) => functionalOf(setting, datum));
  const system = new LinearSystem(match.length);
  const basis: Monomial[] = [];
  for (let degree = 0; basis.length < match.length; degree++) {
    if (degree > (dimension === 1 ? SEARCH_LIMITS.degree : 18 - 4 * dimension)) return undefined;
    for (const monomial of monomialsOfDegree(dimension, degree)) {
      budget.spend(match.length * (10 + 2 * match.length));
      if (!system.add(functionals.map((functional) => functional(monomial)))) basis.push(monomial);
    }
  }
  const candidate = { degree: Math.max(...basis.flat()), monomials: basis, match, fit: [] };
  return derive({ name: "", ...setting, candidates: [candidate], linearWeights: [ONE], interior: "blend" });
}

/** Cells on a diagonal cannot tell x from y. So a formula must hold for the low monomials that were passed over, too. */
function isConsistent({ subject, data, factorOf }: RightFormula, { stencil, candidates }: Derivation): boolean {
  const order = "of" in subject ? degreeOf(subject.of.derivative) : 1;
  const basis = candidates[0].monomials.map(String);
  const skipped = monomials(stencil.dimension, Math.max(order, 1)).filter((monomial) => !basis.includes(`${monomial}`));
  return skipped.every((monomial) => {
    const terms = data.map((datum, k) => functionalOf(stencil, datum)(monomial).mul(factorOf([k, k])));
    return "of" in subject && isNoise(sum(terms).sub(functionalFrom(subject.of)(monomial)));
  });
}

function subjectsOf({ candidates, stencil }: Derivation, degree: number, search: Search, isGiven: boolean): Subject[] {
  if (degree === 2) {
    const orders = isGiven ? [stencil.smoothness] : ORDERS;
    return search === "usual" ? orders.map((each) => ({ role: "smoothness", orders: each })) : [];
  }
  if (typeof search !== "string")
    return search.length === stencil.dimension ? [{ role: "value", of: sampledAt(search) }] : [];
  if (search !== "usual") return rarerSubjects(stencil.dimension, search === "irrational");
  const outputs = Object.entries(stencil.outputs ?? {}).map(([name, of]): Subject => ({ role: "output", of, name }));
  return [...outputs, ...usualSubjects(distinctMonomials(candidates.flatMap((each) => each.monomials)))];
}

export class Catalogue {
  private readonly cache = new Map<string, unknown>();

  /** Without stencils, any polynomial is searched. */
  constructor(
    readonly stencils: readonly Stencil[],
    private readonly budget: Budget,
  ) {}

  private cached<T>(key: readonly unknown[], make: () => T): T {
    return remembered(this.cache, key.join("|"), make) as T;
  }

  /** In groups, the likeliest kinds of data first. Later groups are derived only if they are asked for. */
  *targets(form: Form, search: Search): Generator<readonly Target[]> {
    if (form.degree === 2 && search === "usual") yield this.overCoefficients(form);
    if (this.stencils.length > 0) yield this.stencils.flatMap((stencil, k) => this.ofStencil(form, search, stencil, k));
    else if (
      form.data.length <= SEARCH_LIMITS.data &&
      extentOf(form.data).every((cells) => cells <= form.data.length)
    ) {
      const dimension = form.data[0].offset.length;
      for (const sense of sensesOf(familiesOf(form).length, dimension)) {
        const choices = kindsOf(form, sense.kinds, dimension > 1).filter((kinds) => kinds.includes(sense.kinds[0]));
        yield choices.flatMap((kinds) => this.ofAnyPolynomial(form, search, sense, kinds));
      }
      if (form.degree === 2 && search === "usual") yield this.overDifferences(form);
    }
  }

  private ofStencil(form: Form, search: Search, stencil: Stencil, number: number): Target[] {
    const derivation = derive(stencil);
    const byShape = this.cached(["stencil", number, form.degree, search], () => {
      const isBlended =
        stencil.linearWeights === "optimal" || stencil.pointwise === true || stencil.members !== undefined;
      const derivations = stencil.momentLimiter ? [derivation, derive(stencil.momentLimiter)] : [derivation];
      const index = new Map<string, (RightFormula & { owner: string })[]>();
      for (const each of derivations) {
        const owner = each === derivation ? stencil.name : `the moment limiter of ${stencil.name}`;
        for (const formula of formulasOf(each, subjectsOf(each, form.degree, search, true), isBlended)) {
          const key = formula.data.length > 1 ? `${shapeOf(formula.data).sort()}` : "";
          index.set(key, [...(index.get(key) ?? []), { ...formula, owner }]);
        }
      }
      return index;
    });
    const known = [...new Set(derivation.data.map(({ kind }) => kind))];
    return kindsOf(form, known, true).flatMap((kinds) => {
      const shape = shapeOf(form.data.map(({ offset }, k) => ({ kind: kinds[k], offset })));
      return this.cached(["shape", number, form.degree, search, shape], () =>
        (byShape.get(`${shape.toSorted()}`) ?? []).map((formula) => {
          const [own, extent] = [shapeOf(formula.data), extentOf(formula.data)];
          return targetOf({
            subject: formula.subject,
            vector: vectorIn(
              formula,
              shape.map((name) => own.indexOf(name)),
            ),
            cell: lowestOf(formula.data).flatMap((low, axis) => (extent[axis] ? 0 - low : [])),
            source: `of ${formula.candidate === undefined ? "the linear scheme" : `candidate ${formula.candidate}`} of ${formula.owner}, on`,
            sense: `${formula.owner} ${[...new Set(kinds)]}`,
          });
        }),
      );
    });
  }

  /** In 1D any cell may be the target, up to one beyond the data. Beyond 1D it is that of the indices, or the middle one. */
  private ofAnyPolynomial(form: Form, search: Search, sense: Sense, kinds: readonly string[]): Target[] {
    const [lowest, extent] = [lowestOf(form.data), extentOf(form.data)];
    // No scheme's β skips a cell, but one of the squares of any β does.
    if (form.degree === 2 && lowest.length === 1 && new Set(form.data.map(({ offset }) => offset[0])).size <= extent[0])
      return [];
    const cells =
      lowest.length === 1
        ? Array.from({ length: extent[0] + 3 }, (_, k) => [k - 1])
        : [
            lowest.map((low, axis) =>
              form.centred && Math.abs(low) <= extent[axis] + 1 ? 0 - low : extent[axis] >> 1,
            ),
          ];
    return cells.flatMap((cell) => {
      const data = form.data.map(({ offset }, k) =>
        datumAt(
          kinds[k],
          offset.map((step, axis) => step - lowest[axis] - cell[axis]),
        ),
      );
      const names = data.map(({ name }) => name);
      return this.cached([names, form.degree, search], () => {
        const derivation = this.cached([names], () => interpolation(data, this.budget));
        const formulas = derivation
          ? formulasOf(derivation, subjectsOf(derivation, form.degree, search, false), false, this.budget)
          : [];
        return formulas.flatMap((formula) => {
          if (formula.data.length < data.length || !isConsistent(formula, derivation as Derivation)) return [];
          const vector = vectorIn(
            formula,
            names.map((name) => formula.data.findIndex((datum) => datum.name === name)),
          );
          return targetOf({
            subject: formula.subject,
            vector,
            cell,
            source: `from the ${sense.words} of`,
            sense: `${sense.words} ${[...new Set(kinds)]}`,
          });
        });
      });
    });
  }

  /** Codes in Jiang and Shu's manner keep the differences of the averages in an array, and write β over those. */
  private overDifferences(form: Form): Target[] {
    const count = form.data.length;
    if (familiesOf(form).length > 1 || `${extentOf(form.data)}` !== `${count - 1}`) return [];
    return this.cached(["differences", count], () => {
      const data = Array.from({ length: count + 1 }, (_, k) => ({ ...form.data[0], offset: [k] }));
      const entries = entriesOf(count + 1, 2);
      // With the first average 0, each other one is the sum of the differences up to it.
      const sums = data.map((_, j) => form.data.map((_, k) => (k < j ? ONE : ZERO)));
      const [sense] = sensesOf(1, 1);
      const targets = this.ofAnyPolynomial({ ...form, data }, "usual", sense, Array(count + 1).fill("u"));
      return targets.map(({ subject, vector, cell }) => {
        const matrix = data.map(() => data.map(() => ZERO));
        for (const [at, [j, k]] of entries.entries()) matrix[j][k] = matrix[k][j] = vector[at].div(j === k ? 1 : 2);
        const over = multiply(transpose(sums), multiply(matrix, sums));
        const source = "from the differences of averages, each with the cell before, of";
        return targetOf({
          subject,
          vector: entriesOf(count, 2).map((entry) => pairFactor(over, entry)),
          cell: [cell[0] - 1],
          source,
          sense: source,
        });
      });
    });
  }

  /** β over a polynomial's coefficients. Their numbers are exponents, or count the monomials 1, x, y, x², xy, … */
  private overCoefficients(form: Form): Target[] {
    const numbers = form.data.map(({ offset }) => offset);
    const highest = Math.max(...numbers.flat());
    if (form.centred || familiesOf(form).length > 1 || Math.min(...numbers.flat()) < 0 || highest > 83) return [];
    return this.cached(["coefficients", numbers.join(" ")], () => {
      const counted =
        numbers[0].length === 1 ? [monomials(2, 12), monomials(3, 6)].map((all) => numbers.map(([k]) => all[k])) : [];
      const orders = this.stencils.length > 0 ? this.stencils.map(({ smoothness }) => smoothness) : ORDERS;
      const bases = [numbers, ...counted].filter((basis) => basis.every((monomial) => degreeOf(monomial) <= 30));
      return bases.flatMap((basis) =>
        orders.flatMap((smoothness) => {
          this.budget.spend(basis.length ** 2 * (2 + Math.max(...basis.flat())));
          const matrix = smoothnessMatrix({ monomials: basis, smoothness });
          if (matrix.some((row, k) => isZero(row[k]))) return [];
          const vector = entriesOf(basis.length, 2).map((entry) => pairFactor(matrix, entry));
          const source = `over the coefficients of a polynomial in ${basis[0].length}D`;
          return targetOf({
            subject: { role: "smoothness", orders: smoothness },
            vector,
            cell: [],
            source,
            sense: source,
          });
        }),
      );
    });
  }
}
