// Finds the cheapest guarding under which a scheme works in single precision, by trying it on made-up data.

import { nearestDouble, nearestFloat, parseExact } from "../../exact/rational.ts";
import { Graph, type Node, reachable } from "../../graph/graph.ts";
import { operationOf } from "../../graph/operations.ts";
import { variableFor } from "../scheme/data.ts";
import type { Reading } from "../scheme/reading.ts";
import { shapesFor } from "../scheme/trial.ts";
import { fieldOf, reconstructField, type Scheme, streamlined } from "./field.ts";
import type { Guarding } from "./single.ts";

/** The least share suits weights with a square; a higher power needs a larger one. */
const GUARDINGS: readonly Guarding[] = ["1e-11", "1e-8", "1e-6"].flatMap((share) =>
  [false, true].map((scaled) => ({ share: parseExact(share), scaled })),
);

/** Below the smallest of the sizes that are promised, results need only be finite. */
const SMALLEST = 1e-12;
const SIZES = [1e-24, 1e-20, 1e-18, 1e-16, SMALLEST, 1e-9, 1e-6, 1e-4, 1e-3, 0.01, 0.1, 1, 1e3, 1e6, 1e9, 2e12];
const RIPPLE = 1e-3;
/** Of the data's size, or of a result's where that is larger. */
const TOLERANCE = 1e-4;

/** Devices and fast-math flush what is below the normal range to zero. */
export const flushed = (value: number): number => (Math.abs(value) < 2 ** -126 ? 0 : Math.fround(value));

function evaluate(roots: readonly Node[], inputs: ReadonlyMap<string, Float64Array>, single: boolean): Float64Array[] {
  const [{ length }] = inputs.values();
  const arrays = new Map<Node, Float64Array>();
  const of = (node: Node): Float64Array => arrays.get(node) as Float64Array;
  for (const node of reachable(roots)) {
    const out = new Float64Array(length);
    const [a, b = a, c = a] = node.args.map(of);
    if (node.value) out.fill((single ? nearestFloat : nearestDouble)(node.value));
    else if (node.op === "input") out.set(inputs.get(node.name as string) as Float64Array);
    else operationOf(node.op)(length, out, a, b, c);
    if (single) for (let k = 0; k < length; k++) out[k] = flushed(out[k]);
    // No literal can stand for it, even in a branch that is never taken.
    if (node.value && !Number.isFinite(out[0])) return roots.map(() => out);
    arrays.set(node, out);
  }
  return roots.map(of);
}

interface Verdict {
  readonly guarding: Guarding;
  /** The largest difference from double precision, if it is beyond the tolerance. */
  readonly excess?: number;
}

/** Nothing, if no guarding keeps the results finite. The scheme's coefficients must be constants. */
export function trySingle(scheme: Scheme, readings: readonly Reading[]): Verdict | undefined {
  const { data, stencil } = scheme.modes.derivation;
  const shapes = shapesFor(stencil).map(({ values }) => values);
  const ones = data.map((datum) => nearestDouble(scheme.modes.ofOne(datum)));
  const rippled = shapes.map((values) => values.map((value, k) => ones[k] + RIPPLE * value));
  const samples = SIZES.flatMap((size) => [...shapes, ...rippled].map((values) => ({ size, values })));
  const inputs = new Map(
    data.map((datum, k) => [
      variableFor(datum),
      Float64Array.from(samples, ({ size, values }) => flushed(size * values[k])),
    ]),
  );
  const resultsWith = (guarding?: Guarding): Float64Array[] => {
    const graph = new Graph();
    const field = fieldOf(graph, scheme, (datum) => graph.input(variableFor(datum)));
    const { results } = reconstructField(graph, { ...scheme, guarding }, field, readings);
    return evaluate(streamlined(scheme, results), inputs, guarding !== undefined);
  };
  const truth = resultsWith();
  let best: Required<Verdict> | undefined;
  for (const guarding of GUARDINGS) {
    let excess = 0;
    for (const [r, results] of resultsWith(guarding).entries()) {
      for (const [k, { size }] of samples.entries()) {
        const wanted = truth[r][k];
        // Where the formula fails in double precision too, only its finiteness can be judged.
        const isJudged = size >= SMALLEST && Number.isFinite(wanted);
        const error = isJudged ? Math.abs(results[k] - wanted) / Math.max(size, Math.abs(wanted)) : 0 * results[k];
        excess = Math.max(excess, error);
      }
    }
    if (excess <= TOLERANCE) return { guarding };
    if (excess < (best?.excess ?? Infinity)) best = { guarding, excess };
  }
  return best;
}
