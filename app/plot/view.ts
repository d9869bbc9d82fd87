// What a picture takes from one state: some quantities in the cells of a cut, and the words for its title.

import { InputError } from "../../generator/input/errors.ts";
import { rounded } from "../../runtime/axes.ts";
import { midpoints } from "../problems/grid.ts";
import type { Problem } from "../problems/types.ts";
import type { OutputFields } from "../results/fields.ts";
import { exactSolution } from "../solutions/solution.ts";
import { type Cut, type CutOptions, cutOf, pointsAlong } from "./cut.ts";
import { type Quantity, quantityOf } from "./quantity.ts";

export interface PictureOptions extends CutOptions {
  /** A variable or an expression, such as `mach` or `hu/h`. By default a line has every variable, and a map the first. */
  readonly variable?: string;
  /** In a map, draw this many contour lines instead of colours. */
  readonly contours?: number;
  /** What the colours, the contours or the vertical axis span. */
  readonly range?: readonly [number, number];
  /** By default a map of a positive field takes a log scale when its values span a factor of 100 or more. */
  readonly log?: boolean;
}

/** The run that a state is of. */
export interface Subject {
  readonly problem: Problem;
  readonly scheme: string;
  readonly weights?: string;
  /** Tells it from the other runs in a picture. */
  readonly name?: string;
}

export interface Layer extends Pick<Quantity, "label" | "kind"> {
  readonly values: Float64Array;
  /** Along a line, where it is known. */
  readonly exact?: { readonly x: Float64Array; readonly y: Float64Array };
}

export interface View {
  readonly name?: string;
  /** Each fact has the same place in every view, and may be empty. */
  readonly facts: readonly string[];
  readonly sides: Cut["sides"];
  readonly layers: readonly Layer[];
}

/** The fields must cover the whole grid. */
export type Viewer = (fields: OutputFields, timeText?: string) => View;

const MOST_CONTOURS = 200;
const EXACT_POINTS = 3000;

function check({ sides }: Cut, { variable, contours, range, log }: PictureOptions): void {
  if (variable !== undefined && typeof variable !== "string") throw new InputError("a variable must be given as text");
  if (contours !== undefined && sides.length === 1)
    throw new InputError("contours need a 2D run, or a plane of a 3D one");
  if (contours !== undefined && !(Number.isInteger(contours) && contours >= 1 && contours <= MOST_CONTOURS)) {
    throw new InputError(`the number of contours must be a whole number from 1 to ${MOST_CONTOURS}, not ${contours}`);
  }
  if (range && !(range.every(Number.isFinite) && range[0] < range[1])) {
    throw new InputError(`a range runs from a lower to a higher number, not from ${range[0]} to ${range[1]}`);
  }
  if (log && range && range[0] <= 0) throw new InputError(`a log scale cannot start at ${range[0]}`);
}

/** Checks the options against a run. `defaults` are the variables to draw if the options name none. */
export function viewerOf(subject: Subject, options: PictureOptions, defaults = subject.problem.variables): Viewer {
  const { problem, scheme, weights, name } = subject;
  const cut = cutOf(problem.setup, options);
  check(cut, options);
  const { variable, range, log } = options;
  const { sides, cells, ends, where } = cut;
  const texts = ends && variable === undefined && !range && !log ? defaults : [variable ?? defaults[0]];
  const quantities = texts.map((text) => quantityOf(problem, text));
  const points = ends && pointsAlong(ends, EXACT_POINTS);
  const x = midpoints(sides[0].interval, EXACT_POINTS);

  return (fields, timeText = String(rounded(fields.time))) => {
    const truth = points && exactSolution(problem, fields.time)?.sample(points);
    const layers = quantities.map(({ label, kind, inCells, atPoints }): Layer => {
      const y = points && truth && atPoints(points, truth, fields.time);
      return { label, kind, values: inCells(fields, cells), exact: y && { x, y } };
    });
    const grid = `${problem.setup.cells.join(" × ")} cells`;
    const facts = [problem.name, scheme, weights ? `${weights} weights` : "", grid, where, `t = ${timeText}`];
    return { name, facts, sides, layers };
  };
}
