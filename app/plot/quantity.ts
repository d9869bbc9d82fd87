// What a picture shows: an expression in a problem's variables, coordinates and parameters, and in a few names of ours.

import { exactly } from "../../generator/formula/expression/functions.ts";
import { type Expression, Scope } from "../../generator/formula/expression/lower.ts";
import { Graph, type Node, reachable } from "../../generator/graph/graph.ts";
import { compileTape } from "../../generator/graph/tape.ts";
import { InputError, type Locator } from "../../generator/input/errors.ts";
import { quote } from "../../generator/input/text.ts";
import { VELOCITIES } from "../../generator/kernel/equations/gas.ts";
import { AXES, directionsOf, strideOf } from "../../runtime/axes.ts";
import { type Points, widthsOf } from "../problems/grid.ts";
import type { Problem } from "../problems/types.ts";
import type { OutputFields } from "../results/fields.ts";

/** It decides the colours and the scale. A `gradient` is the size of one, and a `rotation` has a sign. */
type Kind = "plain" | "positive" | "gradient" | "rotation";

export interface Quantity {
  readonly label: string;
  readonly kind: Kind;
  /** NaN in a solid cell, and wherever the value is not finite. */
  inCells(fields: OutputFields, cells: Int32Array): Float64Array;
  /** From the first output variables at some points. Undefined if it needs others, or a derivative. */
  atPoints(points: Points, variables: readonly Float64Array[], time: number): Float64Array | undefined;
}

/** Some places. Only the arrays that an expression uses are asked for. */
interface Samples {
  readonly count: number;
  readonly time: number;
  /** The coordinates, and then the output variables. */
  column(index: number): Float64Array | undefined;
  slope?(of: Node, direction: number): Float64Array;
}

/** The inputs of an expression's graph that are differences between neighbouring cells. */
type Slopes = Map<Node, { readonly of: Node; readonly direction: number }>;

/** Each cell's neighbour on one side, or the cell itself at an edge or a solid. */
function neighbours({ setup }: Problem, { solid }: OutputFields, cells: Int32Array, direction: number, step: number) {
  const [count, stride] = [setup.cells[direction], strideOf(setup.cells, direction)];
  const wraps = setup.boundary[direction][0] === "periodic";
  return cells.map((cell) => {
    const index = Math.floor(cell / stride) % count;
    const next = wraps ? (index + step + count) % count : index + step;
    const other = cell + (next - index) * stride;
    return next < 0 || next >= count || solid?.[other] ? cell : other;
  });
}

/** Our names. The velocity may be a gas's own, or parameters u, v and w of another equation. */
function derived(problem: Problem, graph: Graph, own: ReadonlyMap<string, Node>, slopes: Slopes) {
  const directions = directionsOf(problem.dimension);
  const slope = (of: Node, direction: number): Node => {
    const input = graph.input(`slope${slopes.size}`);
    slopes.set(input, { of, direction });
    return input;
  };
  const norm = (parts: readonly Node[]): Node =>
    graph.sqrt(
      graph.reduce(
        "add",
        parts.map((part) => graph.mul(part, part)),
      ),
    );
  const first = own.get(problem.variables[0]) as Node;
  const names = new Map<string, { node: Node; kind: Kind }>();
  names.set("schlieren", { node: norm(directions.map((d) => slope(first, d))), kind: "gradient" });

  const velocity = directions.flatMap((d) => own.get(VELOCITIES[d]) ?? []);
  if (velocity.length < directions.length) return names;
  names.set("speed", { node: norm(velocity), kind: "plain" });
  if (problem.equation.law === "euler") {
    const [gamma, p, rho] = ["gamma", "p", "rho"].map((name) => own.get(name) as Node);
    const sound = graph.sqrt(graph.div(graph.mul(gamma, p), rho));
    names.set("mach", { node: graph.div(norm(velocity), sound), kind: "plain" });
  }
  const curl = (i: number, j: number): Node => graph.sub(slope(velocity[j], i), slope(velocity[i], j));
  if (directions.length === 2) names.set("vorticity", { node: curl(0, 1), kind: "rotation" });
  if (directions.length === 3) {
    const parts = directions.map((d) => curl((d + 1) % 3, (d + 2) % 3));
    for (const [d, node] of parts.entries()) names.set(`vorticity_${AXES[d]}`, { node, kind: "rotation" });
    names.set("vorticity", { node: norm(parts), kind: "plain" });
  }
  return names;
}

/** `sampled` are the inputs for the coordinates, the output variables, the conserved ones and the time. */
function lower(problem: Problem, text: string): { node: Node; kind: Kind; sampled: Node[]; slopes: Slopes } {
  const { setup, variables, conserved, document: file } = problem;
  const graph = new Graph();
  const axes = AXES.slice(0, problem.dimension);
  const names = [...axes, ...variables, ...conserved, "t"];
  const sampled = names.map((_, k) => graph.input(`q${k}`));
  const own = new Map(widthsOf(setup).map((width, d) => [`d${axes[d]}`, graph.node(exactly(width))]));
  for (const [k, name] of names.entries()) if (names.indexOf(name) === k) own.set(name, sampled[k]);
  const gamma = setup.parameters?.gamma;
  const given = Object.entries({ ...(gamma && { gamma }), ...file.parameters });
  const parameters = new Map(given.map(([name, typed]): [string, Expression] => [name, { keys: [name], typed }]));
  const document: Locator = { error: (_, cause) => new InputError(`--variable ${quote(text)}: ${cause}`) };
  const ofFile = new Scope({ document, parameters, variables: [] }, graph, own);
  for (const [name, { keys }] of parameters) own.set(name, ofFile.number({ keys, typed: name }));

  const slopes: Slopes = new Map();
  const ours = derived(problem, graph, own, slopes);
  // A file's constant, such as the Mach number of its inflow, is no picture, so it gives way. Its formulas still see it.
  const free = [...ours].filter(([name]) => !own.has(name) || own.get(name)?.value);
  const bound = [...own, ...free.map(([name, { node }]) => [name, node] as const)];
  const language = { document, parameters: new Map(), variables: [] };
  const node = new Scope(language, graph, bound).number({ keys: [], typed: text });
  const isPositive = problem.equation.law === "euler" && [own.get("rho"), own.get("p")].includes(node);
  const kind = [...ours.values()].find((each) => each.node === node)?.kind ?? (isPositive ? "positive" : "plain");
  return { node, kind, sampled, slopes };
}

export function quantityOf(problem: Problem, text: string): Quantity {
  const { node, kind, sampled, slopes } = lower(problem, text);
  const { dimension, setup, variables: names } = problem;

  const evaluate = (wanted: Node, { count, time, column, slope }: Samples): Float64Array | undefined => {
    const conserved = (): Float64Array[] | undefined => {
      const output = names.flatMap((_, k) => column(dimension + k) ?? []);
      return output.length === names.length ? problem.toConserved(output) : undefined;
    };
    const arrayOf = (input: Node): Float64Array | undefined => {
      const [difference, k] = [slopes.get(input), sampled.indexOf(input)];
      if (difference) return slope?.(difference.of, difference.direction);
      if (k === sampled.length - 1) return new Float64Array(count).fill(time);
      return k < dimension + names.length ? column(k) : conserved()?.[k - dimension - names.length];
    };
    const used = reachable([wanted]).filter(({ op }) => op === "input");
    // A tape needs an input, even for a constant.
    const inputs = used.length > 0 ? used : sampled.slice(-1);
    const arrays = inputs.map(arrayOf);
    if (!arrays.every((array) => array !== undefined)) return undefined;
    const [values] = compileTape(inputs, [wanted]).bind(arrays).outputs;
    for (let n = 0; n < count; n++) if (!Number.isFinite(values[n])) values[n] = Number.NaN;
    return values;
  };

  const inCells = (wanted: Node, fields: OutputFields, cells: Int32Array): Float64Array => {
    const { centres, variables, solid, time } = fields;
    const column = (k: number): Float64Array => {
      const [values, stride] =
        k < dimension ? [centres[k], strideOf(setup.cells, k)] : [variables[names[k - dimension]], 1];
      return new Float64Array(cells.length).map((_, n) => values[Math.floor(cells[n] / stride) % values.length]);
    };
    // Central differences, and one-sided ones where a neighbour is missing.
    const slope = (of: Node, d: number): Float64Array => {
      const [before, after] = [-1, 1].map((step) => neighbours(problem, fields, cells, d, step));
      const [low, high] = [before, after].map((others) => inCells(of, fields, others));
      const width = widthsOf(setup)[d];
      const apart = (n: number): number => Number(before[n] !== cells[n]) + Number(after[n] !== cells[n]);
      return high.map((value, n) => (value - low[n]) / (width * Math.max(1, apart(n))));
    };
    const values = evaluate(wanted, { count: cells.length, time, column, slope }) as Float64Array;
    return solid ? values.map((value, n) => (solid[cells[n]] ? Number.NaN : value)) : values;
  };

  return {
    label: kind === "gradient" ? `|∇${names[0]}|` : text.replace(/\s+/g, " ").trim(),
    kind,
    inCells: (fields, cells) => inCells(node, fields, cells),
    atPoints: (points, variables, time) =>
      evaluate(node, { count: points[0].length, time, column: (k) => [...points, ...variables][k] }),
  };
}
