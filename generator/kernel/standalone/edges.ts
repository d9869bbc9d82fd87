// A 1D stencil's derivation as a graph of its cells' edges: what generator/stencil does exactly, for any grid.

import type Fraction from "fraction.js";
import { HALF, nearestDouble, ONE, sum } from "../../exact/rational.ts";
import { Graph, type Node, reachable, type Value } from "../../graph/graph.ts";
import { evaluateOnce } from "../../graph/operations.ts";
import { InputError } from "../../input/errors.ts";
import { cellIntegral, samplingOf } from "../../stencil/functionals.ts";
import { monomialsOf } from "../../stencil/monomials.ts";
import { falling, raised } from "../../stencil/sampling.ts";
import { type Datum, type Derivation, GEOMETRIES, type Grid, type Sampling } from "../../stencil/types.ts";

/** A functional, by its value on each power of x. */
type OnPowers = (power: number) => Node;

/** By power of x, a factor for each of the stencil's data. */
type Polynomial = Node[][];

/** On the uniform grid, a pivot below this is a zero that rounding has spoilt. */
const SMALLEST_PIVOT = 1e-9;

const binomial = (n: number, k: number): number => Number(falling(n, k) / falling(k, k));

export class Edges {
  readonly graph = new Graph();
  /** Each input, with the offset of the cell whose left edge it is. */
  readonly offsets = new Map<Node, number>();
  readonly #derivation: Derivation;
  readonly #onUniform = new Map<Node, number>();
  readonly #polynomials: Polynomial[] = [];

  constructor(derivation: Derivation) {
    this.#derivation = derivation;
  }

  #edge(offset: number): Node {
    const node = this.graph.input(`edge_${offset < 0 ? "m" : "p"}${Math.abs(offset)}`);
    this.offsets.set(node, offset);
    return node;
  }

  /** A cell's centre, width and radius, in units of the target cell's width. */
  #cell(offset: number): { centre: Value; width: Value; radius: Node } {
    const { graph } = this;
    const [low, high, left, right] = [offset, offset + 1, 0, 1].map((k) => this.#edge(k));
    const own = graph.sub(right, left);
    // Where the edges do not rise this divides by zero, which the results then show.
    const inUnits = (length: Node): Node => graph.mul(length, graph.div(2, graph.add(own, graph.abs(own))));
    return {
      centre: offset && inUnits(graph.mul(HALF, graph.add(graph.sub(low, left), graph.sub(high, right)))),
      width: offset ? inUnits(graph.sub(high, low)) : 1,
      radius: inUnits(graph.mul(HALF, graph.add(low, high))),
    };
  }

  /** As `functionalFrom` gives it. Integrals are taken in the cell's own coordinate ξ, where nothing cancels. */
  functional({ at: [at], derivative: [order], weight }: Sampling, offset = 0): OnPowers {
    const { graph } = this;
    const { centre, width, radius } = this.#cell(offset);
    /** What (start + width·ξ)^power gives, from what each power of ξ does. */
    const expanded = (start: Value, power: number, of: (k: number) => Value): Node =>
      graph.dot(
        Array.from({ length: power + 1 }, (_, k) => graph.mul(binomial(power, k), of(k))),
        Array.from({ length: power + 1 }, (_, k) => graph.mul(graph.pow(start, power - k), graph.pow(width, k))),
      );
    const curvature = GEOMETRIES.indexOf((this.#derivation.stencil.grid as Grid).geometry);
    const integral = (power: number): Node => expanded(radius, curvature, (k) => cellIntegral(0, power + k));
    const ofOwn = (power: number): Value =>
      at ? raised(at, power) : power ? graph.div(integral(power), integral(0)) : 1;
    const weighted = (power: number): Node =>
      graph.dot(
        weight.map(({ factor }) => factor),
        weight.map(({ monomial }) => ofOwn(power + monomial[0])),
      );
    return (power) =>
      power < order
        ? graph.node(0)
        : graph.mul(ONE.mul(falling(power, order)), expanded(centre, power - order, weighted));
  }

  ofDatum(datum: Datum): OnPowers {
    return this.functional(samplingOf(this.#derivation.stencil, datum), datum.offset[0]);
  }

  #uniformValue(root: Node): number {
    const known = this.#onUniform;
    const radius = nearestDouble((this.#derivation.stencil.grid as Grid).centre);
    const evaluated = (node: Node): number => {
      if (node.value) return nearestDouble(node.value);
      if (node.op === "input") return radius + (this.offsets.get(node) as number);
      return evaluateOnce(
        node.op,
        node.args.map((arg) => known.get(arg) as number),
      );
    };
    for (const node of reachable([root])) if (!known.has(node)) known.set(node, evaluated(node));
    return known.get(root) as number;
  }

  /**
   * Solves equations whose first entries are the factors of the unknowns, and whose others are right sides. A kernel
   * cannot search for pivots, so each is the first that serves on the uniform grid. Further equations are left out.
   */
  #solve(equations: readonly (readonly Value[])[], unknowns: number, what: string): Node[][] {
    const { graph } = this;
    let rows = equations.map((row) => row.map((entry) => graph.node(entry)));
    for (let k = 0; k < unknowns; k++) {
      const found = rows.findIndex((row, i) => i >= k && Math.abs(this.#uniformValue(row[k])) > SMALLEST_PIVOT);
      if (found < 0) {
        const { name } = this.#derivation.stencil;
        throw new InputError(`${name}: variable widths include equal ones, and those do not determine ${what}`);
      }
      const over = graph.div(1, rows[found][k]);
      const pivot = rows[found].map((entry) => graph.mul(entry, over));
      rows = rows
        .toSpliced(found, 1)
        .map((row) => row.map((entry, j) => graph.sub(entry, graph.mul(row[k], pivot[j]))))
        .toSpliced(k, 0, pivot);
    }
    return rows.slice(0, unknowns).map((row) => row.slice(unknowns));
  }

  /** Least squares under the matches, with a multiplier for each match. */
  #fitted(m: number): Polynomial {
    const { graph } = this;
    const { stencil, data } = this.#derivation;
    const { match, fit, fitWeights } = stencil.candidates[m];
    const powers = monomialsOf(stencil.candidates[m], 1).map(([power]) => power);
    const samples = (datum: Datum): Node[] => powers.map(this.ofDatum(datum));
    const unit = (datum: Datum): number[] => data.map(({ name }) => Number(name === datum.name));
    const nearestFirst = match.toSorted((a, b) => Math.abs(a.offset[0]) - Math.abs(b.offset[0]));
    // Averages come first: any number of them determine a polynomial of their own, so their pivots never vanish.
    const matched = nearestFirst.toSorted((a, b) => Number(b.kind === "u") - Number(a.kind === "u"));
    const multiplied = fit.length > 0 ? matched : [];
    const normal = (fit.length > 0 ? [...powers.keys()] : []).map((k) => {
      const factors = fit.map((datum, i) => graph.mul(fitWeights?.[i] ?? 1, samples(datum)[k]));
      const total = (of: (datum: Datum) => Value): Node => graph.dot(factors, fit.map(of));
      return [
        ...powers.map((_, j) => total((datum) => samples(datum)[j])),
        ...multiplied.map((datum) => samples(datum)[k]),
        ...data.map((_, j) => total((datum) => unit(datum)[j])),
      ];
    });
    const exact = matched.map((datum) => [...samples(datum), ...multiplied.map(() => 0), ...unit(datum)]);
    const solved = this.#solve([...exact, ...normal], powers.length + multiplied.length, `candidate ${m}`);
    const none = data.map(() => graph.node(0));
    return Array.from({ length: Math.max(...powers) + 1 }, (_, power) => solved[powers.indexOf(power)] ?? none);
  }

  /** A functional's value on a candidate, as a factor for each datum. */
  form(m: number, of: (power: number) => Value): Node[] {
    const { graph } = this;
    const { stencil, data } = this.#derivation;
    const { subtract = [] } = stencil.candidates[m];
    this.#polynomials[m] ??= this.#fitted(m);
    const polynomial = this.#polynomials[m];
    const shares: Fraction[] = subtract.map(({ share }) => share);
    const others = subtract.map(({ candidate }) => this.form(candidate, of));
    return data.map((_, j) => {
      const own = polynomial.reduce((total, factors, power) => graph.fma(of(power), factors[j], total), graph.node(0));
      const taken = graph.dot(
        shares,
        others.map((form) => form[j]),
      );
      return graph.div(graph.sub(own, taken), ONE.sub(sum(shares)));
    });
  }

  /** The optimal weights of some candidates: those that are exact for the lowest powers that tell them apart. */
  optimalWeights(among: readonly number[], of: OnPowers, what: string): Node[] {
    const { graph } = this;
    const { data, candidates } = this.#derivation;
    const forms = among.map((m) => this.form(m, of));
    const exactOn = (power: number): Node[] => {
      const samples = data.map((datum) => this.ofDatum(datum)(power));
      return [...forms.map((form) => graph.dot(form, samples)), of(power)];
    };
    const telling = [...data.keys()].filter((power) =>
      among.some((m) => !candidates[m].monomials.some(([own]) => own === power)),
    );
    const equations = [[...among.map(() => 1), 1], ...telling.map(exactOn)];
    return this.#solve(equations, among.length, `the optimal weights for ${what}`).flat();
  }
}
