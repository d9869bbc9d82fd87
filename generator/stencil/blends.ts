// The tree of a stencil's blends. Without nesting it is one blend, the stencil itself, over all the candidates.

import type Fraction from "fraction.js";
import type { KeyPath } from "../input/errors.ts";
import type { Blend, Stencil } from "./types.ts";

export type Member = number | Blend;

export const membersOf = (stencil: Stencil, blend: Blend): readonly Member[] =>
  blend.members ?? [...stencil.candidates.keys()];

/** A central blend is its first member wherever the weights are the linear ones. */
export const isCentral = (blend: Blend): boolean => blend.linearWeights !== "optimal" && !blend.pointwise;

/** Whether a point takes the first candidate alone. */
export const isUnblended = ({ interior }: Stencil, point?: readonly Fraction[]): boolean =>
  interior === "first" && point !== undefined && point.every((x) => x.abs().mul(2).lt(1));

/** The candidate whose β stands for a member. */
export const leaderOf = (member: Member): number =>
  typeof member === "number" ? member : leaderOf(member.members?.[0] ?? 0);

/** A member and all below it, in the order of the file, each with its keys there. */
export function walk(
  stencil: Stencil,
  member: Member = stencil,
  keys: KeyPath = [],
): { member: Member; keys: KeyPath }[] {
  const below = typeof member === "number" ? [] : membersOf(stencil, member);
  return [{ member, keys }, ...below.flatMap((inner, k) => walk(stencil, inner, [...keys, "candidates", k]))];
}

/** The blends of a stencil's own candidates, each before those inside it. */
export function ownBlendsOf(stencil: Stencil, keys: KeyPath = []): { blend: Blend; keys: KeyPath }[] {
  return walk(stencil, stencil, keys).flatMap(({ member, keys }) =>
    typeof member === "number" ? [] : { blend: member, keys },
  );
}

/** Those, and then the moment limiter's. */
export function blendsOf(stencil: Stencil): { blend: Blend; keys: KeyPath }[] {
  const { momentLimiter } = stencil;
  return [...ownBlendsOf(stencil), ...(momentLimiter ? ownBlendsOf(momentLimiter, ["momentLimiter"]) : [])];
}
