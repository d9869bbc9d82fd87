// The HLLC fluxes of an ideal gas, and the sign of a shock strong enough to upset them.

import type { Graph, Node } from "../../graph/graph.ts";
import { fluxOf, gasOf, soundSquared } from "./gas.ts";
import type { State } from "./law.ts";

/** The ratios of pressure over two cells at which a shock begins to count, and at which it counts in full. */
const [WEAK, STRONG] = [2, 4];

/** Toro's HLLC flux, with Davis's bounds on the wave speeds. */
export function hllc(graph: Graph, gamma: Node, states: State[], direction: number): Node[] {
  const sides = states.map((state) => gasOf(graph, gamma, state, direction));
  const normal = sides.map((gas) => gas.velocity[direction]);
  const sound = sides.map((gas) => graph.sqrt(soundSquared(graph, gamma, gas)));
  const waves = [
    graph.named("slowest", graph.min(graph.sub(normal[0], sound[0]), graph.sub(normal[1], sound[1]))),
    graph.named("fastest", graph.max(graph.add(normal[0], sound[0]), graph.add(normal[1], sound[1]))),
  ];
  const mass = sides.map((gas, s) => graph.mul(gas.rho, graph.sub(waves[s], normal[s])));
  const push = sides.map((gas, s) => graph.sub(graph.mul(mass[s], normal[s]), gas.pressure));
  const contact = graph.named("contact", graph.div(graph.sub(push[0], push[1]), graph.sub(mass[0], mass[1])));
  const fluxes = sides.map((gas, s) => {
    const density = graph.div(mass[s], graph.sub(waves[s], contact));
    const work = graph.mul(graph.sub(contact, normal[s]), graph.add(contact, graph.div(gas.pressure, mass[s])));
    const velocity = gas.velocity.map((u, axis) => (axis === direction ? contact : u));
    const star = [1, ...velocity, graph.fma(gas.energy, gas.volume, work)].map((q) => graph.mul(density, q));
    const crossing = s === 0 ? graph.min(waves[s], 0) : graph.max(waves[s], 0);
    return fluxOf(graph, gas, direction).map((f, q) => graph.fma(crossing, graph.sub(star[q], states[s][q]), f));
  });
  // A contact at rest favours neither side, so that mirrored flow stays mirrored.
  const [isForward, isBackward] = [graph.test("less", 0, contact), graph.test("less", contact, 0)];
  return fluxes[0].map((f, q) => {
    const mean = graph.div(graph.add(f, fluxes[1][q]), 2);
    return graph.select(isForward, f, graph.select(isBackward, fluxes[1][q], mean));
  });
}

/**
 * HLLC with half the divisions and roots. Both outer waves leave their own gas at one speed: the larger sound speed, plus
 * that at which the gases approach. This keeps the contact between them. Only the upwind side's flux is formed.
 */
export function leanHllc(graph: Graph, gamma: Node, states: State[], direction: number): Node[] {
  const sides = states.map((state) => gasOf(graph, gamma, state, direction));
  const [before, after] = sides;
  const normal = sides.map((gas) => gas.velocity[direction]);
  const [hotBefore, hotAfter] = sides.map((gas) => graph.abs(graph.mul(gas.pressure, gas.volume)));
  const sound = graph.named("sound", graph.sqrt(graph.mul(gamma, graph.max(hotBefore, hotAfter))));
  const spread = graph.named("spread", graph.add(sound, graph.max(graph.sub(normal[0], normal[1]), 0)));
  // The contact's speed is push / inertia.
  const momentum = graph.add(before.momentum[direction], after.momentum[direction]);
  const push = graph.named("push", graph.fma(momentum, spread, graph.sub(before.pressure, after.pressure)));
  const inertia = graph.named("inertia", graph.mul(graph.add(before.rho, after.rho), spread));
  const contact = graph.named("contact", graph.div(push, inertia));

  // A tie goes to the denser side, so that mirrored flow stays mirrored.
  const isBackward = graph.test(
    "less",
    graph.select(graph.test("equal", push, 0), graph.sub(before.rho, after.rho), push),
    0,
  );
  const upwind = (of: (s: number) => Node): Node => graph.select(isBackward, of(1), of(0));
  const [rho, u] = [upwind((s) => sides[s].rho), upwind((s) => normal[s])];
  const pressure = upwind((s) => sides[s].pressure);
  // A wave that does not cross the face counts as at rest, which makes the star state's flux that of the gas itself.
  const wave = graph.named(
    "wave",
    upwind((s) => (s ? graph.max(graph.add(normal[1], spread), 0) : graph.min(graph.sub(normal[0], spread), 0))),
  );
  const relative = graph.sub(wave, u);
  const carrying = graph.named(
    "carrying",
    graph.div(graph.mul(push, relative), graph.fma(wave, inertia, graph.neg(push))),
  );
  const swept = graph.mul(rho, relative);
  const mass = graph.mul(rho, carrying);
  const star = graph.named("pressureStar", graph.fma(swept, graph.sub(contact, u), pressure));
  const energy = upwind((s) => sides[s].energy);
  return [
    mass,
    ...before.momentum.map((_, axis) =>
      axis === direction
        ? graph.fma(mass, contact, star)
        : graph.mul(
            upwind((s) => sides[s].momentum[axis]),
            carrying,
          ),
    ),
    graph.fma(graph.add(energy, pressure), carrying, graph.mul(graph.mul(swept, contact), graph.sub(carrying, u))),
  ];
}

export function shockBetween(graph: Graph, gamma: Node, states: State[]): Node {
  const [one, other] = states.map((state) => gasOf(graph, gamma, state).pressure);
  const ratio = graph.div(graph.max(one, other), graph.min(one, other));
  return graph.min(graph.max(graph.div(graph.sub(ratio, WEAK), STRONG - WEAK), 0), 1);
}
