// The calls that reconstruct a tile: from its data to its quadrature points, which link-fluxes.ts takes on from there.

import { type Linker, shifted, turned, type View } from "./blocks.ts";
import { along, chosen, LIMITER } from "./convention.ts";
import type { Equation } from "./kernels.ts";
import { clearShock, highFace, integrate, takeFlux } from "./link-fluxes.ts";
import { assessRisk, canSkipLimits, keepsPositive, limitPoints } from "./link-limits.ts";
import { type Block, CURSOR } from "./program.ts";

/** A linear reconstruction is the same in any variables, so it needs no characteristic fields. */
const wavesOf = ({ plan, equation }: Linker): Equation["waves"] =>
  plan.method.weights === "linear" ? undefined : equation.waves;

const modesIn = (linker: Linker): Block => linker.inTile(linker.space.inTile.modes, linker.space.modeStep);

/** From the modes to the blend of the fields that these directions need. Without characteristics it goes to `into`. */
function blend(linker: Linker, prefix: string, directions: readonly number[], whole: Block, into: Block): void {
  const { scheme, equation, plan } = linker;
  const waves = wavesOf(linker);
  const { inTile, modeStep } = linker.space;
  const { tile } = scheme;
  const modes = modesIn(linker);
  const allFields = waves ? linker.inTile(inTile.fields, modeStep) : modes;
  const ends = directions.flatMap((direction) => waves?.within[direction] ?? [0, equation.variables]);
  const first = Math.min(...ends);
  const count = Math.max(...ends) - first;
  const fields = shifted(allFields, first * modeStep);
  const [centre, lowest] = [inTile.centres, inTile.floors].map((offset) => linker.inTile(offset, tile));

  if (waves) {
    const frame = linker.inTile(inTile.frame);
    const modeCount = prefix === LIMITER ? (scheme.limiterModes ?? 0) : scheme.modes;
    const doubt = linker.inTile(inTile.doubt);
    const blocks = { average: turned(whole), frame, centre, lowest, doubt };
    linker.call("frame", 1, blocks);
    if (linker.has("reframe")) linker.assembler.branch(doubt, () => linker.call("reframe", 1, blocks));
    linker.call("project", modeCount, { frame, from: turned(modes), into: turned(allFields) });
  }
  const { weights } = plan.method;
  const shares = linker.inTile(inTile.shares, scheme.shares * tile);
  const roughness = linker.inTile(inTile.roughness);
  if (weights !== "linear") linker.call(`${prefix}smoothness`, count, { modes: fields, betas: shares, roughness });
  linker.call(chosen(`${prefix}weights`, weights), count, {
    modes: fields,
    centre: waves ? shifted(centre, first * tile) : whole,
    lowest: waves ? shifted(lowest, first * tile) : linker.zeros,
    betas: shares,
    shares,
  });
  linker.call(`${prefix}blend`, count, { modes: fields, shares, blended: waves ? fields : into });
}

function unproject(linker: Linker, direction: number, repeats: number, into: Block): void {
  const { inTile, modeStep } = linker.space;
  if (!wavesOf(linker)) return;
  const from = turned(linker.inTile(inTile.fields, modeStep));
  linker.call(along("unproject", direction), repeats, { frame: linker.inTile(inTile.frame), from, into: turned(into) });
}

const modifiedMoments = (linker: Linker, direction = 0): Block =>
  linker.inStrip(linker.space.inRow.modifiedMoments, linker.scheme.dimension, direction);

export function limitMoments(linker: Linker, direction: number, { state, whole }: View): void {
  const into = modifiedMoments(linker, direction);
  linker.call(along(`${LIMITER}modes`, direction), linker.equation.variables, { state, modes: modesIn(linker) });
  blend(linker, LIMITER, [direction], whole, into);
  unproject(linker, direction, 1, into);
}

/** From the departure's points and modified moment to the whole state's. */
function restore(linker: Linker, direction: number, points: Block): void {
  const { scheme, equation, plan, zeros } = linker;
  linker.call("restore", scheme.points[direction].length, { points: turned(points), shift: linker.shifts(direction) });
  if (scheme.moments === 1) return;
  const into = modifiedMoments(linker, direction);
  const kept = linker.inGrid(CURSOR.cell, plan.at.equilibrium + (1 + direction) * plan.grid.pitch);
  linker.call("carry", equation.variables, { share: { offset: plan.at.one }, from: into, kept, base: zeros, into });
}

/** Any cells, from their first modes on. */
function roughCells(linker: Linker, directions: readonly number[], view: View, smooth: Block): void {
  const { scheme, equation } = linker;
  const { inTile, modeStep, pointStep } = linker.space;
  const { state } = view;
  const blended = linker.inTile(wavesOf(linker) ? inTile.terms : inTile.blended, modeStep);
  const points = linker.inTile(inTile.points, pointStep);
  if (scheme.skips) linker.call("otherModes", equation.variables, { state, modes: modesIn(linker) });
  blend(linker, "", directions, view.whole, blended);
  const risk = assessRisk(linker, view);
  for (const direction of directions) {
    unproject(linker, direction, scheme.blended, blended);
    const modifiedMoment = modifiedMoments(linker, direction);
    const blocks = { state, modes: modesIn(linker), blended, smooth, points, modifiedMoment };
    linker.call(along("evaluate", direction), equation.variables, blocks);
    if (linker.has("restore")) restore(linker, direction, points);
    limitPoints(linker, direction, view, points, risk);
    integrate(linker, [direction], shifted(points, (scheme.points[0].length - scheme.volumePoints) * scheme.tile));
    const from = shifted(points, scheme.facePoints * scheme.tile);
    linker.call("keepFace", equation.variables, { from, into: highFace(linker, direction).own });
    takeFlux(linker, direction, points, view, smooth);
  }
}

/** Cells that are smooth and need no limiter. */
function smoothCells(linker: Linker, directions: readonly number[], view: View): void {
  const { scheme, equation, space } = linker;
  const points = linker.inTile(space.inTile.points, space.pointStep);
  const lowFace = (direction: number): Block => shifted(points, direction * scheme.facePoints * scheme.tile);
  const inside = lowFace(scheme.dimension);
  const faces = directions.flatMap((direction) => [
    [along("low", direction), lowFace(direction)],
    [along("high", direction), highFace(linker, direction).own],
  ]);
  linker.call("evaluateSmooth", equation.variables, {
    state: view.state,
    modes: modesIn(linker),
    modifiedMoment: modifiedMoments(linker),
    ...Object.fromEntries(faces),
    inside,
  });
  integrate(linker, directions, inside);
  for (const direction of directions) {
    takeFlux(linker, direction, lowFace(direction), view);
    clearShock(linker, direction);
  }
}

export function reconstruct(linker: Linker, directions: readonly number[], view: View): void {
  const { scheme, equation, plan, space, zeros } = linker;
  const isSized = scheme.skips && linker.has("sizes");
  const [sizeSquared, safeSquared] = [space.inTile.sizes, space.inTile.safeSizes].map((offset) =>
    isSized ? linker.inTile(offset, scheme.tile) : zeros,
  );
  if (isSized) linker.call("sizes", 1, { average: turned(view.whole), sizeSquared, safeSquared });
  const smooth = scheme.skips ? linker.inTile(space.inTile.smooth) : zeros;
  const rough = linker.inTile(space.inTile.rough);
  const reachSquared = keepsPositive(linker) ? { offset: plan.at.reachSquared } : zeros;
  const tests = { sizeSquared, safeSquared, reachSquared, smooth, rough };
  linker.call("modes", equation.variables, { state: view.state, modes: modesIn(linker), ...tests });
  const hasShortcut = scheme.skips && directions.length === scheme.dimension && canSkipLimits(linker);
  linker.assembler.branch(
    hasShortcut ? rough : undefined,
    () => roughCells(linker, directions, view, smooth),
    () => smoothCells(linker, directions, view),
  );
}
