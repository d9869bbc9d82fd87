// Data as people write them: "u[0]", "w[0,-1]", or a range such as "f[-2..2]".

import { AXES, cellsIn, tuples } from "../../runtime/axes.ts";
import { InputError } from "../input/errors.ts";
import { matchName } from "../input/suggest.ts";
import { listed, quote } from "../input/text.ts";
import { STENCIL_LIMITS } from "./limits.ts";
import { type Candidate, type Datum, MOMENTS } from "./types.ts";

const DATUM = /^(\w+)\s*\[([^\]]*)\]$/;
const OFFSETS = /^\s*([+-]?\d+)\s*(?:\.\.\s*([+-]?\d+)\s*)?$/;
const EXAMPLES = ["u[-1] or v[0]", "u[-1,0], v[1,0] or w[0,-1]", "u[-1,0,0], v[1,0,0] or s[0,0,-1]"];

export const TOO_MUCH_DATA = `more than the limit of ${STENCIL_LIMITS.data} data`;

/** "one offset", "three coordinates". */
export const perAxis = (dimension: number, noun: string): string =>
  dimension === 1 ? `one ${noun}` : `${dimension === 2 ? "two" : "three"} ${noun}s`;

export const predefinedKinds = (dimension: number): string[] => MOMENTS.slice(0, 1 + dimension);

/** The direction of a first moment, −1 for an average, and nothing for a stencil's own kind. */
export function momentDirection({ kind, offset }: Datum): number | undefined {
  const place = predefinedKinds(offset.length).indexOf(kind);
  return place < 0 ? undefined : place - 1;
}

export function datumAt(kind: string, offset: readonly number[]): Datum {
  // Adding 0 turns −0 into 0.
  return { kind, offset: offset.map((cells) => cells + 0), name: `${kind}[${offset}]` };
}

/** Each once: u, v, w and s, then other kinds by name; within a kind, by rising offset with x running fastest. */
export function distinctData(all: readonly Datum[]): Datum[] {
  const rank = (datum: Datum): string => `${(momentDirection(datum) ?? 3) + 1} ${datum.kind.toLowerCase()}`;
  return [...new Map(all.map((datum) => [datum.name, datum])).values()].sort(
    (a, b) =>
      Number(rank(a) > rank(b)) - Number(rank(a) < rank(b)) ||
      a.offset.reduceRight((sign, step, axis) => sign || step - b.offset[axis], 0),
  );
}

/** Every datum that a candidate uses. */
export function dataOf({ candidates }: { readonly candidates: readonly Candidate[] }): Datum[] {
  return distinctData(candidates.flatMap(({ match, fit }) => [...match, ...fit]));
}

/** The data that a text stands for. `ownKinds` are those that the stencil defines. */
export function parseData(text: string, dimension: number, ownKinds: readonly string[] = []): Datum[] {
  const refuse = (cause: string): never => {
    throw new InputError(`${quote(text, 40)} ${cause}`);
  };
  const examples = EXAMPLES[dimension - 1];
  const malformed = (more = ""): never => refuse(`is not a datum such as ${examples}${more}`);
  const [, typed, inside] = DATUM.exec(text.replaceAll("−", "-").trim()) ?? malformed();
  const own = matchName(typed, ownKinds);
  const defined = ownKinds.length > 0 ? `"data" defines only ${listed(ownKinds)}` : `define other kinds under "data"`;
  const kind = own ?? matchName(typed, MOMENTS) ?? malformed(`; ${defined}`);
  const axes = inside.split(",").map((part) => {
    const [, from, to = from] = OFFSETS.exec(part) ?? malformed();
    const [first, last] = [Number(from), Number(to)];
    if (Math.max(Math.abs(first), Math.abs(last)) > STENCIL_LIMITS.offset) {
      refuse(`is beyond the limit of ${STENCIL_LIMITS.offset} cells from the target cell`);
    }
    if (first > last) refuse("is an empty range: put the lower offset first");
    return Array.from({ length: last - first + 1 }, (_, i) => first + i);
  });
  if (axes.length !== dimension) {
    refuse(`needs ${perAxis(dimension, "offset")} in a ${dimension}D stencil, as in ${examples}`);
  }
  const axis = own ? 0 : MOMENTS.indexOf(kind) - 1;
  if (axis >= dimension) refuse(`is a ${AXES[axis]} moment, which a ${dimension}D stencil does not have`);
  if (cellsIn(axes.map(({ length }) => length)) > STENCIL_LIMITS.data) throw new InputError(TOO_MUCH_DATA);
  return tuples(axes).map((offset) => datumAt(kind, offset));
}

export function parseDatum(text: string, dimension: number, ownKinds?: readonly string[]): Datum {
  const data = parseData(text, dimension, ownKinds);
  if (data.length > 1) throw new InputError(`${quote(text, 40)} is a range, where one datum is needed`);
  return data[0];
}
