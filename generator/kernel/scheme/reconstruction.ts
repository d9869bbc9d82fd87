// The whole reconstruction of one scalar field in one graph: data -> modes -> smoothness -> weights -> blend -> values.
// The solver's kernels (kernels.ts) run the same stages as separate passes.

import { directionsOf } from "../../../runtime/axes.ts";
import type { Graph, Node } from "../../graph/graph.ts";
import { isUnblended } from "../../stencil/blends.ts";
import { derive } from "../../stencil/derive.ts";
import { hasMoments } from "../../stencil/evolved.ts";
import { linearWeightsFor } from "../../stencil/linear-scheme.ts";
import { ifWeightsExist } from "../../stencil/optimal.ts";
import { type Coordinates, quadrature } from "../../stencil/quadrature.ts";
import type { Blend, Datum, Stencil } from "../../stencil/types.ts";
import { type Mixer, mixerFor } from "./mixer.ts";
import { Modes } from "./modes.ts";
import { momentReading, outputReadings, pointReading, type Reader, type Reading, readPolynomial } from "./reading.ts";
import { type Evidence, type Weighting, weigher } from "./weights.ts";

export interface Reconstruction {
  /** One per reading. */
  readonly results: readonly Node[];
  readonly betas: readonly Node[];
  /** One list; with optimal weights, one per reading. */
  readonly omegas: readonly (readonly Node[])[];
  /** For each time that a formula was applied. */
  readonly alphas: readonly { readonly blend: Blend; readonly nodes: readonly Node[] }[];
}

export function hasWeightsFor(stencil: Stencil, { functional, name }: Reading): boolean {
  return ifWeightsExist(() => linearWeightsFor(derive(stencil), functional, name)) !== undefined;
}

/** The faces of each direction in turn, low then high, and then the points inside the cell. */
export function defaultPoints(stencil: Stencil): Coordinates[] {
  const rules = directionsOf(stencil.dimension).map((direction) => quadrature(stencil, direction));
  const onFaces = 2 * rules[0].face.nodes.length;
  const points = [...rules.flatMap(({ points }) => points.slice(0, onFaces)), ...rules[0].points.slice(onFaces)];
  // A stencil may be made for its outputs alone.
  return stencil.outputs && !points.every((point) => hasWeightsFor(stencil, pointReading(point))) ? [] : points;
}

/** The values at these points, the modified moments if the stencil has moments, and its outputs. */
export function readingsOf(stencil: Stencil, points: readonly Coordinates[]): Reading[] {
  const moments = hasMoments(stencil) ? directionsOf(stencil.dimension) : [];
  return [
    ...points.map(pointReading),
    ...moments.map((moment) => momentReading(stencil, moment)),
    ...outputReadings(stencil),
  ];
}

export function smoothnessOfAll(graph: Graph, modes: Modes, values: readonly Node[]): Node[] {
  return modes.ofCandidates(graph, values).map((z, m) => graph.named(`beta${m}`, modes.basis.smoothness(graph, z)));
}

/** What a formula can name, straight from a field's data. */
export function evidenceOf(graph: Graph, modes: Modes, datum: (datum: Datum) => Node): Evidence {
  const centre = modes.level(graph, datum);
  const values = modes.evaluate(graph, datum);
  return { modes, values, betas: smoothnessOfAll(graph, modes, values), centre, lowest: 0, datum };
}

/** One field's state after blending. */
export interface Blended {
  readonly modes: Modes;
  readonly mixer: Mixer;
  readonly lines: readonly Node[];
  /** The values of `modes.forms`. */
  readonly values: readonly Node[];
  readonly level: Node;
}

export function read(graph: Graph, blended: Blended, reading: Reading, direction: Reader = 0): Node {
  const { modes, mixer, lines, values, level } = blended;
  if (!isUnblended(modes.derivation.stencil, reading.point)) return mixer.read(graph, lines, level, reading, direction);
  const [[shift, ...rest]] = modes.ofCandidates(graph, values);
  return readPolynomial(graph, modes.basis, [graph.add(level, shift), ...rest], reading, direction);
}

/** A stencil's `momentLimiter` is a reconstruction of its own, which the caller runs first. */
export function reconstruct(
  graph: Graph,
  stencil: Stencil,
  weighting: Weighting,
  readings: readonly Reading[],
  load: (datum: Datum) => Node,
): Reconstruction {
  const modes = new Modes(derive(stencil));
  const mixer = mixerFor(modes, readings);
  const evidence = evidenceOf(graph, modes, load);
  const { values, betas, centre: level } = evidence;
  const weigh = weigher(graph, weighting, evidence);
  const alphas: Reconstruction["alphas"][number][] = [];
  const { shares, omegas } = mixer.shares(graph, (blend, gammas) => {
    const weights = weigh(blend, gammas);
    alphas.push({ blend, nodes: weights.alphas });
    return weights;
  });
  const blended = { modes, mixer, values, level, lines: mixer.mix(graph, shares, values) };
  return { results: readings.map((reading) => read(graph, blended, reading)), betas, omegas, alphas };
}
