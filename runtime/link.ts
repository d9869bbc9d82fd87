// Links a scheme's kernels with an equation's: the programs that one thread runs on its work space.

import { AXES, directionsOf } from "./axes.ts";
import { Linker, turned, type View } from "./blocks.ts";
import { along, chosen } from "./convention.ts";
import type { Kernels } from "./kernels.ts";
import { limitMoments, reconstruct } from "./link-points.ts";
import { patchLength } from "./mirrors.ts";
import type { Plan } from "./plan.ts";
import { type Block, type Code, CURSOR, ROW } from "./program.ts";

/** A task is one of these, or the number of a stage. */
export const [LIMIT_MOMENTS, MEASURE, DEPART, SEARCH, STOP] = [-1, -2, -3, -4, -5];

/** Where a task's programs start. */
export interface Task {
  /** By kind of row. What each cell leaves in the work space: in a stage, its fluxes and integrals. */
  readonly reconstruct: readonly number[];
  /** Runs a layer behind, and writes the target. */
  readonly finish: number;
}

export interface Programs extends Code {
  readonly tasks: ReadonlyMap<number, Task>;
  /** Does nothing. */
  readonly idle: number;
  readonly measureProbe: number;
  /** The speeds of the trial states in the probe's first line, to the lines after it. */
  readonly speeds: number;
}

/** The stage's input as a direction sees it. */
function viewOf(linker: Linker, row: number, direction: number): View {
  const { grid, at, mirrors } = linker.plan;
  const { radius, moments, dimension } = linker.scheme;
  const [width, length] = [2 * radius + 1, patchLength(grid, radius)];
  const strides = AXES.map((_, axis) => (axis ? grid.planes * width ** axis : 1));
  const first = at.patches + (direction * length) / dimension;
  const centre = directionsOf(dimension).reduce((place, axis) => place + radius * strides[axis], first);
  const [state, whole] = [CURSOR.state, CURSOR.input].map((cursor, set): Block => {
    if (row !== ROW.patched) return linker.inGrid(cursor);
    const offset = centre + set * (mirrors?.patches.length ?? 0) * length;
    return { offset, cursor: CURSOR.list, stride: width, step: moments * width, strides, sized: true };
  });
  return { state, whole: at.departure ? whole : state, solid: row !== ROW.open };
}

function measure(linker: Linker, name = "measure", blocks: Record<string, Block> = {}): void {
  const { dimension } = linker.scheme;
  linker.call(name, 3 ** dimension, {
    average: turned(linker.inGrid(CURSOR.target)),
    skip: { offset: 0, cursor: CURSOR.solid },
    shift: { offset: linker.plan.at.samples, step: dimension },
    peaks: linker.inTile(linker.space.peaks),
    ...blocks,
  });
}

const byPlane = (block: Block): Block => ({ ...block, step: block.stride });

function depart(linker: Linker): void {
  const { at, grid } = linker.plan;
  const states = [
    linker.inGrid(CURSOR.input),
    linker.inGrid(CURSOR.cell, at.equilibrium),
    linker.inGrid(CURSOR.target),
  ];
  const [kept, base, into] = states.map(byPlane);
  linker.call("carry", grid.planes, { share: { offset: at.one }, from: linker.zeros, kept, base, into });
}

function replaceMoments(linker: Linker): void {
  const { equation, plan, space } = linker;
  linker.call("copy", equation.variables, { from: linker.inGrid(CURSOR.state), into: linker.inGrid(CURSOR.target) });
  for (const direction of directionsOf(plan.grid.dimension)) {
    const from = linker.inStrip(space.inRow.modifiedMoments, plan.grid.dimension, direction);
    linker.call("copy", equation.variables, {
      from,
      into: linker.inGrid(CURSOR.target, (1 + direction) * plan.grid.pitch),
    });
  }
}

/** From the Euler steps that are kept to a stage's output. Its own comes first, as it may stand in the output's place. */
function carry(linker: Linker, stage: number, own: Block): void {
  const { at, grid, stages } = linker.plan;
  const [base, into] = [linker.inGrid(CURSOR.bare, at.base), linker.inGrid(CURSOR.target)].map(byPlane);
  for (const [j, share] of [...stages[stage].shares.entries()].reverse()) {
    if (share === 0) continue;
    const kept = byPlane(j === stage ? own : linker.inGrid(CURSOR.bare, at.kept[j]));
    const blocks = { share: { offset: at.shares[stage] + j }, from: j === stage ? base : into, kept, base, into };
    linker.call("carry", grid.planes, blocks);
  }
}

function advance(linker: Linker, stage: number): void {
  const { scheme, equation, plan, zeros } = linker;
  const { inRow } = linker.space;
  const { dimension } = scheme;
  // A cell's high face is the low one of the next cell.
  const faces = inRow.fluxes.flatMap((fluxes, direction) => [
    [along("fluxLow", direction), linker.inStrip(fluxes, dimension)],
    [along("fluxHigh", direction), linker.inStrip(fluxes, dimension, 0, CURSOR.beside + direction)],
  ]);
  const kept = plan.at.kept.at(stage);
  const target = kept === undefined ? linker.inGrid(CURSOR.target) : linker.inGrid(CURSOR.bare, kept);
  linker.call(chosen("advance", plan.stages[stage].kind), equation.variables, {
    state: linker.inGrid(CURSOR.input),
    base: linker.inGrid(CURSOR.bare, plan.at.base),
    target,
    source: linker.has("source") ? linker.inStrip(inRow.source, 1 + dimension) : zeros,
    ...Object.fromEntries(faces),
    modifiedMoment: linker.inStrip(inRow.modifiedMoments, dimension),
    fluxIntegral: linker.inStrip(inRow.fluxIntegrals, dimension),
  });
  carry(linker, stage, target);
  if (linker.has("snap")) linker.call("snap", 1, { average: turned(linker.inGrid(CURSOR.target)) });
  measure(linker);
}

export function link(kernels: Kernels, plan: Plan, thread: number): Programs {
  const { scheme, equation } = kernels;
  const linker = new Linker(kernels, plan, thread);
  const program = (body: () => void): number => linker.assembler.program(body);
  const directions = directionsOf(scheme.dimension);
  const rowKinds = plan.hasSolids ? Object.values(ROW) : [ROW.open];
  const byRow = (body: (row: number) => void): number[] => rowKinds.map((row) => program(() => body(row)));
  const idle = program(() => {});
  const fluxes = byRow((row) => {
    const groups = row === ROW.patched ? directions.map((direction) => [direction]) : [directions];
    for (const group of groups) reconstruct(linker, group, viewOf(linker, row, group[0]));
  });
  const tasks = new Map<number, Task>();
  const add = (task: number, finish: () => void, first = rowKinds.map(() => idle)): unknown =>
    tasks.set(task, { reconstruct: first, finish: program(finish) });
  for (const stage of plan.stages.keys()) add(stage, () => advance(linker, stage), fluxes);
  add(MEASURE, () => measure(linker));
  if (plan.at.departure) add(DEPART, () => depart(linker));
  if (linker.has("search")) add(SEARCH, () => measure(linker, "search"));
  if (scheme.limiterModes) {
    const moments = byRow((row) => {
      for (const direction of directions) limitMoments(linker, direction, viewOf(linker, row, direction));
    });
    add(LIMIT_MOMENTS, () => replaceMoments(linker), moments);
  }

  const probe = (line: number): Block => ({
    offset: plan.at.probe + line * plan.probeLength,
    cursor: CURSOR.list,
    stride: plan.probeLength,
    sized: true,
  });
  const centres = directions.map((axis) => [along("centre", axis), probe(equation.variables + 2 + axis)]);
  const listed = { average: probe(0), skip: probe(equation.variables), ...Object.fromEntries(centres) };
  const programs = {
    tasks,
    idle,
    measureProbe: program(() => measure(linker, linker.has("measureListed") ? "measureListed" : "measure", listed)),
    speeds: program(() => linker.has("speeds") && linker.call("speeds", 1, { from: probe(0), into: probe(1) })),
  };
  return { ...programs, ...linker.assembler.finish() };
}
