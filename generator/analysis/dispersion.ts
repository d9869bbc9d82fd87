// How truly a scheme carries a plane wave along the flow: its modified wavenumber, and the cells that an accuracy takes.
//
// The exact wave is e^(iK(x − at)/Δx), and the scheme's is e^(i(Kx − K*·at)/Δx). So Re K* − K is dispersion, and −Im K*
// is dissipation. With moments there are several modes; the physical one is that which starts as K* = K.

import type { Stencil } from "../stencil/types.ts";
import {
  type AnalysedIntegrator,
  amplifier,
  type Flow,
  type NumericSymbol,
  numericSymbol,
  speedOf,
} from "./amplification.ts";
import { type Complex, type ComplexMatrix, eigenvalues, mix, modulus, nearest, norm, product } from "./complex.ts";

interface Stepping {
  readonly integrator: AnalysedIntegrator;
  /** Without it, the limit of small steps, which is the error of the spatial scheme alone. */
  readonly cfl?: number;
}

export interface DispersionPoint {
  /** K = kΔx. */
  readonly wavenumber: number;
  /** K*. It is NaN where small steps have no limit, because the modification alone makes the wave grow. */
  readonly modified: Complex;
  /** 2π·|K* − K|/K: the phase in radians and the share of its amplitude that the wave loses over one wavelength. */
  readonly error: number;
}

export interface Dispersion {
  /** For K above 0 and up to π. */
  readonly curve: readonly DispersionPoint[];
  /** Per cell and direction: the dimension's root of a cell's unknowns. */
  readonly pointsPerCell: number;
  /** The fewest from which on no wave's error is larger; at least 2. Undefined if `MOST_CELLS` are too few. */
  cellsPerWavelength(error: number): number | undefined;
}

/** The error of a longer wave, or of a smaller step, is too near to rounding to be compared with the least error. */
const MOST_CELLS = 10_000;
export const LEAST_CFL = 0.01;
export const LEAST_ERROR = 1e-8;
const INTERVALS = 512;

const alongX = ({ dimension }: Stencil): Flow => Array.from({ length: dimension }, (_, axis) => (axis === 0 ? 1 : 0));

/** e^(−iK*·cells): the wave's factor over the time in which the flow moves so many cells. */
function travelled({ re, im }: Complex, cells: number): Complex {
  const size = Math.exp(im * cells);
  return { re: size * Math.cos(re * cells), im: -size * Math.sin(re * cells) };
}

/** The limit of a matrix's powers, if there is one. */
function settled(step: ComplexMatrix): ComplexMatrix | undefined {
  let power = step;
  for (let squarings = 0; squarings < 50; squarings++) power = product(power, power);
  return norm(mix(1, product(power, product(step, power)), -1, power)) < 1e-9 ? power : undefined;
}

/** Gives the K* of the mode that is nearest to a guess. */
function modeFinder(symbol: NumericSymbol, stepping: Stepping, flow: Flow): (K: number, guess: Complex) => Complex {
  const { integrator, cfl } = stepping;
  const amplify = amplifier(integrator);
  const length = Math.hypot(...flow);
  const speed = length / speedOf(flow);
  return (K, guess) => {
    const wave = symbol.at(
      flow.map((part) => (K * part) / length),
      flow,
    );
    if (cfl === undefined) {
      // The modification acts at each stage however short it is. So small steps hold the moments at its fixed point.
      const held = settled(amplify(wave, 0));
      if (!held) return { re: Number.NaN, im: Number.NaN };
      const rates = eigenvalues(product(held, product(wave.update, held)));
      return nearest(
        rates.map(({ re, im }) => ({ re: -im / speed, im: re / speed })),
        guess,
      );
    }
    const cells = cfl * speed;
    const factor = nearest(eigenvalues(amplify(wave, cfl)), travelled(guess, cells));
    const phase = -Math.atan2(factor.im, factor.re);
    const turns = Math.round((guess.re * cells - phase) / (2 * Math.PI));
    return { re: (phase + 2 * Math.PI * turns) / cells, im: Math.log(modulus(factor)) / cells };
  };
}

/** Of the physical mode, for waves that run along a flow on square cells: by default along +x. */
export function dispersion(stencil: Stencil, stepping: Stepping, flow: Flow = alongX(stencil)): Dispersion {
  const symbol = numericSymbol(stencil);
  const findMode = modeFinder(symbol, stepping, flow);
  /** The mode is followed from longer waves, along the line through the last two. */
  const pointAt = (wavenumber: number, longer: readonly DispersionPoint[]): DispersionPoint => {
    const [first, last] = longer.slice(-2);
    const extended = (part: keyof Complex): number =>
      last.modified[part] +
      ((last.modified[part] - first.modified[part]) * (wavenumber - last.wavenumber)) /
        (last.wavenumber - first.wavenumber);
    const guess = last ? { re: extended("re"), im: extended("im") } : { re: wavenumber, im: 0 };
    const modified = Number.isNaN(guess.re) ? guess : findMode(wavenumber, guess);
    return {
      wavenumber,
      modified,
      error: 2 * Math.PI * Math.hypot(modified.re / wavenumber - 1, modified.im / wavenumber),
    };
  };
  const curve = [pointAt((2 * Math.PI) / MOST_CELLS, [])];
  for (let k = 1; k <= INTERVALS; k++) curve.push(pointAt((Math.PI * k) / INTERVALS, curve));

  return {
    curve,
    pointsPerCell: symbol.unknowns ** (1 / stencil.dimension),
    cellsPerWavelength(error) {
      const failed = curve.findIndex((point) => !(point.error <= error));
      if (failed <= 0) return failed < 0 ? 2 : undefined;
      const longer = curve.slice(0, failed);
      let low = curve[failed - 1].wavenumber;
      for (let gap = (curve[failed].wavenumber - low) / 2; gap > 1e-9 * low; gap /= 2) {
        if (pointAt(low + gap, longer).error <= error) low += gap;
      }
      return (2 * Math.PI) / low;
    },
  };
}
