// A stencil's kernels for the solver: the stages of reconstruction.ts as separate passes, each over one scalar field
// at a repeat, so that an equation's kernels can go between them.

import type Fraction from "fraction.js";
import { directionsOf } from "../../../runtime/axes.ts";
import { along, chosen, LIMITER } from "../../../runtime/convention.ts";
import type { Rule, Scheme } from "../../../runtime/kernels.ts";
import { gauss } from "../../exact/quadrature.ts";
import { nearestDouble } from "../../exact/rational.ts";
import type { Node } from "../../graph/graph.ts";
import { derive } from "../../stencil/derive.ts";
import { hasMoments } from "../../stencil/evolved.ts";
import { highestDegree, pairedQuadrature, type Quadrature } from "../../stencil/quadrature.ts";
import { type Datum, MOMENTS, type Stencil } from "../../stencil/types.ts";
import { Kernel, type KernelSet, type Layout, tileSize } from "../kernel.ts";
import { laidAlong, MOMENT_LINES, modifiedName, variableFor } from "./data.ts";
import type { Mixer } from "./mixer.ts";
import type { Modes } from "./modes.ts";
import { type Pass, passOf } from "./pass.ts";
import { evaluateKernel, evaluateSmoothKernel, remainderKernel, steepKernel } from "./points.ts";
import { momentReading, pointReading } from "./reading.ts";
import { evidenceOf, smoothnessOfAll } from "./reconstruction.ts";
import { linearModes, markSmooth } from "./skipping.ts";
import { steppingKernels } from "./stepping.ts";
import { sumKernels } from "./sums.ts";
import { type Evidence, hasSmoothTest, type Weighting, weigher } from "./weights.ts";

/** By the names that the runtime knows them by. The first is the default. One with a test for smooth cells stands alone. */
type Weightings = ReadonlyMap<string, Weighting>;

/** Makes the modes that are `wanted`. `lay` gives a datum's place in the grid. */
function startModes(
  name: string,
  { modes, lines }: Pass,
  { lay = (datum: Datum): Datum => datum, wanted = (_: number): boolean => true, layout = "grid" as Layout },
): { kernel: Kernel; evidence: Evidence } {
  const kernel = new Kernel(name, "The candidates' modes, and the differences to the neighbours, from the data.");
  const state = kernel.stepping("state", layout, MOMENT_LINES);
  const load = (datum: Datum): Node => state.load(MOMENTS.indexOf(datum.kind), variableFor(datum), datum.offset);
  const evidence = evidenceOf(kernel.graph, modes, (datum) => load(lay(datum)));
  const into = kernel.stepping("modes", "tile", lines.modes);
  for (const [line, value] of evidence.values.entries()) if (wanted(line)) into.store(line, value);
  return { kernel, evidence };
}

/** With a test for smooth cells, the first kernel makes that test and only the modes that such a cell needs. */
function modesKernels(pass: Pass, tested?: Weighting): Kernel[] {
  if (!tested) return [startModes("modes", pass, {}).kernel];
  const linear = linearModes(pass);
  const { kernel, evidence } = startModes("modes", pass, { wanted: (line) => linear.has(line) });
  markSmooth(kernel, pass, tested, evidence);
  return [kernel, startModes("otherModes", pass, { wanted: (line) => !linear.has(line), layout: "strided" }).kernel];
}

function smoothnessKernel({ prefix, modes, lines }: Pass): Kernel {
  const kernel = new Kernel(`${prefix}smoothness`, "Each candidate's β, and the largest β of all fields.");
  const { graph } = kernel;
  const betas = smoothnessOfAll(graph, modes, kernel.stepping("modes", "tile", lines.modes).loadAll());
  kernel.stepping("betas", "tile", lines.betas).storeAll(betas);
  kernel.fixed("roughness", "tile").storeAll([graph.extremeOver("max", graph.reduce("max", betas))]);
  return kernel;
}

function weightsKernel({ prefix, modes, mixer, lines }: Pass, choice: string, weighting: Weighting): Kernel {
  const purpose = `The ${choice} weights ω, which go as γ·gain, regrouped into each candidate's share of the blend.`;
  const kernel = new Kernel(chosen(`${prefix}weights`, choice), purpose);
  const { graph } = kernel;
  const forms = kernel.stepping("modes", "tile", lines.modes);
  const values = forms.loadAll();
  const [centre, lowest] = ["centre", "lowest"].map((name) => kernel.stepping(name, "strided").load());
  const betas = kernel.stepping("betas", "tile", lines.betas).loadAll();
  const datum = (wanted: Datum): Node => modes.restore(graph, wanted, centre, (line) => forms.load(line));
  const weigh = weigher(graph, weighting, { modes, values, betas, centre, lowest, datum });
  kernel.stepping("shares", "tile", lines.shares).storeAll(mixer.shares(graph, weigh).shares);
  return kernel;
}

/**
 * Smoothness, weights and blend; `finish` stores the blend. As one kernel they would be a single long chain of dependent
 * operations, too long for a processor to overlap with the next. A formula may add to the modes, so these come first.
 */
function blendKernels(pass: Pass, weightings: Weightings, finish: (kernel: Kernel, blended: Node[]) => void): Kernel[] {
  const { prefix, mixer, lines } = pass;
  const kernel = new Kernel(`${prefix}blend`, "The candidates, blended by their shares.");
  const values = kernel.stepping("modes", "tile", lines.modes).loadAll();
  finish(kernel, mixer.mix(kernel.graph, kernel.stepping("shares", "tile", lines.shares).loadAll(), values));
  const weights = [...weightings].map(([choice, weighting]) => weightsKernel(pass, choice, weighting));
  return [smoothnessKernel(pass), ...weights, kernel];
}

/** The pass that replaces the first moments before reconstruction, with a 1D stencil along each direction. */
function limiterKernels(pass: Pass, weightings: Weightings, dimension: number): Kernel[] {
  const blends = blendKernels(pass, weightings, (kernel, blended) => {
    const reading = momentReading(pass.modes.derivation.stencil, 0);
    const moment = pass.mixer.read(kernel.graph, blended, kernel.graph.node(0), reading, 0);
    kernel.stepping("blended", "strided").store(0, kernel.graph.named(modifiedName(0), moment));
  });
  const gather = directionsOf(dimension).map(
    (direction) =>
      startModes(along(`${pass.prefix}modes`, direction), pass, {
        lay: (datum) => laidAlong(direction, dimension, datum),
      }).kernel,
  );
  return [...gather, ...blends];
}

/** At least 1: solids are found by looking this far. */
function radius(stencil: Stencil): number {
  const own = derive(stencil).data.flatMap(({ offset }) => offset.map(Math.abs));
  return Math.max(1, ...own, stencil.momentLimiter ? radius(stencil.momentLimiter) : 0);
}

/** Bounds (point value − average)² / max β over all the limiter's points, rounded up. Zero where there is no bound. */
function reachSquared(modes: Modes, mixer: Mixer, rules: Quadrature[]): number {
  if (!modes.keepsMean || (modes.derivation.stencil.smoothness?.from ?? 1) > 1) return 0;
  const reach = Math.max(...rules.flatMap(({ points }) => points.map((point) => mixer.reach(point))));
  return Math.ceil(1000 * reach ** 2 + 1) / 1000;
}

const rounded = (values: readonly Fraction[]): number[] => values.map(nearestDouble);

function samplingRule(count: number): Rule {
  const { nodes, weights } = gauss(count);
  return { nodes: rounded(nodes), weights: rounded(weights) };
}

/** `inside` asks for points inside the cell although the stencil has no moments, as a source term does. */
export function schemeKernels(stencil: Stencil, weightings: Weightings, inside = false): KernelSet<Scheme> {
  const { dimension } = stencil;
  const moments = hasMoments(stencil);
  const directions = directionsOf(dimension);
  const [[defaultWeights, first]] = weightings;
  const skips = hasSmoothTest(first, stencil);
  const rules = directions.map((direction) => pairedQuadrature(stencil, direction, inside || moments, skips));
  const pass = passOf(
    "",
    stencil,
    [
      ...rules.flatMap(({ points }) => points.map(pointReading)),
      ...(moments ? directions.map((moment) => momentReading(stencil, moment)) : []),
    ],
    skips,
  );
  const { modes, mixer, lines } = pass;
  const limiter =
    stencil.momentLimiter && passOf(LIMITER, stencil.momentLimiter, [momentReading(stencil.momentLimiter, 0)]);
  const [{ face, volume }] = rules;
  const gaussCount = Math.floor(highestDegree(stencil) / 2) + 1;
  const blends = blendKernels(pass, weightings, (kernel, blended) =>
    kernel.stepping("blended", "tile", lines.blended).storeAll(blended),
  );
  return {
    name: stencil.name,
    kernels: [
      ...modesKernels(pass, skips ? first : undefined),
      ...blends,
      ...rules.map((rule, direction) => evaluateKernel(pass, direction, rule, skips)),
      ...(skips ? [evaluateSmoothKernel(pass, rules)] : []),
      remainderKernel(rules[0]),
      ...rules.map(steepKernel),
      ...sumKernels(rules),
      ...(limiter ? limiterKernels(limiter, weightings, dimension) : []),
      ...steppingKernels({ dimension, moments, skips }, face.nodes.length),
    ],
    facts: {
      dimension,
      tile: tileSize(dimension),
      moments: moments ? 1 + dimension : 1,
      radius: radius(stencil),
      modes: modes.forms.length,
      blended: mixer.lineNames.length,
      shares: Math.max(mixer.shareNames.length, limiter?.mixer.shareNames.length ?? 0),
      ...(limiter && { limiterModes: limiter.modes.forms.length }),
      readsUnblended: skips || stencil.interior === "first",
      weightChoices: [...weightings.keys()],
      defaultWeights,
      skips,
      reachSquared: reachSquared(modes, mixer, rules),
      points: rules.map(({ points }) => points.map(rounded)),
      facePoints: face.nodes.length,
      volumePoints: volume.length,
      boundaryRule: samplingRule(gaussCount),
      initialRule: samplingRule(gaussCount + 2),
    },
  };
}
