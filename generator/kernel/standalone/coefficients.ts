// What a reconstruction needs to know of its grid: constants on a fixed one, and entries of a table on any other.

import { ONE } from "../../exact/rational.ts";
import type { Graph, Node, Value } from "../../graph/graph.ts";
import { gammasFor } from "../../stencil/linear-scheme.ts";
import { splitWeights } from "../../stencil/optimal.ts";
import type { Datum } from "../../stencil/types.ts";
import type { Modes } from "../scheme/modes.ts";
import type { Reading } from "../scheme/reading.ts";

/** Linear weights that are not negative, and the factor of their blend. */
interface WeightSet {
  readonly factor: Value;
  readonly gammas: readonly Value[];
}

export interface Coefficients {
  /** What a datum is where the field is 1. */
  ofOne(graph: Graph, datum: Datum): Value;
  /** The values of `modes.forms`, from each datum's deviation from the cell's level. */
  forms(graph: Graph, deviation: (datum: Datum) => Node): Node[];
  /** A reading's optimal weights: one set, or two whose blends have opposite signs. */
  sets(graph: Graph, reading: Reading): WeightSet[];
  /** A reading's value on each monomial of the basis, where that differs from cell to cell. */
  varying(graph: Graph, reading: Reading): Node[] | undefined;
}

export function fixedCoefficients(modes: Modes): Coefficients {
  const { derivation } = modes;
  return {
    ofOne: (_, datum) => modes.ofOne(datum),
    forms: (graph, deviation) => modes.evaluate(graph, deviation),
    sets(_, { functional, name }) {
      const gammas = gammasFor(derivation, derivation.stencil, functional, name);
      if (gammas.every((gamma) => gamma.s >= 0n)) return [{ factor: ONE, gammas }];
      const { positive, negative, positiveSum, negativeSum } = splitWeights(gammas);
      return [
        { factor: positiveSum, gammas: positive },
        { factor: negativeSum.neg(), gammas: negative },
      ];
    },
    varying: () => undefined,
  };
}
