// The exact solution of the Riemann problem for an ideal gas, vacuum included.

export interface Gas {
  readonly density: number;
  /** Normal to the discontinuity. */
  readonly velocity: number;
  readonly pressure: number;
}

interface RiemannSolution {
  /** The speeds of the shocks, the contact and the edges of the fans, from left to right. */
  readonly speeds: readonly number[];
  /** The speed of the surface between the gas that began on the left and the gas that began on the right. */
  readonly contact: number;
  /** The state on the ray x / t = speed. In a vacuum, density and pressure are zero. */
  at(speed: number): Gas;
}

interface Wave {
  readonly speeds: readonly number[];
  at(speed: number): Gas;
}

const soundSpeed = (gas: Gas, gamma: number): number => Math.sqrt((gamma * gas.pressure) / gas.density);

const mirror = (gas: Gas): Gas => ({ ...gas, velocity: -gas.velocity });

/** The velocity that a gas loses across the left-facing shock or fan that brings it to this pressure. */
function velocityDrop(gas: Gas, pressure: number, gamma: number): number {
  if (pressure > gas.pressure) {
    const massFlux = Math.sqrt(gas.density) * Math.sqrt(((gamma + 1) * pressure + (gamma - 1) * gas.pressure) / 2);
    return (pressure - gas.pressure) / massFlux;
  }
  return ((2 * soundSpeed(gas, gamma)) / (gamma - 1)) * ((pressure / gas.pressure) ** ((gamma - 1) / (2 * gamma)) - 1);
}

/** The pressure between the two waves; zero when the gases part faster than they can expand. */
function starPressure(left: Gas, right: Gas, gamma: number): number {
  const gap = (pressure: number): number =>
    velocityDrop(left, pressure, gamma) + velocityDrop(right, pressure, gamma) + right.velocity - left.velocity;
  if (gap(0) >= 0) return 0;
  // The gap grows with pressure, so bisection finds its root to the last bit at any scale.
  let [low, high] = [0, Math.max(left.pressure, right.pressure)];
  while (gap(high) < 0) high *= 2;
  for (let middle = high / 2; middle > low && middle < high; middle = (low + high) / 2) {
    if (gap(middle) < 0) low = middle;
    else high = middle;
  }
  return high;
}

/** The left-facing wave that brings a gas to this pressure. The right-facing one is its mirror image. */
function leftWave(gas: Gas, pressure: number, gamma: number): Wave {
  const ratio = pressure / gas.pressure;
  const sound = soundSpeed(gas, gamma);
  const velocity = gas.velocity - velocityDrop(gas, pressure, gamma);
  if (Math.abs(ratio - 1) < 1e-14) return { speeds: [], at: () => gas };
  if (ratio > 1) {
    const shock = gas.velocity - sound * Math.sqrt(((gamma + 1) * ratio + gamma - 1) / (2 * gamma));
    const density = (gas.density * ((gamma + 1) * ratio + gamma - 1)) / ((gamma - 1) * ratio + gamma + 1);
    return { speeds: [shock], at: (speed) => (speed < shock ? gas : { density, velocity, pressure }) };
  }
  const head = gas.velocity - sound;
  const tail = velocity - sound * ratio ** ((gamma - 1) / (2 * gamma));
  const at = (speed: number): Gas => {
    if (speed <= head) return gas;
    if (speed >= tail) return { density: gas.density * ratio ** (1 / gamma), velocity, pressure };
    const local = Math.max(0, (2 * sound + (gamma - 1) * (gas.velocity - speed)) / (gamma + 1));
    const expansion = (local / sound) ** (2 / (gamma - 1));
    return { density: gas.density * expansion, velocity: speed + local, pressure: gas.pressure * expansion ** gamma };
  };
  return { speeds: [head, tail], at };
}

/** Both states must have positive density and pressure. */
export function solveRiemann(left: Gas, right: Gas, gamma: number): RiemannSolution {
  const pressure = starPressure(left, right, gamma);
  const leftward = leftWave(left, pressure, gamma);
  const rightward = leftWave(mirror(right), pressure, gamma);
  const drops = velocityDrop(right, pressure, gamma) - velocityDrop(left, pressure, gamma);
  const contact = (left.velocity + right.velocity + drops) / 2;
  return {
    speeds: [...leftward.speeds, contact, ...rightward.speeds.map((speed) => -speed).reverse()],
    contact,
    at: (speed) => (speed < contact ? leftward.at(speed) : mirror(rightward.at(-speed))),
  };
}
