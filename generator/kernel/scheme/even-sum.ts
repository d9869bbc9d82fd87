// Sums in an order that mirroring and transposing the terms leave alone, so that such data give such results to the bit.

import type Fraction from "fraction.js";
import { nearestDouble } from "../../exact/rational.ts";
import type { Graph, Node, Value } from "../../graph/graph.ts";

/** A factor and a value that belong to a place in or around the cell. */
export interface PlacedTerm {
  readonly at: readonly number[];
  /** Tells apart terms that are no images of each other. */
  readonly tag?: string;
  readonly factor: Value;
  readonly value: Node;
}

export const placeOf = (point: readonly Fraction[]): number[] => point.map(nearestDouble);

function grouped<T>(items: readonly T[], keyOf: (item: T) => string): T[][] {
  const keys = items.map(keyOf);
  return [...new Set(keys)].sort().map((key) => items.filter((_, k) => keys[k] === key));
}

const distances = ({ at }: PlacedTerm): number[] => at.map(Math.abs);
const lineThrough = ({ at }: PlacedTerm): string => [`${at}`, `${at.map((x) => -x)}`].sort()[0];

/** Opposite terms are added first, then mirror images, then transposes. Each such sum has two parts, which commute. */
export function sumOfImages(graph: Graph, images: readonly PlacedTerm[], term: (image: PlacedTerm) => Node): Node {
  const add = (values: Node[]): Node => graph.reduce("add", values);
  return add(
    grouped(images, (image) => `${distances(image)}`).map((mirrored) =>
      add(grouped(mirrored, lineThrough).map((opposite) => add(opposite.map(term)))),
    ),
  );
}

/** Σ factor·value */
export function evenSum(graph: Graph, terms: readonly PlacedTerm[]): Node {
  const exact = ({ factor }: PlacedTerm): Fraction | undefined => graph.node(factor).value;
  const orbitOf = (term: PlacedTerm): string => {
    const size = exact(term)?.abs();
    return `${distances(term).sort()} ${term.tag} ${size && nearestDouble(size)}`;
  };
  const counting = terms.filter((term) => !exact(term)?.equals(0) && !term.value.value?.equals(0));
  // The widest orbit goes first: its products need no addition to the total.
  const orbits = grouped(counting, orbitOf).sort((a, b) => b.length - a.length);
  return orbits.reduce((total, images) => {
    const size = exact(images[0])?.abs();
    if (images.length === 1) return graph.fma(images[0].factor, images[0].value, total);
    const scaled = (image: PlacedTerm): Node => graph.mul(size ? Number(exact(image)?.s) : image.factor, image.value);
    return graph.fma(size ?? 1, sumOfImages(graph, images, scaled), total);
  }, graph.node(0));
}
