// A conservation law as one direction's reconstruction sees it.

import { AXES, directionsOf } from "../../../runtime/axes.ts";
import { HALF } from "../../exact/rational.ts";
import { type Graph, type Node, reachable, type Value } from "../../graph/graph.ts";
import { InputError } from "../../input/errors.ts";
import { euler } from "../equations/euler.ts";
import type { Characteristics, Law, Positivity, State } from "../equations/law.ts";

/** The characteristic fields at a cell's average. */
export interface Waves {
  /** The average as a value of each field, and lower bounds on their squared magnitudes. */
  readonly levels: readonly Value[];
  readonly floors: readonly Value[];
  /** These act on deviations from the average. */
  project(deviation: State): Node[];
  unproject(fields: State): Node[];
  /** The variables that must not go negative. */
  readonly positive: readonly number[];
  /** For a law whose pressure must stay positive too. */
  pressure?(state: State): Node;
}

export interface System {
  readonly dimension: number;
  /** For a comment. */
  readonly variables: readonly string[];
  /** The constants that a caller passes. */
  readonly parameters: readonly string[];
  waves(graph: Graph, parameters: readonly Node[], average: State, direction: number): Waves;
}

/** The law must have eigenvectors. */
export function systemOf(law: Law, variables: readonly string[]): System {
  return {
    dimension: law.dimension,
    variables,
    parameters: law.parameters,
    waves(graph, parameters, average, direction) {
      const formulas = law.formulas(graph, parameters);
      const { fieldsAlong, ...own } = formulas.characteristics as Characteristics;
      const place = graph.input("place");
      const { frame, centres, floors } = own.frame(average, { place: [place, place, place], time: place });
      if (reachable(frame).includes(place)) {
        throw new InputError("--system: the eigenvectors depend on x, y, z or t, which a kernel is not given");
      }
      const along = <T>(all: readonly T[]): T[] => fieldsAlong[direction].map((k) => all[k]);
      return {
        levels: along(centres),
        floors: along(floors),
        project: (deviation) => along(own.project(frame, deviation)),
        unproject: (fields) =>
          own.unproject(
            frame,
            own.fields.map((_, k) => fields[fieldsAlong[direction].indexOf(k)]),
            direction,
          ),
        positive: formulas.positivity ? [0] : (law.positive ?? []),
        pressure: formulas.positivity && ((state) => (formulas.positivity as Positivity).pressure(state)),
      };
    },
  };
}

/**
 * A gas in up to three dimensions. To an observer who moves with the average across the direction it is the 1D gas,
 * beside a shear field ρ δv / c for each other axis. Unlike the solver's `euler(dimension)`, whose frame serves all
 * directions at once and is warmed by the whole speed, its eigenvectors ignore how fast the gas moves across.
 */
export function gasSystem(dimension: number): System {
  const line = systemOf(euler(1), []);
  return {
    dimension,
    variables: ["the density", ...directionsOf(dimension).map((axis) => `${AXES[axis]} momentum`), "total energy"],
    parameters: line.parameters,
    waves(graph, parameters, average, direction) {
      const across = (state: State): Node[] => state.slice(1, -1).toSpliced(direction, 1);
      const alongWith = (state: State, energy: Node): State => [state[0], state[1 + direction], energy];
      const velocityOf = (state: State): Node[] => across(state).map((m) => graph.mul(m, graph.div(1, state[0])));
      const inLine = (state: State): State =>
        alongWith(state, graph.fma(HALF.neg(), graph.dot(across(state), velocityOf(state)), state[dimension + 1]));
      const waves = line.waves(graph, parameters, inLine(average), 0);
      const pressure = waves.pressure as NonNullable<Waves["pressure"]>;
      const velocity = velocityOf(average);
      const kinetic = graph.mul(HALF, graph.dot(velocity, velocity));
      // The momentum that a unit of the faster acoustic field has beyond a unit of entropy is the speed of sound.
      const sound = waves.unproject([0, 1, -1].map((amount) => graph.node(amount)))[1];
      const work = (rho: Node, slips: readonly Node[]): Node => graph.dot(velocity, slips, graph.mul(kinetic, rho));
      return {
        levels: [...waves.levels, ...velocity.map(() => 0)],
        floors: [...waves.floors, ...velocity.map(() => graph.square(average[0]))],
        project(deviation) {
          const slips = across(deviation).map((m, k) => graph.sub(m, graph.mul(velocity[k], deviation[0])));
          const energy = graph.sub(deviation[dimension + 1], work(deviation[0], slips));
          const shears = slips.map((slip) => graph.mul(slip, graph.div(1, sound)));
          return [...waves.project(alongWith(deviation, energy)), ...shears];
        },
        unproject(fields) {
          const [rho, normal, energy] = waves.unproject(fields.slice(0, 3));
          const slips = fields.slice(3).map((shear) => graph.mul(sound, shear));
          const momenta = slips.map((slip, k) => graph.fma(velocity[k], rho, slip));
          return [rho, ...momenta.toSpliced(direction, 0, normal), graph.add(energy, work(rho, slips))];
        },
        positive: waves.positive,
        pressure: (state) => pressure(inLine(state)),
      };
    },
  };
}
