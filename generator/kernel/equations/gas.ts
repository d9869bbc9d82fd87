// An ideal gas's velocity, pressure, sound speed and flux, from its conserved variables.

import { HALF } from "../../exact/rational.ts";
import type { Graph, Node, Value } from "../../graph/graph.ts";
import type { State } from "./law.ts";

export const VELOCITIES = ["u", "v", "w"];

interface Gas {
  readonly rho: Node;
  readonly momentum: Node[];
  readonly energy: Node;
  readonly volume: Node;
  readonly velocity: Node[];
  readonly pressure: Node;
}

/**
 * Σ a·b over the axes, such that a transposed problem gives the transposed bits: with the axis of `direction` first,
 * or else with all products rounded alike.
 */
export function overAxes(
  graph: Graph,
  a: readonly Node[],
  b: readonly Node[],
  direction?: number,
  start: Value = 0,
): Node {
  if (direction === undefined)
    return graph.add(
      start,
      graph.reduce(
        "add",
        a.map((factor, axis) => graph.mul(factor, b[axis])),
      ),
    );
  const normalFirst = (vector: readonly Node[]): Node[] => [vector[direction], ...vector.toSpliced(direction, 1)];
  return graph.dot(normalFirst(a), normalFirst(b), start);
}

export function gasOf(graph: Graph, gamma: Node, state: State, direction?: number): Gas {
  const [rho, momentum, energy] = [state[0], state.slice(1, -1), state[state.length - 1]];
  // Values end as their state's names do: beside energyBefore stands pressureBefore.
  const named = (name: string, node: Node): Node => graph.named(energy.name?.replace("energy", name) ?? name, node);
  const volume = named("overRho", graph.div(1, rho));
  const velocity = momentum.map((m, axis) => named(VELOCITIES[axis], graph.mul(m, volume)));
  const internal = graph.fma(HALF.neg(), overAxes(graph, momentum, velocity, direction), energy);
  const pressure = named("pressure", graph.mul(graph.sub(gamma, 1), internal));
  return { rho, momentum, energy, volume, velocity, pressure };
}

export function soundSquared(graph: Graph, gamma: Node, gas: Gas): Node {
  // Without the limiter a point's pressure may be negative; the cell averages decide whether the run goes on.
  return graph.abs(graph.mul(graph.mul(gamma, gas.pressure), gas.volume));
}

export function fluxOf(graph: Graph, { momentum, energy, velocity, pressure }: Gas, direction: number): Node[] {
  const normal = velocity[direction];
  const momentumFlux = momentum.map((m, axis) => graph.fma(m, normal, axis === direction ? pressure : 0));
  return [momentum[direction], ...momentumFlux, graph.mul(graph.add(energy, pressure), normal)];
}
