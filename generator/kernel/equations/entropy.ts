// A scalar law whose flux is not convex. A high-order scheme can steepen a jump across an inflection point into a shock
// that the entropy condition forbids. So the cells of such a jump are held to a monotone profile.

import Fraction from "fraction.js";
import { directionsOf } from "../../../runtime/axes.ts";
import { along, STEEPNESS } from "../../../runtime/convention.ts";
import { HALF } from "../../exact/rational.ts";
import { derivative } from "../../graph/derivative.ts";
import type { Graph, Node } from "../../graph/graph.ts";
import { DIRECTION_LINES, type Kernel } from "../kernel.ts";
import { type Law, neighboursAlong, spreadOver, startKernel, variableLines } from "./law.ts";
import { watchedRanges } from "./limiter.ts";
import { placeIn } from "./places.ts";

const INTERVALS = 8;
/** The degrees of risk: the cell is clipped, held to the minmod slope, or held to its average. */
const [CLIPPED, MINMOD, FLAT] = [1, 2, 3];
/** States count as near a jump within this many times its size. */
const NEAR = 2;
/** Speeds that differ by less than this share of α count as equal. */
const SLIGHT = new Fraction(1, 10_000);
/**
 * A swing takes the flux's slope once across its range. From this many over all the solution's states, one shock can skip a
 * whole crest of the flux, and the minmod slope does not split it.
 */
const [WAVY, WAVY_INTERVALS] = [new Fraction(17, 5), 24];

/** How far the speeds at evenly spread states pass those at both ends. */
function peakOf(graph: Graph, speeds: readonly Node[]): Node {
  const ends = [speeds[0], speeds[INTERVALS]];
  return graph.max(
    graph.sub(graph.reduce("max", speeds), graph.reduce("max", ends)),
    graph.sub(graph.reduce("min", ends), graph.reduce("min", speeds)),
  );
}

/** How far the fluxes at those states sag below their chord. Oleinik's condition allows a rising shock none. */
function sagOf(graph: Graph, fluxes: readonly Node[]): Node {
  const chord = spreadOver(graph, fluxes[0], fluxes[INTERVALS], INTERVALS);
  return graph.reduce("max", fluxes.map((flux, k) => graph.sub(chord[k], flux)).slice(1, -1));
}

/** Above zero if the flux's slope makes more swings than these over those states. */
function swingOf(graph: Graph, fluxes: readonly Node[], swings: Fraction): Node {
  const changes = (values: readonly Node[]): Node[] => values.slice(1).map((value, k) => graph.sub(value, values[k]));
  const slopes = changes(fluxes);
  const path = graph.reduce(
    "add",
    changes(slopes).map((change) => graph.abs(change)),
  );
  return graph.fma(swings.neg(), graph.sub(graph.reduce("max", slopes), graph.reduce("min", slopes)), path);
}

function inflectionKernel(law: Law): Kernel {
  const purpose = "Above zero in a steep cell whose jump lies near an inflection point and may not be one shock.";
  const { kernel, graph, formulas } = startKernel(law, "inflection", purpose);
  const at = placeIn(kernel, law, { atCentre: true });
  const [own] = kernel.fixed("average", "strided", variableLines(law)).loadAll();
  const axes = directionsOf(law.dimension);
  const around = axes.map((axis) => neighboursAlong(kernel, law, axis).map(([u]) => u));
  const [least, greatest] = (["min", "max"] as const).map((op) => graph.reduce(op, [own, ...around.flat()]));
  const jump = graph.sub(greatest, least);
  const spacing = kernel.fixed("spacing", "uniform", DIRECTION_LINES);
  const gradient = around.map(([below, above], axis) =>
    graph.div(graph.sub(above, below), spacing.load(axis, `spacing${axis}`)),
  );
  const overAxes = (term: (axis: number) => Node): Node => graph.reduce("add", axes.map(term));
  const across = (term: (axis: number) => Node): Node => overAxes((axis) => graph.mul(gradient[axis], term(axis)));
  const flux = (u: Node, axis: number): Node => formulas.flux([u], axis, at)[0];
  const fluxes = spreadOver(graph, least, greatest, INTERVALS).map((u) => across((axis) => flux(u, axis)));

  const [[low, high]] = watchedRanges(kernel, law);
  const [from, to] = [graph.max(graph.fma(-NEAR, jump, least), low), graph.min(graph.fma(NEAR, jump, greatest), high)];
  const speeds = spreadOver(graph, from, to, INTERVALS).map((u) =>
    across((axis) => derivative(graph, flux(u, axis), u)),
  );
  const alpha = kernel.fixed("alpha", "uniform", DIRECTION_LINES);
  const scale = overAxes((axis) => graph.mul(graph.abs(gradient[axis]), alpha.load(axis, `alpha${axis}`)));
  const slight = graph.mul(SLIGHT, scale);
  const exceeds = (value: Node, limit: Node): Node => graph.test("less", limit, value);
  const mayBeForbidden = graph.test(
    "and",
    exceeds(peakOf(graph, speeds), slight),
    exceeds(sagOf(graph, fluxes), graph.mul(slight, jump)),
  );
  const spans = (swings: Fraction): Node => exceeds(swingOf(graph, fluxes, swings), graph.mul(slight, jump));
  const risk = graph.select(spans(new Fraction(2)), MINMOD, graph.select(mayBeForbidden, CLIPPED, 0));

  const states = spreadOver(graph, low, high, WAVY_INTERVALS);
  const waviness = axes.map((axis) =>
    swingOf(
      graph,
      states.map((u) => flux(u, axis)),
      WAVY,
    ),
  );
  const isWavy = graph.test("less", 0, graph.reduce("max", waviness));
  const inWaves = graph.select(spans(new Fraction(3, 2)), FLAT, risk);
  const steepness = kernel.fixed("steep", "tile").load();
  const where = (least: number, value: Node): Node => graph.select(graph.test("lessEqual", least, steepness), value, 0);
  const result = graph.select(isWavy, where(STEEPNESS.large, inWaves), where(STEEPNESS.jump, risk));
  kernel.fixed("result", "tile").storeAll([result]);
  return kernel;
}

function clipKernel(law: Law, direction: number): Kernel {
  const purpose = "Keeps a cell that is at risk from steepening its jump. Repeats over points.";
  const { kernel, graph } = startKernel(law, along("clip", direction), purpose);
  const [average] = kernel.fixed("average", "strided", variableLines(law)).loadAll("Bar");
  const changes = neighboursAlong(kernel, law, direction).map(([u]) => graph.sub(u, average));
  const [fall, rise] = [
    graph.max(graph.neg(graph.reduce("min", changes)), 0),
    graph.max(graph.reduce("max", changes), 0),
  ];
  const risk = kernel.fixed("risk", "tile").load();
  const isAbove = (degree: number): Node => graph.test("less", degree, risk);
  const steepest = graph.select(isAbove(MINMOD), 0, graph.select(isAbove(CLIPPED), HALF, 2));
  // Half way at most, so that the two states of a face keep the order of the averages.
  const [down, up] = [fall, rise].map((change) =>
    graph.min(graph.div(change, 2), graph.mul(steepest, graph.min(fall, rise))),
  );
  const points = kernel.stepping("points", "strided", variableLines(law));
  const point = points.load();
  const clipped = graph.min(graph.max(point, graph.sub(average, down)), graph.add(average, up));
  points.store(0, graph.select(isAbove(0), clipped, point));
  return kernel;
}

export const entropyKernels = (law: Law): Kernel[] => [
  inflectionKernel(law),
  ...directionsOf(law.dimension).map((direction) => clipKernel(law, direction)),
];
