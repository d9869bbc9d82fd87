// A law from a user's formulas.

import { range } from "../../../runtime/axes.ts";
import { along } from "../../../runtime/convention.ts";
import { derivative } from "../../graph/derivative.ts";
import type { Graph, Node } from "../../graph/graph.ts";
import { InputError } from "../../input/errors.ts";
import { numbered } from "../kernel.ts";
import type { Characteristics, Law } from "./law.ts";
import type { StateFormula, UserEquation } from "./spec.ts";

type Matrix = Node[][];

/** Cofactors need no pivots, which a kernel could not choose; but their number doubles with each variable. */
const LARGEST_INVERSE = 8;

/** Eigenvectors that magnify an error by more than this are as good as parallel, as in cold flow or on a dry bed. */
const WORST_GAIN = 100;

/** Σ a·b from both ends inward. A mirror reverses the order of the waves, and so gives the same bits. */
function dotFromEnds(graph: Graph, a: readonly Node[], b: readonly Node[]): Node {
  const terms = a.map((factor, k) => graph.mul(factor, b[k]));
  const pairs = terms.slice(0, Math.ceil(a.length / 2)).map((product, k) => {
    const partner = a.length - 1 - k;
    return partner === k ? product : graph.add(product, terms[partner]);
  });
  return graph.reduce("add", pairs);
}

/** The matrices as they are, or the identity where they are nearly singular. The test does not depend on any scaling. */
function orComponents(graph: Graph, left: Matrix, right: Matrix): Matrix[] {
  const gains = right.map((row, q) =>
    dotFromEnds(
      graph,
      row.map((entry) => graph.abs(entry)),
      left.map((other) => graph.abs(other[q])),
    ),
  );
  const gain = graph.div(graph.reduce("add", gains), gains.length);
  if (gain.value) return [left, right];
  const isSound = graph.test("less", gain, WORST_GAIN);
  return [left, right].map((matrix) =>
    matrix.map((row, i) => row.map((entry, j) => graph.select(isSound, entry, Number(i === j)))),
  );
}

function inverse(graph: Graph, matrix: Matrix): Matrix {
  if (matrix.length > LARGEST_INVERSE) {
    throw new InputError(`with more than ${LARGEST_INVERSE} variables, give the left eigenvectors too`);
  }
  const minors = new Map<string, Node>();
  const without = (indices: number[], index: number): number[] => indices.filter((other) => other !== index);
  const minor = (rows: number[], columns: number[]): Node => {
    if (rows.length === 0) return graph.node(1);
    const key = `${rows} ${columns}`;
    const value =
      minors.get(key) ??
      dotFromEnds(
        graph,
        columns.map((column, k) => graph.mul(k % 2 ? -1 : 1, matrix[rows[0]][column])),
        columns.map((column) => minor(rows.slice(1), without(columns, column))),
      );
    minors.set(key, value);
    return value;
  };
  const all = [...matrix.keys()];
  const determinant = minor(all, all);
  if (determinant.value?.equals(0)) throw new InputError("the right eigenvectors are not independent");
  const reciprocal = graph.div(1, determinant);
  return all.map((i) =>
    all.map((j) => graph.mul(graph.mul((i + j) % 2 ? -1 : 1, reciprocal), minor(without(all, j), without(all, i)))),
  );
}

function characteristics(graph: Graph, eigenvectors: NonNullable<UserEquation["eigenvectors"]>): Characteristics {
  const size = eigenvectors[0].right.length;
  // The frame holds each direction's left and then right matrix, row by row.
  const rowsOf = (frame: readonly Node[], matrix: number): Node[][] =>
    Array.from({ length: size }, (_, row) => frame.slice((matrix * size + row) * size));
  const project = (frame: readonly Node[], vector: readonly Node[]): Node[] =>
    eigenvectors.flatMap((_, direction) => rowsOf(frame, 2 * direction).map((row) => graph.dot(vector, row)));
  return {
    fields: eigenvectors.flatMap((_, direction) => numbered(along("field", direction), size)),
    fieldsAlong: eigenvectors.map((_, direction) => range(direction * size, (direction + 1) * size)),
    frameNames: eigenvectors
      .flatMap((_, direction) => ["left", "right"].flatMap((matrix) => numbered(along(matrix, direction), size)))
      .flatMap((row) => numbered(`${row}_`, size)),
    frame(average, at) {
      const build = (rows: readonly (readonly StateFormula[])[]): Matrix =>
        rows.map((row) => row.map((entry) => entry(graph, average, at)));
      const frame = eigenvectors.flatMap(({ left, right }) =>
        orComponents(graph, left ? build(left) : inverse(graph, build(right)), build(right)).flat(2),
      );
      const centres = project(frame, average);
      return { frame, centres, floors: centres.map(() => 0) };
    },
    project,
    unproject: (frame, fields, direction) =>
      rowsOf(frame, 2 * direction + 1).map((row) =>
        dotFromEnds(graph, fields.slice(direction * size).slice(0, size), row),
      ),
  };
}

export function userLaw(equation: UserEquation, dimension: number): Law {
  const { variables, flux, speed, eigenvectors, reflected, positive } = equation;
  const watched = positive ?? (variables.length === 1 ? [0] : []);
  if (!speed && variables.length > 1) throw new InputError("a system needs its wave speed, one per direction");
  return {
    name: `user-equation-${dimension}d`,
    dimension,
    variables: numbered("q", variables.length),
    parameters: [],
    reflected,
    positive,
    watched: watched.length,
    formulas: (graph) => ({
      flux: (state, direction, at) => flux[direction].map((component) => component(graph, state, at)),
      speed: (state, direction, at) =>
        graph.abs(
          speed?.[direction](graph, state, at) ?? derivative(graph, flux[direction][0](graph, state, at), state[0]),
        ),
      watch: (state) => watched.map((q) => state[q]),
      characteristics: eigenvectors && characteristics(graph, eigenvectors),
    }),
  };
}
