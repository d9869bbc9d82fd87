// The points at which the solver needs a cell's polynomial. They follow from the stencil's degree.

import type Fraction from "fraction.js";
import { directionsOf, tuples } from "../../runtime/axes.ts";
import { axesAndDiagonals, gauss, lobatto, type Rule } from "../exact/quadrature.ts";
import { HALF, ONE } from "../exact/rational.ts";
import { derive } from "./derive.ts";
import { hasMoments } from "./evolved.ts";
import { unionDegree } from "./optimal.ts";
import type { Stencil } from "./types.ts";

export type Coordinates = readonly Fraction[];

export interface WeightedPoint {
  readonly at: Coordinates;
  readonly weight: Fraction;
}

/** The points of one direction. */
export interface Quadrature {
  /** The low face, the high face, then the inside of the cell. */
  readonly points: readonly Coordinates[];
  /** The rule along a face, by the coordinates along it. In 1D a face is one point, which has none. */
  readonly face: { readonly nodes: readonly Coordinates[]; readonly weights: readonly Fraction[] };
  /** The rule over the cell. Its points are the last ones of `points`; in 1D they include the faces. */
  readonly volume: readonly WeightedPoint[];
  /** The weight of a face in the Gauss-Lobatto split of the average that the positivity limiter relies on. */
  readonly faceShare: Fraction;
}

/** The degree up to which the reconstruction is exact. */
export function highestDegree(stencil: Stencil): number {
  if (stencil.linearWeights !== "optimal") return Math.max(...stencil.candidates.map(({ degree }) => degree));
  return unionDegree(derive(stencil));
}

/** Each point with each node of a rule as one more coordinate, at `place`. The new coordinate runs slowest. */
function extended(points: readonly WeightedPoint[], rule: Rule, place: number): WeightedPoint[] {
  return rule.nodes.flatMap((node, g) =>
    points.map(({ at, weight }) => ({ at: at.toSpliced(place, 0, node), weight: weight.mul(rule.weights[g]) })),
  );
}

const onFaces = (face: readonly WeightedPoint[], direction: number): Coordinates[] =>
  extended(face, { nodes: [HALF.neg(), HALF], weights: [ONE, ONE] }, direction).map(({ at }) => at);

const asRule = (face: readonly WeightedPoint[]): Quadrature["face"] => ({
  nodes: face.map(({ at }) => at),
  weights: face.map(({ weight }) => weight),
});

/** Without `inside`, the faces alone: enough for a scheme without moments on an equation without a source. */
export function quadrature(stencil: Stencil, direction: number, inside: boolean = hasMoments(stencil)): Quadrature {
  const degree = highestDegree(stencil);
  const lobattoCount = Math.max(3, Math.ceil((degree + 3) / 2));
  // Optimal weights are often missing at the cell's centre, which an even count avoids.
  const avoidingCentre = (count: number): number => (stencil.linearWeights === "optimal" ? count + (count % 2) : count);
  const across = lobatto(avoidingCentre(lobattoCount));
  const faceShare = across.weights[0];
  if (stencil.dimension === 1) {
    const [low, ...rest] = across.nodes.map((x, g) => ({ at: [x], weight: across.weights[g] }));
    const all = [low, ...rest.slice(-1), ...rest.slice(0, -1)];
    const points = (inside ? all : all.slice(0, 2)).map(({ at }) => at);
    return { points, face: { nodes: [[]], weights: [ONE] }, volume: inside ? all : [], faceShare };
  }
  const line = gauss(avoidingCentre(Math.floor(degree / 2) + 1));
  const face = directionsOf(stencil.dimension - 1).reduce<WeightedPoint[]>(
    (points, axis) => extended(points, line, axis),
    [{ at: [], weight: ONE }],
  );
  const volume = inside ? extended(face, line, direction) : [];
  return {
    points: [...onFaces(face, direction), ...volume.map(({ at }) => at)],
    face: asRule(face),
    volume,
    faceShare,
  };
}

/** In place of Gauss's rule of degree 5 on a square or a cube, one with fewer points: 8 for 9, and 14 for 27. */
function thinned(rule: readonly WeightedPoint[]): readonly WeightedPoint[] {
  const dimension = rule[0]?.at.length;
  if ((dimension !== 2 && dimension !== 3) || rule.length !== 3 ** dimension) return rule;
  const { axis, diagonal } = axesAndDiagonals(dimension);
  const axes = directionsOf(dimension);
  return [1, -1].flatMap((sign) => [
    ...axes.map((own) => ({ at: axes.map((k) => axis.node.mul(k === own ? sign : 0)), weight: axis.weight })),
    ...tuples(axes.map((k) => (k ? [1, -1] : [sign]))).map((signs) => ({
      at: signs.map((each) => diagonal.node.mul(each)),
      weight: diagonal.weight,
    })),
  ]);
}

const isSame = (a: Coordinates, b: Coordinates): boolean => a.every((x, axis) => x.equals(b[axis]));

const opposite = (at: Coordinates): Coordinates => at.map((x) => x.neg());

/** Each point with its opposite after it. The centre comes twice, at half its weight. */
function inPairs(volume: readonly WeightedPoint[]): WeightedPoint[] {
  return volume.flatMap((point, k) => {
    const partner = volume.findIndex(({ at }) => isSame(at, opposite(point.at)));
    if (partner === k) return new Array(2).fill({ ...point, weight: point.weight.div(2) });
    return partner > k ? [point, volume[partner]] : [];
  });
}

/**
 * A direction's rule for the solver, with the points of its volume in opposite pairs. All directions have the same of
 * these if they are `shared`. Otherwise a 2D scheme keeps the paper's points.
 */
export function pairedQuadrature(stencil: Stencil, direction: number, inside: boolean, shared: boolean): Quadrature {
  const rule = quadrature(stencil, direction, inside);
  const { volume: given } = shared ? quadrature(stencil, 0, inside) : rule;
  const volume = inPairs(shared || stencil.dimension > 2 ? thinned(given) : given);
  const face = thinned(rule.face.nodes.map((at, g) => ({ at, weight: rule.face.weights[g] })));
  const faces = onFaces(face, direction);
  const within = volume.map(({ at }) => at).filter((at) => !faces.some((point) => isSame(point, at)));
  return { ...rule, face: asRule(face), points: [...faces, ...within], volume };
}
