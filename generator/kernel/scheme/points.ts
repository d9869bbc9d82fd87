// The kernels that read a cell's quadrature points and modified moments from its blend.

import Fraction from "fraction.js";
import { along, STEEPNESS } from "../../../runtime/convention.ts";
import { nearestDouble } from "../../exact/rational.ts";
import type { Graph, Node } from "../../graph/graph.ts";
import { datumAt } from "../../stencil/datum.ts";
import { hasMoments } from "../../stencil/evolved.ts";
import type { Coordinates, Quadrature } from "../../stencil/quadrature.ts";
import { DIRECTION_LINES, Kernel, type Lines, numbered, type Operand, RANGE_LINES } from "../kernel.ts";
import { MOMENT_LINES, modifiedName, variableFor } from "./data.ts";
import { evenSum, placeOf } from "./even-sum.ts";
import { linearBlend, type Pass } from "./pass.ts";
import { momentReading, pointReading, type Reader } from "./reading.ts";
import { type Blended, read } from "./reconstruction.ts";

/** Two estimates of a slope tell of a jump if they differ by these shares of the nearby changes and of the whole range. */
const [STEEP, FAINT] = [new Fraction(1, 20), new Fraction(1, 1000)];
/** Of the whole range, the share that makes the nearby changes large. */
const LARGE = new Fraction(1, 4);

const onFace = ({ face }: Quadrature, side: string): string[] =>
  face.nodes.length === 1 ? [side] : numbered(side, face.nodes.length);

function pointLines(rule: Quadrature): Lines {
  const faces = [...onFace(rule, "low"), ...onFace(rule, "high")];
  return {
    name: "POINT",
    purpose: "A direction's quadrature points: on its low face, on its high face and inside the cell.",
    names: [...faces, ...numbered("inside", rule.points.length - faces.length), "remainder"],
  };
}

/** What a field's points are read from. `blend` gets the blend that a smooth cell has. */
function loadField(kernel: Kernel, pass: Pass, blend: (linear: Node[]) => Node[]): Blended {
  const { modes, mixer, lines } = pass;
  const level = kernel.stepping("state", "strided", MOMENT_LINES).load();
  const values = kernel.stepping("modes", "tile", lines.modes).loadAll();
  return { modes, mixer, values, level, lines: blend(linearBlend(kernel.graph, pass, values)) };
}

function modifiedMoment(graph: Graph, field: Blended, direction: number): Node {
  return graph.named(
    modifiedName(direction),
    read(graph, field, momentReading(field.modes.derivation.stencil, direction)),
  );
}

interface Wanted {
  readonly point: Coordinates;
  readonly into: Operand;
  readonly line: number;
}

const storedIn = (into: Operand, points: readonly Coordinates[]): Wanted[] =>
  points.map((point, line) => ({ point, into, line }));

function storePoints(graph: Graph, field: Blended, wanted: readonly Wanted[], reader: Reader): void {
  // Points that mirror each other are built together, while what they share is still in registers.
  const mirrorClass = ({ point }: Wanted): string => String(point.map((x) => nearestDouble(x.abs())));
  const order = (a: Wanted, b: Wanted): number =>
    Number(mirrorClass(a) < mirrorClass(b)) - Number(mirrorClass(a) > mirrorClass(b));
  for (const { point, into, line } of wanted.toSorted(order)) {
    into.store(line, graph.named(into.nameOf(line), read(graph, field, pointReading(point), reader)));
  }
}

/** Where the scheme `skips`, a smooth cell gets from this kernel the very bits that `evaluateSmooth` gives it. */
export function evaluateKernel(pass: Pass, direction: number, rule: Quadrature, skips: boolean): Kernel {
  const kernel = new Kernel(
    along("evaluate", direction),
    "The blend on the low face, on the high face and inside the cell, and its modified moment.",
  );
  const { graph } = kernel;
  const field = loadField(kernel, pass, (linear) => {
    const blended = kernel.stepping("blended", "tile", pass.lines.blended).loadAll();
    if (!skips) return blended;
    const isSmooth = graph.test("less", 0, kernel.fixed("smooth", "tile").load());
    return blended.map((line, k) => graph.select(isSmooth, linear[k], line));
  });
  if (hasMoments(pass.modes.derivation.stencil)) {
    kernel.stepping("modifiedMoment", "strided").store(0, modifiedMoment(graph, field, direction));
  }
  const points = kernel.stepping("points", "tile", pointLines(rule));
  storePoints(graph, field, storedIn(points, rule.points), skips ? "shared" : direction);
  return kernel;
}

export function evaluateSmoothKernel(pass: Pass, rules: readonly Quadrature[]): Kernel {
  const kernel = new Kernel("evaluateSmooth", "The linear blend at all directions' points, and its modified moments.");
  const { graph } = kernel;
  const field = loadField(kernel, pass, (linear) => linear);
  if (hasMoments(pass.modes.derivation.stencil)) {
    const moments = kernel.stepping("modifiedMoment", "strided", DIRECTION_LINES);
    for (const direction of rules.keys()) moments.store(direction, modifiedMoment(graph, field, direction));
  }
  const operand = (name: string, layout: "tile" | "strided", names: string[]): Operand =>
    kernel.stepping(name, layout, { name: name.toUpperCase(), purpose: "Quadrature points.", names });
  const faces = rules.flatMap((rule, direction) =>
    ["low", "high"].flatMap((side, high) => {
      const names = onFace(rule, along(side, direction));
      const points = rule.points.slice(high * names.length, (high + 1) * names.length);
      return storedIn(operand(along(side, direction), high ? "strided" : "tile", names), points);
    }),
  );
  const inside = rules[0].volume.map(({ at }) => at);
  const within = storedIn(operand("inside", "tile", numbered("inside", inside.length)), inside);
  storePoints(graph, field, [...faces, ...within], "shared");
  return kernel;
}

/** The mean of each of a direction's two faces. */
function faceMeans(graph: Graph, { face }: Quadrature, points: Operand): Node[] {
  return [0, face.nodes.length].map((first) =>
    evenSum(
      graph,
      face.nodes.map((at, g) => ({ at: placeOf(at), factor: face.weights[g], value: points.load(first + g) })),
    ),
  );
}

export function steepKernel(rule: Quadrature, direction: number): Kernel {
  const kernel = new Kernel(along("steep", direction), "Above zero where a scalar has a jump along this direction.");
  const { graph } = kernel;
  const state = kernel.fixed("state", "strided", MOMENT_LINES);
  const [below, own, above] = [-1, 0, 1].map((step) => {
    const offset = rule.points[0].map((_, axis) => (axis === direction ? step : 0));
    return state.load(0, variableFor(datumAt("u", offset)), offset);
  });
  const [low, high] = faceMeans(graph, rule, kernel.fixed("points", "tile", pointLines(rule)));
  const [least, greatest] = kernel.fixed("ranges", "uniform", RANGE_LINES).loadAll();
  // In smooth flow the faces and the neighbours give the same slope, to third order.
  const mismatch = graph.abs(graph.fma(2, graph.sub(low, high), graph.sub(above, below)));
  const variation = graph.add(graph.abs(graph.sub(above, own)), graph.abs(graph.sub(own, below)));
  const range = graph.sub(greatest, least);
  const allowed = graph.fma(STEEP, variation, graph.mul(FAINT, range));
  // The very middle of a jump has no mismatch.
  const otherwise = graph.select(graph.test("less", graph.mul(LARGE, range), variation), STEEPNESS.large, 0);
  const steepness = graph.select(graph.test("less", allowed, mismatch), STEEPNESS.jump, otherwise);
  kernel.fixed("result", "tile").storeAll([steepness]);
  return kernel;
}

export function remainderKernel(rule: Quadrature): Kernel {
  const { faceShare, points } = rule;
  const kernel = new Kernel("remainder", "One more point for the limiter: the average without the two faces' share.");
  const { graph } = kernel;
  const mean = kernel.stepping("state", "strided", MOMENT_LINES).load();
  const operand = kernel.stepping("points", "tile", pointLines(rule));
  const faces = graph.reduce("add", faceMeans(graph, rule, operand));
  const remainder = graph.div(graph.fma(faceShare.neg(), faces, mean), faceShare.mul(-2).add(1));
  operand.store(points.length, graph.named("remainder", remainder));
  return kernel;
}
