// Settles a run before anything is allocated: the method's defaults, this rank's slab, and where everything stands in
// the one array that all kernels and threads share. A plan is plain data, so threads get a copy.

import { integrators } from "../generated/integrators.ts";
import { AXES, cellsIn, cellsPerLayer, centreAt, distanceTo, rounded } from "./axes.ts";
import { EXTENT, STAGE, type StageKind } from "./convention.ts";
import { SetupError } from "./errors.ts";
import type { Kernels } from "./kernels.ts";
import { type Mirrors, mirrorsOf, patchLength } from "./mirrors.ts";
import { hasWall, INTEGRATORS, type Method, type Segment, type Setup, type Slab } from "./setup.ts";
import { widestColumn, workspaceOf } from "./workspace.ts";

/**
 * A rank's part of the grid. Plane p of a cell is p·pitch past the cell's place. The lists have an entry for every
 * axis: along one beyond the dimension there is one cell, of no width and with no ghosts.
 */
export interface Grid {
  readonly dimension: number;
  /** Cells per direction. */
  readonly size: readonly number[];
  /** The index in the whole grid of this part's first cell. */
  readonly first: readonly number[];
  /** The whole grid's ends and cells. */
  readonly domain: Setup["domain"];
  readonly cells: readonly number[];
  readonly spacing: readonly number[];
  /** Layers of ghost cells per direction. */
  readonly ghosts: readonly number[];
  /** One plane per variable and moment, in that order. */
  readonly planes: number;
  readonly pitch: number;
  readonly barePitch: number;
  /** From a cell to the next in each direction: in a state, in one without ghosts, and in the plane that marks solids. */
  readonly strides: readonly number[];
  readonly bareStrides: readonly number[];
  readonly markStrides: readonly number[];
  readonly cellsPerLayer: number;
}

/** A stage of a Runge-Kutta method. generator/analysis/integrators.ts says what its constants mean. */
interface Stage extends Readonly<Record<"step" | "keep" | "rebase", number>> {
  readonly kind: StageKind;
  readonly shares: readonly number[];
  /** The time of its output, as a share of Δt. */
  readonly end: number;
}

export interface Plan {
  readonly method: Required<Method>;
  readonly stages: readonly Stage[];
  readonly grid: Grid;
  readonly slab: Slab;
  readonly threads: number;
  /** The cells of a column along each axis. In x they are whole vectors, so that none writes over its end into another. */
  readonly column: readonly number[];
  /** The pieces of work in a column: its layers, though in 1D it is all one. */
  readonly turns: number;
  /** Of all columns. */
  readonly pieces: number;
  /** Whether solids and walls are marked, so that the fluxes through their faces can be made from the fluid's side. */
  readonly hasSolids: boolean;
  readonly mirrors?: Mirrors;
  /** Whether cells in uniform flow are left out of a step. Whatever can disturb such flow needs all cells. */
  readonly skipsUniform: boolean;
  /** Of the whole array, in numbers. */
  readonly length: number;
  /** Where each thing starts. A state's place is that of its first cell. */
  readonly at: ReturnType<typeof arrange>["at"];
  /** How many prescribed ghost cells, or trial states, `at.probe` has room for. */
  readonly probeLength: number;
}

/** The widest vector, in numbers. A kernel's last vector may run over the end of its cells. */
export const VECTOR = 8;

const inVectors = (length: number): number => Math.ceil(length / VECTOR) * VECTOR;

/** An odd number of cache lines, so that lines at this distance do not fight over the same cache sets. */
function padded(length: number): number {
  // Not `| 1`, which would wrap for a grid that must be refused.
  return (2 * Math.floor(Math.ceil(length / VECTOR) / 2) + 1) * VECTOR;
}

export function centre(grid: Grid, direction: number, index: number): number {
  return centreAt(grid.domain[direction], grid.cells[direction], grid.first[direction] + index);
}

/** The stretch of `total` that falls to one of several parts. */
function shareOf(total: number, part: number, parts: number): Slab {
  const first = Math.floor((total * part) / parts);
  return { first, count: Math.floor((total * (part + 1)) / parts) - first };
}

function choose<T extends string>(what: string, choice: T, offered: readonly T[], owner: string): T {
  if (offered.includes(choice)) return choice;
  throw new SetupError(`${what} ${JSON.stringify(choice)} does not apply to ${owner}: use ${offered.join(", ")}`);
}

function settleMethod({ scheme, equation }: Kernels, method: Method): Required<Method> {
  const integrator = choose("the integrator", method.integrator ?? "ssprk3", INTEGRATORS, "this solver");
  const { cfl = integrators[integrator].defaultCfl, transverse = 1, dtPower = 1 } = method;
  for (const [name, value] of Object.entries({ cfl, transverse, dtPower })) {
    if (!(value > 0 && Number.isFinite(value))) throw new SetupError(`${name} must be a positive number, not ${value}`);
  }
  return {
    weights: choose("the weight choice", method.weights ?? scheme.defaultWeights, scheme.weightChoices, scheme.name),
    flux: choose("the flux", method.flux ?? "lax-friedrichs", equation.fluxes, equation.name),
    integrator,
    cfl,
    transverse,
    dtPower,
    positivity: method.positivity ?? equation.variables > 1,
  };
}

const isSegment = ({ condition }: Segment): boolean =>
  condition === "outflow" || condition === "wall" || typeof condition?.state?.at === "function";

function checkSetup({ scheme, equation }: Kernels, setup: Setup): void {
  const { domain, cells, boundary, solid, parameters, equilibrium } = setup;
  const { dimension } = equation;
  if ([scheme.dimension, domain.length, cells.length, boundary.length].some((count) => count !== dimension)) {
    throw new SetupError(
      `${equation.name} needs a scheme, a domain, cells and boundaries of ${dimension} dimension(s)`,
    );
  }
  for (const [direction, [low, high]] of domain.entries()) {
    const [axis, sides] = [AXES[direction], boundary[direction]];
    if (!(low < high && Number.isFinite(high - low))) throw new SetupError(`the domain is empty in ${axis}`);
    if (!(Number.isSafeInteger(cells[direction]) && cells[direction] > 0)) {
      throw new SetupError(`the number of cells in ${axis} must be a positive whole number, not ${cells[direction]}`);
    }
    if ((sides[0] === "periodic") !== (sides[1] === "periodic"))
      throw new SetupError(`only one side in ${axis} is periodic`);
    if (!sides.every((side) => side === "periodic" || (Array.isArray(side) && side.every(isSegment)))) {
      throw new SetupError(
        `a side in ${axis} must be "periodic" or a list of { condition: "outflow" | "wall" | { state } }`,
      );
    }
    if (sides.some((side) => side !== "periodic" && (side.length === 0 || side[side.length - 1].where))) {
      throw new SetupError(`a side in ${axis} needs a last segment that holds everywhere`);
    }
  }
  if ((boundary.flat().some(hasWall) || solid) && !equation.wallSigns && equation.variables > 1) {
    throw new SetupError(`${equation.name} cannot have walls or solids: it has no momentum for them to reflect`);
  }
  if ("restore" in equation.kernels !== (equilibrium !== undefined)) {
    throw new SetupError(`an equilibrium must be both in the setup and in the kernels of ${equation.name}`);
  }
  const missing = equation.parameters.find((name) => !Number.isFinite(parameters?.[name]));
  if (missing) throw new SetupError(`${equation.name} needs the parameter ${missing}`);
}

function arrange(
  kernels: Kernels,
  grid: Grid,
  stages: readonly Stage[],
  threads: number,
  hasSolids: boolean,
  probeLength: number,
) {
  const { scheme, equation } = kernels;
  let length = 0;
  const take = (count: number): number => {
    const start = length;
    length += inVectors(count);
    return start;
  };
  const { size, ghosts } = grid;
  const lead = inVectors(ghosts[0]);
  const withGhosts = (strides: readonly number[]): number =>
    take(lead + (size[2] + 2 * ghosts[2]) * strides[2] + VECTOR) + distanceTo(strides, lead, ghosts[1], ghosts[2]);
  const state = (): number => withGhosts(grid.strides);
  const bareState = (): number => take(size[2] * grid.bareStrides[2]);
  const workspace = workspaceOf(kernels);
  const at = {
    parameters: take(equation.parameters.length),
    alpha: take(grid.dimension),
    stage: take(STAGE.names.length),
    /** What goes there for each stage of the step. */
    stages: stages.map(() => take(STAGE.names.length)),
    /** Over all threads: those of the cells, and then those with the prescribed states too. */
    peaks: take(2 * workspace.peakCount),
    /** As many times −∞. */
    noPeaks: take(workspace.peakCount),
    reachSquared: take(1),
    /** Above zero, the limiter draws every point all the way to its cell's average. */
    flatten: take(1),
    /** Above zero once the speeds have grown too much for the step. */
    outrun: take(1),
    one: take(1),
    spacing: take(grid.dimension),
    extent: take(EXTENT.names.length),
    /** Each watched quantity's least and greatest value. */
    ranges: take(2 * equation.watched),
    /** From a cell's centre to each direction's points and the limiter's, and to those where speeds are measured. */
    shifts: scheme.points.map(({ length }) => take((length + 1) * grid.dimension)),
    samples: take(3 ** grid.dimension * grid.dimension),
    wallSigns: scheme.points.map(() => take(equation.variables)),
    /** Per direction, the factor of each plane in a ghost cell that copies another. */
    ghostFactors: scheme.points.map(() => ({ outflow: take(grid.planes), wall: take(grid.planes) })),
    zeros: take(workspace.pitch),
    /** Per direction, the centre of cell 0. The cell before it has one too. */
    centres: grid.size.map((count) => take(count + 3 * VECTOR) + VECTOR),
    /** A line for each variable, two spare ones, and one for each coordinate. */
    probe: take((equation.variables + 2 + grid.dimension) * probeLength),
    workspaces: Array.from({ length: threads }, () => take(workspace.length)),
    /** The step's start, which a retry needs, and two stages. */
    states: [state(), state(), state()],
    /** Nothing is reconstructed from the base and the kept steps, so they have no ghosts. */
    base: bareState(),
    /** The Euler steps that an integrator keeps, and each stage's shares of them. The last needs no keeping. */
    kept: stages.slice(1).flatMap(({ shares }) => (shares.length > 0 ? bareState() : [])),
    shares: stages.map(({ shares }) => take(shares.length)),
    limited: scheme.limiterModes ? state() : 0,
    solid: hasSolids ? withGhosts(grid.markStrides) : 0,
    equilibrium: "restore" in equation.kernels ? state() : 0,
    /** A stage's input less the equilibrium. */
    departure: "restore" in equation.kernels ? state() : 0,
    /** Last, since their number is not known yet. */
    patches: take(VECTOR),
  };
  return { at, length };
}

function gridOf({ cells, domain }: Setup, slab: Slab, depth: number, planes: number): Grid {
  const last = cells.length - 1;
  const perAxis = (beyond: number, value: (direction: number) => number): number[] =>
    AXES.map((_, direction) => (direction > last ? beyond : value(direction)));
  const size = perAxis(1, (direction) => (direction === last ? slab.count : cells[direction]));
  const ghosts = perAxis(0, () => depth);
  const pitch = padded(depth + Math.max(size[0] + depth, inVectors(size[0])));
  // Only a multiple of many cache lines needs padding here, as each line is read just once.
  const barePitch = inVectors(size[0]) % VECTOR ** 2 === 0 ? padded(size[0]) : inVectors(size[0]);
  const stridesFor = (row: number): number[] => [1, row, row * (size[1] + 2 * ghosts[1])];
  return {
    dimension: cells.length,
    size,
    first: perAxis(0, (direction) => (direction === last ? slab.first : 0)),
    domain: AXES.map((_, direction) => domain[direction] ?? [0, 0]),
    cells: perAxis(1, (direction) => cells[direction]),
    spacing: perAxis(0, (direction) => (domain[direction][1] - domain[direction][0]) / cells[direction]),
    ghosts,
    planes,
    pitch,
    barePitch,
    strides: stridesFor(planes * pitch),
    bareStrides: [1, planes * barePitch, planes * barePitch * size[1]],
    markStrides: stridesFor(pitch),
    cellsPerLayer: cellsPerLayer(cells),
  };
}

/** Programs address memory with 32-bit integers. */
function checkAddressable(cells: readonly number[], length: number): void {
  if (length < 2 ** 31) return;
  throw new SetupError(
    `a grid of ${cells.join("x")} cells needs ${rounded(length / 2 ** 27, 3)} GiB of memory, and one process can use ` +
      "less than 16: take fewer cells, or more MPI ranks",
  );
}

export function planRun(kernels: Kernels, setup: Setup, method: Method, threads = 1, rank = 0, ranks = 1): Plan {
  checkSetup(kernels, setup);
  const { scheme, equation } = kernels;
  const { dimension } = scheme;
  const { cells } = setup;
  // Mirrored ghosts alone seal a wall only if the equation reflects, and is the same on both sides.
  const mayLeak = !equation.wallSigns || equation.varies || setup.equilibrium !== undefined;
  const hasSolids = setup.solid !== undefined || (mayLeak && setup.boundary.flat().some(hasWall));
  // The first ghost cell is reconstructed too. A solid ghost cell mirrors one up to two radii further out.
  const depth = Math.max(scheme.radius + 1, setup.solid ? 3 * scheme.radius : 0);
  const split = cells[dimension - 1];
  if (ranks > 1 && split < ranks * depth) {
    const unit = ["cells", "rows", "layers"][dimension - 1];
    throw new SetupError(`${ranks} ranks need at least ${depth} ${unit} each, and the grid has ${split}`);
  }
  const slab = shareOf(split, rank, ranks);
  const grid = gridOf(setup, slab, depth, equation.variables * scheme.moments);
  const { size } = grid;
  const widest = widestColumn(dimension);
  const even = size.map((count, axis) => Math.ceil(count / Math.ceil(count / (widest[axis] ?? count))));
  const column = even.with(0, inVectors(even[0]));
  const turns = dimension > 1 ? size[dimension - 1] : 1;
  const pieces = turns * cellsIn(size.map((count, axis) => Math.ceil(count / column[axis])));
  const working = Math.min(threads, pieces);
  const withGhosts = size.map((count, direction) => count + 2 * grid.ghosts[direction]);
  const sideCells = setup.boundary.reduce(
    (sum, [low], direction) => sum + (low === "periodic" ? 0 : 2 * cellsIn(withGhosts.with(direction, 1))),
    0,
  );
  const probeLength = padded(VECTOR + Math.max(512, (equation.tracers > 0 ? 2 : 1) * sideCells));
  const settled = settleMethod(kernels, method);
  const { stages } = integrators[settled.integrator];
  const { at, length } = arrange(kernels, grid, stages, working, hasSolids, probeLength);
  checkAddressable(cells, length);
  const mirrors = hasSolids ? mirrorsOf(grid, setup, scheme.radius) : undefined;
  const patches = (mirrors?.patches.length ?? 0) * patchLength(grid, scheme.radius) * (at.departure ? 2 : 1);
  checkAddressable(cells, length + patches);
  const disturbs = "source" in equation.kernels || equation.varies || setup.equilibrium !== undefined;
  return {
    method: settled,
    stages,
    grid,
    slab,
    threads: working,
    column,
    turns,
    pieces,
    hasSolids,
    mirrors,
    skipsUniform: scheme.skips && !scheme.limiterModes && !disturbs,
    length: length + patches,
    at,
    probeLength,
  };
}
