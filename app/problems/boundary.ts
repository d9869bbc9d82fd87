// The sides of the domain, from a file's words to the runtime's segments.

import Fraction from "fraction.js";
import { connect, exactly, negate } from "../../generator/formula/expression/functions.ts";
import type { Expression } from "../../generator/formula/expression/lower.ts";
import type { Graph, Node } from "../../generator/graph/graph.ts";
import type { KeyPath } from "../../generator/input/errors.ts";
import type { PlaceAndTime } from "../../generator/kernel/equations/spec.ts";
import type { Segment, Setup, Side } from "../../runtime/setup.ts";
import type { Context } from "./context.ts";
import { conditionField, partialState, stateField } from "./fields.ts";
import type { ProblemFile, SideFile } from "./schema.ts";
import { type Given, givenValues, type Variables } from "./variables.ts";

const SIDES = [
  ["left", "right"],
  ["bottom", "top"],
  ["back", "front"],
] as const;

/** The states that a side can name instead of repeating them, where the file gives them as formulas. */
type NamedStates = Readonly<Record<"initial" | "exact", readonly Given[] | undefined>>;

interface Position {
  readonly keys: KeyPath;
  readonly direction: number;
  /** 0 for the low side and 1 for the high one. */
  readonly end: number;
}

/** The middle of the boundary face that a point of a ghost cell lies behind. There `where` is sampled. */
function faceMiddle(context: Context, { direction, end }: Position, graph: Graph, at: PlaceAndTime): PlaceAndTime {
  const place = context.domain.map((ends, d) => {
    if (d === direction) return graph.node(exactly(ends[end]));
    const [low, step] = [exactly(ends[0]), context.spacing[d]];
    const cell = graph.call("floor", graph.div(graph.sub(at.place[d], low), step));
    const inside = graph.min(graph.max(cell, 0), context.cells[d] - 1);
    return graph.add(low, graph.mul(graph.add(inside, new Fraction(1, 2)), step));
  });
  return { place, time: at.time };
}

function readSide(
  context: Context,
  variables: Variables,
  named: NamedStates,
  side: SideFile,
  position: Position,
): Side {
  if (side === "periodic") return side;
  const { document } = context;
  const entries = Array.isArray(side) ? side : [side];
  const earlier: Expression[] = [];
  return entries.map((entry, k): Segment => {
    const keys = Array.isArray(side) ? [...position.keys, k] : position.keys;
    const { where, state, type } =
      typeof entry === "string" ? { type: entry, where: undefined, state: undefined } : entry;
    if (k < entries.length - 1 && where === undefined) {
      throw document.error(keys, `this entry has no "where", so those after it would never apply`);
    }
    if (k === entries.length - 1 && where !== undefined) {
      throw document.error(
        keys,
        `the rest of the side needs a condition too: end a list with an entry without "where"`,
      );
    }
    const others = [...earlier];
    const own = where === undefined ? undefined : { keys: [...keys, "where"], typed: where };
    if (own) earlier.push(own);
    const stretch = own && { where: conditionField(context, own) };
    if (type !== undefined && state === undefined) return { ...stretch, condition: type };
    if (type !== undefined || state === undefined) throw document.error(keys, `give either "state" or "type"`);

    const given =
      typeof state === "string" ? named[state] : givenValues(context, [...keys, "state"], state, variables.spellings);
    if (!given) throw document.error([...keys, "state"], `this needs "${state}" to give a formula for every variable`);
    if (!given.some(Boolean)) throw document.error([...keys, "state"], `give at least one variable, or use "outflow"`);
    const applies = (graph: Graph, at: PlaceAndTime): Node => {
      const scope = context.scope(graph, context.coordinates(faceMiddle(context, position, graph, at)));
      const conditions = others.map((condition) => negate(graph, scope.condition(condition)));
      return conditions.reduce((a, b) => connect(graph, "and", a, b), own ? scope.condition(own) : graph.node(1));
    };
    const options = { frozen: state === "initial", applies: entries.length > 1 ? applies : undefined };
    const whole = given.filter((value) => value !== undefined);
    if (whole.length < given.length) return { ...stretch, condition: partialState(context, variables, given, options) };
    return { ...stretch, condition: { state: stateField(context, variables, whole, options) } };
  });
}

export function readBoundary(
  context: Context,
  variables: Variables,
  named: NamedStates,
  boundary: ProblemFile["boundary"],
): Setup["boundary"] {
  const { document, dimension } = context;
  const bySide = typeof boundary === "object" && "left" in boundary;
  const extra =
    bySide &&
    SIDES.slice(dimension)
      .flat()
      .find((name) => boundary[name] !== undefined);
  if (extra) {
    const cause = [
      "a one-dimensional problem has only a left and a right side",
      "only a 3D problem has a back and a front",
    ];
    throw document.error(["boundary", extra], cause[dimension - 1]);
  }
  return SIDES.slice(0, dimension).map((names, direction) => {
    const [low, high] = names.map((name, end) => {
      const side = bySide ? boundary[name] : boundary;
      if (side === undefined) throw document.error(["boundary"], `the key "${name}" is missing`);
      return readSide(context, variables, named, side, {
        keys: bySide ? ["boundary", name] : ["boundary"],
        direction,
        end,
      });
    });
    if ((low === "periodic") !== (high === "periodic")) {
      const [periodic, other] = low === "periodic" ? names : names.toReversed();
      throw document.error(["boundary", periodic], `a periodic side needs the opposite side, ${other}, periodic too`);
    }
    return [low, high];
  });
}
