// What a scheme does to one wave, in floating point: its symbol at a wavenumber, and a whole time step.

import { directionsOf } from "../../runtime/axes.ts";
import { nearestDouble } from "../exact/rational.ts";
import { remembered } from "../memo/remember.ts";
import type { Stencil } from "../stencil/types.ts";
import { type ComplexMatrix, identity, mix, product } from "./complex.ts";
import { FORWARD_EULER, INTEGRATORS, type IntegratorStage } from "./integrators.ts";
import { offsetOf, type SymbolMatrix, schemeSymbol } from "./symbol.ts";

export const ANALYSED_INTEGRATORS = ["ssprk3", "ssprk104", "rk6", "euler"] as const;
export type AnalysedIntegrator = (typeof ANALYSED_INTEGRATORS)[number];

/** The velocity in cells per unit of time, a/Δx, in each direction. Only the ratios and the signs matter. */
export type Flow = readonly number[];

/** Â, and G̃ for a flow with Σ|a|/Δx = 1. */
export interface WaveSymbol {
  readonly modification: ComplexMatrix;
  readonly update: ComplexMatrix;
}

export interface NumericSymbol {
  readonly dimension: number;
  /** Of each cell. */
  readonly unknowns: number;
  /** The farthest cell that it involves, in each direction. */
  readonly reach: readonly number[];
  at(wavenumber: readonly number[], flow: Flow): WaveSymbol;
}

export const speedOf = (flow: Flow): number => flow.reduce((total, part) => total + Math.abs(part), 0);

/** A matrix's terms, as lists: each one's entry, the number of its cell's offset, and its size. */
type Terms = Readonly<Record<"entries" | "cells" | "sizes", number[]>>;

function addTerms(into: number[], { entries, cells, sizes }: Terms, share: number, phases: readonly number[]): void {
  for (let k = 0; k < sizes.length; k++) {
    into[2 * entries[k]] += share * sizes[k] * phases[2 * cells[k]];
    into[2 * entries[k] + 1] += share * sizes[k] * phases[2 * cells[k] + 1];
  }
}

/** With `modified` false, Â is the identity. In G̃'s flow, all terms of the sum but the largest count by `transverse`. */
export function numericSymbol(stencil: Stencil, modified = true, transverse = 1): NumericSymbol {
  const { dimension } = stencil;
  const symbol = schemeSymbol(stencil);
  const numbers = new Map<string, number>();
  const offsets: number[][] = [];
  const numberOf = (offset: number[]): number => remembered(numbers, `${offset}`, () => offsets.push(offset) - 1);
  const termsOf = (matrix: SymbolMatrix): Terms => {
    const terms = matrix.flat().flatMap((sum, entry) => [...sum.values()].map((term) => ({ entry, term })));
    return {
      entries: terms.map(({ entry }) => entry),
      cells: terms.map(({ term }) => numberOf(offsetOf(term, dimension))),
      sizes: terms.map(({ term }) => nearestDouble(term.coefficient)),
    };
  };
  const updates = symbol.updates.map((both) => both.map(termsOf));
  const modificationTerms = termsOf(symbol.modification);
  const unknowns = symbol.modification.length;
  const unit = identity(unknowns);
  const phases: number[] = [];
  return {
    dimension,
    unknowns,
    reach: directionsOf(dimension).map((axis) => Math.max(...offsets.map((offset) => Math.abs(offset[axis])))),
    at(wavenumber, flow) {
      for (let cell = 0; cell < offsets.length; cell++) {
        let angle = 0;
        for (let axis = 0; axis < dimension; axis++) angle += offsets[cell][axis] * wavenumber[axis];
        phases[2 * cell] = Math.cos(angle);
        phases[2 * cell + 1] = Math.sin(angle);
      }
      const update = unit.slice().fill(0);
      const modification = modified ? update.slice() : unit.slice();
      if (modified) addTerms(modification, modificationTerms, 1, phases);
      const rate =
        speedOf(flow) - (1 - transverse) * (speedOf(flow) - Math.max(...flow.slice(0, dimension).map(Math.abs)));
      for (let axis = 0; axis < dimension; axis++) {
        const share = flow[axis] / rate;
        if (share !== 0) addTerms(update, updates[axis][share > 0 ? 0 : 1], Math.abs(share), phases);
      }
      return { modification, update };
    },
  };
}

export function stagesOf(integrator: AnalysedIntegrator): readonly IntegratorStage[] {
  return integrator === "euler" ? FORWARD_EULER : INTEGRATORS[integrator].stages;
}

/** The matrix by which one whole time step multiplies a wave, at a CFL number. */
export function amplifier(integrator: AnalysedIntegrator): (wave: WaveSymbol, cfl: number) => ComplexMatrix {
  const stages = stagesOf(integrator).map(({ step, keep, rebase, shares }) => ({
    step: step.valueOf(),
    keep: keep.valueOf(),
    rebase: rebase?.valueOf(),
    shares: shares?.map((share) => share.valueOf()),
  }));
  return ({ modification, update }, cfl) => {
    let state: ComplexMatrix | undefined;
    let base = modification;
    const departures: ComplexMatrix[] = [];
    for (const { step, keep, rebase, shares } of stages) {
      const stage = mix(1, modification, step * cfl, update);
      const euler: ComplexMatrix = state ? product(stage, state) : stage;
      state = keep === 0 ? euler : mix(keep, base, 1 - keep, euler);
      if (rebase !== undefined) base = mix(rebase, base, 1 - rebase, euler);
      if (!shares) continue;
      departures.push(mix(1, euler, -1, base));
      state = shares.reduce((total, share, j) => mix(1, total, share, departures[j]), base);
    }
    return state ?? modification;
  };
}
