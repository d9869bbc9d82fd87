// The characteristic reconstruction from textbook eigenvectors, around any reconstruction of one field.

const dot = (a, b) => a.reduce((sum, x, k) => sum + x * b[k], 0);

export const pressureOf = (gamma, [rho, ...rest]) =>
  (gamma - 1) * (rest.at(-1) - dot(rest.slice(0, -1), rest) / (2 * rho));

export const conserved = (gamma, rho, velocity, p) => [
  rho,
  ...velocity.map((u) => rho * u),
  p / (gamma - 1) + (rho * dot(velocity, velocity)) / 2,
];

/** Toro's right eigenvectors, each in units of density. */
export function gasVectors(gamma, state, direction) {
  const velocity = state.slice(1, -1).map((m) => m / state[0]);
  const p = pressureOf(gamma, state);
  const [c, enthalpy] = [Math.sqrt((gamma * p) / state[0]), (state.at(-1) + p) / state[0]];
  const acoustic = (s) => [1, ...velocity.with(direction, velocity[direction] + s), enthalpy + s * velocity[direction]];
  const shears = velocity.map((u, axis) => [0, ...velocity.map((_, other) => c * (other === axis)), c * u]);
  return [acoustic(-c), acoustic(c), [1, ...velocity, dot(velocity, velocity) / 2], ...shears.toSpliced(direction, 1)];
}

export const waterVectors = ([h, hu]) => [-1, 1].map((sign) => [1, hu / h + sign * Math.sqrt(9.81 * h)]);

/** The amounts of the vectors that add up to a state, by Gauss and Jordan. */
function amountsOf(vectors, state) {
  let rows = state.map((value, q) => [...vectors.map((vector) => vector[q]), value]);
  for (const k of state.keys()) {
    rows = [...rows.slice(0, k), ...rows.slice(k).sort((a, b) => Math.abs(b[k]) - Math.abs(a[k]))];
    const pivot = rows[k].map((entry) => entry / rows[k][k]);
    rows = rows.map((row, i) => (i === k ? pivot : row.map((entry, j) => entry - row[k] * pivot[j])));
  }
  return rows.map((row) => row.at(-1));
}

/** `states` has one for each datum, and `scalar` goes from one field's data to its results. Gives a state for each. */
export function throughFields(vectors, states, scalar) {
  const amounts = states.map((state) => amountsOf(vectors, state));
  const results = vectors.map((_, field) => scalar(amounts.map((each) => each[field])));
  const sum = (entry, q) => vectors.reduce((total, vector, field) => total + vector[q] * results[field][entry], 0);
  return results[0].map((_, entry) => vectors.map((_, q) => sum(entry, q)));
}
