// Sedov's similarity solution for a point blast in a cold uniform gas: planar in 1D, cylindrical in 2D, spherical in 3D.

import type { Gas } from "./riemann.ts";

interface Blast {
  readonly dimension: number;
  readonly gamma: number;
  readonly density: number;
  /** Released in all of space: on both sides in 1D, in all quadrants or octants in 2D and 3D. */
  readonly energy: number;
}

interface SedovSolution {
  radius(time: number): number;
  /** The velocity is radial. */
  at(distance: number, time: number): Gas;
}

/** Radius and state as shares of their values just behind the shock. `stretch` is d radius / d parameter. */
interface Similar extends Gas {
  readonly radius: number;
  readonly stretch: number;
}

const INTERVALS = 4096;

/**
 * The closed form, in terms of V = u t / r. V hardly moves near the centre, so the parameter is instead a power of its
 * distance from the central value, which runs from 0 to 1 roughly as the radius does.
 */
function similarity(dimension: number, heatRatio: number): (parameter: number) => Similar {
  // Two exponents have poles at γ = 2 that cancel.
  const gamma = Math.abs(heatRatio - 2) < 1e-8 ? 2 + 1e-8 : heatRatio;
  const n = dimension + 2;
  const compression = (gamma + 1) / (gamma - 1);
  const atCentre = 2 / (n * gamma);
  const atShock = 4 / (n * (gamma + 1));
  const e = 1 + (dimension * (gamma - 1)) / 2;
  const innerPower = (gamma - 1) / (2 * (gamma - 1) + dimension);
  const outerPower = ((n * gamma) / (2 * e)) * ((2 * dimension * (2 - gamma)) / (gamma * n * n) + innerPower);
  return (parameter) => {
    const inner = parameter ** (1 / innerPower);
    const v = atCentre * (1 + inner / compression);
    const share = v / atShock;
    const outer = (1 - e * v) / (1 - e * atShock);
    const lag = compression * (1 - (n * v) / 2);
    const common = Math.exp((n * outerPower * Math.log(outer) - 2 * Math.log(lag)) / (2 - gamma));
    const perParameter = share ** (-2 / n) * outer ** -outerPower;
    const logSlope = (outerPower * e) / (1 - e * v) - 2 / (n * v);
    return {
      radius: parameter * perParameter,
      stretch: perParameter * (1 + (logSlope * atCentre * inner) / (compression * innerPower)),
      density: parameter ** (dimension / (gamma - 1)) * common,
      velocity: share * parameter * perParameter,
      pressure: share ** ((2 * dimension) / n) * outer ** (-2 * outerPower) * lag * common,
    };
  };
}

/** α in E = α ρ r^(dimension + 2) / t², for a shock at the radius r: the energy behind it, by Simpson's rule. */
function energyConstantOf(table: readonly Similar[], dimension: number, gamma: number): number {
  let sum = 0;
  table.forEach(({ radius, stretch, density, velocity, pressure }, k) => {
    const weight = k === 0 || k === INTERVALS ? 1 : 2 + 2 * (k % 2);
    sum += weight * (density * velocity ** 2 + pressure) * radius ** (dimension - 1) * stretch;
  });
  const surface = [2, 2 * Math.PI, 4 * Math.PI][dimension - 1];
  return (surface * (2 / (dimension + 2)) ** 2 * (2 / (gamma * gamma - 1)) * sum) / (3 * INTERVALS);
}

export function solveSedov({ dimension, gamma, density, energy }: Blast): SedovSolution {
  const similar = similarity(dimension, gamma);
  const table = Array.from({ length: INTERVALS + 1 }, (_, k) => similar(k / INTERVALS));
  const energyConstant = energyConstantOf(table, dimension, gamma);
  const atUnitTime = (energy / (energyConstant * density)) ** (1 / (dimension + 2));
  const radius = (time: number): number => atUnitTime * time ** (2 / (dimension + 2));
  const ambient: Gas = { density, velocity: 0, pressure: 0 };

  const at = (distance: number, time: number): Gas => {
    const shock = radius(time);
    if (distance >= shock) return ambient;
    const share = distance / shock;
    let [low, high] = [0, INTERVALS];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (table[middle].radius <= share) low = middle;
      else high = middle;
    }
    const [below, above] = [table[low], table[high]];
    const between = (share - below.radius) / (above.radius - below.radius);
    const speed = (2 * shock) / ((dimension + 2) * time);
    const behind = (2 * speed) / (gamma + 1);
    return {
      density: ((density * (gamma + 1)) / (gamma - 1)) * (below.density + between * (above.density - below.density)),
      velocity: behind * (below.velocity + between * (above.velocity - below.velocity)),
      pressure: density * speed * behind * (below.pressure + between * (above.pressure - below.pressure)),
    };
  };
  return { radius, at };
}
