// What a variable's name says about its cell: `q_im2`, `sp1`, `u_ipp`, `q0`.

import type Fraction from "fraction.js";
import { type Expression, partsOf, type Span, type Statement } from "../../formula/source/syntax.ts";
import type { Datum } from "../../stencil/types.ts";

interface Neighbour {
  /** The same for all cells of one quantity. */
  readonly stem: string;
  readonly offset: number;
}

const COUNTED = /^(.*?)(m|p|minus|plus)_?(\d)(_?[a-z]{0,3})$/i;
const REPEATED = /^(.+?)(m{1,4}|p{1,4})()(_[a-z]{1,3}|[LR]?)$/;
const CENTRAL = /^(.*?)(?:[0oc]|_[ijk]|[ijk])(_[a-z]{1,3}|[LR]?)$/;
const NUMBERED = /^(.*?\D)_?(\d{1,2})$/;

/** `q_i` of `q_im1` and `q_` of `q_m1` are both q. */
const plain = (stem: string, suffix = ""): string =>
  `${stem.replace(/(?<=.)[_ijk]{1,4}$/, "")} ${suffix.replace("_", "")}`;

/** By m and p, for minus and plus. */
export function neighbourOf(name: string): Neighbour | undefined {
  const [, stem, side, count, suffix] = COUNTED.exec(name) ?? REPEATED.exec(name) ?? [];
  if (side === undefined) return undefined;
  return { stem: plain(stem, suffix), offset: (/^m/i.test(side) ? -1 : 1) * Number(count || side.length) + 0 };
}

/** The stems of which a name could be the middle cell: `s`, `q_i`, `u0`, `vo`. */
export function centreStems(name: string): string[] {
  const [, stem, suffix] = CENTRAL.exec(name) ?? [];
  const [, bare, side] = /^(.+?)(_[a-z]{1,3}|[LR])$/.exec(name) ?? [];
  return [plain(name), ...(stem === undefined ? [] : [plain(stem, suffix)]), ...(bare ? [plain(bare, side)] : [])];
}

/** By a number at the end, as in `q1` and `u₂`. */
export function numberedOf(name: string): Neighbour | undefined {
  const [, stem, number] = NUMBERED.exec(name.normalize("NFKC")) ?? [];
  return stem === undefined ? undefined : { stem: plain(stem), offset: Number(number) };
}

/** All the stems that a name may have. */
export const stemsOf = (name: string): string[] => [
  ...centreStems(name),
  ...[neighbourOf(name), numberedOf(name)].flatMap((found) => found?.stem ?? []),
];

/** A name as a user would give it, however it is typed in the file. */
const spellingOf = (text: string): string => text.replace(/[\s{}]/g, "").replaceAll("\\overline", "\\bar");

/** What the names of a whole file say. */
export interface Naming {
  /** The stems that have a name with m or p. */
  readonly sided: ReadonlySet<string>;
  /** The stems that have a middle cell. Without one, `m1` and `p1` are the two sides of a face. */
  readonly centred: ReadonlySet<string>;
  /** The datum that the user says stands here. */
  given(span: Span): Datum | undefined;
  constant(span: Span): Fraction | undefined;
}

/** What the user says of names. */
export interface Given {
  readonly data?: ReadonlyMap<string, Datum>;
  /** For names whose value the file does not tell. */
  readonly constants?: ReadonlyMap<string, Fraction>;
}

export function namingOf(text: string, statements: readonly Statement[], given: Given, anyCase: boolean): Naming {
  const names = new Set<string>();
  const read = (expression: Expression): void => {
    if ("name" in expression) names.add(expression.name);
    partsOf(expression).forEach(read);
  };
  const visit = (statement: Statement): void => {
    if (statement.kind === "assign") read(statement.value);
    else if ("body" in statement) statement.body.forEach(visit);
  };
  statements.forEach(visit);
  const neighbours = [...names].flatMap((name) => neighbourOf(name) ?? []);
  const spell = (name: string): string => spellingOf(anyCase ? name.toLowerCase() : name);
  const lookUp = <T>(meanings: ReadonlyMap<string, T> = new Map()): ((span: Span) => T | undefined) => {
    const spelled = new Map([...meanings].map(([name, meaning]) => [spell(name), meaning]));
    return ({ from, to }) =>
      spelled.size > 0 && to - from < 200 ? spelled.get(spell(text.slice(from, to))) : undefined;
  };
  return {
    sided: new Set(neighbours.map(({ stem }) => stem)),
    centred: new Set([
      ...[...names].flatMap(centreStems),
      ...neighbours.flatMap(({ stem, offset }) => (offset ? [] : stem)),
    ]),
    given: lookUp(given.data),
    constant: lookUp(given.constants),
  };
}
