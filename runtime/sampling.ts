// From a field to the averages and first moments of cells, by Gauss quadrature.

import { directionsOf, range, tuples } from "./axes.ts";
import { SetupError } from "./errors.ts";
import type { Rule } from "./kernels.ts";
import type { Grid } from "./plan.ts";
import type { Field } from "./setup.ts";

/** Adding this to a number within ±1 and taking it away rounds that to a multiple of 2⁻⁵¹. */
const ROUNDER = 3;

/** One array of coordinates per direction. */
export type Points = readonly Float64Array[];

export function bindField(field: Field, [x, ...others]: Points): ReturnType<Field["at"]> {
  const [y = new Float64Array(x.length), z = new Float64Array(x.length)] = others;
  return field.at(x, y, z);
}

/** Binds a field to the cells with these centres. The result gives their values at a time, as [plane][cell]. */
type CellBinder = (field: Field, centres: Points) => (time: number) => Float64Array;

export function cellBinder(grid: Grid, rule: Rule, moments: number): CellBinder {
  const points = tuples(directionsOf(grid.dimension).map(() => [...rule.nodes.keys()]));
  const count = points.length;
  const weightOf = (point: readonly number[]): number =>
    point
      .map((g) => rule.weights[g])
      .sort()
      .reduce((product, factor) => product * factor, 1);
  const weights = Float64Array.from(
    range(-1, moments - 1).flatMap((axis) => points.map((point) => weightOf(point) * (rule.nodes[point[axis]] ?? 1))),
  );
  const shifts = directionsOf(grid.dimension).map((axis) =>
    Float64Array.from(points, (point) => rule.nodes[point[axis]] * grid.spacing[axis]),
  );
  const scaled = new Float64Array(count);

  /** Terms that are rounded to one quantum add up exactly, in any order: mirrored samples give mirrored bits. */
  const integrate = (samples: Float64Array, cell: number, values: Float64Array, at: number, cells: number): void => {
    const first = cell * count;
    let least = samples[first];
    let greatest = least;
    for (let k = first + 1; k < first + count; k++) {
      if (samples[k] === least) continue;
      least = Math.min(least, samples[k]);
      greatest = Math.max(greatest, samples[k]);
    }
    const level = least === greatest ? least : least / 2 + greatest / 2;
    const spread = greatest / 2 - least / 2;
    for (let k = 0; spread !== 0 && k < count; k++) scaled[k] = (samples[first + k] - level) / spread;
    for (let moment = 0; moment < moments; moment++) {
      let sum = 0;
      for (let k = 0; spread !== 0 && k < count; k++)
        sum += weights[moment * count + k] * scaled[k] + ROUNDER - ROUNDER;
      values[at + moment * cells + cell] = (moment === 0 ? level : 0) + spread * sum;
    }
  };

  return (field, centres) => {
    const cells = centres[0].length;
    const coordinates = shifts.map((shift, axis) => {
      const line = new Float64Array(cells * count);
      for (let cell = 0, at = 0; cell < cells; cell++) {
        for (let k = 0; k < count; k++) line[at++] = centres[axis][cell] + shift[k];
      }
      return line;
    });
    const sample = bindField(field, coordinates);
    const values = new Float64Array(grid.planes * cells);
    return (time) => {
      const components = sample(time);
      if (components.length * moments !== grid.planes) {
        throw new SetupError(
          `a state has ${components.length} components, and the equation ${grid.planes / moments} variables`,
        );
      }
      for (let q = 0; q < components.length; q++) {
        for (let cell = 0; cell < cells; cell++) integrate(components[q], cell, values, q * moments * cells, cells);
      }
      return values;
    };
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
