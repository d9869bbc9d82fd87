// First moments from cell averages alone, along one line of cells.
//
// A cell takes the moment of the polynomial that matches seven averages in a row: the most central seven that are
// smooth and lie in the fluid. Next to a jump or an edge that makes it one-sided, at the same order. Where no seven are
// smooth it takes the smaller one-sided slope, which makes no new extremum.

import { nearestDouble } from "../../generator/exact/rational.ts";
import { remembered } from "../../generator/memo/remember.ts";
import { derive } from "../../generator/stencil/derive.ts";
import { firstMoment, formOf } from "../../generator/stencil/functionals.ts";
import { stencilFrom } from "../../generator/stencil/parse.ts";

const WIDTH = 7;

/** A window's first cell relative to the target, the most central first and then in mirrored pairs. */
const WINDOWS: readonly (readonly number[])[] = [[-3], [-4, -2], [-5, -1], [-6, 0]];

/** The largest smooth ratio of third or fifth to first differences. A jump has 1 or more; a sine of 10 cells, 0.38. */
const ROUGHNESS = 0.5;

const forms = new Map<string, readonly number[]>();

/** The coefficients of the target's moment over `width` averages from the offset `first` on. */
function momentForm(first: number, width: number): readonly number[] {
  const data = `u[${first}..${first + width - 1}]`;
  return remembered(forms, data, () => {
    const { candidates } = derive(stencilFrom({ dimension: 1, candidates: [{ degree: width - 1, match: [data] }] }));
    return formOf(candidates[0], firstMoment(0)).map(nearestDouble);
  });
}

/** Whether the window that starts at each cell is smooth. NaN marks a cell that is not there, and is never smooth. */
function smoothWindows(line: Float64Array): boolean[] {
  const differences = (values: Float64Array): Float64Array => values.subarray(1).map((next, i) => next - values[i]);
  const first = differences(line);
  const third = differences(differences(first));
  const fifth = differences(differences(third));
  return Array.from({ length: line.length - WIDTH + 1 }, (_, i) => {
    const largest = (values: Float64Array, order: number): number => {
      let found = 0;
      for (let k = 0; k < WIDTH - order; k++) found = Math.max(found, Math.abs(values[i + k]));
      return found;
    };
    return Math.max(largest(third, 3), largest(fifth, 5)) <= ROUGHNESS * largest(first, 1);
  });
}

/** The moments of a line of averages, in which NaN marks a solid cell. */
export function firstMoments(averages: Float64Array, periodic: boolean): Float64Array {
  const [count, margin] = [averages.length, WIDTH - 1];
  const line = new Float64Array(count + 2 * margin).map((_, k) =>
    periodic ? averages[(k + margin * (count - 1)) % count] : (averages[k - margin] ?? NaN),
  );
  const smooth = smoothWindows(line);
  const windows = WINDOWS.map((pair) => pair.map((first) => ({ first, form: momentForm(first, WIDTH) })));
  const slope = momentForm(0, 2)[1];

  return averages.map((average, cell) => {
    const i = cell + margin;
    for (const pair of windows) {
      let [total, used] = [0, 0];
      for (const { first, form } of pair) {
        if (!smooth[i + first]) continue;
        // The coefficients sum to zero, so deviations give a constant no moment at all.
        for (let k = 0; k < WIDTH; k++) total += form[k] * (line[i + first + k] - average);
        used++;
      }
      if (used > 0) return total / used;
    }
    const [behind, ahead] = [average - line[i - 1], line[i + 1] - average];
    if (Math.sign(behind) !== Math.sign(ahead)) return 0;
    return slope * (Math.abs(behind) < Math.abs(ahead) ? behind : ahead);
  });
}
