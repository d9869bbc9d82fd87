// Builds the graphs of a library's routines, and keeps track of where their inputs come from.

import { directionsOf, rounded } from "../../../runtime/axes.ts";
import { HALF } from "../../exact/rational.ts";
import { Graph, type Node, reachable } from "../../graph/graph.ts";
import { InputError } from "../../input/errors.ts";
import { arrayFor, laidAlong, modifiedName, variableFor } from "../../kernel/scheme/data.ts";
import { Modes } from "../../kernel/scheme/modes.ts";
import { momentReading, pointReading, type Reading } from "../../kernel/scheme/reading.ts";
import { hasWeightsFor, readingsOf } from "../../kernel/scheme/reconstruction.ts";
import type { Weighting } from "../../kernel/scheme/weights.ts";
import { fixedCoefficients } from "../../kernel/standalone/coefficients.ts";
import {
  fieldOf,
  type Reconstructed,
  reconstructField,
  type Scheme,
  streamlined,
} from "../../kernel/standalone/field.ts";
import { trySingle } from "../../kernel/standalone/single-trial.ts";
import { reconstructSystem } from "../../kernel/standalone/system.ts";
import { entryName, type Table, tableFor } from "../../kernel/standalone/table.ts";
import type { System } from "../../kernel/standalone/waves.ts";
import { dataOf, distinctData } from "../../stencil/datum.ts";
import { derive } from "../../stencil/derive.ts";
import type { Point } from "../../stencil/point.ts";
import type { Datum, Stencil } from "../../stencil/types.ts";
import type { Real } from "./languages.ts";
import { type Load, type Output, type Routine, rootsOf } from "./routine.ts";

/** A formula's values leave the range of single precision, whatever its guards. */
export class BeyondSingle extends InputError {}

const FACES = { left: HALF.neg(), right: HALF };

export class Builder {
  readonly warnings: string[] = [];
  readonly ghost: number;
  readonly #stencil: Stencil;
  readonly #weighting: Weighting;
  readonly #real: Real;
  readonly #points: number;
  readonly #readings: readonly Reading[];
  readonly #faces: readonly { side: string; reading: Reading }[];
  readonly #scheme: Scheme;
  readonly #table?: Table;
  /** By the name of the input. */
  readonly #read = new Map<string, Load & { from: "field" }>();

  constructor(stencil: Stencil, weighting: Weighting, points: readonly Point[], real: Real) {
    this.#stencil = stencil;
    this.#weighting = weighting;
    this.#real = real;
    this.#points = points.length;
    this.#readings = readingsOf(
      stencil,
      points.map(({ coordinates }) => coordinates),
    );
    this.#faces = Object.entries(stencil.dimension === 1 ? FACES : {})
      .map(([side, x]) => ({ side, reading: pointReading([x]) }))
      .filter(({ reading }) => hasWeightsFor(stencil, reading));
    const fixed = this.#schemeFor(stencil, [...this.#readings, ...this.#faces.map(({ reading }) => reading)]);
    this.#table = stencil.grid?.variable && tableFor(fixed.modes);
    this.#scheme = { ...fixed, coefficients: this.#table?.coefficients ?? fixed.coefficients };
    const data = [stencil, stencil.momentLimiter ?? stencil].flatMap(dataOf);
    this.ghost = Math.max(...data.flatMap(({ offset }) => offset.map(Math.abs)));
  }

  #schemeFor(stencil: Stencil, readings: readonly Reading[]): Scheme {
    const modes = new Modes(derive(stencil));
    const scheme = { modes, coefficients: fixedCoefficients(modes), weighting: this.#weighting };
    if (this.#real === "double") return scheme;
    const verdict = trySingle(scheme, readings);
    const subject = `in single precision, ${stencil.name} with ${this.#weighting.name} weights`;
    if (!verdict) {
      throw new BeyondSingle(`${subject} is not finite on all trial data of size 1e-12 to 1e12, whatever its guards`);
    }
    if (verdict.excess) {
      this.warnings.push(
        `${subject} differs from double by up to ${rounded(verdict.excess, 2)} of the trial data's size`,
      );
    }
    return { ...scheme, guarding: verdict.guarding };
  }

  #load(graph: Graph, datum: Datum, variable?: number): Node {
    const name = variable === undefined ? variableFor(datum) : `q${variable}_${variableFor(datum)}`;
    const { data } = this.#scheme.modes.derivation;
    const index = data.findIndex((each) => each.name === datum.name) + data.length * (variable ?? 0);
    this.#read.set(name, { name, from: "field", datum, index, variable: variable ?? 0 });
    return graph.input(name);
  }

  #reconstruct(
    graph: Graph,
    readings: readonly Reading[],
    scheme = this.#scheme,
    lay = (datum: Datum) => datum,
  ): Reconstructed {
    const field = fieldOf(graph, scheme, (datum) => this.#load(graph, lay(datum)));
    return reconstructField(graph, scheme, field, readings);
  }

  /** From each reading's results, one for each variable. */
  #outputs(graph: Graph, results: readonly (readonly Node[])[]): Output[] {
    const left = [...results];
    const take = (count: number, name: (k: number) => string): Node[] =>
      left
        .splice(0, count)
        .flatMap((nodes, k) => nodes.map((node, q) => graph.named(name(k) + (nodes.length > 1 ? `_q${q}` : ""), node)));
    const outputs = Object.keys(this.#stencil.outputs ?? {}).length;
    return [
      { name: "values", nodes: take(this.#points, (k) => `value${k}`) },
      { name: "moments", nodes: take(left.length - outputs, modifiedName) },
      { name: "outputs", nodes: take(outputs, (k) => `output${k}`) },
    ];
  }

  scalar(): Output[] {
    const graph = new Graph();
    const { results, betas, omegas } = this.#reconstruct(graph, this.#readings);
    return [
      ...this.#outputs(
        graph,
        results.map((node) => [node]),
      ),
      { name: "beta", nodes: betas, optional: true },
      { name: "omega", nodes: omegas, optional: true },
    ];
  }

  faces(): { side: string; output: Output }[] {
    return this.#faces.map(({ side, reading }) => {
      const graph = new Graph();
      const nodes = this.#reconstruct(graph, [reading]).results.map((node) => graph.named(side, node));
      return { side, output: { name: "values", nodes } };
    });
  }

  limitedMoments(): Output | undefined {
    const { momentLimiter, dimension } = this.#stencil;
    if (!momentLimiter) return undefined;
    const graph = new Graph();
    const readings = [momentReading(momentLimiter, 0)];
    const scheme = this.#schemeFor(momentLimiter, readings);
    const nodes = directionsOf(dimension).map((direction) => {
      const { results } = this.#reconstruct(graph, readings, scheme, (datum) => laidAlong(direction, dimension, datum));
      return graph.named(modifiedName(direction), results[0]);
    });
    return { name: "moments", nodes };
  }

  system(system: System, direction: number): Output[] {
    const graph = new Graph();
    const load = (datum: Datum, variable: number): Node => this.#load(graph, datum, variable);
    const job = { system, direction, readings: this.#readings, points: this.#points, load };
    return this.#outputs(graph, reconstructSystem(graph, this.#scheme, job));
  }

  /** What the graphs that were built so far need of a table. */
  table(): Output {
    return { name: "table", nodes: [...(this.#table?.entries ?? [])] };
  }

  /** A routine's outputs in their final form, with the inputs that they need. */
  finish(given: readonly Output[], over: Routine["over"]): Pick<Routine, "outputs" | "loads" | "fields"> {
    const roots = rootsOf({ outputs: given });
    const nodes = [...(over === "edges" ? roots : streamlined(this.#scheme, roots))];
    const outputs = given
      .map((output) => ({ ...output, nodes: nodes.splice(0, output.nodes.length) }))
      .filter((output) => output.nodes.length > 0);
    const needed = new Set(reachable(rootsOf({ outputs })).map((node) => node.op === "input" && node.name));
    const isNeeded = ({ name }: Load): boolean => needed.has(name);
    const read = [...this.#read.values()].filter(isNeeded);
    const data = distinctData(read.map(({ datum }) => datum));
    const order = data.map(({ name }) => name);
    const others: Load[] = [
      ...(this.#table?.entries ?? []).map((_, entry) => ({ name: entryName(entry), from: "table" as const, entry })),
      ...[...(this.#table?.edges.offsets ?? [])]
        .map(([{ name = "" }, offset]) => ({ name, from: "edges" as const, place: offset + this.ghost }))
        .sort((a, b) => a.place - b.place),
    ];
    read.sort((a, b) => a.variable - b.variable || order.indexOf(a.datum.name) - order.indexOf(b.datum.name));
    const arrays = over === "cell" ? ["data"] : over === "edges" ? ["edges"] : data.map(arrayFor);
    return { outputs, loads: [...read, ...others.filter(isNeeded)], fields: [...new Set(arrays)] };
  }
}
