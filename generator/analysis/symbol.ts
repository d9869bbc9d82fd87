// The exact Fourier symbol of a scheme with its linear weights, on u_t + a·∇u = 0 with the upwind flux.
//
// The unknowns U are the average ū and, if the stencil has moments, the first moment in each direction. A wave
// U_j = Û·e^(ij·K) obeys dÛ/dt = Σ G̃(K)·Û·|a|/Δx, summed over the directions, and the moment modification replaces it
// by Â(K)·Û. The entries of each G̃ and of Â are sums of products of powers of e^(iK), with one K for each direction.

import Fraction from "fraction.js";
import { directionsOf } from "../../runtime/axes.ts";
import { HALF } from "../exact/rational.ts";
import {
  collect,
  combination,
  type Expansion,
  multiply,
  ONE,
  type Quantity,
  quantity,
  scale,
  subtract,
  sum,
  type Term,
  WAVE,
  wavePower,
  ZERO,
} from "../formula/printed/algebra.ts";
import { oncePer } from "../memo/remember.ts";
import { momentDirection } from "../stencil/datum.ts";
import { derive } from "../stencil/derive.ts";
import { checkEvolvable, hasMoments } from "../stencil/evolved.ts";
import { momentOf } from "../stencil/functionals.ts";
import { linearForm } from "../stencil/linear-scheme.ts";
import { quadrature } from "../stencil/quadrature.ts";
import type { Form, Stencil } from "../stencil/types.ts";
import { ruleForm } from "./rule-form.ts";

/** A quantity of the scheme, as a multiple of each of the wave's unknowns. */
type Row = readonly Expansion[];
export type SymbolMatrix = readonly Row[];

interface SchemeSymbol {
  /** Each direction's G̃, for a flow forward (a > 0) and backward. */
  readonly updates: readonly (readonly [forward: SymbolMatrix, backward: SymbolMatrix])[];
  /** Â. */
  readonly modification: SymbolMatrix;
}

/** The symbol for a flow in +x, and waves that vary with x alone. */
export interface FourierSymbol {
  /** G̃. */
  readonly update: SymbolMatrix;
  /** Â. */
  readonly modification: SymbolMatrix;
}

const waveAlong = (direction: number): Quantity => (direction === 0 ? WAVE : { name: `exp(iK${direction})` });
const shift = (direction: number, cells: number): Expansion => quantity(waveAlong(direction), cells);
const times = (factor: Expansion, row: Row): Row => row.map((entry) => multiply(factor, entry));
const momentForm = (stencil: Stencil, direction: number): Form =>
  linearForm(derive(stencil), momentOf(stencil, direction), "the moment");

/** The offset of the cell that a term stands for. */
export function offsetOf({ factors }: Term, dimension: number): number[] {
  return directionsOf(dimension).map((axis) => factors.find(([{ name }]) => name === waveAlong(axis).name)?.[1] ?? 0);
}

/** Puts the wave into forms over a stencil's data. It has this average and these moments, and its axes lie along `axes`. */
function waveReader(stencil: Stencil, [average, ...moments]: SymbolMatrix, axes: number[]): (form: Form) => Row {
  const data = derive(stencil).data.map((datum) => {
    const phase = datum.offset.map((cells, axis) => shift(axes[axis], cells)).reduce(multiply);
    const moment = momentDirection(datum) ?? -1;
    return times(phase, moment < 0 ? average : moments[axes[moment]]);
  });
  const columns = average.map((_, unknown) => data.map((row) => row[unknown]));
  return (form) => columns.map((column) => combination(form, column));
}

/** As the solver's stage does it: see kernel/scheme/stepping.ts. */
function updatesAlong(stencil: Stencil, direction: number, read: (form: Form) => Row): [SymbolMatrix, SymbolMatrix] {
  const derivation = derive(stencil);
  const { points, face, volume } = quadrature(stencil, direction);
  const moments = hasMoments(stencil) ? directionsOf(stencil.dimension) : [];
  const integral = volume.length > 0 ? read(ruleForm(derivation, volume)) : [];
  const difference = subtract(shift(direction, -1), ONE);
  const faceMean = scale(sum([shift(direction, -1), ONE]), HALF);
  const update = (speed: 1 | -1): SymbolMatrix => {
    const upwind = points.slice(speed > 0 ? face.weights.length : 0);
    /** Through the face at +1/2: the mean, or the first moment along an axis. */
    const flux = (axis?: number): Row => {
      const rule = face.weights.map((weight, g) => ({
        at: upwind[g],
        weight: axis === undefined ? weight : weight.mul(upwind[g][axis]),
      }));
      return times(speed > 0 ? ONE : scale(shift(direction, 1), -1), read(ruleForm(derivation, rule)));
    };
    const mean = flux();
    const momentRows = moments.map((moment) =>
      moment === direction
        ? times(faceMean, mean).map((entry, k) => subtract(scale(integral[k], speed), entry))
        : times(difference, flux(moment)),
    );
    return [times(difference, mean), ...momentRows];
  };
  return [update(1), update(-1)];
}

export const schemeSymbol = oncePer((stencil: Stencil): SchemeSymbol => {
  checkEvolvable(stencil);
  const directions = directionsOf(stencil.dimension);
  const moments = hasMoments(stencil) ? directions : [];
  const places = directionsOf(1 + moments.length);
  const unknowns = places.map((row) => places.map((column) => (row === column ? ONE : ZERO)));
  const limiter = stencil.momentLimiter;
  const limited = moments.map((moment) =>
    limiter ? waveReader(limiter, unknowns, [moment])(momentForm(limiter, 0)) : unknowns[1 + moment],
  );
  const read = waveReader(stencil, [unknowns[0], ...limited], directions);
  return {
    updates: directions.map((direction) => updatesAlong(stencil, direction, read)),
    modification: [unknowns[0], ...moments.map((moment) => read(momentForm(stencil, moment)))],
  };
});

export function symbolAlongX(stencil: Stencil): FourierSymbol {
  const { updates, modification } = schemeSymbol(stencil);
  const flatten = (term: Term): Term => ({ ...term, factors: term.factors.filter(([factor]) => factor === WAVE) });
  const alongX = (matrix: SymbolMatrix): SymbolMatrix =>
    matrix.map((row) => row.map((entry) => collect([...entry.values()].map(flatten))));
  return { update: alongX(updates[0][0]), modification: alongX(modification) };
}

/** The cell offsets that have a matrix, ascending. */
export function offsetsOf(matrix: SymbolMatrix): number[] {
  const powers = matrix.flat().flatMap((entry) => [...entry.values()].map(wavePower));
  return [...new Set(powers)].sort((a, b) => a - b);
}

/** The constant matrix that multiplies the unknowns of the cell at this offset: the paper's A to D for −2 to 1. */
export function matrixAt(matrix: SymbolMatrix, offset: number): Fraction[][] {
  return matrix.map((row) =>
    row.map((entry) => [...entry.values()].find((term) => wavePower(term) === offset)?.coefficient ?? new Fraction(0)),
  );
}

/** The eigenvalues are centre ± √radicand. */
export function eigenvalueParts(matrix: SymbolMatrix): { centre: Expansion; radicand: Expansion } {
  if (matrix.length === 1) return { centre: matrix[0][0], radicand: ZERO };
  const [[a, b], [c, d]] = matrix;
  const halfGap = scale(subtract(a, d), HALF);
  return { centre: scale(sum([a, d]), HALF), radicand: sum([multiply(halfGap, halfGap), multiply(b, c)]) };
}
