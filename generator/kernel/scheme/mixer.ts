// How the candidates are blended, and how values are read from the blend.
//
// One list of linear weights gives one polynomial for the whole cell, so the blend is its modes. Optimal weights differ
// from point to point, so the blend is the point values themselves. Either way it is linear in the modes and measured
// from the cell's level, which lets a system take it back from characteristic fields before it is read.

import type Fraction from "fraction.js";
import { nearestDouble, ONE } from "../../exact/rational.ts";
import type { Graph, Node } from "../../graph/graph.ts";
import { isCentral, type Member, membersOf } from "../../stencil/blends.ts";
import { gammasFor } from "../../stencil/linear-scheme.ts";
import { splitWeights } from "../../stencil/optimal.ts";
import type { Coordinates } from "../../stencil/quadrature.ts";
import type { Blend } from "../../stencil/types.ts";
import { numbered } from "../kernel.ts";
import { modeName } from "./basis.ts";
import { modifiedName } from "./data.ts";
import { evenSum } from "./even-sum.ts";
import type { Modes } from "./modes.ts";
import { pointReading, type Reader, type Reading, readPolynomial } from "./reading.ts";
import type { Weigh } from "./weights.ts";

export interface Mixer {
  readonly shareNames: readonly string[];
  readonly lineNames: readonly string[];
  /** The factors of the candidates in the blend; and ω, per reading if the weights are optimal. */
  shares(graph: Graph, weigh: Weigh): { shares: Node[]; omegas: Node[][] };
  /** The blend, from the shares and the values of `modes.forms`. */
  mix(graph: Graph, shares: readonly Node[], values: readonly Node[]): Node[];
  /** `direction` is as in `readPolynomial`. */
  read(graph: Graph, lines: readonly Node[], level: Node, reading: Reading, direction: Reader): Node;
  /** No blend strays further from the average at this point than this times the largest √β. */
  reach(point: Coordinates): number;
}

/** Each candidate's largest deviation at a point per √β. */
function candidateReach(modes: Modes, point: Coordinates): number[] {
  const squares = modes.basis.reachSquares(point.map(nearestDouble));
  return modes.counts.map((count) => Math.sqrt(squares.slice(0, count).reduce((a, b) => a + b)));
}

/** A central blend is ω₀·(p₀ − Σ γ[m]·p[m]) / γ₀ + Σ ω[m]·p[m], regrouped by member. Any other is Σ ω[m]·p[m]. */
function polynomialMixer(modes: Modes): Mixer {
  const { stencil } = modes.derivation;
  const first = modes.keepsMean ? 1 : 0;
  const gammasOf = (blend: Blend): readonly Fraction[] => blend.linearWeights as readonly Fraction[];
  /** For each candidate below a member. */
  const sharesIn = (graph: Graph, weigh: Weigh, member: Member): { share: Node; omega: Node }[] => {
    if (typeof member === "number") return [{ share: graph.node(1), omega: graph.node(1) }];
    const gammas = gammasOf(member);
    const { omegas, firstOverGamma } = weigh(member, gammas);
    const share0 = isCentral(member) && graph.named("omega0OverGamma0", firstOverGamma());
    const shares = share0 ? omegas.map((omega, m) => (m ? graph.fma(gammas[m].neg(), share0, omega) : share0)) : omegas;
    return membersOf(stencil, member).flatMap((inner, m) =>
      sharesIn(graph, weigh, inner).map(({ share, omega }) => ({
        share: graph.mul(shares[m], share),
        omega: graph.mul(omegas[m], omega),
      })),
    );
  };
  const reachOf = (ofCandidates: readonly number[], member: Member): number => {
    if (typeof member === "number") return ofCandidates[member];
    const reaches = membersOf(stencil, member).map((inner) => reachOf(ofCandidates, inner));
    const gammas = gammasOf(member).map(nearestDouble);
    const others = reaches.reduce((sum, reach, m) => sum + (m ? gammas[m] * reach : 0), 0);
    return Math.max(isCentral(member) ? (reaches[0] + others) / gammas[0] : 0, ...reaches);
  };
  return {
    shareNames: numbered("share", stencil.candidates.length),
    lineNames: modes.basis.monomials.slice(first).map((monomial) => `blend_${modeName(monomial)}`),
    shares(graph, weigh) {
      const all = sharesIn(graph, weigh, stencil);
      return { shares: all.map(({ share }) => share), omegas: [all.map(({ omega }) => omega)] };
    },
    mix(graph, shares, values) {
      const candidates = modes.ofCandidates(graph, values);
      return modes.basis.monomials.slice(first).map((_, line) => {
        const ofMode = candidates.map((z) => z[line + first] ?? graph.node(0));
        // Candidates that have a mode in common add their shares first.
        const terms = [...new Set(ofMode)].map((value) => {
          const owners = [...ofMode.keys()].filter((m) => ofMode[m] === value);
          const ofOwners = owners.map((m) => ({ ...modes.placeOf([m]), factor: 1, value: shares[m] }));
          return { ...modes.placeOf(owners), factor: evenSum(graph, ofOwners), value };
        });
        return evenSum(graph, terms);
      });
    },
    read(graph, lines, level, reading, direction) {
      const z = first ? [level, ...lines] : [graph.add(level, lines[0]), ...lines.slice(1)];
      return readPolynomial(graph, modes.basis, z, reading, direction);
    },
    reach: (point) => reachOf(candidateReach(modes, point), stencil),
  };
}

/** Negative linear weights are split into two positive sets, each made nonlinear by itself (Shi, Hu and Shu). */
function signedSets(gammas: readonly Fraction[]): { sign: Fraction; gammas: readonly Fraction[] }[] {
  if (gammas.every((gamma) => gamma.s >= 0n)) return [{ sign: ONE, gammas }];
  const { positive, negative, positiveSum, negativeSum } = splitWeights(gammas);
  return [
    { sign: positiveSum, gammas: positive },
    { sign: negativeSum.abs().neg(), gammas: negative },
  ];
}

function valueMixer(modes: Modes, readings: readonly Reading[]): Mixer {
  const { derivation, basis } = modes;
  const count = derivation.candidates.length;
  const distinct = [...new Map(readings.map((reading) => [reading.name, reading])).values()];
  const lineOf = (reading: Reading): number => distinct.findIndex(({ name }) => name === reading.name);
  const sets = distinct.map(({ functional, name }) =>
    signedSets(gammasFor(derivation, derivation.stencil, functional, name)),
  );
  const lineNames = distinct.map(({ moment }, k) => (moment === undefined ? `point${k}` : modifiedName(moment)));
  return {
    shareNames: lineNames.flatMap((line) => numbered(`${line}_omega`, count)),
    lineNames: lineNames.map((line) => `blend_${line}`),
    shares(graph, weigh) {
      const omegas = sets.map((parts) => {
        const each = parts.map(({ gammas }) => weigh(derivation.stencil, gammas).omegas);
        return each[0].map((_, m) =>
          parts.reduce((sum, { sign }, p) => graph.fma(sign, each[p][m], sum), graph.node(0)),
        );
      });
      return { shares: omegas.flat(), omegas: readings.map((reading) => omegas[lineOf(reading)]) };
    },
    mix(graph, shares, values) {
      const candidates = modes.ofCandidates(graph, values);
      return distinct.map(({ functional }, line) => {
        const ofBasis = basis.valuesOf(functional);
        // A candidate that takes no part in this value is not evaluated.
        const terms = candidates.flatMap((z, m) => {
          const own = sets[line].map(({ gammas }) => nearestDouble(gammas[m]));
          if (own.every((gamma) => gamma === 0)) return [];
          return {
            ...modes.placeOf([m]),
            tag: `${own}`,
            factor: shares[line * count + m],
            value: graph.dot(z, ofBasis),
          };
        });
        return evenSum(graph, terms);
      });
    },
    read: (graph, lines, level, reading) =>
      graph.add(graph.mul(reading.functional(basis.monomials[0]), level), lines[lineOf(reading)]),
    reach(point) {
      const spread = sets[lineOf(pointReading(point))].reduce(
        (sum, { sign }) => sum + Math.abs(nearestDouble(sign)),
        0,
      );
      return spread * Math.max(...candidateReach(modes, point));
    },
  };
}

/** The blend from which these values will be read. */
export function mixerFor(modes: Modes, readings: readonly Reading[]): Mixer {
  return modes.derivation.stencil.linearWeights === "optimal" ? valueMixer(modes, readings) : polynomialMixer(modes);
}
