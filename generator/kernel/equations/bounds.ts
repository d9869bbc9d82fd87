// The kernels that keep a problem's own bounds: a scalar's, a system's positive variables, and the tracers' ranges.

import Fraction from "fraction.js";
import { directionsOf } from "../../../runtime/axes.ts";
import { along, RANGE_ROUNDING } from "../../../runtime/convention.ts";
import type { Graph, Node } from "../../graph/graph.ts";
import type { Kernel } from "../kernel.ts";
import { faceNeighbours, type Law, type State, startKernel, variableLines } from "./law.ts";
import { drawKernel, largestScale, startLimiter, tamedFlux, watchedRanges } from "./limiter.ts";
import { placeIn } from "./places.ts";
import { tracerKernels } from "./tracers.ts";
import { inspect, type Traits } from "./traits.ts";

const ROUNDING = new Fraction(1, 1 / RANGE_ROUNDING);
/** Of the range, for what quadrature leaves of the divergence of a velocity that has none. */
const QUADRATURE = new Fraction(1, 100_000_000);
/** A point may be this much faster than the cells around it. Beside a vacuum, a quotient of two small values can be anything. */
const FASTEST = new Fraction(3, 2);

/** A variable's bounds, and how far beyond them rounding can take it. */
interface Bound {
  readonly variable: number;
  readonly low: Node;
  readonly high?: Node;
  readonly slack: Node;
}

/** The tracers whose fractions no source changes. */
function conservedTracers(law: Law): number[] {
  const { graph, state, at } = inspect(law);
  const isFed = (q: number): boolean => law.source !== undefined && !law.source[q](graph, state, at).value?.equals(0);
  const tracers = [...state.keys()].slice(state.length - (law.tracers ?? 0));
  return tracers.filter((q) => !isFed(0) && !isFed(q));
}

/** What the averages are held to. */
export function boundsOf(kernel: Kernel, law: Law, traits: Traits, state: State): Bound[] {
  const { graph } = kernel;
  const rounding = (ends: readonly Node[]): Node =>
    graph.mul(ROUNDING, graph.max(graph.abs(ends[0]), graph.abs(ends[1])));
  if (law.bounds) {
    const [low, high] = law.bounds.map((end) => graph.node(end));
    const slack = graph.fma(traits.isPolynomial ? 0 : QUADRATURE, graph.sub(high, low), rounding([low, high]));
    return [{ variable: 0, low, high, slack }];
  }
  const ofPositive = (law.positive ?? []).map((variable, k) => ({
    variable,
    low: graph.node(0),
    slack: rounding(watchedRanges(kernel, law)[k]),
  }));
  const ofTracers = conservedTracers(law).map((variable) => {
    const ends = watchedRanges(kernel, law).at(variable - state.length) as Node[];
    const [low, high, slack] = [...ends, rounding(ends)].map((c) => graph.mul(c, state[0]));
    return { variable, low, high, slack };
  });
  return [...ofPositive, ...ofTracers];
}

/** The conditions that a value is within its bounds, to rounding. */
export const isWithin = (graph: Graph, { low, high, slack }: Bound, value: Node): Node[] => [
  graph.test("lessEqual", graph.sub(low, slack), value),
  ...(high ? [graph.test("lessEqual", value, graph.add(high, slack))] : []),
];

function snapKernel(law: Law, traits: Traits): Kernel {
  const { kernel, graph } = startKernel(law, "snap", "Puts back an average that rounding took beyond a bound.");
  const average = kernel.fixed("average", "strided", variableLines(law));
  const state = average.loadAll();
  for (const bound of boundsOf(kernel, law, traits, state)) {
    const { variable, low, high } = bound;
    const isNear = isWithin(graph, bound, state[variable]).reduce((a, b) => graph.test("and", a, b));
    const raised = graph.max(state[variable], low);
    average.store(variable, graph.select(isNear, high ? graph.min(raised, high) : raised, state[variable]));
  }
  return kernel;
}

function boundScaleKernel(law: Law): Kernel {
  const { kernel, graph, average, point, isFlat } = startLimiter(law, "boundScale", "θ for the bounds.");
  const ofScalar = (law.bounds ?? []).map((end, isHigh) => {
    const [mean, value, floor] = [average[0], point[0], end].map((u) => graph.mul(isHigh ? -1 : 1, u));
    return largestScale(graph, mean, value, floor);
  });
  const ofPositive = (law.positive ?? []).map((q) => largestScale(graph, average[q], point[q]));
  const theta = graph.max(graph.reduce("min", [...ofScalar, ...ofPositive]), 0);
  kernel.fixed("theta", "tile").store(0, graph.select(isFlat, 0, theta));
  return kernel;
}

function speedScaleKernel(law: Law): Kernel {
  const limiter = startLimiter(law, "speedScale", "θ = 0 where a point is far faster than the cells around it.");
  const { kernel, graph, formulas, average, point, scaled } = limiter;
  const theta = kernel.fixed("theta", "tile");
  const limited = point.map((_, q) => scaled(theta.load(), q));
  const at = placeIn(kernel, law, { atCentre: true });
  const directions = directionsOf(law.dimension);
  const around = [average, ...faceNeighbours(kernel, law)];
  const isTame = directions.flatMap((direction) => {
    const speeds = around.map((state) => formulas.speed(state, direction, at));
    const most = graph.named(along("most", direction), graph.mul(FASTEST, graph.reduce("max", speeds)));
    const fluxes = formulas.flux(limited, direction, at);
    const tamed = tamedFlux(kernel, law, limited, fluxes, most);
    return [
      graph.test("lessEqual", formulas.speed(limited, direction, at), most),
      ...(law.positive ?? []).map((q) => graph.test("equal", tamed[q], fluxes[q])),
    ];
  });
  const stays = graph.select(
    isTame.reduce((a, b) => graph.test("and", a, b)),
    1,
    0,
  );
  theta.store(0, graph.mul(theta.load(), graph.extremeOver("min", stays)));
  return kernel;
}

/** The limiters are to be called in their order. */
export function boundKernels(law: Law, traits: Traits): { limiters: Kernel[]; snap?: Kernel } {
  const isSystem = law.variables.length > 1;
  const limiters = [
    ...(law.bounds || law.positive ? [boundScaleKernel(law)] : []),
    ...(law.positive && isSystem ? [speedScaleKernel(law)] : []),
    ...(law.bounds || law.positive ? [drawKernel(law)] : []),
    ...(law.tracers ? tracerKernels(law) : []),
  ];
  return { limiters, snap: limiters.length > 0 ? snapKernel(law, traits) : undefined };
}
