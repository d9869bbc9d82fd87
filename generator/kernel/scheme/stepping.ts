// The kernels that turn face fluxes and cell integrals into the next Runge-Kutta stage. They repeat over variables.

import Fraction from "fraction.js";
import { directionsOf } from "../../../runtime/axes.ts";
import { along, chosen, STAGE, STAGE_KINDS, type StageKind } from "../../../runtime/convention.ts";
import { HALF } from "../../exact/rational.ts";
import type { Node } from "../../graph/graph.ts";
import { MOMENTS } from "../../stencil/types.ts";
import { DIRECTION_LINES, FACE_LINES, Kernel, numbered, type Operand, STAGE_LINES } from "../kernel.ts";
import { MOMENT_LINES, modifiedName } from "./data.ts";

/** Four units in the last place. */
const ROUNDING = new Fraction(1, 2 ** 50);

interface Stepping {
  readonly dimension: number;
  readonly moments: boolean;
  /** Whether the solver skips uniform flow. */
  readonly skips: boolean;
}

/** The stage's input with its modified moments, and the forward Euler step from it. */
function eulerStep(kernel: Kernel, stepping: Stepping, stage: Operand): { from: Node[]; to: Node[] } {
  const { graph } = kernel;
  const { dimension, moments, skips } = stepping;
  const axes = directionsOf(dimension);
  const dt = stage.load(STAGE.dt);
  const ratios = axes.map((direction) => stage.load(STAGE.dtOverSpacing + direction));
  const average = kernel.stepping("state", "strided", MOMENT_LINES).load();
  const sources = kernel.stepping("source", "strided", MOMENT_LINES).loadAll("Source");
  const fluxes = axes.map((direction) =>
    ["Low", "High"].map((side) =>
      kernel.stepping(along(`flux${side}`, direction), "strided", FACE_LINES).loadAll(along(side, direction)),
    ),
  );
  const faces = (direction: number, line: number): Node[] => fluxes[direction].map((face) => face[line]);
  const inflow = (direction: number, line: number): Node => {
    const [low, high] = faces(direction, line);
    return graph.sub(low, high);
  };
  // The directions' terms are rounded alike, so that a transposed problem gives the transposed bits.
  const overCell = (terms: Node[]): Node =>
    graph.reduce(
      "add",
      terms.map((term, direction) => graph.mul(ratios[direction], term)),
    );
  const change = (line: number, terms: Node[]): Node => graph.fma(dt, sources[line], overCell(terms));
  // A moment or an average that is zero stays so, unless it changes by more than the rounding of the average and its
  // fluxes. Uniform flow then keeps its bits whether it is skipped or not, and no ever fainter ripple runs ahead of a wave.
  const throughput = overCell(axes.map((direction) => graph.abs(graph.reduce("add", faces(direction, 0)))));
  const noise = graph.named("noise", graph.mul(ROUNDING, graph.add(graph.abs(average), throughput)));
  const denoised = (value: Node, size = graph.abs(value)): Node =>
    skips ? graph.select(graph.test("lessEqual", size, noise), 0, value) : value;

  const gain = change(
    0,
    axes.map((direction) => inflow(direction, 0)),
  );
  const next = graph.named("uNext", graph.add(average, denoised(gain, graph.max(graph.abs(average), graph.abs(gain)))));
  if (!moments) return { from: [average], to: [next] };
  const perDirection = (name: string, nameOf: (direction: number) => string): Node[] => {
    const operand = kernel.stepping(name, "strided", DIRECTION_LINES);
    return axes.map((direction) => operand.load(direction, nameOf(direction)));
  };
  const modified = perDirection("modifiedMoment", modifiedName);
  const integrals = perDirection("fluxIntegral", (direction) => along("integral", direction));
  const nextMoments = axes.map((moment) => {
    const terms = axes.map((direction) =>
      direction === moment
        ? graph.fma(HALF.neg(), graph.reduce("add", faces(direction, 0)), integrals[direction])
        : inflow(direction, moment < direction ? 1 + moment : moment),
    );
    return graph.named(`${MOMENTS[1 + moment]}Next`, denoised(graph.add(modified[moment], change(1 + moment, terms))));
  });
  return { from: [average, ...modified.map((moment) => denoised(moment))], to: [next, ...nextMoments] };
}

const PURPOSES: Readonly<Record<StageKind, string>> = {
  First: "The first stage: a forward Euler step, which also sets the base to its input with the modified moments.",
  Plain: "A stage that is a forward Euler step alone.",
  Mixed: "A stage that mixes its forward Euler step with the base.",
  Rebased: "A stage that mixes its forward Euler step with the base, and renews the base.",
};

function advanceKernel(kind: StageKind, stepping: Stepping): Kernel {
  const kernel = new Kernel(chosen("advance", kind), PURPOSES[kind]);
  const { graph } = kernel;
  const stage = kernel.fixed("stage", "uniform", STAGE_LINES);
  const { from, to } = eulerStep(kernel, stepping, stage);
  const base = kernel.stepping("base", "grid", MOMENT_LINES);
  const old = base.loadAll("Base");
  const mixed = (slot: number): Node[] =>
    to.map((next, line) => graph.fma(stage.load(slot), graph.sub(old[line], next), next));
  const isPlain = kind === "First" || kind === "Plain";
  kernel.stepping("target", "grid", MOMENT_LINES).storeAll(isPlain ? to : mixed(STAGE.keep), "Mixed");
  if (kind === "First") base.storeAll(from);
  if (kind === "Rebased") base.storeAll(mixed(STAGE.rebase), "Rebased");
  return kernel;
}

function carryKernel(): Kernel {
  const kernel = new Kernel("carry", "Adds a share of a kept state's departure from a base. Repeats over planes.");
  const [from, kept, base] = ["from", "kept", "base"].map((name) => kernel.stepping(name, "strided").load());
  const sum = kernel.graph.fma(kernel.fixed("share", "uniform").load(), kernel.graph.sub(kept, base), from);
  kernel.stepping("into", "strided").store(0, kernel.graph.named("sum", sum));
  return kernel;
}

function copyKernel(): Kernel {
  const kernel = new Kernel("copy", "Copies one line at each repeat.");
  const value = kernel.stepping("from", "strided").load(0, "value");
  kernel.stepping("into", "strided").store(0, value);
  return kernel;
}

function keepFaceKernel(points: number): Kernel {
  const kernel = new Kernel("keepFace", "Keeps a face's points until the cell on its other side is reconstructed.");
  const lines = { name: "KEPT", purpose: "The quadrature points of one face.", names: numbered("point", points) };
  const values = kernel.stepping("from", "tile", lines).loadAll();
  kernel.stepping("into", "strided", lines).storeAll(values);
  return kernel;
}

function reflectKernel(): Kernel {
  const kernel = new Kernel("reflect", "Where one side of a face is solid, makes its state the mirror of the other.");
  const { graph } = kernel;
  const solid = ["solidBefore", "solidAfter"].map((name) =>
    graph.test("less", 0, kernel.fixed(name, "strided").load()),
  );
  const sign = kernel.stepping("sign", "uniform").load();
  const sides = ["before", "after"].map((name) => kernel.stepping(name, "strided"));
  for (const [s, side] of sides.entries()) {
    side.store(0, graph.select(solid[s], graph.mul(sign, sides[1 - s].load()), side.load()));
  }
  return kernel;
}

function sealKernel(): Kernel {
  const kernel = new Kernel("seal", "Lets nothing through a face that has a solid on one side. Repeats over lines.");
  const { graph } = kernel;
  const marks = ["solidBefore", "solidAfter"].map((name) => kernel.fixed(name, "strided").load());
  const flux = kernel.stepping("flux", "strided");
  flux.store(0, graph.select(graph.test("less", 0, graph.reduce("add", marks)), 0, flux.load()));
  return kernel;
}

export function steppingKernels(stepping: Stepping, facePoints: number): Kernel[] {
  return [
    ...STAGE_KINDS.map((kind) => advanceKernel(kind, stepping)),
    carryKernel(),
    copyKernel(),
    keepFaceKernel(facePoints),
    reflectKernel(),
    sealKernel(),
  ];
}
