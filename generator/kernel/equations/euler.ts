// The Euler equations of an ideal gas, in the variables ρ, the momentum in each direction, and E.

import Fraction from "fraction.js";
import { directionsOf } from "../../../runtime/axes.ts";
import { along, pascalCase } from "../../../runtime/convention.ts";
import { HALF } from "../../exact/rational.ts";
import type { Graph, Node, Value } from "../../graph/graph.ts";
import { fluxOf, gasOf, overAxes, soundSquared, VELOCITIES } from "./gas.ts";
import { hllc, leanHllc, shockBetween } from "./hllc.ts";
import type { Characteristics, Formulas, Law, State } from "./law.ts";

/**
 * In flow far faster than sound the eigenvectors are nearly parallel, and blending their fields magnifies the truncation
 * error. So beyond this Mach number they are those of a warmer gas.
 */
const COLDEST_MACH = 10;
/**
 * At the foot of a shock so warm a gas would hide the rise in pressure from the weights, and cost redone steps. So where
 * a neighbour is over `HOTTER` times as hot, c² falls by a multiple of the excess, down to one of the squared slip.
 */
const [HOTTER, PER_HEAT, PER_SLIP] = [3, 30_000, 8];

/** Without the neighbours, the most that it can be. */
function frameSoundSquared(graph: Graph, gamma: Node, average: State, around?: readonly State[]): Node {
  const gas = gasOf(graph, gamma, average);
  const own = soundSquared(graph, gamma, gas);
  const ofSpeed = graph.mul(new Fraction(1, COLDEST_MACH ** 2), overAxes(graph, gas.velocity, gas.velocity));
  if (!around) return graph.max(ofSpeed, own);
  const squared = (vector: readonly Node[]): Node => overAxes(graph, vector, vector);
  // A neighbour's values are taken times its density squared, and the cell's own stands in for that: it saves divisions.
  const greatest = (of: (rho: Node, momentum: State, energy: Node) => Node): Node => {
    const values = around.map(([rho, ...rest]) =>
      of(rho, rest.slice(0, gas.velocity.length), rest[gas.velocity.length]),
    );
    return graph.mul(graph.reduce("max", values), graph.square(gas.volume));
  };
  const heat = greatest((rho, momentum, energy) => graph.fma(HALF.neg(), squared(momentum), graph.mul(rho, energy)));
  const slip = greatest((rho, momentum) =>
    squared(gas.velocity.map((u, axis) => graph.fma(graph.neg(u), rho, momentum[axis]))),
  );
  const ownHeat = graph.mul(graph.mul(gas.pressure, gas.volume), graph.div(1, graph.sub(gamma, 1)));
  const floor = graph.max(graph.fma(-PER_HEAT, graph.fma(-HOTTER, ownHeat, heat), ofSpeed), graph.mul(PER_SLIP, slip));
  return graph.max(graph.min(floor, ofSpeed), own);
}

/**
 * Every field has the units of density: entropy δρ − δp/c², acoustic (δp/c² ± ρδu/c)/2 and shear ρδv/c. Only the acoustic
 * ones belong to one direction. The others are shared, and reconstructed once.
 */
function characteristics(graph: Graph, gamma: Node, dimension: number): Characteristics {
  const directions = directionsOf(dimension);
  const namesAlong = (direction: number): string[] => [
    along("minus", direction),
    along("plus", direction),
    ...directions.filter((axis) => axis !== direction).map((axis) => along("shear", axis)),
    "entropy",
  ];
  const names = [...new Set(directions.flatMap(namesAlong))];
  const inOrder = <T>(entropy: T, ofAxis: (axis: number) => Record<"minus" | "plus" | "shear", T>): T[] => {
    const waves = directions.flatMap((axis) =>
      Object.entries(ofAxis(axis)).map(([wave, value]) => [along(wave, axis), value]),
    );
    const byName: Record<string, T> = { entropy, ...Object.fromEntries(waves) };
    return names.map((name) => byName[name]);
  };
  return {
    fields: names,
    fieldsAlong: directions.map((direction) => namesAlong(direction).map((name) => names.indexOf(name))),
    frameNames: ["sound", "slowness", "kinetic", "enthalpy", "halfOverEnthalpy", ...VELOCITIES.slice(0, dimension)],
    frame(average, _, around) {
      const gas = gasOf(graph, gamma, average);
      const squared = frameSoundSquared(graph, gamma, average, around);
      const sound = graph.named("sound", graph.sqrt(squared));
      const slowness = graph.div(1, sound);
      const kinetic = graph.div(overAxes(graph, gas.velocity, gas.velocity), 2);
      const enthalpy = graph.mul(squared, graph.div(1, graph.sub(gamma, 1)));
      const halfOverEnthalpy = graph.mul(graph.div(graph.sub(gamma, 1), 2), graph.square(slowness));
      const acoustic = graph.mul(gas.rho, graph.div(HALF, gamma));
      return {
        frame: [sound, slowness, kinetic, enthalpy, halfOverEnthalpy, ...gas.velocity],
        centres: inOrder<Value>(graph.fma(-2, acoustic, gas.rho), () => ({
          minus: acoustic,
          plus: acoustic,
          shear: 0,
        })),
        floors: inOrder<Value>(0, () => ({ minus: 0, plus: 0, shear: graph.square(gas.rho) })),
      };
    },
    doubt: (average) =>
      graph.sub(frameSoundSquared(graph, gamma, average), soundSquared(graph, gamma, gasOf(graph, gamma, average))),
    project([, slowness, kinetic, , halfOverEnthalpy, ...velocity], deviation) {
      const [rho, momentum, energy] = [deviation[0], deviation.slice(1, -1), deviation[dimension + 1]];
      const backward = velocity.map((u) => graph.neg(u));
      const internal = overAxes(graph, backward, momentum, undefined, graph.fma(kinetic, rho, energy));
      const compression = graph.named("compression", graph.mul(halfOverEnthalpy, internal));
      const slip = momentum.map((m, axis) => graph.mul(slowness, graph.fma(backward[axis], rho, m)));
      return inOrder(graph.fma(-2, compression, rho), (axis) => ({
        minus: graph.fma(HALF.neg(), slip[axis], compression),
        plus: graph.fma(HALF, slip[axis], compression),
        shear: slip[axis],
      }));
    },
    unproject([sound, , kinetic, enthalpy, , ...velocity], fields, direction) {
      const wave = (name: string, axis = direction): Node => fields[names.indexOf(along(name, axis))];
      const [entropy, minus, plus] = [fields[names.indexOf("entropy")], wave("minus"), wave("plus")];
      const compression = graph.named("compression", graph.add(plus, minus));
      const rho = graph.add(compression, entropy);
      const slip = velocity.map((_, axis) =>
        graph.mul(sound, axis === direction ? graph.sub(plus, minus) : wave("shear", axis)),
      );
      const momentum = velocity.map((u, axis) => graph.fma(u, rho, slip[axis]));
      return [
        rho,
        ...momentum,
        overAxes(graph, velocity, slip, direction, graph.dot([enthalpy, kinetic], [compression, rho])),
      ];
    },
  };
}

export function euler(dimension: number): Law {
  return {
    name: `euler-${dimension}d`,
    dimension,
    variables: ["rho", ...VELOCITIES.slice(0, dimension).map((name) => `rho${pascalCase(name)}`), "energy"],
    parameters: ["gamma"],
    reflected: directionsOf(dimension).map((direction) => [1 + direction]),
    watched: 2,
    formulas: (graph, [gamma]): Formulas => ({
      watch: (state) => [state[0], gasOf(graph, gamma, state).pressure],
      flux: (state, direction) => fluxOf(graph, gasOf(graph, gamma, state, direction), direction),
      speed(state, direction) {
        const gas = gasOf(graph, gamma, state);
        return graph.add(graph.abs(gas.velocity[direction]), graph.sqrt(soundSquared(graph, gamma, gas)));
      },
      sizesSquared(state) {
        const [rho, energy] = [state[0], state[dimension + 1]];
        return [graph.square(rho), ...state.slice(1, -1).map(() => graph.mul(rho, energy)), graph.square(energy)];
      },
      solvers: {
        hllc: (before, after, direction) => hllc(graph, gamma, [before, after], direction),
        "hllc-cured": (before, after, direction) => leanHllc(graph, gamma, [before, after], direction),
      },
      shock: (one, other) => shockBetween(graph, gamma, [one, other]),
      characteristics: characteristics(graph, gamma, dimension),
      positivity: {
        pressure: (state) => gasOf(graph, gamma, state).pressure,
        // With fields within ηρ, density keeps 1 − 3η of its value and pressure 1 − 2γη − 6γ(γ − 1)η²/(2 − 6η).
        // For η = 1/(5γ) both are over a third.
        safeDeviation: ([rho]) => graph.mul(rho, graph.div(1, graph.mul(5, gamma))),
        // With variables within η ≤ 1/6 of their sizes, the internal energy falls by less than 5.5 ηE.
        safeShare(state) {
          const momentum = state.slice(1, -1);
          const kinetic = graph.div(overAxes(graph, momentum, momentum), graph.mul(state[0], state[dimension + 1]));
          return graph.div(graph.sub(2, kinetic), 12);
        },
      },
    }),
  };
}
