// Coefficients for variable widths. Each that depends on the grid is an entry of a table, which one routine fills.
//
// The stencil's specimen grid tells which forms are distinct and which factors vanish.

import { HALF, isZero } from "../../exact/rational.ts";
import { Graph, type Node } from "../../graph/graph.ts";
import { InputError } from "../../input/errors.ts";
import { gammasFor } from "../../stencil/linear-scheme.ts";
import { SPLITTING } from "../../stencil/optimal.ts";
import { sameSampling } from "../../stencil/sampling.ts";
import type { Sampling } from "../../stencil/types.ts";
import type { Modes } from "../scheme/modes.ts";
import type { Reading } from "../scheme/reading.ts";
import { type Coefficients, fixedCoefficients } from "./coefficients.ts";
import { Edges } from "./edges.ts";
import { referenceOf } from "./field.ts";

export interface Table {
  readonly coefficients: Coefficients;
  readonly edges: Edges;
  /** In the graph of the edges. They grow as kernels ask for them, and entry k is a kernel's input `entryName(k)`. */
  readonly entries: readonly Node[];
}

export const entryName = (entry: number): string => `entry${entry}`;

/** Each of `modes.forms` that is a candidate's mode, as a factor for each datum. */
function formsOf(modes: Modes, edges: Edges): Node[][] {
  const scratch = new Graph();
  const marks = modes.names.map((name) => scratch.input(name));
  const powers = modes.basis.monomials.map(([power]) => power);
  const forms: Node[][] = [];
  for (const [m, z] of modes.ofCandidates(scratch, marks).entries()) {
    for (const [k, mode] of z.entries()) {
      const [sign, index] = mode.op === "neg" ? [-1, marks.indexOf(mode.args[0])] : [1, marks.indexOf(mode)];
      if (index >= 0)
        forms[index] ??= edges.form(m, (power) => modes.basis.rows[k][powers.indexOf(power)]?.mul(sign) ?? 0);
    }
  }
  return forms;
}

/** Shi, Hu and Shu's two sets, as in `splitWeights`. Where no weight is negative, their blend is the plain one. */
function split(graph: Graph, gammas: readonly Node[]): { factor: Node; gammas: Node[] }[] {
  return [1, -1].map((sign) => {
    const parts = gammas.map((gamma) =>
      graph.mul(HALF, graph.fma(SPLITTING, graph.abs(gamma), graph.mul(sign, gamma))),
    );
    const total = graph.reduce("add", parts);
    return { factor: graph.mul(sign, total), gammas: parts.map((part) => graph.mul(part, graph.div(1, total))) };
  });
}

export function tableFor(modes: Modes): Table {
  const { derivation } = modes;
  const { stencil, data } = derivation;
  const edges = new Edges(derivation);
  if (!edges.ofDatum(referenceOf(modes))(0).value) {
    throw new InputError(`${stencil.name}: with variable widths a stencil needs averages or point values`);
  }
  const entries: Node[] = [];
  const entry = (graph: Graph, node: Node): Node => {
    if (node.value) return graph.node(node.value);
    if (!entries.includes(node)) entries.push(node);
    return graph.input(entryName(entries.indexOf(node)));
  };
  const forms = formsOf(modes, edges);
  const samplingOf = ({ functional }: Reading): Sampling => functional.of as Sampling;

  const coefficients: Coefficients = {
    ofOne: (graph, datum) => entry(graph, edges.ofDatum(datum)(0)),
    forms(graph, deviation) {
      const deviations = data.map(deviation);
      return modes.forms.map((form, k) => {
        const factors = form.map((factor, j) =>
          isZero(factor) || deviations[j].value || !forms[k] ? factor : entry(graph, forms[k][j]),
        );
        return graph.named(modes.names[k], graph.dot(factors, deviations));
      });
    },
    sets(graph, reading) {
      const own = stencil.ownWeights?.find(({ of }) => sameSampling(of, samplingOf(reading)));
      if (own && "given" in own) return fixedCoefficients(modes).sets(graph, reading);
      const exact = gammasFor(derivation, stencil, reading.functional, reading.name);
      const among = [...exact.keys()].filter((m) => !isZero(exact[m]));
      const solved = edges.optimalWeights(among, edges.functional(samplingOf(reading)), reading.name);
      const gammas = exact.map((_, m) => solved[among.indexOf(m)] ?? edges.graph.node(0));
      // Classic WENO's weights on a face are positive on every grid. Others may change their sign.
      const isClassic =
        reading.point?.[0].abs().equals(HALF) &&
        exact.every((gamma) => gamma.s >= 0n) &&
        stencil.candidates.every(({ match, fit }) => fit.length === 0 && match.every(({ kind }) => kind === "u"));
      return (isClassic ? [{ factor: edges.graph.node(1), gammas }] : split(edges.graph, gammas)).map((set) => ({
        factor: entry(graph, set.factor),
        gammas: set.gammas.map((gamma) => entry(graph, gamma)),
      }));
    },
    varying(graph, reading) {
      const values = modes.basis.monomials.map(([power]) => edges.functional(samplingOf(reading))(power));
      return values.every(({ value }) => value) ? undefined : values.map((value) => entry(graph, value));
    },
  };
  return { coefficients, edges, entries };
}
