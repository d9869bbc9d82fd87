// Tracers in a gas: each is a further variable ρc, which the flow carries and which has no part in the gas's formulas.

import Fraction from "fraction.js";
import { directionsOf, range } from "../../../runtime/axes.ts";
import { STAGE } from "../../../runtime/convention.ts";
import type { Graph, Node } from "../../graph/graph.ts";
import { DIRECTION_LINES, type Kernel, numbered, STAGE_LINES } from "../kernel.ts";
import { type Characteristics, type Formulas, type Law, neighboursAlong, type Positivity, type State } from "./law.ts";
import { type Limiter, startLimiter, thetaLines, watchedRanges } from "./limiter.ts";

/** The share of its mass that a cell is taken to lose in a stage: at least, at most, and per unit of its own CFL number. */
const [LEAST_LOSS, MOST_LOSS, LOSS_MARGIN] = [new Fraction(1, 6), new Fraction(9, 10), new Fraction(9, 8)];

/** A tracer's field is δ(ρc) − c δρ. Like the entropy's it is the same in all directions, and it stands behind that. */
function tracerWaves(graph: Graph, gas: Characteristics, own: number, count: number): Characteristics {
  const inserted = <T>(fields: readonly T[], tracers: readonly T[]): T[] => fields.toSpliced(own, 0, ...tracers);
  const gasFrame = gas.frameNames.length;
  return {
    fields: inserted(gas.fields, numbered("tracer", count)),
    fieldsAlong: gas.fieldsAlong.map((some) => [
      ...some.map((k) => (k < own ? k : k + count)),
      ...range(own, own + count),
    ]),
    frameNames: [...gas.frameNames, ...numbered("fraction", count)],
    frame(average, at, around) {
      const { frame, centres, floors } = gas.frame(average.slice(0, own), at, around);
      const tracers = average.slice(own);
      return {
        frame: [...frame, ...tracers.map((q) => graph.mul(q, graph.div(1, average[0])))],
        centres: inserted(centres, tracers),
        floors: inserted(floors, new Array(count).fill(0)),
      };
    },
    doubt: (average) => gas.doubt?.(average.slice(0, own)) as Node,
    project(frame, deviation) {
      const fields = frame.slice(gasFrame).map((c, k) => graph.fma(graph.neg(c), deviation[0], deviation[own + k]));
      return inserted(gas.project(frame.slice(0, gasFrame), deviation.slice(0, own)), fields);
    },
    unproject(frame, fields, direction) {
      const state = gas.unproject(frame.slice(0, gasFrame), fields.toSpliced(own, count), direction);
      return [...state, ...frame.slice(gasFrame).map((c, k) => graph.fma(c, state[0], fields[own + k]))];
    },
  };
}

export function withTracers(gas: Law, count: number): Law {
  const own = gas.variables.length;
  const ofGas = (state: State): State => state.slice(0, own);
  return {
    ...gas,
    name: `${gas.name}-tracers`,
    variables: [...gas.variables, ...numbered("tracer", count)],
    watched: (gas.watched ?? 0) + count,
    formulas(graph, parameters): Formulas {
      const formulas = gas.formulas(graph, parameters) as Required<Formulas>;
      const fractions = (state: State): Node[] => state.slice(own).map((q) => graph.mul(q, graph.div(1, state[0])));
      const each = <Table extends object>(table: Table, slice: (...args: never[]) => unknown[]): Table =>
        Object.fromEntries(
          Object.entries(table).map(([name, formula]) => [name, (...args: never[]) => formula(...slice(...args))]),
        ) as Table;
      return {
        flux: (state, direction, at) => [
          ...formulas.flux(ofGas(state), direction, at),
          ...fractions(state).map((c) => graph.mul(state[1 + direction], c)),
        ],
        speed: (state, direction, at) => formulas.speed(ofGas(state), direction, at),
        watch: (state) => [...formulas.watch(ofGas(state)), ...fractions(state)],
        sizesSquared: (state) => [
          ...formulas.sizesSquared(ofGas(state)),
          ...state.slice(own).map((q) => graph.square(q)),
        ],
        shock: (one, other) => formulas.shock(ofGas(one), ofGas(other)),
        solvers: each(formulas.solvers, (before: State, after: State, d: number) => [ofGas(before), ofGas(after), d]),
        positivity: each<Positivity>(formulas.positivity, (state: State) => [ofGas(state)]),
        characteristics: tracerWaves(graph, formulas.characteristics, own, count),
      };
    },
  };
}

/** What stays in a cell over what leaves it. Mass leaves with the flow, and where the neighbours differ, with sound. */
function keptPerLoss({ kernel, graph, average }: Limiter, law: Law): Node {
  const stage = kernel.fixed("stage", "uniform", STAGE_LINES);
  const alpha = kernel.fixed("alpha", "uniform", DIRECTION_LINES);
  const energy = law.dimension + 1;
  const losses = directionsOf(law.dimension).map((axis) => {
    const contrasts = [0, energy].map((q) => {
      const gaps = neighboursAlong(kernel, law, axis).map((other) => graph.abs(graph.sub(other[q], average[q])));
      return graph.mul(graph.reduce("max", gaps), graph.div(1, average[q]));
    });
    const flow = graph.mul(graph.abs(average[1 + axis]), graph.div(1, average[0]));
    const speed = graph.fma(alpha.load(axis, `alpha${axis}`), graph.reduce("max", contrasts), flow);
    return graph.mul(stage.load(STAGE.dtOverSpacing + axis), speed);
  });
  const loss = graph.min(graph.max(graph.mul(LOSS_MARGIN, graph.reduce("add", losses)), LEAST_LOSS), MOST_LOSS);
  return graph.div(graph.sub(1, loss), loss);
}

/**
 * Keeps in its range each point's fraction, and that of what stays in the cell once such mass has left. The second makes
 * the bound hold at the full CFL number, so that a tracer seldom costs the gas a redone step.
 */
export function tracerKernels(law: Law): Kernel[] {
  const count = law.tracers ?? 0;
  const own = law.variables.length - count;
  const lines = thetaLines(numbered("thetaTracer", count));
  const fractionsOf = ({ graph, average }: Limiter): Node[] => average.slice(own).map((q) => graph.div(q, average[0]));
  const excess = ({ graph, point }: Limiter, c: Node, k: number): Node =>
    graph.fma(graph.neg(c), point[0], point[own + k]);

  const scale = startLimiter(law, "tracerScale", "θ for each tracer's fraction.");
  const { graph } = scale;
  const kept = keptPerLoss(scale, law);
  const ranges = watchedRanges(scale.kernel, law).slice(-count);
  const thetas = fractionsOf(scale).map((c, k) => {
    const [below, above] = [graph.sub(c, ranges[k][0]), graph.sub(ranges[k][1], c)];
    const gap = excess(scale, c, k);
    const isUp = graph.test("less", 0, gap);
    const room = graph.min(graph.select(isUp, above, below), graph.mul(kept, graph.select(isUp, below, above)));
    const [allowed, size] = [graph.max(graph.mul(room, scale.point[0]), 0), graph.abs(gap)];
    const theta = graph.select(graph.test("less", allowed, size), graph.div(allowed, size), 1);
    return graph.select(scale.isFlat, 0, graph.extremeOver("min", theta));
  });
  scale.kernel.fixed("theta", "tile", lines).storeAll(thetas);

  const limit = startLimiter(law, "tracerLimit", "Draws each tracer's fraction toward the cell's.");
  const given = limit.kernel.fixed("theta", "tile", lines).loadAll();
  for (const [k, c] of fractionsOf(limit).entries()) {
    limit.points.store(own + k, limit.graph.fma(given[k], excess(limit, c, k), limit.graph.mul(c, limit.point[0])));
  }
  return [scale.kernel, limit.kernel];
}
