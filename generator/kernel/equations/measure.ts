// The kernels that measure a state: whether it is admissible, and what bounds the time step.

import Fraction from "fraction.js";
import { directionsOf } from "../../../runtime/axes.ts";
import { PEAK, STAGE } from "../../../runtime/convention.ts";
import { derivative } from "../../graph/derivative.ts";
import type { Graph, Node } from "../../graph/graph.ts";
import { DIRECTION_LINES, type Kernel } from "../kernel.ts";
import { boundsOf, isWithin } from "./bounds.ts";
import { type Law, rangeLines, type State, spreadOver, startKernel, variableLines } from "./law.ts";
import { watchedRanges } from "./limiter.ts";
import { placeIn } from "./places.ts";
import type { PlaceAndTime } from "./spec.ts";
import { dependents, type Traits } from "./traits.ts";

/** A value beyond this counts as infinite. */
const HUGE = new Fraction(10n ** 300n);
/** The work on a Jacobian's powers grows as the fourth power of its size. */
const LARGEST_POWERED = 6;
/** A sink's slope at zero is taken at this share of the variable, so that it is that of the variable's own side. */
const REMNANT = new Fraction(1, 10 ** 12);
/** How finely the range of a scalar is searched in each cell, where its flux depends on the place. */
const SEARCH_INTERVALS = 16;

/** A root's slope is infinite at zero, where it tells nothing. */
const finiteOrZero = (graph: Graph, rate: Node): Node =>
  graph.select(graph.test("less", graph.abs(rate), HUGE), rate, 0);

/** Raises a peak over the cells that are not skipped. */
function raiser(kernel: Kernel, law: Law): (slot: number, value: Node) => void {
  const { graph } = kernel;
  const names = [...PEAK.names, ...rangeLines(law).names.map((name) => name.replace("least", "negatedLeast"))];
  const peaks = kernel.fixed("peaks", "uniform", {
    name: "PEAK",
    purpose: "The largest values over the cells.",
    names,
  });
  const skip = graph.test("less", 0, kernel.fixed("skip", "strided").load());
  return (slot, value) =>
    peaks.store(slot, graph.named(peaks.nameOf(slot), graph.select(skip, HUGE.neg(), value)), "raise");
}

/** The largest value over the points that a kernel repeats over, if the value depends on them. */
function overCell(kernel: Kernel, value: Node): Node {
  const moving = [...kernel.loads].flatMap(([node, { operand }]) => (operand.stepping ? node : []));
  return dependents([value], moving).length > 0 ? kernel.graph.extremeOver("max", value) : value;
}

/**
 * The size of the largest eigenvalue of the source's Jacobian J, as the largest |trace Jᵏ|^(1/k). That is at least half
 * of it, does not depend on the variables' units, and is zero for gravity.
 */
function jacobianRates(graph: Graph, { source = [] }: Law, state: State, at: PlaceAndTime): Node[] {
  const terms = source.map((formula) => formula(graph, state, at));
  const fed = [...terms.keys()].filter((q) => dependents([terms[q]], state).length > 0);
  const jacobian = fed.map((q) => fed.map((k) => derivative(graph, terms[q], state[k])));
  const sum = (values: Node[]): Node => graph.reduce("add", values);
  if (fed.length > LARGEST_POWERED) return jacobian.map((row) => sum(row.map((entry) => graph.abs(entry))));
  let power = jacobian;
  return fed.flatMap((_, k) => {
    const trace = sum(power.map((row, q) => row[q]));
    power = power.map((row) =>
      row.map((_, column) =>
        graph.dot(
          row,
          jacobian.map((other) => other[column]),
        ),
      ),
    );
    return trace.value?.equals(0) ? [] : graph.pow(graph.abs(trace), new Fraction(1, k + 1));
  });
}

/**
 * A sink that saturates is flat until its variable is nearly used up, and one step would carry it past zero. Its rate is
 * that of using the variable up, but no more than its slope at zero.
 */
function depletionRates(graph: Graph, { source = [] }: Law, state: State, at: PlaceAndTime): Node[] {
  return source.flatMap((formula, q) => {
    const term = formula(graph, state, at);
    if (dependents([derivative(graph, term, state[q])], [state[q]]).length === 0) return [];
    const remnant = graph.mul(REMNANT, state[q]);
    const slopeAtZero = derivative(graph, formula(graph, state.with(q, remnant), at), remnant);
    const rates = [graph.div(graph.neg(term), state[q]), graph.abs(slopeAtZero)];
    return graph.reduce(
      "min",
      rates.map((rate) => finiteOrZero(graph, rate)),
    );
  });
}

/** The `listed` states are prescribed ones. They may widen a tracer's range, and no source acts on them. */
export function measureKernel(law: Law, traits: Traits, listed: boolean): Kernel {
  const { kernel, graph, formulas } = startKernel(
    law,
    listed ? "measureListed" : "measure",
    "Raises the peaks over the cells not skipped: 1 if a state is inadmissible, the speeds, and the watched ranges.",
  );
  const state = kernel.fixed("average", "strided", variableLines(law)).loadAll();
  const raise = raiser(kernel, law);
  const [centre, at] = [true, false].map((atCentre) =>
    placeIn(kernel, law, { when: STAGE.outputTime, listed, atCentre }),
  );
  const directions = directionsOf(law.dimension);
  const positive = formulas.positivity ? [state[0], formulas.positivity.pressure(state)] : [];
  // An infinite momentum or energy shows in the speed.
  const hidden = formulas.positivity ? [state[0], ...state.slice(state.length - (law.tracers ?? 0))] : state;
  const magnitudes = [...hidden.map((q) => graph.abs(q)), ...directions.map((d) => formulas.speed(state, d, centre))];
  const bounds = listed && law.tracers ? [] : boundsOf(kernel, law, traits, state);
  const admissible = [
    graph.test("less", graph.reduce("add", magnitudes), HUGE),
    ...positive.map((value) => graph.test("less", 0, value)),
    ...bounds.flatMap((bound) => isWithin(graph, bound, state[bound.variable])),
  ].reduce((all, condition) => graph.test("and", all, condition));
  raise(PEAK.inadmissible, graph.select(admissible, 0, 1));
  for (const d of directions) raise(PEAK.speed + d, overCell(kernel, formulas.speed(state, d, at)));
  const rates = listed ? [] : [...jacobianRates(graph, law, state, at), ...depletionRates(graph, law, state, at)];
  const stiffness = graph.reduce(
    "max",
    rates.map((rate) => finiteOrZero(graph, rate)),
  );
  if (!stiffness.value?.equals(0)) raise(PEAK.stiffness, overCell(kernel, stiffness));
  for (const [k, value] of (formulas.watch?.(state) ?? []).entries()) {
    raise(PEAK.names.length + 2 * k, graph.neg(value));
    // Nothing asks for a gas's greatest density and pressure.
    if (k >= positive.length) raise(PEAK.names.length + 2 * k + 1, value);
  }
  return kernel;
}

export function speedsKernel(law: Law): Kernel {
  const { kernel, formulas } = startKernel(law, "speeds", "The wave speed of each state, per direction.");
  const state = kernel.fixed("from", "strided", variableLines(law)).loadAll();
  const at = placeIn(kernel, law, { atCentre: true });
  const speeds = directionsOf(law.dimension).map((direction) => formulas.speed(state, direction, at));
  kernel.fixed("into", "strided", DIRECTION_LINES).storeAll(speeds, "Speed");
  return kernel;
}

export function searchKernel(law: Law): Kernel {
  const purpose = "Raises the peaks of speed over a scalar's whole range. Repeats over points of the cell.";
  const { kernel, graph, formulas } = startKernel(law, "search", purpose);
  const raise = raiser(kernel, law);
  const at = placeIn(kernel, law, { when: STAGE.outputTime });
  const states = spreadOver(graph, ...watchedRanges(kernel, law)[0], SEARCH_INTERVALS);
  for (const direction of directionsOf(law.dimension)) {
    const speeds = states.map((u) => formulas.speed([u], direction, at));
    raise(PEAK.speed + direction, overCell(kernel, graph.reduce("max", speeds)));
  }
  return kernel;
}
