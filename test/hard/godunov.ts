// Godunov's scheme for u_t + (sin u)_x + (cos u)_y = 0. It is monotone, so it converges to the entropy solution.

const TURN = 2 * Math.PI;

/** The flux of cos(u − crest): its least value between rising states, and its greatest between falling ones. */
function flux(left, right, crest) {
  const holds = (u) => u + TURN * Math.ceil((Math.min(left, right) - u) / TURN) <= Math.max(left, right);
  const ends = [Math.cos(left - crest), Math.cos(right - crest)];
  if (left < right) return holds(crest + Math.PI) ? -1 : Math.min(...ends);
  return holds(crest) ? 1 : Math.max(...ends);
}

/** The averages of the KPP problem at t = 1, on n × n cells. */
export function kppByGodunov(n) {
  const h = 4 / n;
  const centre = (index, low) => low + (index + 0.5) * h;
  let u = new Float64Array(n * n).map((_, k) =>
    Math.hypot(centre(k % n, -2), centre(Math.floor(k / n), -2.5)) < 1 ? 3.5 * Math.PI : Math.PI / 4,
  );
  const steps = Math.ceil(1 / (0.7 * h));
  for (let step = 0; step < steps; step++) {
    const next = u.slice();
    for (const [stride, crest] of [
      [1, Math.PI / 2],
      [n, 0],
    ]) {
      // The wave stays clear of the sides, and a face between equal states passes their own flux on.
      for (let k = 0; k < n * n - stride; k++) {
        if (u[k] === u[k + stride]) continue;
        const through = flux(u[k], u[k + stride], crest);
        next[k] -= (through - Math.cos(u[k] - crest)) / (steps * h);
        next[k + stride] += (through - Math.cos(u[k + stride] - crest)) / (steps * h);
      }
    }
    u = next;
  }
  return u;
}
