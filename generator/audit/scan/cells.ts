// Ways to tell which quantity and which cell each atom of a formula stands for. The surest come first.

import type { Expansion } from "../../formula/printed/algebra.ts";
import { remembered } from "../../memo/remember.ts";
import { centreStems, type Naming, neighbourOf, numberedOf } from "./names.ts";
import { type Atom, atomsOf, loneAtom } from "./value.ts";

interface Step {
  readonly offset: number;
  /** The index that the offset is from, such as `i`. A plain number, as in `q[2]`, has none. */
  readonly anchor?: string;
  /** 1/2 for data on faces. */
  readonly origin?: number;
}

export interface Cell {
  /** The same for all cells of one quantity. */
  readonly family: string;
  /** What the quantity is called. */
  readonly kind: string;
  /** By index, stride or rolled axis. */
  readonly steps: ReadonlyMap<string, Step>;
}

/** Undefined for an atom that is no datum in this way of telling. */
export type Locator = (atoms: readonly Atom[], naming: Naming) => (Cell | undefined)[];

/** `\bar{u}^n` is u. */
export const letterOf = (stem: string): string => /^(?:\\[a-z]+\{)?(\\?[\p{L}\w]+)/u.exec(stem)?.[1] ?? stem;

function cellOf(family: string, offset: number, anchor?: string): Cell {
  return { family, kind: family.trim().split(" ")[0], steps: new Map([["name", { offset, anchor }]]) };
}

const given: Locator = (atoms, naming) =>
  atoms.map((atom) => {
    const datum = naming.given(atom) ?? atom.datum;
    const steps = datum?.offset.map((offset, axis) => [`${axis}`, { offset, anchor: "ijk"[axis] }] as const);
    return datum && { family: datum.kind, kind: datum.kind, steps: new Map(steps) };
  });

/** Without a middle cell, the names `m1` and `p1` are the cells on the two sides of a face. */
function sidedOffset(name: string, naming: Naming): { stem: string; offset: number } | undefined {
  const found = neighbourOf(name);
  return found && found.offset < 0 && !naming.centred.has(found.stem) ? { ...found, offset: found.offset + 1 } : found;
}

interface Index {
  readonly constant: number;
  /** The factor of each product of variables. */
  readonly symbols: ReadonlyMap<string, number>;
  /** Whether it has a direction such as (−1)ⁿ, which is always a stride. */
  readonly signed: boolean;
}

/** An index such as `im1` or `ipp` is a neighbour of i, but `i_up` is not. */
function indexOf(expansion: Expansion, naming: Naming): Index {
  const symbols = new Map<string, number>();
  let constant = 0;
  for (const [key, { coefficient }] of expansion) {
    const named = /^(?:\w*\d\w*|\w_?[mp]+)$/.test(key) ? sidedOffset(key, naming) : undefined;
    // In `i + im`, the second is a stride.
    const neighbour = named && !expansion.has(named.stem.trim()) ? named : undefined;
    const symbol = neighbour?.stem.trim() || key;
    if (key) symbols.set(symbol, (symbols.get(symbol) ?? 0) + coefficient.valueOf());
    constant += coefficient.valueOf() * (key ? (symbol === key ? 0 : (neighbour?.offset ?? 0)) : 1);
  }
  return { constant, symbols, signed: atomsOf(expansion).some(({ square }) => square) };
}

/** `f(u[i-1])` and `buffer[cells[0]]` take the indices of what they hold. */
function flattened(atom: Atom): { stem: string; indices: Expansion[] } {
  const parts = atom.indices.map((index) => {
    const inner = loneAtom({ expansion: index });
    return inner?.indices.length ? flattened(inner) : { stem: "", indices: [index] };
  });
  return {
    stem: `${atom.stem}(${parts.map(({ stem }) => stem || ".")})`,
    indices: parts.flatMap(({ indices }) => indices),
  };
}

/** One array's elements. An index moves over cells by its constant or by a stride; else it picks a component. */
function elements(atoms: readonly Atom[], stem: string, rows: readonly Index[][]): Cell[] {
  const columns = rows[0].map((_, position) => {
    const column = rows.map((row) => row[position]);
    const symbols = [...new Set(column.flatMap((index) => [...index.symbols.keys()]))];
    const factors = (symbol: string): number[] => column.map((index) => index.symbols.get(symbol) ?? 0);
    const anchors = symbols.filter((symbol) => new Set(factors(symbol)).size === 1);
    const strides = symbols.filter((symbol) => !anchors.includes(symbol));
    const isPick =
      anchors.length === 0 &&
      !column.some(({ signed }) => signed) &&
      (strides.length > 1 || strides.some((symbol) => factors(symbol).every((n) => n === 0 || n === 1)));
    const varies = strides.length > 0 || new Set(column.map(({ constant }) => constant)).size > 1;
    const step = Math.min(...anchors.map((symbol) => Math.abs(factors(symbol)[0])));
    return { column, anchors, strides, isPick, varies, step: Number.isInteger(step) ? step : 1 };
  });
  const isAnchored = columns.some(({ anchors, varies }) => anchors.length > 0 && varies);
  return atoms.map((atom, row) => {
    const steps = new Map<string, Step>();
    let family = stem;
    for (const [position, { column, anchors, strides, isPick, step }] of columns.entries()) {
      const { constant, symbols } = column[row];
      if (isPick || (isAnchored && anchors.length + strides.length === 0)) family += ` ${constant} ${[...symbols]}`;
      else {
        const offset = Math.floor(constant / step);
        const origin = constant / step - offset;
        family += ` ${origin.toFixed(6)}`;
        steps.set(`${position}`, { offset, anchor: anchors.join("+") || undefined, origin: step === 1 ? origin : 0 });
        for (const stride of strides)
          steps.set(`${position} ${stride}`, { offset: symbols.get(stride) ?? 0, anchor: stride });
      }
    }
    if (atom.rolled?.by) steps.set(`rolled ${atom.rolled.axis}`, { offset: atom.rolled.by, anchor: "i" });
    return { family, kind: letterOf(atom.stem), steps };
  });
}

const indexed: Locator = (atoms, naming) => {
  const arrays = new Map<string, { members: Atom[]; rows: Index[][] }>();
  for (const atom of atoms) {
    const { stem, indices } = flattened(atom);
    const array = remembered(arrays, stem, () => ({ members: [], rows: [] }));
    array.members.push(atom);
    array.rows.push(indices.map((index) => indexOf(index, naming)));
  }
  const cells = new Map<Atom, Cell>();
  for (const [stem, { members, rows }] of arrays) {
    for (const [k, cell] of elements(members, stem, rows).entries()) cells.set(members[k], cell);
  }
  return atoms.map((atom) => cells.get(atom));
};

/** An element keeps its indices, so that `qm1[v]` and `qp1[v]` are neighbours. */
const nameAndIndices = (atom: Atom, byAlias: boolean): [string, string] =>
  byAlias && atom.alias ? [atom.alias, ""] : [atom.stem, atom.name.slice(atom.stem.length)];

const sided =
  (byAlias: boolean): Locator =>
  (atoms, naming) => {
    const names = atoms.map((atom) => nameAndIndices(atom, byAlias));
    const stems = new Set(names.flatMap(([name]) => neighbourOf(name)?.stem ?? []));
    return names.map(([name, indices]) => {
      const among = (known: ReadonlySet<string>): string | undefined =>
        centreStems(name).find((stem) => known.has(stem));
      const [centre, neighbour] = [among(stems), sidedOffset(name, naming)];
      const stem = centre ?? neighbour?.stem ?? among(naming.sided);
      return stem === undefined ? undefined : cellOf(`${stem} ${indices}`, centre ? 0 : (neighbour?.offset ?? 0), "i");
    });
  };

const numbered: Locator = (atoms) =>
  atoms.map((atom) => {
    const [name, indices] = nameAndIndices(atom, numberedOf(atom.alias ?? "") !== undefined);
    const found = atom.nonlinear ? undefined : numberedOf(name);
    return found && cellOf(`${found.stem} ${indices}`, found.offset);
  });

/** `weno(a, b, c, d, e)` takes its cells in order. */
export const byParameter: Locator = (atoms) =>
  atoms.map(({ parameter }) => (parameter === undefined ? undefined : cellOf("parameter", parameter)));

export const LOCATORS: readonly Locator[] = [given, indexed, sided(false), sided(true), numbered];

/** Papers number a 3×3 block of cells row by row, from 1. */
export const inBlock: Locator = (atoms) =>
  atoms.map(({ stem, indices }) => {
    const number =
      indices.length === 1 && indices[0].size === 1 ? indices[0].get("")?.coefficient.valueOf() : undefined;
    if (number === undefined || !Number.isInteger(number) || number < 1 || number > 9) return undefined;
    const offsets = [(number - 1) % 3, Math.floor((number - 1) / 3)];
    const steps = offsets.map((offset, axis) => [`${axis}`, { offset: offset - 1, anchor: "ij"[axis] }] as const);
    return { family: stem, kind: letterOf(stem), steps: new Map(steps) };
  });
