// What every part of a problem file is read against: its parameters and its grid.

import type Fraction from "fraction.js";
import { nearestDouble } from "../../generator/exact/rational.ts";
import { type Expression, type Language, Scope } from "../../generator/formula/expression/lower.ts";
import { checkName, MAX_PARAMETERS } from "../../generator/formula/expression/names.ts";
import { Graph, type Node } from "../../generator/graph/graph.ts";
import type { KeyPath } from "../../generator/input/errors.ts";
import type { PlaceAndTime } from "../../generator/kernel/equations/spec.ts";
import type { Dimension } from "../../generator/stencil/types.ts";
import { AXES } from "../../runtime/axes.ts";
import type { Document } from "../files/document.ts";
import type { ProblemFile } from "./schema.ts";

/** Names that a file cannot give to anything of its own. Stored files in 1D and 2D may have taken z and dz. */
export const coordinatesOf = ({ domain }: ProblemFile): string[] => [
  "t",
  ...AXES.slice(0, Math.max(2, domain.length)).flatMap((axis) => [axis, `d${axis}`]),
];

export class Context {
  readonly document: Document;
  readonly dimension: Dimension;
  readonly cells: readonly number[];
  readonly domain: readonly (readonly [number, number])[];
  readonly spacing: readonly Fraction[] = [];
  readonly #language: Language;

  /** `state` lists the names that stand for the solution, and `builtin` the equation's own parameters. */
  constructor(document: Document, file: ProblemFile, state: readonly string[], builtin: Record<string, Expression>) {
    this.document = document;
    this.dimension = file.domain.length as Dimension;
    this.cells = file.cells;
    this.expectCount(["cells"], file.cells, this.dimension, "direction of the domain");

    const given = Object.entries(file.parameters ?? {});
    if (given.length > MAX_PARAMETERS) throw document.error(["parameters"], `there are more than ${MAX_PARAMETERS}`);
    const parameters = new Map(Object.entries(builtin));
    for (const [name, typed] of given) {
      checkName(document, ["parameters", name], name, [...coordinatesOf(file), ...state]);
      parameters.set(name, { keys: ["parameters", name], typed });
    }
    const axes = AXES.slice(0, this.dimension);
    const variables = [...axes, "t", ...axes.map((axis) => `d${axis}`), ...state];
    this.#language = { document, parameters, variables };

    const exact = file.domain.map((ends, d) => ends.map((typed, k) => this.exact({ keys: ["domain", d, k], typed })));
    this.domain = exact.map(([low, high]) => [nearestDouble(low), nearestDouble(high)]);
    this.domain.forEach(([low, high], d) => {
      if (!(low < high)) throw document.error(["domain", d], `the first end must be below the second: ${low}, ${high}`);
      const step = (high - low) / file.cells[d];
      if (!Number.isFinite(step) || low + step === low || high - step === high) {
        throw document.error(["domain", d], `double precision cannot divide this into ${file.cells[d]} cells`);
      }
    });
    this.spacing = exact.map(([low, high], d) => high.sub(low).div(file.cells[d]));

    // A parameter that nothing uses is checked all the same.
    const graph = new Graph();
    const everything = new Scope(
      this.#language,
      graph,
      variables.map((name, k) => [name, graph.input(`v${k}`)]),
    );
    for (const [name, { keys }] of parameters) everything.number({ keys, typed: name });
  }

  get parameters(): string[] {
    return [...this.#language.parameters.keys()];
  }

  /** A scope in which the spacings and these names have values. */
  scope(graph: Graph, bound: Iterable<readonly [string, Node]>): Scope {
    const spacings = this.spacing.map((step, d) => [`d${AXES[d]}`, graph.node(step)] as const);
    return new Scope(this.#language, graph, [...bound, ...spacings]);
  }

  /** The names of place and time. */
  coordinates({ place, time }: PlaceAndTime): [string, Node][] {
    return [...this.cells.map((_, d): [string, Node] => [AXES[d], place[d]]), ["t", time]];
  }

  exact(expression: Expression): Fraction {
    const { value } = this.scope(new Graph(), []).number(expression);
    if (!value) throw this.document.error(expression.keys, "the value is not a finite number");
    return value;
  }

  constant(expression: Expression): number {
    return nearestDouble(this.exact(expression));
  }

  expectCount(keys: KeyPath, list: readonly unknown[], count: number, each: string): void {
    if (list.length === count) return;
    const entries = count === 1 ? "1 entry" : `${count} entries`;
    throw this.document.error(keys, `expected ${entries}, one per ${each}, not ${list.length}`);
  }
}
