// The stability and dispersion analysis as a library call.

import {
  ANALYSED_INTEGRATORS,
  type AnalysedIntegrator,
  type Flow,
  numericSymbol,
} from "../../generator/analysis/amplification.ts";
import { dispersion, LEAST_CFL, LEAST_ERROR } from "../../generator/analysis/dispersion.ts";
import { distinctFlows } from "../../generator/analysis/flows.ts";
import { cflLimit, LARGEST_CFL, largestGrowth, largestRealPart } from "../../generator/analysis/stability.ts";
import { matrixAt, offsetsOf, type SymbolMatrix, symbolAlongX } from "../../generator/analysis/symbol.ts";
import { formatFraction } from "../../generator/exact/rational.ts";
import { InputError } from "../../generator/input/errors.ts";
import { matchName, unknownName } from "../../generator/input/suggest.ts";
import { rounded } from "../../runtime/axes.ts";
import { notify } from "../system/notices.ts";
import { loadStencil, resolveScheme, type StencilSource } from "./load.ts";

export interface StabilityOptions {
  /** By default `ssprk3`. */
  readonly integrator?: AnalysedIntegrator;
  /** For the points per wavelength: a wave's error after it has travelled one wavelength. By default 0.01. */
  readonly error?: number;
  /** Analyse dispersion and growth in whole steps of this CFL number. By default the steps tend to zero. */
  readonly cfl?: number;
}

/** The exact matrix that multiplies the unknowns of the cell at an offset. */
export interface CellMatrix {
  readonly offset: number;
  readonly matrix: string[][];
}

/** What a wave needs to keep within the error. Both are null if 10,000 cells are too few. */
interface Resolution {
  readonly cellsPerWavelength: number | null;
  /** Counting the moments too. */
  readonly pointsPerWavelength: number | null;
}

interface DirectionReport extends Resolution {
  /** The velocity, in cells. */
  readonly flow: readonly number[];
  readonly cflLimit: number;
  readonly growth?: number;
}

/** Its resolution and its matrices are for waves that run along +x. */
export interface StabilityReport extends Resolution {
  readonly stencil: string;
  readonly dimension: number;
  readonly integrator: AnalysedIntegrator;
  /** Of Δt·Σ|a|/Δx for any flow, with the moment modification as the solver runs. 0 means unstable at every step. */
  readonly cflLimit: number;
  readonly unmodifiedCflLimit: number;
  /** Of the symbol's eigenvalues, over all wavenumbers. */
  readonly largestRealPart: number;
  /** Along the axes and diagonals. Of those that the stencil's symmetry makes alike, one is listed. */
  readonly directions: DirectionReport[];
  readonly error: number;
  readonly cfl?: number;
  /** With `cfl`: the largest share by which a wave grows in one step, or 0. */
  readonly growth?: number;
  /** Δx·dU/dt for u_t + u_x = 0, where U is the average and the moments, if there are any. */
  readonly update: CellMatrix[];
  /** U with its modified moments. */
  readonly modification: CellMatrix[];
}

function cellMatrices(symbol: SymbolMatrix): CellMatrix[] {
  return offsetsOf(symbol).map((offset) => ({
    offset,
    matrix: matrixAt(symbol, offset).map((row) => row.map(formatFraction)),
  }));
}

function checkRange(name: string, value: number, low: number, high: number): void {
  if (typeof value === "number" && value >= low && value <= high) return;
  throw new InputError(`${name} must be a number from ${low} to ${high}`);
}

/** A stencil's CFL limits and points per wavelength with its linear weights, and its exact matrices. */
export function stability(source: StencilSource, options: StabilityOptions = {}): StabilityReport {
  const { integrator: name = "ssprk3", error = 0.01, cfl } = options;
  const integrator = matchName(name, ANALYSED_INTEGRATORS);
  if (!integrator) throw new InputError(unknownName("integrator", name, ANALYSED_INTEGRATORS));
  checkRange("the error", error, LEAST_ERROR, 0.5);
  if (cfl !== undefined) checkRange("the CFL number", cfl, LEAST_CFL, LARGEST_CFL);
  const stencil = loadStencil(resolveScheme(source), notify);

  const growthFor = (flow?: Flow): { growth?: number } =>
    cfl === undefined ? {} : { growth: rounded(largestGrowth(stencil, integrator, cfl, flow), 4) };
  const directions = distinctFlows(numericSymbol(stencil), 1).map((flow) => {
    const { cellsPerWavelength, pointsPerCell } = dispersion(stencil, { integrator, cfl }, flow);
    const cells = cellsPerWavelength(error);
    return {
      flow,
      cflLimit: cflLimit(stencil, integrator, true, flow),
      ...growthFor(flow),
      cellsPerWavelength: cells ? rounded(cells, 4) : null,
      pointsPerWavelength: cells ? rounded(cells * pointsPerCell, 4) : null,
    };
  });
  const { update, modification } = symbolAlongX(stencil);
  const limit = Math.min(cflLimit(stencil, integrator), ...directions.map((direction) => direction.cflLimit));
  const [{ cellsPerWavelength, pointsPerWavelength }] = directions;
  return {
    stencil: stencil.name,
    dimension: stencil.dimension,
    integrator,
    cflLimit: limit,
    unmodifiedCflLimit: update.length > 1 ? cflLimit(stencil, integrator, false) : limit,
    largestRealPart: largestRealPart(stencil),
    error,
    cellsPerWavelength,
    pointsPerWavelength,
    ...(cfl !== undefined && { cfl }),
    ...growthFor(),
    directions,
    update: cellMatrices(update),
    modification: cellMatrices(modification),
  };
}
