// Calls of emitted routines on rough data, laid out as docs/kernels.md says, each with its exact results.
//
// A call's `integers` and `constants` come before its arrays. Among the integers, `first` and `column` count from 0. An
// output that is undefined in some place must be left alone there. `whole` tells how Python does the same, if it can.

import fc from "fast-check";
import Fraction from "fraction.js";
import { loadStencil } from "../../app/stencils/load.ts";
import { nearestDouble } from "../../generator/exact/rational.ts";
import { exactly } from "../../generator/formula/expression/functions.ts";
import { defaultPoints } from "../../generator/kernel/scheme/reconstruction.ts";
import { dataOf } from "../../generator/stencil/datum.ts";
import { parsePoint } from "../../generator/stencil/point.ts";
import { cellsIn, indicesOf } from "../../runtime/axes.ts";
import { total } from "../stencil/oracle.ts";
import { conserved, gasVectors, throughFields } from "./characteristic.ts";
import { exactCell, onGrid } from "./expected.ts";

const GAMMA = 1.5;
/** Data repeat along x and y, so that a wide grid has few cells to work out. */
const PERIODS = [11, 5, 7];

const range = (length) => [...Array(length).keys()];
const mapped = (object, change) => Object.fromEntries(Object.entries(object).map(([key, each]) => [key, change(each)]));

/** Sixty-fourths are exact as floats. */
export const roughNumbers = (count, min = -64, max = 64) =>
  fc.sample(fc.noBias(fc.integer({ min, max })), count).map((n) => new Fraction(n, 64));

export const edgesFrom = (start, widths) => range(widths.length + 1).map((k) => total([start, ...widths.slice(0, k)]));

/** Each output's entries, one after another and `gap` apart. */
const spread = (cells, gap = cells.length) =>
  Object.fromEntries(
    ["values", "moments", "outputs"]
      .filter((name) => cells[0][name]?.length > 0)
      .map((name) => [name, cells[0][name].flatMap((_, entry) => range(gap).map((i) => cells[i]?.[name][entry]))]),
  );

function setUp({ source, weights, alpha, at, ghost, fields, counts: given }) {
  const stencil = loadStencil(source, undefined, true);
  const points = at?.map((text) => parsePoint(text, stencil.dimension).coordinates) ?? defaultPoints(stencil);
  const counts = given ?? [[9], [3, 2], [2, 3, 2]][stencil.dimension - 1];
  const padded = counts.map((count) => count + 2 * ghost);
  const phaseOf = (indices) =>
    indices.reduceRight((sum, index, axis) => sum * PERIODS[axis] + (index % PERIODS[axis]), 0);
  const rough = roughNumbers(3 * cellsIn(PERIODS));
  const valueAt = (kind, indices) => rough[3 * phaseOf(indices) + fields.indexOf(kind)];
  const loadOf = (cell) => {
    const own = indicesOf(cell, counts);
    return ({ kind, offset }) =>
      valueAt(
        kind,
        own.map((index, axis) => index + offset[axis] + ghost),
      );
  };
  const edges = stencil.grid?.variable && edgesFrom(new Fraction(1, 2), roughNumbers(padded[0], 32, 128));
  const stencilAt = (column) => (edges ? onGrid(source, edges, column + ghost, ghost) : stencil);
  const known = new Map();
  const exact = (cell, column = cell, where = points) => {
    const key = `${phaseOf(indicesOf(cell, counts))} ${edges && column} ${where}`;
    if (!known.has(key)) known.set(key, exactCell(stencilAt(column), weights, where, loadOf(cell), alpha));
    return known.get(key);
  };
  const arrays = [...fields].map((kind) => range(cellsIn(padded)).map((k) => valueAt(kind, indicesOf(k, padded))));
  const columns = (column) => (edges ? { columns: counts[0], column } : {});
  return { stencil, points, counts, padded, loadOf, edges, exact, arrays, columns };
}

function gridCalls({ weights }, { stencil, counts, padded, loadOf, exact, arrays, columns }) {
  const cells = range(cellsIn(counts));
  const integers = Object.fromEntries(counts.map((count, axis) => [`n${"xyz"[axis]}`, count]));
  const grid = { over: "grid", integers, inputs: arrays, whole: { shape: padded.toReversed() } };
  const inputs = [dataOf(stencil).map(loadOf(1))];
  const calls = [
    { ...grid, name: "reconstruct", outputs: spread(cells.map((cell) => exact(cell))) },
    { over: "cell", name: "cell", integers: columns(1), inputs, outputs: exact(1), whole: { shape: [-1] } },
  ];
  if (!stencil.momentLimiter) return calls;
  const limited = (load, axis) =>
    exactCell(stencil.momentLimiter, weights, [], ({ kind, offset }) =>
      load({ kind: kind === "u" ? kind : "vw"[axis], offset: [0, 0].with(axis, offset[0]) }),
    ).moments[0];
  const moments = cells.map((cell) => ({ moments: [0, 1].map((axis) => limited(loadOf(cell), axis)) }));
  return [...calls, { ...grid, name: "limit_moments", outputs: spread(moments) }];
}

/** All but the first cell of the first row. */
function rowCall({ ghost }, { counts, padded, exact, arrays, columns }) {
  const [n, strides] = [counts[0] - 1, padded.map((_, axis) => cellsIn(padded.slice(0, axis)))];
  const distances = [{ step: 1 }, { stride: strides[1] }, { stride: strides[1], layer: strides[2] }][counts.length - 1];
  const first = strides.reduce((sum, stride) => sum + ghost * stride, 1);
  const integers = { n, first, ...distances, gap: n + 2, ...columns(1) };
  const outputs = spread(
    range(n).map((i) => exact(i + 1)),
    n + 2,
  );
  return { over: "strided", name: "strided", integers, inputs: arrays, outputs };
}

/** A 1D stencil across the rows of an array, each of whose columns holds the data of one cell. */
function acrossCalls({ ghost, fields, faces }, { stencil, loadOf, exact, columns }) {
  const [n, rows, column] = [5, 2 * ghost + 1, 2];
  const entry = (kind, k) => loadOf(k % n)({ kind, offset: [Math.floor(k / n) - ghost] });
  const inputs = [...fields].map((kind) => range(rows * n).map((k) => entry(kind, k)));
  const across = (name, gap, outputs, python = name) => {
    const integers = { n, first: ghost * n, step: n, ...gap, ...columns(column) };
    return { over: "strided", name, integers, inputs, outputs, whole: { name: python, shape: [rows, n], axis: 0 } };
  };
  const ofFace = (name, x) => {
    const values = range(n).map((i) => exact(i, column, [[new Fraction(x)]]).values[0]);
    const cell = {
      integers: columns(column),
      inputs: [dataOf(stencil).map(loadOf(0))],
      outputs: { values: [values[0]] },
    };
    return [across(name, {}, { values }), { over: "cell", name: `cell_${name}`, ...cell, isFace: true }];
  };
  const both = spread(
    range(n).map((i) => exact(i, column)),
    n + 1,
  );
  return [
    across("strided", { gap: n + 1 }, both, "reconstruct"),
    ...(faces ? [...ofFace("left", -0.5), ...ofFace("right", 0.5)] : []),
  ];
}

/** A 1D stencil along z of a gas that is too mild for the limiter. */
function gasCalls({ ghost, fields, weights }, { stencil, points }) {
  const [n, rows, data] = [3, 2 * ghost + 1, dataOf(stencil)];
  const noise = roughNumbers(10 * rows * n, -16, 16).map(Number);
  const stateAt = ({ kind, offset: [step] }, i) => {
    const [rho, p, ...velocity] = noise.slice(5 * (((kind === "v") * rows + step + ghost) * n + i)).slice(0, 5);
    const state = kind === "v" ? [rho, ...velocity, p].map((x) => x / 16) : conserved(GAMMA, 1 + rho, velocity, 2 + p);
    return state.map(Math.fround);
  };
  const scalar = (values) => {
    const load = ({ name }) => exactly(values[data.findIndex((datum) => datum.name === name)]);
    const exact = exactCell(stencil, weights, points, load);
    return [...exact.values, ...(exact.moments ?? [])].map(nearestDouble);
  };
  const cells = range(n).map((i) => {
    const vectors = gasVectors(GAMMA, stateAt({ kind: "u", offset: [0] }, i), 2);
    const states = throughFields(
      vectors,
      data.map((datum) => stateAt(datum, i)),
      scalar,
    );
    return mapped({ values: states.slice(0, points.length), moments: states.slice(points.length) }, (some) =>
      some.flat(),
    );
  });
  const ofVariables = (list) => range(5).flatMap(list);
  const arrayOf = (kind) =>
    ofVariables((q) => range(rows * n).map((k) => stateAt({ kind, offset: [Math.floor(k / n) - ghost] }, k % n)[q]));
  const integers = { n, first: ghost * n, step: n, span: rows * n, gap: n + 1 };
  const whole = { shape: [5, rows, n], axis: 1 };
  return [
    {
      over: "strided",
      name: "system_z",
      integers,
      inputs: [...fields].map(arrayOf),
      outputs: spread(cells, n + 1),
      whole,
    },
    {
      over: "cell",
      name: "cell_system_z",
      integers: {},
      inputs: [ofVariables((q) => data.map((datum) => stateAt(datum, 0)[q]))],
      outputs: spread(cells.slice(0, 1)),
    },
  ].map((call) => ({ ...call, constants: [GAMMA] }));
}

export function callsOf(each) {
  const setting = setUp(each);
  const calls = [
    ...gridCalls(each, setting),
    rowCall(each, setting),
    ...(setting.stencil.dimension === 1 ? acrossCalls(each, setting) : []),
    ...(each.system ? gasCalls(each, setting) : []),
  ];
  const numbers = (values) => values.map((value) => (value instanceof Fraction ? nearestDouble(value) : value));
  return calls.map(({ name, inputs, outputs, constants = [], ...rest }) => ({
    ...rest,
    prefix: each.prefix,
    name: `${each.prefix}_${name}`,
    constants,
    inputs: inputs.map(numbers),
    outputs: mapped(outputs, numbers),
    table: setting.edges && { nx: setting.counts[0], edges: numbers(setting.edges) },
    tolerance: each.tolerance ?? 2e-14,
  }));
}
