// From a field to the averages and first moments of cells, by Gauss quadrature.

import { AXES, cellsIn, indicesOf } from "./axes.ts";
import { SetupError } from "./errors.ts";
import type { Rule } from "./kernels.ts";
import type { Grid } from "./plan.ts";
import type { Field } from "./setup.ts";

/** Adding this to a number within ±1 and taking it away rounds that to a multiple of 2⁻⁵¹. */
const ROUNDER = 3;

/** Binds a field to the cells with these centres. The result gives their values at a time, as [plane][cell]. */
export function bindCells(
  field: Field,
  grid: Grid,
  rule: Rule,
  moments: number,
  centres: readonly (readonly number[])[],
): (time: number) => Float64Array {
  const nodesPerDirection = new Array(grid.dimension).fill(rule.nodes.length);
  const points = Array.from({ length: cellsIn(nodesPerDirection) }, (_, point) => {
    const indices = indicesOf(point, nodesPerDirection);
    const weight = indices
      .map((g) => rule.weights[g])
      .sort()
      .reduce((product, factor) => product * factor, 1);
    return { at: AXES.map((_, direction) => rule.nodes[indices[direction]] ?? 0), weight };
  });
  const count = points.length;
  const [x, y] = AXES.map((_, direction) => {
    const coordinates = new Float64Array(centres.length * count);
    for (let k = 0; k < coordinates.length; k++) {
      coordinates[k] =
        centres[Math.floor(k / count)][direction] + points[k % count].at[direction] * grid.spacing[direction];
    }
    return coordinates;
  });
  const weights = Float64Array.from(
    Array.from({ length: moments }, (_, moment) =>
      points.map(({ at, weight }) => weight * (at[moment - 1] ?? 1)),
    ).flat(),
  );
  const sample = field.at(x, y);
  const cells = centres.length;
  const values = new Float64Array(grid.planes * cells);
  return (time) => {
    const components = sample(time);
    if (components.length * moments !== grid.planes) {
      throw new SetupError(
        `a state has ${components.length} components, and the equation ${grid.planes / moments} variables`,
      );
    }
    for (let variable = 0; variable * moments < grid.planes; variable++) {
      const samples = components[variable];
      for (let cell = 0; cell < cells; cell++) {
        const first = cell * count;
        let least = samples[first];
        let greatest = least;
        for (let k = first + 1; k < first + count; k++) {
          least = Math.min(least, samples[k]);
          greatest = Math.max(greatest, samples[k]);
        }
        // Terms that are rounded to one quantum add up exactly, in any order: mirrored samples give mirrored bits.
        const level = least === greatest ? least : least / 2 + greatest / 2;
        const spread = greatest / 2 - least / 2;
        for (let moment = 0; moment < moments; moment++) {
          let sum = 0;
          for (let k = 0; spread !== 0 && k < count; k++) {
            sum += weights[moment * count + k] * ((samples[first + k] - level) / spread) + ROUNDER - ROUNDER;
          }
          values[(variable * moments + moment) * cells + cell] = (moment === 0 ? level : 0) + spread * sum;
        }
      }
    }
    return values;
  };
}

/** Wraps a function of one point, which gives the components there, as a field. */
export function pointwise(formula: (x: number, y: number, time: number) => readonly number[], steady = false): Field {
  return {
    steady,
    at(x, y) {
      const components: Float64Array[] = [];
      return (time) => {
        for (let k = 0; k < x.length; k++) {
          for (const [c, value] of formula(x[k], y[k], time).entries()) {
            components[c] ??= new Float64Array(x.length);
            components[c][k] = value;
          }
        }
        return components;
      };
    },
  };
}
