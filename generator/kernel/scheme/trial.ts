// Tries a weights formula on made-up data, before any kernel is built on it.

import { rounded } from "../../../runtime/axes.ts";
import { nearestDouble } from "../../exact/rational.ts";
import { Graph, type Node } from "../../graph/graph.ts";
import { compileTape } from "../../graph/tape.ts";
import { dataOf } from "../../stencil/datum.ts";
import { derive } from "../../stencil/derive.ts";
import { functionalOf } from "../../stencil/functionals.ts";
import type { Coordinates } from "../../stencil/quadrature.ts";
import type { Datum, Stencil } from "../../stencil/types.ts";
import { variableFor } from "./data.ts";
import { Modes } from "./modes.ts";
import { momentReading, type Reading } from "./reading.ts";
import {
  defaultPoints,
  evidenceOf,
  hasWeightsFor,
  type Reconstruction,
  readingsOf,
  reconstruct,
} from "./reconstruction.ts";
import { type Formula, hasSmoothTest, smoothTest, type Weighting } from "./weights.ts";

const SIZES = [1, -1, 1e-3, 1e3];
const ROUGH_SAMPLES = 40;

interface Sample {
  readonly name: string;
  /** One per datum. */
  readonly values: readonly number[];
}

/** A reconstruction, and a way to compute some of its nodes from one array per datum. */
export function computable(
  stencil: Stencil,
  weighting: Weighting,
  readings: readonly Reading[],
): Reconstruction & { compute(nodes: readonly Node[], arrays: readonly Float64Array[]): readonly Float64Array[] } {
  const graph = new Graph();
  const load = (datum: Datum): Node => graph.input(variableFor(datum));
  return {
    ...reconstruct(graph, stencil, weighting, readings, load),
    compute: (nodes, arrays) => compileTape(dataOf(stencil).map(load), nodes).bind(arrays).outputs,
  };
}

/** Made-up data of size 1. */
export function shapesFor(stencil: Stencil): Sample[] {
  const data = dataOf(stencil);
  const functionals = data.map((datum) => functionalOf(stencil, datum));
  const ofPower = (power: number): number[] =>
    functionals.map((of) => nearestDouble(of(data[0].offset.map((_, axis) => (axis ? 0 : power)))));
  const ones = ofPower(0);
  const stepped = (height: (offset: readonly number[]) => boolean): number[] =>
    data.map(({ offset }, k) => ones[k] * Number(height(offset)));
  const edges = [...new Set(data.flatMap(({ offset }) => offset.map((step, axis) => `${axis} ${step}`)))];
  return [
    { name: "zero data", values: ones.map(() => 0) },
    { name: "constant data", values: ones },
    { name: "a straight line", values: ofPower(1) },
    { name: "a parabola", values: ofPower(2) },
    ...edges.flatMap((edge) => {
      const [axis, step] = edge.split(" ").map(Number);
      return [
        { name: "a jump", values: stepped((offset) => offset[axis] >= step) },
        { name: "a jump", values: stepped((offset) => offset[axis] <= step) },
        { name: "a spike", values: stepped((offset) => offset[axis] === step) },
      ];
    }),
    ...Array.from({ length: ROUGH_SAMPLES }, (_, n) => ({
      name: "rough data",
      values: data.map((_, k) => Math.sin((n * data.length + k + 1) ** 2)),
    })),
  ];
}

function samplesFor(stencil: Stencil): Sample[] {
  const shapes = shapesFor(stencil);
  return SIZES.flatMap((size) =>
    shapes.map(({ name, values }) => ({
      name: size === 1 ? name : `${name} times ${size}`,
      values: values.map((value) => size * value),
    })),
  );
}

function faultOf(alphas: readonly number[]): string | undefined {
  const m = alphas.findIndex((alpha) => !(alpha >= 0 && alpha < Infinity));
  if (m >= 0) return `is ${rounded(alphas[m], 3)} for candidate ${m}`;
  const total = alphas.reduce((a, b) => a + b);
  return total < Infinity && 1 / total < Infinity ? undefined : `has the sum ${rounded(total, 3)}`;
}

function tryReadings(stencil: Stencil, weighting: Weighting, readings: readonly Reading[]): void {
  const possible = readings.filter((reading) => hasWeightsFor(stencil, reading));
  const { alphas, compute } = computable(stencil, weighting, possible);
  const samples = samplesFor(stencil);
  const arrays = dataOf(stencil).map((_, k) => Float64Array.from(samples, ({ values }) => values[k]));
  const results = [
    ...compute(
      alphas.flatMap(({ nodes }) => nodes),
      arrays,
    ),
  ];
  for (const { blend, nodes } of alphas) {
    const own = results.splice(0, nodes.length);
    for (const [k, { name }] of samples.entries()) {
      const fault = faultOf(own.map((values) => values[k]));
      if (!fault) continue;
      const rule = "α must be finite and not negative, with a sum above 0";
      throw (weighting.formulas.get(blend) as Formula).place.error(["alpha"], `on ${name} this ${fault}; ${rule}`);
    }
  }
}

function readSmoothTest(stencil: Stencil, weighting: Weighting): void {
  const graph = new Graph();
  const modes = new Modes(derive(stencil));
  const evidence = evidenceOf(graph, modes, (datum) => graph.input(variableFor(datum)));
  smoothTest(graph, weighting, evidence, graph.input("sizeSquared"));
}

/** Refuses a formula that cannot be read, or whose α do not make weights. */
export function tryWeights(
  stencil: Stencil,
  weighting: Weighting,
  points: readonly Coordinates[] = defaultPoints(stencil),
): void {
  tryReadings(stencil, weighting, readingsOf(stencil, points));
  if (hasSmoothTest(weighting, stencil)) readSmoothTest(stencil, weighting);
  const limiter = stencil.momentLimiter;
  if (limiter) tryReadings(limiter, weighting, [momentReading(limiter, 0)]);
}
