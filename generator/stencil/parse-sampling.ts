// The parts of a stencil file that say what its data and outputs are, and on which grid.

import Fraction from "fraction.js";
import { AXES, directionsOf } from "../../runtime/axes.ts";
import { formatFraction, parseExact, ZERO } from "../exact/rational.ts";
import { quantity } from "../formula/printed/algebra.ts";
import { readFormula } from "../formula/printed/read.ts";
import { Symbols } from "../formula/printed/symbols.ts";
import { InputError, PlacedError, within } from "../input/errors.ts";
import { listed, quote } from "../input/text.ts";
import { perAxis, predefinedKinds } from "./datum.ts";
import type { GridDocument, SamplingDocument, StencilDocument } from "./document.ts";
import { STENCIL_LIMITS } from "./limits.ts";
import { degreeOf } from "./monomials.ts";
import { isExact, parsePoint } from "./point.ts";
import { sampledAt } from "./sampling.ts";
import type { Dimension, Grid, Sampling, Stencil } from "./types.ts";

const NAME = /^[A-Za-z][A-Za-z0-9_]{0,23}$/;
/** The moments that every stencil has, and the lists of a weights formula. */
const TAKEN = ["u", "v", "w", "c", "beta", "gamma"];

export function positiveFrom(written: string | number): Fraction {
  const value = parseExact(String(written));
  if (value.lte(0)) throw new InputError(`must be positive, not ${formatFraction(value)}`);
  return value;
}

/** Reads "x^2 - 1/12" or "x y". */
export function polynomialFrom(written: string | number, dimension: Dimension): Sampling["weight"] {
  const axes = AXES.slice(0, dimension);
  const meaning = (name: string): ReturnType<typeof quantity> | undefined =>
    axes.includes(name) ? quantity(name) : undefined;
  const advice = (): string => ` (a ${dimension}D stencil has ${listed(axes)})`;
  const [expansion] = readFormula(String(written), { symbols: new Symbols(), meaning, advice });
  const terms = [...expansion.values()].map(({ coefficient, factors }) => {
    if (factors.some(([{ name }]) => !axes.includes(name))) throw new InputError("the factors must be rational");
    const monomial = axes.map((axis) => factors.find(([{ name }]) => name === axis)?.[1] ?? 0);
    return { monomial, factor: coefficient };
  });
  const limit = STENCIL_LIMITS.degree[dimension];
  if (terms.length === 0) throw new InputError("must not be zero");
  if (terms.length > STENCIL_LIMITS.weightTerms || terms.some(({ monomial }) => Math.max(...monomial) > limit)) {
    throw new InputError(`is beyond the limit of ${STENCIL_LIMITS.weightTerms} terms and the power ${limit}`);
  }
  return terms;
}

function byAxis<Entry>(written: Entry | readonly Entry[], dimension: Dimension, noun: string): readonly Entry[] {
  const list = Array.isArray(written) ? written : [written as Entry];
  if (list.length === dimension) return list;
  throw new InputError(`needs ${dimension === 1 ? "" : "a list of "}${perAxis(dimension, noun)} in ${dimension}D`);
}

function samplingFrom({ at, derivative, weight }: SamplingDocument, dimension: Dimension): Sampling {
  const mean = sampledAt(directionsOf(dimension).map(() => null));
  const coordinate = (typed: string | number | null): Fraction | null =>
    typed === null ? null : parsePoint(String(typed), 1).coordinates[0];
  const orders = within(["derivative"], () => byAxis(derivative ?? mean.derivative, dimension, "order"));
  const limit = STENCIL_LIMITS.degree[1];
  if (orders.some((order) => !Number.isInteger(order) || order < 0) || degreeOf(orders) > limit) {
    throw new PlacedError(["derivative"], `must be whole, from 0 to ${limit}`);
  }
  return {
    at:
      at === undefined || at === null
        ? mean.at
        : within(["at"], () => byAxis(at, dimension, "coordinate").map(coordinate)),
    derivative: orders,
    weight: weight === undefined ? mean.weight : within(["weight"], () => polynomialFrom(weight, dimension)),
  };
}

function samplingsFrom(document: StencilDocument, key: "data" | "outputs"): Pick<Stencil, "data" | "outputs"> {
  const entries = Object.entries(document[key] ?? {});
  const limit = key === "data" ? STENCIL_LIMITS.kinds : STENCIL_LIMITS.outputs;
  if (entries.length > limit) throw new PlacedError([key], `has more than the limit of ${limit} entries`);
  // Data are read in any letter case, as Fortran reads their arrays.
  const taken = new Set(key === "data" ? [...TAKEN, ...predefinedKinds(document.dimension)] : []);
  const samplings = entries.map(([name, written]) =>
    within([key, name], () => {
      if (!NAME.test(name)) throw new InputError("a name is a letter, then up to 23 letters, digits and _");
      if (taken.has(name.toLowerCase())) throw new InputError(`the name ${quote(name)} has a meaning; choose another`);
      if (key === "data") taken.add(name.toLowerCase());
      const sampling = samplingFrom(written, document.dimension);
      if (key === "data" && !isExact(sampling.at)) throw new PlacedError(["at"], "a datum's point must be rational");
      return [name, sampling];
    }),
  );
  return samplings.length > 0 ? { [key]: Object.fromEntries(samplings) } : {};
}

/** Widths near 1 that follow no pattern within a stencil's reach, far from the axis. */
function specimenGrid(geometry: Grid["geometry"]): Grid {
  const reach = STENCIL_LIMITS.offset;
  const offsets = Array.from({ length: 2 * reach + 1 }, (_, k) => k - reach);
  const widths = offsets.map((offset) => [offset, new Fraction(23 + ((7 * (offset + 11 * reach)) % 11), 23)]);
  return { widths: Object.fromEntries(widths), geometry, centre: new Fraction(2 * reach), variable: true };
}

function gridFrom({ widths = {}, geometry = "cartesian", centre }: GridDocument, anyGrid: boolean): Grid | undefined {
  if (widths === "variable") {
    if (centre !== undefined) throw new PlacedError(["centre"], "has no effect, as the caller's edges give the radii");
    if (anyGrid) return specimenGrid(geometry);
    throw new PlacedError(["widths"], 'only generate takes "variable", for kernels: give the widths around one cell');
  }
  const given = new Map<number, Fraction>();
  for (const [typed, written] of Object.entries(widths)) {
    within(["widths", typed], () => {
      const text = typed.replaceAll("−", "-").trim();
      const offset = Number(text) + 0;
      if (!/^[+-]?\d+$/.test(text) || Math.abs(offset) > STENCIL_LIMITS.offset) {
        throw new InputError(`a key is a cell's offset, such as "-1", of up to ${STENCIL_LIMITS.offset}`);
      }
      if (given.has(offset)) throw new InputError("this cell's width is given twice");
      given.set(offset, positiveFrom(written));
      if (given.get(0)?.equals(1) === false) throw new InputError("must be 1: the target cell's width is the unit");
    });
  }
  const curved = geometry !== "cartesian";
  if (curved && centre === undefined) throw new PlacedError([], `a ${geometry} grid needs its "centre"`);
  if (!curved && centre !== undefined) throw new PlacedError(["centre"], `has no effect without a curved "geometry"`);
  const radius = centre === undefined ? ZERO : within(["centre"], () => parseExact(String(centre)));
  if (radius.lt(0)) throw new PlacedError(["centre"], "is a radius, and cannot be negative");
  const uneven = [...given].filter(([, width]) => !width.equals(1));
  return curved || uneven.length > 0 ? { widths: Object.fromEntries(uneven), geometry, centre: radius } : undefined;
}

export type Setting = Pick<Stencil, "dimension" | "data" | "outputs" | "grid">;

export function settingFrom(document: StencilDocument, anyGrid: boolean): Setting {
  const { dimension } = document;
  if (document.grid && dimension !== 1) throw new PlacedError(["grid"], "only a 1D stencil can have a grid of its own");
  const grid = within(["grid"], () => gridFrom(document.grid ?? {}, anyGrid));
  return {
    dimension,
    ...samplingsFrom(document, "data"),
    ...samplingsFrom(document, "outputs"),
    ...(grid && { grid }),
  };
}
