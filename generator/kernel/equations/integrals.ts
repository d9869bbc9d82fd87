// The kernels that take a law's flux, its source and its equilibrium at the points of a cell.

import { along } from "../../../runtime/convention.ts";
import type { Kernel } from "../kernel.ts";
import { type Law, startKernel, variableLines } from "./law.ts";
import { lessRest, placeIn, restAt } from "./places.ts";
import type { StateFormula } from "./spec.ts";

/** Directions that share their points share the work on each. */
export function integralKernel(law: Law, directions: readonly number[]): Kernel {
  const { kernel, graph, formulas } = startKernel(
    law,
    directions.reduce(along, "integral"),
    "The flux at two opposite points inside the cell, added up. Repeats over such pairs.",
  );
  const pair = ["", "Opposite"].map((ending) => ({
    state: kernel.stepping(`points${ending}`, "strided", variableLines(law)).loadAll(ending),
    at: placeIn(kernel, law, { ending }),
  }));
  for (const direction of directions) {
    const [one, other] = pair.map(({ state, at }) =>
      lessRest(kernel, law, state, at, (some, where) => formulas.flux(some, direction, where)),
    );
    kernel.stepping(along("into", direction), "strided", variableLines(law)).storeAll(
      one.map((f, q) => graph.add(f, other[q])),
      along("Flux", direction),
    );
  }
  return kernel;
}

export function sourceKernel(law: Law, source: readonly StateFormula[]): Kernel {
  const { kernel, graph } = startKernel(law, "source", "The source. Repeats over the points inside the cell.");
  const state = kernel.stepping("points", "strided", variableLines(law)).loadAll();
  const terms = lessRest(kernel, law, state, placeIn(kernel, law), (some, at) =>
    source.map((formula) => formula(graph, some, at)),
  );
  kernel.stepping("into", "strided", variableLines(law)).storeAll(terms, "Source");
  return kernel;
}

export function restoreKernel(law: Law): Kernel {
  const { kernel, graph } = startKernel(law, "restore", "Adds the equilibrium to the departure. Repeats over points.");
  const points = kernel.stepping("points", "strided", variableLines(law));
  const rest = restAt(kernel, law, placeIn(kernel, law))?.state ?? [];
  points.storeAll(
    points.loadAll().map((departure, q) => graph.add(departure, rest[q])),
    "Whole",
  );
  return kernel;
}
