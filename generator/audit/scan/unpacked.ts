// A list that holds several quantities, or a block of cells, is no row. The names that it is unpacked into tell its
// cells: `v_m1 = data(6)`, `u_p1_0 = data[5]`.

import type { Expression, Statement } from "../../formula/source/syntax.ts";
import { remembered } from "../../memo/remember.ts";
import { datumAt } from "../../stencil/datum.ts";
import type { Datum } from "../../stencil/types.ts";

interface Load {
  readonly target: Expression;
  readonly index: number;
  readonly datum: Datum;
}

function datumOf(target: Expression): Datum | undefined {
  const [, kind, steps] = (target.kind === "name" && /^(\w+?)((?:_(?:[mp]\d|0)){1,3})$/.exec(target.name)) || [];
  const offset = steps?.replaceAll("m", "-").replaceAll("p", "").split("_").slice(1).map(Number);
  return offset && datumAt(kind, offset);
}

/** `data(6)`, or `at(data[5, ...])`. Entries that go through different functions are of different lists. */
function entryOf(value: Expression): { list: string; index: number } | undefined {
  if (value.kind !== "apply") return undefined;
  const [first, ...others] = value.parts;
  if (!first || others.some(({ kind }) => kind !== "other")) return undefined;
  if (first.kind === "number") return { list: value.name, index: Number(first.digits) };
  const inner = entryOf(first);
  return inner && { ...inner, list: `${value.name} ${inner.list}` };
}

/** A skipped entry, or names that disagree with the order of their entries, may hide a wrong index. */
function follows({ index, datum: { kind, offset } }: Load, last: Load): boolean {
  const step = offset.reduceRight((sign, x, axis) => sign || x - last.datum.offset[axis], 0);
  return (
    index === last.index + 1 && offset.length === last.datum.offset.length && (kind !== last.datum.kind || step > 0)
  );
}

/** The datum that each such assignment's target stands for. */
export function unpackedIn(body: readonly Statement[]): [Expression, Datum][] {
  const lists = new Map<string, Load[]>();
  for (const { target, value } of body.filter((each) => each.kind === "assign")) {
    const [entry, datum] = [entryOf(value), target && datumOf(target)];
    if (target && entry && datum) remembered(lists, entry.list, () => []).push({ target, index: entry.index, datum });
  }
  const isRow = (loads: readonly Load[]): boolean =>
    loads.length === 1 || loads.every(({ datum }) => datum.offset.length === 1 && datum.kind === loads[0].datum.kind);
  return [...lists.values()]
    .filter((loads) => !isRow(loads) && loads.slice(1).every((load, k) => follows(load, loads[k])))
    .flatMap((loads) => loads.map(({ target, datum }): [Expression, Datum] => [target, datum]));
}
