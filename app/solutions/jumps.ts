// Finds the jumps of a function of one variable that can only be sampled.

/** How finely data are sampled in a search for jumps. */
export const SAMPLES_PER_CELL = 4;

type Curve = (points: Float64Array) => Float64Array;

/** Narrows down each step between neighbouring points that is much larger than the steps beside it. */
export function locateJumps(curve: Curve, points: Float64Array): number[] {
  const values = curve(points).slice();
  const step = (k: number): number => Math.abs(values[k + 1] - values[k]) || 0;
  const brackets: { low: number; high: number; before: number; after: number }[] = [];
  for (let k = 0; k + 1 < points.length; k++) {
    if (step(k) <= 2 * (step(k - 1) + step(k + 1))) continue;
    brackets.push({ low: points[k], high: points[k + 1], before: values[k], after: values[k + 1] });
  }
  for (let halving = 0; halving < 50 && brackets.length > 0; halving++) {
    const middles = Float64Array.from(brackets, ({ low, high }) => (low + high) / 2);
    const found = curve(middles);
    brackets.forEach((bracket, k) => {
      if (Math.abs(found[k] - bracket.before) < Math.abs(found[k] - bracket.after)) bracket.low = middles[k];
      else bracket.high = middles[k];
    });
  }
  return brackets.map(({ high }) => high);
}
