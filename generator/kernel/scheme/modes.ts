// The candidates' modes (basis.ts) as linear forms of a stencil's data.
//
// Mode 0 is measured from the cell's level, which is its own average wherever the stencil has that. Modes are linear in
// the data and vanish on constants: a system projects them to characteristic fields in place of the data.

import type Fraction from "fraction.js";
import { combine, unitVector } from "../../exact/linear.ts";
import { isZero } from "../../exact/rational.ts";
import type { Graph, Node } from "../../graph/graph.ts";
import { formOf, functionalOf } from "../../stencil/functionals.ts";
import { distinctMonomials } from "../../stencil/monomials.ts";
import type { Datum, Derivation, Form } from "../../stencil/types.ts";
import { Basis, modeName } from "./basis.ts";
import { variableFor } from "./data.ts";
import type { PlacedTerm } from "./even-sum.ts";
import { evaluateForms } from "./linear.ts";

/** Where a form stands among the distinct ones. A form that is zero has sign 0. */
interface Line {
  readonly index: number;
  readonly sign: number;
}

function signed(graph: Graph, { index, sign }: Line, value: (index: number) => Node): Node {
  return sign === 0 ? graph.node(0) : graph.mul(sign, value(index));
}

export class Modes {
  readonly derivation: Derivation;
  /** Of all the candidates' monomials. */
  readonly basis: Basis;
  /** The distinct forms, up to sign, among all modes and the data's deviations. */
  readonly forms: Form[] = [];
  /** Each after its first use: p0_x2 is candidate 0's mode of x², and du_p1 is u[1] − u[0]. */
  readonly names: string[] = [];
  /** The datum that gives the level. */
  readonly #reference: Datum;
  /** What each datum is where the field is 1. */
  readonly #ofOne: ReadonlyMap<string, Fraction>;
  readonly #candidates: Line[][];
  readonly #neighbours: Datum[];

  /** `byDegree` is as in `Basis`. */
  constructor(derivation: Derivation, byDegree = false) {
    const { stencil, data, candidates } = derivation;
    this.derivation = derivation;
    this.basis = new Basis(
      distinctMonomials(candidates.flatMap(({ monomials }) => monomials)),
      stencil.smoothness,
      byDegree,
    );
    this.#ofOne = new Map(data.map((datum) => [datum.name, functionalOf(stencil, datum)(this.basis.monomials[0])]));
    const levels = data.filter((datum) => !isZero(this.ofOne(datum)));
    const alike = levels.filter(
      ({ kind }) => kind === (levels.find((datum) => this.ofOne(datum).equals(1)) ?? levels[0]).kind,
    );
    this.#reference = alike.find(({ offset }) => offset.every((step) => step === 0)) ?? alike[0];

    const position = new Map(this.basis.monomials.map((monomial, k) => [String(monomial), k]));
    const placeOf = (monomial: readonly number[]): number => position.get(String(monomial)) as number;
    this.#candidates = candidates.map((candidate, m) =>
      this.basis.monomials.slice(0, 1 + Math.max(...candidate.monomials.map(placeOf))).map((own, k) => {
        const form = formOf(candidate, (monomial) => this.basis.rows[k][placeOf(monomial)]);
        return this.#line(this.#lessLevel(form), `p${m}_${modeName(own)}`);
      }),
    );
    const near = alike.filter((datum) => datum !== this.#reference && Math.hypot(...datum.offset) <= 1);
    const axisOf = ({ offset }: Datum): number => offset.findLastIndex((step) => step !== 0);
    this.#neighbours = near.sort((a, b) => axisOf(b) - axisOf(a));
    for (const datum of this.#neighbours) this.#deviation(datum);
  }

  ofOne({ name }: Datum): Fraction {
    return this.#ofOne.get(name) as Fraction;
  }

  /** The form, less what it gives where the field is at the cell's level everywhere. */
  #lessLevel(form: Form): Form {
    const { data } = this.derivation;
    const [ofOne] = combine(
      form,
      data.map((datum) => [this.ofOne(datum)]),
    );
    return form.map((c, i) => (data[i] === this.#reference ? c.sub(ofOne.div(this.ofOne(data[i]))) : c));
  }

  #deviation(datum: Datum): Line {
    const { data } = this.derivation;
    const alone = unitVector(
      data.length,
      data.findIndex(({ name }) => name === datum.name),
    );
    return this.#line(this.#lessLevel(alone), `d${variableFor(datum)}`);
  }

  #line(form: Form, name: string): Line {
    if (form.every((entry) => entry.n === 0n)) return { index: 0, sign: 0 };
    const isSigned = (known: Form, sign: number): boolean =>
      known.every(({ s, n, d }, i) => d === form[i].d && BigInt(sign) * s * n === form[i].s * form[i].n);
    for (const sign of [1, -1]) {
      const index = this.forms.findIndex((known) => isSigned(known, sign));
      if (index >= 0) return { index, sign };
    }
    this.names.push(name);
    return { index: this.forms.push(form) - 1, sign: 1 };
  }

  /** Whether every candidate has the cell's own average as its mean. */
  get keepsMean(): boolean {
    return this.#candidates.every((lines) => lines[0].sign === 0);
  }

  /** How many of the basis's modes each candidate has. */
  get counts(): number[] {
    return this.#candidates.map(({ length }) => length);
  }

  level(graph: Graph, load: (datum: Datum) => Node): Node {
    return graph.div(load(this.#reference), this.ofOne(this.#reference));
  }

  /** The values of `forms`. */
  evaluate(graph: Graph, load: (datum: Datum) => Node): Node[] {
    const deviation = (datum: Datum): Node =>
      isZero(this.ofOne(datum))
        ? load(datum)
        : graph.sub(load(datum), graph.mul(this.ofOne(datum), this.level(graph, load)));
    const values = evaluateForms(graph, this.forms, this.derivation.data, this.#reference, deviation);
    return values.map((value, k) => graph.named(this.names[k], value));
  }

  /** Each candidate's modes, from the values of `forms`. */
  ofCandidates(graph: Graph, values: readonly Node[]): Node[][] {
    return this.#candidates.map((lines) => lines.map((line) => signed(graph, line, (index) => values[index])));
  }

  /** A datum from the level and the value of a form. This may add the form, so it comes before `evaluate`. */
  restore(graph: Graph, datum: Datum, level: Node, value: (index: number) => Node): Node {
    return graph.fma(this.ofOne(datum), level, signed(graph, this.#deviation(datum), value));
  }

  /** The levels of the cells that share a face with this one. Opposite cells come in pairs. */
  ofNeighbours(graph: Graph, level: Node, values: readonly Node[]): Node[] {
    return this.#neighbours.map((datum) =>
      graph.div(
        this.restore(graph, datum, level, (index) => values[index]),
        this.ofOne(datum),
      ),
    );
  }

  /** Where some candidates lie together, for `evenSum`. */
  placeOf(candidates: readonly number[]): Pick<PlacedTerm, "at" | "tag"> {
    const some = candidates.map((m) => this.derivation.stencil.candidates[m]);
    const data = some.flatMap(({ match, fit }) => [...match, ...fit]);
    return {
      at: this.#reference.offset.map((_, axis) => data.reduce((sum, { offset }) => sum + offset[axis], 0)),
      tag: `${data.length} ${some.map(({ degree }) => degree).sort()}`,
    };
  }
}
