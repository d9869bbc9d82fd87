// Whether a state is steady. The solver takes an equilibrium's fluxes and sources away from the solution's, which changes
// the equation unless they balance: inside the cells, across jumps, and at walls.

import { derivative } from "../../generator/graph/derivative.ts";
import type { Node } from "../../generator/graph/graph.ts";
import { compileTape } from "../../generator/graph/tape.ts";
import { lawOf } from "../../generator/kernel/equations/kernels.ts";
import type { EquationSpec } from "../../generator/kernel/equations/spec.ts";
import { inspect } from "../../generator/kernel/equations/traits.ts";
import { directionsOf, rounded } from "../../runtime/axes.ts";
import type { Setup } from "../../runtime/setup.ts";
import type { Context } from "./context.ts";
import type { Equation } from "./equation.ts";
import { describePoint } from "./fields.ts";
import { type Points, sampleField, widthsOf } from "./grid.ts";
import { OFFSET, spreadPoints } from "./trial.ts";

type Sampler = (points: Points) => readonly Float64Array[];
export type Steady = NonNullable<EquationSpec["equilibrium"]>;
export type Walls = Pick<Setup, "boundary" | "solid">;

/** What may be left over, as a share of the largest term that is to be balanced; and of the flux, for rounding. */
const [IMBALANCE, ROUNDING] = [1e-4, 1e-10];
const MOST_POINTS = 2 ** 14;
/** A jump is closed in on by this many halvings. A root's rise over what is left is then below the imbalance. */
const HALVINGS = 36;

const sizeOf = (value: number): number => (Number.isFinite(value) ? Math.abs(value) : 0);
const largest = (values: Float64Array): number => values.reduce((most, value) => Math.max(most, sizeOf(value)), 0);

/** For each point, the next one's coordinate along an axis. The last of a line has its own. */
function nextAlong(coordinates: Float64Array): Float64Array {
  const line = [...new Set(coordinates)];
  const next = new Map(line.map((x, k) => [x, line[k + 1] ?? x]));
  return coordinates.map((x) => next.get(x) as number);
}

/** Narrows the interval from each point to the next to where a value departs most from its slope. Gives both its ends. */
function closeIn(valueAndSlope: Sampler, points: Points, axis: number): [Points, Points] {
  const ends = [points[axis].slice(), nextAlong(points[axis])];
  const known = ends.map((end) => valueAndSlope(points.with(axis, end)).map((values) => values.slice()));
  for (let round = 0; round < HALVINGS; round++) {
    const middle = ends[0].map((x, k) => (x + ends[1][k]) / 2);
    const found = valueAndSlope(points.with(axis, middle));
    const surprise = (side: number, k: number): number =>
      Math.abs(found[0][k] - known[side][0][k] - ((found[1][k] + known[side][1][k]) * (middle[k] - ends[side][k])) / 2);
    for (let k = 0; k < middle.length; k++) {
      const moved = Number(surprise(0, k) > surprise(1, k));
      ends[moved][k] = middle[k];
      for (let line = 0; line < 2; line++) known[moved][line][k] = found[line][k];
    }
  }
  return [points.with(axis, ends[0]), points.with(axis, ends[1])];
}

const chosen = (points: Points, holds: (k: number) => boolean): Points =>
  points.map((coordinates) => coordinates.filter((_, k) => holds(k)));

/** Points on the faces of a direction that are walls, of the domain or of solids. */
function onWalls({ domain, cells }: Context, { boundary, solid }: Walls, centres: Points, axis: number): Points[] {
  const isSolid = (points: Points): Float64Array | undefined => solid && sampleField(solid, points)[0];
  const ofSides = boundary[axis].flatMap((side, high) => {
    if (side === "periodic") return [];
    const outermost = chosen(centres, (k) => centres[axis][k] === centres[axis].at(-high));
    const points = outermost.with(
      axis,
      outermost[axis].map(() => domain[axis][high]),
    );
    const [holds, solids] = [side.map(({ where }) => where && sampleField(where, points)[0]), isSolid(outermost)];
    return [chosen(points, (k) => !solids?.[k] && side.find((_, s) => holds[s]?.[k] !== 0)?.condition === "wall")];
  });
  if (!solid) return ofSides;
  const ends = closeIn(
    (points) => [isSolid(points) as Float64Array, new Float64Array(points[0].length)],
    centres,
    axis,
  );
  const [before, after] = ends.map(isSolid);
  const edges = chosen(ends[0], (k) => !before?.[k] !== !after?.[k]);
  const [low, high] = domain[axis];
  const width = (high - low) / cells[axis];
  const faces = edges[axis].map((x) => low + width * Math.round((x - low) / width));
  return [...ofSides, edges.with(axis, faces)];
}

export function checkBalance(equation: Equation, steady: Steady, walls: Walls): void {
  const { context, variables, spec, parameters } = equation;
  const law = lawOf(spec);
  const { graph, formulas, at: anywhere, parameters: inputs } = inspect(law);
  const at = { place: anywhere.place, time: graph.node(0) };
  const state = steady(graph, at);
  const directions = directionsOf(law.dimension);
  const widths = widthsOf(context);
  const most = Math.round(MOST_POINTS ** (1 / law.dimension));
  const [inside, centres] = [OFFSET, 1 / 2].map((offset) => spreadPoints(context, offset, most));
  const samplerOf = (nodes: Node[]): Sampler => {
    const tape = compileTape([...at.place, ...inputs], nodes);
    return (points) => {
      const constants = law.parameters.map((name) => new Float64Array(points[0].length).fill(parameters?.[name] ?? 0));
      return tape.bind([...points, ...constants]).outputs;
    };
  };
  const refuseFirst = (points: Points, causeAt: (k: number) => string | false): void => {
    const k = points[0].findIndex((_, n) => causeAt(n) !== false);
    if (k < 0) return;
    const place = describePoint(context, points, k);
    throw context.document.error(["equilibrium"], `this is no steady state: at ${place}, ${causeAt(k)}`);
  };
  const inFluid = (points: Points): ((k: number) => boolean) => {
    const isSolid = walls.solid && sampleField(walls.solid, points)[0];
    return (k) => !isSolid?.[k];
  };
  const fluid = chosen(inside, inFluid(centres));

  for (const [q, name] of variables.conserved.slice(0, state.length - (law.tracers ?? 0)).entries()) {
    const fluxes = directions.map((d) => formulas.flux(state, d, at)[q]);
    const slopes = fluxes.map((flux, d) => derivative(graph, flux, at.place[d]));
    const terms = [...slopes.map((slope) => graph.neg(slope)), law.source?.[q](graph, state, at) ?? graph.node(0)];
    const [rate, ...parts] = samplerOf([graph.reduce("add", terms), ...terms])(fluid);
    const sizes = samplerOf(fluxes)(fluid);
    const allowed = (k: number): number =>
      Math.max(
        ...parts.map((part) => IMBALANCE * sizeOf(part[k])),
        ...sizes.map((f, d) => (ROUNDING * sizeOf(f[k])) / widths[d]),
      );
    refuseFirst(
      fluid,
      (k) => Math.abs(rate[k]) > allowed(k) && `flux and source change ${name} at the rate ${rounded(rate[k], 3)}`,
    );

    for (const d of directions) {
      const sample = samplerOf([fluxes[d], slopes[d]]);
      const slight = IMBALANCE * largest(sizes[d]);
      const ends = closeIn(sample, inside, d);
      const [[before], [after]] = ends.map(sample);
      const areFluid = ends.map(inFluid);
      const jumps = (k: number): boolean => Math.abs(after[k] - before[k]) > slight && areFluid.every((is) => is(k));
      refuseFirst(ends[0], (k) => jumps(k) && `the flux of ${name} jumps, which no source can balance`);
      for (const points of law.reflected?.[d].includes(q) ? [] : onWalls(context, walls, centres, d)) {
        const [flux] = sample(points);
        refuseFirst(points, (k) => Math.abs(flux[k]) > slight && `${name} flows through a wall`);
      }
    }
  }
}
