// A value as a linear or quadratic form with constant factors, over data in neighbouring cells.

import type Fraction from "fraction.js";
import { isZero, ZERO } from "../../exact/rational.ts";
import type { Expansion, Term } from "../../formula/printed/algebra.ts";
import { STENCIL_LIMITS } from "../../stencil/limits.ts";
import { byParameter, type Cell, inBlock, LOCATORS, type Locator } from "./cells.ts";
import type { Naming } from "./names.ts";
import { type Atom, atomsOf, isSpacing } from "./value.ts";

interface Placed {
  readonly atom: Atom;
  readonly family: string;
  readonly kind: string;
  /** Along the axes that the form's data differ in. */
  readonly offset: readonly number[];
}

export interface Form {
  readonly degree: 1 | 2;
  /** By family, then by offset. */
  readonly data: readonly Placed[];
  /** Whether the offsets are from an index such as i, rather than from the start of a list. */
  readonly centred: boolean;
  /** 1/2 if the data lie on faces. */
  readonly origin: number;
  /** The same for forms whose offsets mean the same cells. */
  readonly frame: string;
  /** Whether only the order of parameters makes the data neighbours. */
  readonly guessed: boolean;
  /** Whether it is only a row of numbers. */
  readonly isTable: boolean;
  /** Whether something that is no number multiplies it all. */
  readonly scaled: boolean;
  /** One factor per datum; or per pair of them, as `entriesOf` lists these. */
  readonly vector: readonly Fraction[];
}

const MAX_FAMILIES = 6;

/** Which data each entry of a vector multiplies. */
export function entriesOf(count: number, degree: number): number[][] {
  const all = Array.from({ length: count }, (_, k) => k);
  return degree === 1 ? all.map((k) => [k]) : all.flatMap((j) => all.slice(j).map((k) => [j, k]));
}

/** The factors of the same data in another expansion. A factor that all terms share is left out, as is an added ε. */
export function vectorOf({ data, degree }: Pick<Form, "data" | "degree">, expansion: Expansion): Fraction[] {
  const places = new Map(data.map(({ atom }, k) => [atom.name, k]));
  const n = data.length;
  const vector: Fraction[] = Array(degree === 1 ? n : (n * (n + 1)) / 2).fill(ZERO);
  for (const { coefficient, factors } of expansion.values()) {
    const own = factors.flatMap(([{ name }, power]) =>
      Array(Math.max(power, 0))
        .fill(places.get(name))
        .filter((k) => k !== undefined),
    );
    if (own.length !== degree) continue;
    const [j, k] = own.sort((a, b) => a - b);
    const entry = degree === 1 ? j : j * n - (j * (j - 1)) / 2 + k - j;
    vector[entry] = vector[entry].add(coefficient);
  }
  return vector;
}

/** A β has the square of each of its data, and a slip takes at most one away. */
const lacksSquares = ({ data, degree, vector }: Form): boolean =>
  entriesOf(data.length, degree).filter(([j, k], at) => j === k && isZero(vector[at])).length > 1;

function familiesOf(cells: readonly (Cell | undefined)[]): Map<string, Cell[]> {
  const families = new Map<string, Cell[]>();
  for (const cell of cells) if (cell) families.set(cell.family, [...(families.get(cell.family) ?? []), cell]);
  return families;
}

const offsetAlong = (cell: Cell, axis: string): number => cell.steps.get(axis)?.offset ?? 0;

/** The steps in which cells of one family differ. Those that move together, as in `q(i+di, j+dj)`, are one axis. */
function axesOf(cells: readonly Cell[]): string[] {
  const families = [...familiesOf(cells).values()];
  const moves = (axis: string): number[] =>
    families.flatMap((family) => family.map((cell) => offsetAlong(cell, axis) - offsetAlong(family[0], axis)));
  const steps = new Map(cells.flatMap((cell) => [...cell.steps]));
  const moving = [...steps.keys()].filter((axis) => moves(axis).some(Boolean));
  const isTied = (axis: string): boolean => axis.includes(" ") && !axis.startsWith("rolled");
  const apart = moving.filter(
    (axis, k) => !isTied(axis) || !moving.slice(0, k).some((other) => `${moves(other)}` === `${moves(axis)}`),
  );
  // i, j and k are x, y and z, in whichever order they are stored.
  const rank = (axis: string): number => "ijk".indexOf(steps.get(axis)?.anchor ?? "?");
  return apart.every((axis) => rank(axis) >= 0) ? apart.sort((a, b) => rank(a) - rank(b)) : apart;
}

/** The terms' one degree in the data, if they differ only in their data, and in mesh sizes that go with a family. */
function degreeIn(terms: readonly Term[], families: ReadonlyMap<string, string>): 1 | 2 | undefined {
  const degrees = new Set<number>();
  const cofactors = new Set<string>();
  const spacings = new Map<string, string>();
  for (const { factors } of terms) {
    const text = (keep: (atom: Atom) => boolean): string =>
      `${factors.flatMap(([atom, n]) => (keep(atom as Atom) ? [atom.name, n] : []))}`;
    const own = factors.filter(([{ name }]) => families.has(name));
    if (own.some(([, power]) => power < 0 || power > 2)) return undefined;
    const kinds = own.flatMap(([{ name }, power]) => Array(power).fill(families.get(name))).sort();
    degrees.add(kinds.length);
    // What is added to a β may be an ε, but not a term that could not be followed.
    if (kinds.length === 0 && factors.some(([atom]) => (atom as Atom).nonlinear)) return undefined;
    if (kinds.length === 0) continue;
    cofactors.add(text((atom) => !families.has(atom.name) && !isSpacing(atom)));
    if ((spacings.get(`${kinds}`) ?? text(isSpacing)) !== text(isSpacing)) return undefined;
    spacings.set(`${kinds}`, text(isSpacing));
  }
  if (degrees.has(2)) degrees.delete(0);
  const [degree] = degrees;
  return cofactors.size === 1 && degrees.size === 1 && (degree === 1 || degree === 2) ? degree : undefined;
}

function formBy(locate: Locator, expansion: Expansion, atoms: readonly Atom[], naming: Naming): Form | undefined {
  const cells = locate(atoms, naming);
  const axes = axesOf(cells.filter((cell) => cell !== undefined));
  // A macro from another file, as in u_{i+\half}, may be any step.
  if (axes.length === 0 || axes.length > 3 || axes.some((axis) => axis.includes("\\"))) return undefined;
  const families = familiesOf(cells);
  const terms = [...expansion.values()];
  // The only one of its family is a datum, as v[i] is in Hermite data, unless it multiplies everything.
  const isDatum = (atom: Atom, cell: Cell): boolean =>
    (families.get(cell.family)?.length ?? 0) > 1 ||
    (axes.every((axis) => cell.steps.has(axis)) &&
      !terms.every(({ factors }) => factors.some(([{ name }]) => name === atom.name)));
  const placed = atoms.flatMap((atom, k) => {
    const cell = cells[k];
    return cell && isDatum(atom, cell) ? { atom, ...cell, offset: axes.map((axis) => offsetAlong(cell, axis)) } : [];
  });
  const data = placed.sort(
    (a, b) =>
      Number(a.family > b.family) - Number(a.family < b.family) ||
      a.offset.reduceRight((sign, step, axis) => sign || step - b.offset[axis], 0),
  );
  const degree = degreeIn(terms, new Map(data.map(({ atom, family }) => [atom.name, family])));
  const names = [...new Set(data.map(({ family }) => family))];
  const isApart = new Set(data.map(({ family, offset }) => `${family} ${offset}`)).size === data.length;
  const isWhole = data.every(({ offset }) => offset.every((step) => Number.isInteger(step) && Math.abs(step) < 1e6));
  const origins = new Set(data.map(({ steps }) => `${axes.map((axis) => steps.get(axis)?.origin ?? 0)}`));
  if (!degree || origins.size > 1 || !isApart || !isWhole || names.length > MAX_FAMILIES) return undefined;
  const steps = axes.map((axis) => data.find((datum) => datum.steps.has(axis))?.steps.get(axis));
  const own = new Set(data.map(({ atom }) => atom.name));
  const isDatumFactor = ([{ name }]: Term["factors"][number]): boolean => own.has(name);
  return {
    degree,
    data,
    centred: steps.every((step) => step?.anchor !== undefined),
    origin: steps[0]?.origin ?? 0,
    frame: `${names[0]} ${axes} ${steps.map((step) => step?.anchor)}`,
    guessed: locate === byParameter,
    isTable: data[0].atom.ofTable === true,
    scaled: terms.some(
      ({ factors }) =>
        factors.some(isDatumFactor) && !factors.every((each) => isDatumFactor(each) || isSpacing(each[0])),
    ),
    vector: vectorOf({ data, degree }, expansion),
  };
}

const candidatesIn = (expansion: Expansion): Atom[] => atomsOf(expansion).filter((atom) => !isSpacing(atom));

/** The ways to read a value as a form: at most one, but for numbered cells in print, which may be a row or a block. */
export function formsOf(expansion: Expansion, naming: Naming, printed: boolean): Form[] {
  const atoms = candidatesIn(expansion);
  if (atoms.length < 2 || atoms.length > STENCIL_LIMITS.data) return [];
  for (const locate of [...LOCATORS, byParameter]) {
    const form = formBy(locate, expansion, atoms, naming);
    if (!form || (form.guessed && form.data.length < 3)) continue;
    if (lacksSquares(form)) return [];
    const block = printed && !form.centred ? formBy(inBlock, expansion, atoms, naming) : undefined;
    return block ? [form, block] : [form];
  }
  return [];
}

type Cells = readonly Pick<Placed, "offset">[];

const alongAxes = (data: Cells, of: (...offsets: number[]) => number): number[] =>
  data[0].offset.map((_, axis) => of(...data.map(({ offset }) => offset[axis])));

export const lowestOf = (data: Cells): number[] => alongAxes(data, Math.min);
export const highestOf = (data: Cells): number[] => alongAxes(data, Math.max);
export const extentOf = (data: Cells): number[] => alongAxes(data, (...all) => Math.max(...all) - Math.min(...all));

/** About the data's middle, in 1D. */
export const mirrored = ({ data }: Form, position: number): number => lowestOf(data)[0] + highestOf(data)[0] - position;

export const hasOneFamily = ({ data }: Form): boolean => data.every(({ family }) => family === data[0].family);

/** Whether its factors differ only in their signs. */
export const isEven = ({ vector }: Form): boolean => vector.every((x) => x.abs().equals(vector[0].abs()));

/** `a + b` or `a - b`. */
export const isPlainPair = ({ vector }: Form): boolean => vector.length === 2 && vector.every((x) => x.abs().equals(1));

/** Whether two of the atoms are one quantity in different cells. */
export function hasNeighbours(atoms: readonly Atom[], naming: Naming): boolean {
  const some = atoms.filter((atom) => !isSpacing(atom)).slice(0, STENCIL_LIMITS.data);
  return (
    some.length > 1 &&
    LOCATORS.some((locate) => axesOf(locate(some, naming).filter((cell) => cell !== undefined)).length > 0)
  );
}

/** Whether it looks like a formula whose data cannot be placed: three or more names, with unlike constant factors. An address has whole, positive ones. */
export function isUnplaced(expansion: Expansion): boolean {
  const atoms = candidatesIn(expansion).filter(({ nonlinear }) => !nonlinear);
  const sizes = new Set([...expansion.values()].map(({ coefficient }) => coefficient.abs().toFraction()));
  const degree = degreeIn([...expansion.values()], new Map(atoms.map(({ name }) => [name, ""])));
  const isAddress =
    degree === 1 && [...expansion.values()].every(({ coefficient }) => coefficient.d === 1n && coefficient.s > 0n);
  return atoms.length > 2 && !isAddress && sizes.size > 1 && degree !== undefined;
}
