// The range of each tracer's initial formula. That of its averages is narrower, and to keep to it would clip smooth crests.

import { Graph } from "../../generator/graph/graph.ts";
import { compileTape, type Tape } from "../../generator/graph/tape.ts";
import { cellsIn } from "../../runtime/axes.ts";
import type { Equation } from "./equation.ts";
import { stateOf } from "./fields.ts";
import { centresOf } from "./grid.ts";
import type { Given } from "./variables.ts";

type Box = readonly (readonly [number, number])[];

/** The search samples the domain at this many points, and then closes in on the best with this many per direction. */
const [FIRST_POINTS, LATER_POINTS, ROUNDS] = [4096, 8, 12];

function greatest(tape: Tape, domain: Box): number {
  let [box, best] = [domain, -Infinity];
  for (let round = 0; round <= ROUNDS; round++) {
    const count = round ? LATER_POINTS : Math.round(FIRST_POINTS ** (1 / domain.length));
    const cells = box.map(() => count);
    const points = centresOf({ domain: box, cells }, { first: 0, count: cellsIn(cells) });
    const [values] = tape.bind(points).outputs;
    const top = values.reduce((most, value) => (value > most && value < Infinity ? value : most), -Infinity);
    const around = points.map((places) => places[Math.max(values.indexOf(top), 0)]);
    best = Math.max(best, top);
    box = box.map(([low, high], axis) => {
      const step = (high - low) / count;
      return [Math.max(around[axis] - step, domain[axis][0]), Math.min(around[axis] + step, domain[axis][1])];
    });
  }
  return best;
}

export function tracerRanges({ context, variables, spec }: Equation, initial: readonly Given[]): [number, number][] {
  const graph = new Graph();
  const place = context.domain.map((_, axis) => graph.input(`x${axis}`));
  const scope = context.scope(graph, context.coordinates({ place, time: graph.node(0) }));
  const { output } = stateOf(variables, initial, graph, scope);
  return output.slice(output.length - (spec.tracers ?? 0)).map((fraction) => {
    const [low, high] = [graph.neg(fraction), fraction].map((node) =>
      greatest(compileTape(place, [node]), context.domain),
    );
    return [0 - low, high];
  });
}
