// Von Neumann analysis: the CFL numbers Δt·Σ|a|/Δx at which no wave grows, from a stencil's exact Fourier symbol.

import type { Stencil } from "../stencil/types.ts";
import {
  type AnalysedIntegrator,
  amplifier,
  type Flow,
  numericSymbol,
  stagesOf,
  type WaveSymbol,
} from "./amplification.ts";
import { type Complex, eigenvalues, nearest, spectralRadius } from "./complex.ts";
import { type Measure, type Peak, WaveSearch } from "./search.ts";

/** Growth in one step up to this is rounding. */
const STABLE = 1 + 1e-12;
/** Growth vanishes with the step, so an unstable scheme cannot be told from a stable one much below this. */
const SMALLEST_CFL = 1e-3;
export const LARGEST_CFL = 100;
/** The search climbs by this much for each stage of the integrator. */
const CFL_STEP = 0.01;
export const CFL_DECIMALS = 6;
const CURVE_INTERVALS = 720;

/** The last CFL number that is stable, on the way up from the smallest in these steps. */
function lastStable(isStable: (cfl: number) => boolean, step: number, ceiling: number): number {
  let low = SMALLEST_CFL;
  while (low + step < ceiling && isStable(low + step)) low += step;
  return low;
}

/**
 * The CFL number up to which waves of every length are stable; 0 if there is none. Without a `flow`, that is for flows
 * in every direction. With `modified` false, the stages start from the moments as they are, not from the modified ones.
 * `transverse` is the share with which all directions but the fastest count in the CFL number.
 */
export function cflLimit(
  stencil: Stencil,
  integrator: AnalysedIntegrator = "ssprk3",
  modified = true,
  flow?: Flow,
  transverse = 1,
): number {
  const symbol = numericSymbol(stencil, modified, transverse);
  const search = new WaveSearch(symbol, flow);
  const amplify = amplifier(integrator);
  const step = CFL_STEP * stagesOf(integrator).length;
  const radiusAt =
    (cfl: number): Measure =>
    (wave) =>
      spectralRadius(amplify(wave, cfl));
  const growingWave = (cfl: number): Peak | undefined => search.above(radiusAt(cfl), STABLE);
  /** The limit of one wave, which grows at `ceiling`. */
  const limitOf = (wave: WaveSymbol, ceiling: number): number => {
    const isStable = (cfl: number): boolean => cfl < ceiling && radiusAt(cfl)(wave) <= STABLE;
    let low = lastStable(isStable, step, ceiling);
    for (let gap = step / 2; gap > 10 ** -(CFL_DECIMALS + 3); gap /= 2) if (isStable(low + gap)) low += gap;
    return low;
  };

  if (growingWave(SMALLEST_CFL)) return 0;
  const stride = step * symbol.dimension ** 2;
  let limit = lastStable((cfl) => !search.exceeds(radiusAt(cfl), STABLE), stride, LARGEST_CFL) + stride;
  // Each wave that grows lowers the limit to its own, where a wave beside it may still grow.
  for (let peak = growingWave(limit); peak; peak = growingWave(limit)) {
    for (; peak.height > STABLE; peak = search.climb(radiusAt(limit), peak)) {
      limit = limitOf(symbol.at(peak.wavenumber, peak.flow), limit);
      if (limit === SMALLEST_CFL) return 0;
    }
  }
  return Number(limit.toFixed(CFL_DECIMALS));
}

/** The CFL limit of SSP-RK3, and the least transverse share, in hundredths, that does not lower it. */
export function longestStep(stencil: Stencil): { cfl: number; transverse: number } {
  const cfl = cflLimit(stencil);
  const others = stencil.dimension - 1;
  let transverse = others > 0 ? 0 : 1;
  while (transverse < 1) {
    const lack = cfl / cflLimit(stencil, "ssprk3", true, undefined, transverse);
    if (lack <= 1) break;
    // What the diagonal would need to make that up. Any other flow needs more.
    transverse = Math.min(1, Math.ceil((100 * ((1 + others * transverse) * lack - 1)) / others) / 100);
  }
  return { cfl, transverse };
}

/** The largest real part of an eigenvalue of G̃. If it is positive, the scheme cannot do without the modification. */
export function largestRealPart(stencil: Stencil): number {
  const realPart: Measure = ({ update }) => Math.max(...eigenvalues(update).map(({ re }) => re));
  return Number(Math.max(0, new WaveSearch(numericSymbol(stencil, false)).highest(realPart)).toFixed(CFL_DECIMALS));
}

/** The largest share by which a wave grows in one step, for one flow or for any: 0 if all are stable. */
export function largestGrowth(
  stencil: Stencil,
  integrator: AnalysedIntegrator,
  cfl: number,
  flow?: Flow,
  transverse = 1,
): number {
  const amplify = amplifier(integrator);
  const radius = new WaveSearch(numericSymbol(stencil, true, transverse), flow).highest((wave) =>
    spectralRadius(amplify(wave, cfl)),
  );
  return radius > STABLE ? radius - 1 : 0;
}

/** A 1D stencil's symbol for a > 0, and K from 0 to 2π. */
function aroundCircle(stencil: Stencil): { wavenumber: number; wave: WaveSymbol }[] {
  const symbol = numericSymbol(stencil);
  const wavenumbers = Array.from({ length: CURVE_INTERVALS + 1 }, (_, k) => (2 * Math.PI * k) / CURVE_INTERVALS);
  return wavenumbers.map((wavenumber) => ({ wavenumber, wave: symbol.at([wavenumber], [1]) }));
}

/** The eigenvalues of a 1D stencil's G̃: one unbroken curve for each unknown. */
export function eigenvalueCurves(stencil: Stencil): (Complex & { wavenumber: number })[][] {
  const curves: (Complex & { wavenumber: number })[][] = [];
  for (const { wavenumber, wave } of aroundCircle(stencil)) {
    const values = eigenvalues(wave.update);
    if (nearest(values, curves[0]?.at(-1) ?? values[0]) !== values[0]) values.reverse();
    for (const [k, value] of values.entries()) curves[k] = [...(curves[k] ?? []), { wavenumber, ...value }];
  }
  return curves;
}

/** The spectral radius of one step of a 1D stencil's modified scheme. */
export function spectralRadiusCurve(
  stencil: Stencil,
  integrator: AnalysedIntegrator,
  cfl: number,
): { wavenumber: number; radius: number }[] {
  const amplify = amplifier(integrator);
  return aroundCircle(stencil).map(({ wavenumber, wave }) => ({
    wavenumber,
    radius: spectralRadius(amplify(wave, cfl)),
  }));
}
