// The kernels that take a law's numerical flux through a face. They repeat over the face's points.

import Fraction from "fraction.js";
import { directionsOf } from "../../../runtime/axes.ts";
import { along, chosen, pascalCase } from "../../../runtime/convention.ts";
import type { FluxChoice } from "../../../runtime/setup.ts";
import { derivative } from "../../graph/derivative.ts";
import type { Graph, Node } from "../../graph/graph.ts";
import { DIRECTION_LINES, type Kernel } from "../kernel.ts";
import { type Formulas, type Law, neighboursAlong, type State, spreadOver, startKernel, variableLines } from "./law.ts";
import { tamedFlux } from "./limiter.ts";
import { facePlaces, restAt } from "./places.ts";
import type { PlaceAndTime } from "./spec.ts";
import type { Traits } from "./traits.ts";

/** These need no more of a law than its flux and its speed. */
export const CENTRAL_FLUXES: readonly FluxChoice[] = ["lax-friedrichs", "rusanov"];

/** How finely Rusanov's flux searches between a face's two states for a scalar law's fastest speed. */
const SPEED_INTERVALS = 16;
/** A flux has a jump at a face where the two sides' formulas differ by more than this share. */
const JUMP = new Fraction(1, 10_000);
const TINY = new Fraction(1n, 10n ** 150n);

/** The two sides of a face. */
type Sides = readonly { readonly state: State; readonly at: PlaceAndTime }[];

interface Face {
  readonly kernel: Kernel;
  readonly graph: Graph;
  readonly formulas: Formulas;
  readonly law: Law;
  readonly traits: Traits;
  readonly direction: number;
  readonly sides: Sides;
  /** The equilibrium's. */
  readonly resting?: Sides;
}

function startFace(law: Law, traits: Traits, direction: number, name: string, purpose: string): Face {
  const started = startKernel(law, along(name, direction), `${purpose} Repeats over the face's points.`);
  const { kernel } = started;
  const places = facePlaces(kernel, law);
  const sides = ["before", "after"].map((side, s) => ({
    state: kernel.stepping(side, "strided", variableLines(law)).loadAll(pascalCase(side)),
    at: places[s],
  }));
  const resting = law.equilibrium && places.flatMap((at) => restAt(kernel, law, at) ?? []);
  return { ...started, law, traits, direction, sides, resting };
}

function localSpeed({ graph, formulas, traits, direction, sides }: Face): Node {
  const [low, high] = sides.map(({ state }) => state[0]);
  const between = traits.inflects ? spreadOver(graph, low, high, SPEED_INTERVALS).slice(1, -1) : [];
  const speeds = sides.flatMap(({ state, at }) =>
    [state, ...between.map((u) => [u])].map((some) => formulas.speed(some, direction, at)),
  );
  return graph.reduce("max", [...new Set(speeds)]);
}

/**
 * Where the flux's formula jumps, so does the steady state, and to damp that jump would leave a spike. There the jump in
 * the flux is damped instead, by the Jacobian over the speed: for a scalar that is upwinding.
 */
function acrossJumps(face: Face): (ordinary: Node[], fluxJump: Node[]) => Node[] {
  const { graph, formulas, direction, sides } = face;
  const excesses = sides.flatMap(({ state }) => {
    const [low, high] = sides.map(({ at }) => formulas.flux(state, direction, at));
    const size = (q: number): Node => graph.add(graph.abs(low[q]), graph.abs(high[q]));
    return low.map((f, q) => graph.fma(JUMP.neg(), size(q), graph.abs(graph.sub(f, high[q]))));
  });
  const [low, high] = sides.map(({ state, at }) => {
    const slowness = graph.div(1, graph.max(formulas.speed(state, direction, at), TINY));
    const fluxes = formulas.flux(state, direction, at);
    return fluxes.map((f) => state.map((q) => graph.mul(derivative(graph, f, q), slowness)));
  });
  const mean = low.map((row, q) => row.map((entry, k) => graph.div(graph.add(entry, high[q][k]), 2)));
  const hasJump = graph.test("less", 0, graph.reduce("max", excesses));
  // A scalar whose waves meet or part at the face has no upwind side.
  const applies =
    mean.length > 1 ? hasJump : graph.test("and", hasJump, graph.test("less", 0, graph.mul(low[0][0], high[0][0])));
  return (ordinary, fluxJump) => ordinary.map((value, q) => graph.select(applies, graph.dot(mean[q], fluxJump), value));
}

function centralFlux(face: Face, choice: FluxChoice): (sides: Sides) => Node[] {
  const { kernel, graph, formulas, law, traits, direction } = face;
  const speed =
    choice === "rusanov"
      ? localSpeed(face)
      : kernel.fixed("alpha", "uniform", DIRECTION_LINES).load(direction, "alpha");
  const damping = traits.jumps ? acrossJumps(face) : undefined;
  return (sides) => {
    const [low, high] = sides.map(({ state, at }) =>
      tamedFlux(kernel, law, state, formulas.flux(state, direction, at), speed),
    );
    const jumps = sides[0].state.map((before, q) => graph.sub(before, sides[1].state[q]));
    const damped = damping?.(
      jumps.map((jump) => graph.mul(speed, jump)),
      low.map((f, q) => graph.sub(f, high[q])),
    );
    return low.map((f, q) => {
      const sum = graph.add(f, high[q]);
      return graph.div(damped ? graph.add(sum, damped[q]) : graph.fma(speed, jumps[q], sum), 2);
    });
  };
}

/** The numerical flux of the variables that are no tracers, less the equilibrium's. */
function ownFlux(face: Face, choice: FluxChoice): Node[] {
  const { graph, formulas, law, direction, sides, resting } = face;
  const solver = formulas.solvers?.[choice];
  const fluxOf = solver
    ? ([before, after]: Sides): Node[] => solver(before.state, after.state, direction)
    : centralFlux(face, choice);
  const taken = resting && fluxOf(resting);
  const own = fluxOf(sides).slice(0, law.variables.length - (law.tracers ?? 0));
  return own.map((f, q) => graph.sub(f, taken?.[q] ?? 0));
}

/** Each tracer goes with the mass, at the fraction of the side that the mass comes from (Larrouturou). */
function withTracers({ graph, direction, sides, resting = [] }: Face, own: readonly Node[]): Node[] {
  const restingMass = resting.map(({ state }) => state[1 + direction]);
  const mass = graph.add(own[0], graph.div(graph.reduce("add", restingMass), 2));
  const upwind = (q: number): Node => graph.select(graph.test("less", mass, 0), sides[1].state[q], sides[0].state[q]);
  return sides[0].state.map((_, q) => own[q] ?? graph.mul(graph.div(mass, upwind(0)), upwind(q)));
}

export function fluxKernel(law: Law, traits: Traits, choice: FluxChoice, direction: number): Kernel {
  const face = startFace(law, traits, direction, chosen("flux", choice), `The ${choice} flux.`);
  const fluxes = withTracers(face, ownFlux(face, choice));
  face.kernel.stepping("flux", "strided", variableLines(law)).storeAll(fluxes, "Flux");
  return face.kernel;
}

function shockKernel(law: Law, direction: number): Kernel {
  const { kernel, graph, formulas } = startKernel(
    law,
    along("shock", direction),
    "From 0 to 1, how surely a strong shock lies across a cell's faces of this direction.",
  );
  const signs = directionsOf(law.dimension)
    .filter((across) => across !== direction)
    .map((across) => neighboursAlong(kernel, law, across))
    .map(([below, above]) => formulas.shock?.(below, above) as Node);
  // A smooth cell may not come here at all, and a solid one has nonsense around it.
  const exempt = graph.add(kernel.fixed("smooth", "strided").load(), kernel.fixed("solid", "strided").load());
  const shock = graph.named("shock", graph.select(graph.test("less", 0, exempt), 0, graph.reduce("max", signs)));
  kernel.fixed("shock", "strided").store(0, shock);
  kernel.fixed("result", "tile").store(0, shock);
  return kernel;
}

function dampKernel(law: Law, traits: Traits, direction: number): Kernel {
  const purpose = "Draws the flux toward Rusanov's where a shock lies across the face.";
  const face = startFace(law, traits, direction, "damp", purpose);
  const { kernel, graph } = face;
  const [before, after] = ["shockBefore", "shockAfter"].map((name) => kernel.fixed(name, "strided").load());
  const share = graph.named("share", graph.min(before, after));
  const isDamped = graph.test("less", 0, share);
  const flux = kernel.stepping("flux", "strided", variableLines(law));
  const given = flux.loadAll("Flux");
  const damped = ownFlux(face, "rusanov").map((f, q) =>
    graph.select(isDamped, graph.fma(share, graph.sub(f, given[q]), given[q]), given[q]),
  );
  flux.storeAll(withTracers(face, damped), "Damped");
  return kernel;
}

/** A flux that keeps contacts does not damp shear along a shock's front, which then breaks up. These kernels damp it. */
export const cureKernels = (law: Law, traits: Traits, direction: number): Kernel[] => [
  shockKernel(law, direction),
  dampKernel(law, traits, direction),
];
