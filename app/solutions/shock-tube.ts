// Recognises a problem as two constant states side by side, and gives its solution while the ends allow it.

import { cellsIn } from "../../runtime/axes.ts";
import type { Field, Side } from "../../runtime/setup.ts";
import { blocksOf, centresOf, type Grid, midpoint, type Points, sampleField } from "../problems/grid.ts";
import type { Problem } from "../problems/types.ts";
import { advectionVelocity } from "./characteristics.ts";
import { locateJumps, SAMPLES_PER_CELL } from "./jumps.ts";
import { solveRiemann } from "./riemann.ts";
import type { ExactSolution } from "./types.ts";

/** Conserved variables. */
type State = readonly number[];

interface Tube {
  readonly direction: number;
  readonly diaphragm: number;
  readonly states: readonly [State, State];
}

const holds = (values: readonly Float64Array[], point: number, state: State): boolean =>
  state.every((value, variable) => values[variable][point] === value);

/** The first cell at whose centre the field is not the state expected at that place along `direction`, or −1. */
function firstOther(field: Field, grid: Grid, direction: number, expected: (place: number) => State): number {
  for (const block of blocksOf(cellsIn(grid.cells))) {
    const points = centresOf(grid, block);
    const values = sampleField(field, points);
    const other = points[direction].findIndex((place, point) => !holds(values, point, expected(place)));
    if (other >= 0) return block.first + other;
  }
  return -1;
}

/** The grid flattened to one place in each direction that has one. */
function section({ domain, cells }: Grid, placeIn: (direction: number) => number | undefined): Grid {
  const places = cells.map((_, direction) => placeIn(direction));
  return {
    domain: places.map((place, direction) => (place === undefined ? domain[direction] : [place, place])),
    cells: places.map((place, direction) => (place === undefined ? cells[direction] : 1)),
  };
}

function findTube({ domain, cells }: Grid, initial: Field, direction: number): Tube | undefined {
  const samples = SAMPLES_PER_CELL * cells[direction];
  const fine = { domain, cells: cells.with(direction, samples) };
  const line = section(fine, (other) => (other === direction ? undefined : midpoint(domain[other], cells[other], 0)));
  const [left, right] = [0, samples - 1].map((first) =>
    sampleField(initial, centresOf(line, { first, count: 1 })).map(([value]) => value),
  );
  const split = firstOther(initial, line, direction, () => left);
  if (split <= 0) return undefined;
  const bracket = centresOf(line, { first: split - 1, count: 2 })[direction];
  if (firstOther(initial, fine, direction, (place) => (place < bracket[1] ? left : right)) >= 0) return undefined;
  const isLeft = (places: Float64Array): Float64Array => {
    const values = sampleField(initial, centresOf(line, { first: 0, count: places.length }).with(direction, places));
    return places.map((_, point) => Number(holds(values, point, left)));
  };
  const [diaphragm] = locateJumps(isLeft, bracket);
  return { direction, diaphragm, states: [left, right] };
}

/** Whether an end of the tube leaves the state beside it undisturbed. */
function endKeeps({ setup, equation }: Problem, { direction, states }: Tube, end: number): boolean {
  const side = setup.boundary[direction][end];
  if (side === "periodic") return false;
  const faces = section(setup, (other) => (other === direction ? setup.domain[direction][end] : undefined));
  return side.every(({ condition }) => {
    if (condition === "outflow") return true;
    if (condition === "wall") return equation.law === "euler" && states[end][1 + direction] === 0;
    return (
      !condition.complete &&
      condition.state.steady &&
      firstOther(condition.state, faces, direction, () => states[end]) < 0
    );
  });
}

/** Whether a side that runs along the tube, and faces the direction `normal`, leaves the flow one-dimensional. */
function flankKeeps(side: Side, normal: number, { states }: Tube): boolean {
  const noCrossFlow = states.every((state) => state[1 + normal] === 0);
  return (
    side === "periodic" ||
    side.every(({ condition }) => condition === "outflow" || (condition === "wall" && noCrossFlow))
  );
}

/** The speeds of the jumps and kinks, and the output variables on the ray x / t = speed. */
interface Waves {
  readonly speeds: readonly number[];
  at(speed: number): readonly number[];
}

function gasWaves(problem: Problem, { direction, states }: Tube): Waves {
  const output = problem.toOutput(states[0].map((value, variable) => Float64Array.of(value, states[1][variable])));
  const last = problem.dimension + 1;
  const [left, right] = [0, 1].map((side) => ({
    density: output[0][side],
    velocity: output[1 + direction][side],
    pressure: output[last][side],
  }));
  const waves = solveRiemann(left, right, problem.setup.parameters?.gamma ?? Number.NaN);
  const sides = [0, 1].map((side) => output.map((values) => values[side]));
  const at = (speed: number): number[] => {
    const { density, velocity, pressure } = waves.at(speed);
    // The velocities across the tube and the tracers travel with the gas.
    const state = sides[speed < waves.contact ? 0 : 1].slice();
    state[0] = density;
    state[1 + direction] = velocity;
    state[last] = pressure;
    return state;
  };
  return { speeds: waves.speeds, at };
}

function scalarWaves({ equation, setup }: Problem, { direction, states }: Tube): Waves {
  const [[left], [right]] = states;
  if (equation.law === "burgers" && left < right) {
    return { speeds: [left, right], at: (speed) => [Math.min(right, Math.max(left, speed))] };
  }
  const jump = equation.law === "burgers" ? (left + right) / 2 : advectionVelocity(setup)[direction];
  return { speeds: [jump], at: (speed) => [speed < jump ? left : right] };
}

function solveTube(problem: Problem, tube: Tube, time: number): ExactSolution | undefined {
  const { direction, diaphragm } = tube;
  const { domain, boundary } = problem.setup;
  const keeps = (side: Side, normal: number, end: number): boolean =>
    normal === direction ? endKeeps(problem, tube, end) : flankKeeps(side, normal, tube);
  if (!boundary.every((sides, normal) => sides.every((side, end) => keeps(side, normal, end)))) return undefined;
  const waves = (problem.equation.law === "euler" ? gasWaves : scalarWaves)(problem, tube);
  const breaks = waves.speeds.map((speed) => diaphragm + speed * time);
  if (!breaks.every((place) => place >= domain[direction][0] && place <= domain[direction][1])) return undefined;

  const sample = (points: Points): Float64Array[] => {
    const values = problem.variables.map(() => new Float64Array(points[0].length));
    points[direction].forEach((place, k) => {
      const state = waves.at(place === diaphragm ? 0 : (place - diaphragm) / time);
      for (let variable = 0; variable < state.length; variable++) values[variable][k] = state[variable];
    });
    return values;
  };
  return { sample, breaks: (along) => (along === direction ? breaks : []) };
}

/** Undefined unless the data are two states, and no wave has reached an end or come from one. */
export function shockTube(problem: Problem, initial: Field, time: number): ExactSolution | undefined {
  for (let direction = 0; direction < problem.dimension; direction++) {
    const tube = findTube(problem.setup, initial, direction);
    if (tube) return solveTube(problem, tube, time);
  }
  return undefined;
}
