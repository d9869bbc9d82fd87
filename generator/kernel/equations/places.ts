// Where and when a kernel's formulas are taken. A kernel whose formulas do not ask has no operands for it.

import { AXES, directionsOf } from "../../../runtime/axes.ts";
import { along, EXTENT, STAGE } from "../../../runtime/convention.ts";
import type { Node } from "../../graph/graph.ts";
import { DIRECTION_LINES, type Kernel, type Lines, STAGE_LINES } from "../kernel.ts";
import type { Law, State } from "./law.ts";
import type { PlaceAndTime } from "./spec.ts";

const EXTENT_LINES: Lines = { name: "EXTENT", purpose: "The outermost points of the domain.", names: EXTENT.names };

interface Placing {
  /** Ends the operands' names, where a kernel has two points. */
  readonly ending?: string;
  /** The cell's centre, in place of a point that moves on with the repeats. */
  readonly atCentre?: boolean;
  /** A slot of `STAGE`. */
  readonly when?: number;
  /** For cells that do not lie in a row. */
  readonly listed?: boolean;
}

/** A point of a ghost cell stays inside the domain, where the formulas are meant to hold. */
export function placeIn(kernel: Kernel, { dimension }: Law, placing: Placing = {}): PlaceAndTime {
  const { ending = "", atCentre, when = STAGE.inputTime, listed } = placing;
  const { graph } = kernel;
  const coordinate = (axis: number): Node => {
    const centre = kernel.fixed(along("centre", axis) + ending, axis === 0 || listed ? "strided" : "row").load();
    const shift = atCentre
      ? 0
      : kernel.stepping(`shift${ending}`, "uniform", DIRECTION_LINES).load(axis, along("shift", axis) + ending);
    const extent = kernel.fixed("extent", "uniform", EXTENT_LINES);
    const inside = graph.max(graph.add(centre, shift), extent.load(EXTENT.lowest + axis));
    return graph.named(AXES[axis] + ending, graph.min(inside, extent.load(EXTENT.highest + axis)));
  };
  return {
    get place() {
      return directionsOf(dimension).map(coordinate);
    },
    get time() {
      return kernel.fixed("stage", "uniform", STAGE_LINES).load(when);
    },
  };
}

/** A point as the cells on both sides of a face see it. A solid sees its fluid neighbour's, so that nothing leaks. */
export function facePlaces(kernel: Kernel, law: Law): PlaceAndTime[] {
  const { graph } = kernel;
  const endings = ["Before", "After"];
  const own = endings.map((ending) => placeIn(kernel, law, { ending }));
  return endings.map((ending, side) => ({
    get place() {
      const isSolid = graph.test("less", 0, kernel.fixed(`solid${ending}`, "strided").load());
      return own[side].place.map((x, axis) => graph.select(isSolid, own[1 - side].place[axis], x));
    },
    get time() {
      return own[side].time;
    },
  }));
}

/** The equilibrium at a point, if the law has one. It is that of time 0: what sets in later disturbs it. */
export function restAt(kernel: Kernel, law: Law, point: PlaceAndTime): { state: State; at: PlaceAndTime } | undefined {
  if (!law.equilibrium) return undefined;
  const at = { place: point.place, time: kernel.graph.node(0) };
  return { state: law.equilibrium(kernel.graph, at), at };
}

/** One value for each variable, less what the equilibrium gives. Tracers have no part in it. */
export function lessRest(
  kernel: Kernel,
  law: Law,
  state: State,
  at: PlaceAndTime,
  of: (state: State, at: PlaceAndTime) => Node[],
): Node[] {
  const values = of(state, at);
  const rest = restAt(kernel, law, at);
  const taken = rest ? of(rest.state, rest.at).slice(0, law.variables.length - (law.tracers ?? 0)) : [];
  return values.map((value, q) => kernel.graph.sub(value, taken[q] ?? 0));
}
