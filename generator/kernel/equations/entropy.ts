// A scalar law whose flux is not convex. A high-order scheme can steepen a jump across an inflection point into a shock
// that the entropy condition forbids. A monotone one cannot, so the cells of such a jump are taken at first order.

import Fraction from "fraction.js";
import { directionsOf } from "../../../runtime/axes.ts";
import { derivative } from "../../graph/derivative.ts";
import type { Node } from "../../graph/graph.ts";
import { DIRECTION_LINES, type Kernel } from "../kernel.ts";
import { type Law, neighbourOf, spreadOver, startKernel, variableLines } from "./law.ts";
import { placeIn } from "./places.ts";

const INTERVALS = 8;
/** A speed peaks between two states if it passes both by this share of α. */
const PEAK = new Fraction(1, 10_000);

export function inflectionKernel(law: Law): Kernel {
  const purpose =
    "θ = 0 in a steep cell if the speed across the jump peaks between its neighbours' states, and else 1.";
  const { kernel, graph, formulas } = startKernel(law, "inflection", purpose);
  const at = placeIn(kernel, law, { atCentre: true });
  const [own] = kernel.fixed("average", "strided", variableLines(law)).loadAll();
  const axes = directionsOf(law.dimension);
  const around = axes.map((axis) => [-1, 1].map((step) => neighbourOf(kernel, law, axis, step)[0]));
  const [least, greatest] = (["min", "max"] as const).map((op) => graph.reduce(op, [own, ...around.flat()]));
  const spacing = kernel.fixed("spacing", "uniform", DIRECTION_LINES);
  const normal = around.map(([below, above], axis) =>
    axes.length === 1 ? graph.node(1) : graph.div(graph.sub(above, below), spacing.load(axis, `spacing${axis}`)),
  );
  const overAxes = (term: (axis: number) => Node): Node => graph.reduce("add", axes.map(term));
  const speeds = spreadOver(graph, least, greatest, INTERVALS).map((u) =>
    overAxes((axis) => graph.mul(normal[axis], derivative(graph, formulas.flux([u], axis, at)[0], u))),
  );
  const ends = [speeds[0], speeds[INTERVALS]];
  const peak = graph.max(
    graph.sub(graph.reduce("max", speeds), graph.reduce("max", ends)),
    graph.sub(graph.reduce("min", ends), graph.reduce("min", speeds)),
  );
  const alpha = kernel.fixed("alpha", "uniform", DIRECTION_LINES);
  const scale = overAxes((axis) => graph.mul(graph.abs(normal[axis]), alpha.load(axis, `alpha${axis}`)));
  const isSteep = graph.test("less", 0, kernel.fixed("steep", "tile").load());
  const peaks = graph.test("less", graph.mul(PEAK, scale), peak);
  kernel.fixed("theta", "tile").store(0, graph.select(graph.test("and", isSteep, peaks), 0, 1));
  return kernel;
}
