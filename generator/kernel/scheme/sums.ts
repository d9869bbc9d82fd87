// The kernels that add up what an equation's kernels leave at the quadrature points. They repeat over variables.

import { along } from "../../../runtime/convention.ts";
import type { Node } from "../../graph/graph.ts";
import type { Quadrature, WeightedPoint } from "../../stencil/quadrature.ts";
import { FACE_LINES, Kernel, numbered } from "../kernel.ts";
import { MOMENT_LINES } from "./data.ts";
import { evenSum, placeOf } from "./even-sum.ts";

/** The mean of the terms at these points, and then their first moment along each of the points' coordinates. */
function momentsOf(kernel: Kernel, points: readonly WeightedPoint[], stem: string): Node[] {
  const lines = {
    name: stem.toUpperCase(),
    purpose: "A value for each point of a rule.",
    names: numbered(stem, points.length),
  };
  const terms = kernel.stepping("terms", "tile", lines).loadAll();
  return [-1, ...points[0].at.keys()].map((axis) =>
    evenSum(
      kernel.graph,
      points.map(({ at, weight }, k) => ({ at: placeOf(at), factor: weight.mul(at[axis] ?? 1), value: terms[k] })),
    ),
  );
}

function faceSumKernel({ face }: Quadrature): Kernel {
  const kernel = new Kernel("faceSum", "A flux's mean over a face, and its first moments along it.");
  const points = face.nodes.map((at, g) => ({ at, weight: face.weights[g] }));
  const sums = momentsOf(kernel, points, "across");
  kernel.stepping("into", "strided", FACE_LINES).storeAll(sums);
  return kernel;
}

function volumeSumKernel({ volume }: Quadrature, direction: number): Kernel {
  const kernel = new Kernel(
    along("volumeSum", direction),
    "A mean over the cell, from a term for each pair of points.",
  );
  const pairs = volume.filter((_, k) => k % 2 === 0);
  const [mean] = momentsOf(kernel, pairs, "pair");
  kernel.stepping("into", "strided").storeAll([mean]);
  return kernel;
}

function sourceSumKernel({ volume }: Quadrature, direction: number): Kernel {
  const purpose = "Adds one direction's share of a source's mean and first moments over the cell.";
  const kernel = new Kernel(along("sourceSum", direction), purpose);
  const shares = volume.map(({ at, weight }) => ({ at, weight: weight.div(at.length) }));
  const sums = momentsOf(kernel, shares, "term");
  const earlier = kernel.stepping("earlier", "strided", MOMENT_LINES).loadAll("Earlier");
  kernel.stepping("into", "strided", MOMENT_LINES).storeAll(sums.map((sum, k) => kernel.graph.add(earlier[k], sum)));
  return kernel;
}

export function sumKernels(rules: readonly Quadrature[]): Kernel[] {
  return [
    ...(rules[0].face.nodes.length > 1 ? [faceSumKernel(rules[0])] : []),
    ...(rules[0].volume.length > 0 ? [volumeSumKernel, sourceSumKernel].flatMap((build) => rules.map(build)) : []),
  ];
}
