// An equation's kernels: they project, limit, take fluxes and measure speeds. Their lines are the variables, and they
// repeat over a scheme's modes or points, however many it has.

import { directionsOf } from "../../../runtime/axes.ts";
import { along } from "../../../runtime/convention.ts";
import type { Equation } from "../../../runtime/kernels.ts";
import { FLUXES } from "../../../runtime/setup.ts";
import type { Node } from "../../graph/graph.ts";
import { type Kernel, type KernelSet, tileSize } from "../kernel.ts";
import { boundKernels } from "./bounds.ts";
import { entropyKernels } from "./entropy.ts";
import { euler } from "./euler.ts";
import { CENTRAL_FLUXES, cureKernels, fluxKernel } from "./fluxes.ts";
import { integralKernel, restoreKernel, sourceKernel } from "./integrals.ts";
import { type Characteristics, faceNeighbours, type Law, startKernel, variableLines } from "./law.ts";
import { measureKernel, searchKernel, speedsKernel } from "./measure.ts";
import { placeIn } from "./places.ts";
import { positivityKernels } from "./positivity.ts";
import { advection, burgers } from "./scalar.ts";
import type { EquationSpec } from "./spec.ts";
import { withTracers } from "./tracers.ts";
import { inspect, traitsOf } from "./traits.ts";
import { userLaw } from "./user.ts";

export const BUILT_IN_LAWS = { advection, burgers, euler };

function characteristicKernels(law: Law, { fields, frameNames, doubt }: Characteristics): Kernel[] {
  const variables = variableLines(law);
  const frameLines = { name: "FRAME", purpose: "What the eigenvectors are made of.", names: frameNames };
  const fieldLines = { name: "FIELD", purpose: "The characteristic fields of all directions.", names: fields };
  const build = (name: string, purpose: string, body: (kernel: Kernel, waves: Characteristics) => void): Kernel => {
    const { kernel, formulas } = startKernel(law, name, purpose);
    body(kernel, formulas.characteristics as Characteristics);
    return kernel;
  };
  const transform = (name: string, purpose: string, direction?: number): Kernel =>
    build(name, `${purpose} Repeats over modes.`, (kernel, waves) => {
      const [given, wanted] = direction === undefined ? [variables, fieldLines] : [fieldLines, variables];
      const frame = kernel.fixed("frame", "tile", frameLines).loadAll();
      const from = kernel.stepping("from", "strided", given).loadAll();
      const result = direction === undefined ? waves.project(frame, from) : waves.unproject(frame, from, direction);
      kernel.stepping("into", "strided", wanted).storeAll(result);
    });
  const frame = (name: string, purpose: string, looksAround: boolean): Kernel =>
    build(name, purpose, (kernel, waves) => {
      const average = kernel.fixed("average", "strided", variables).loadAll();
      const around = looksAround ? faceNeighbours(kernel, law) : undefined;
      const { frame, centres, floors } = waves.frame(average, placeIn(kernel, law, { atCentre: true }), around);
      kernel.fixed("frame", "tile", frameLines).storeAll(frame);
      if (looksAround) return;
      kernel.fixed("centre", "tile", fieldLines).storeAll(centres, "Centre");
      kernel.fixed("lowest", "tile", fieldLines).storeAll(floors, "Lowest");
      if (waves.doubt) kernel.fixed("doubt", "tile").storeAll([waves.doubt(average)]);
    });
  return [
    frame("frame", "What the eigenvectors at each cell's average are made of.", false),
    ...(doubt ? [frame("reframe", "The same in view of the neighbours, for cells where they matter.", true)] : []),
    transform("project", "From the variables to the characteristic fields of all directions."),
    ...directionsOf(law.dimension).map((direction) =>
      transform(
        along("unproject", direction),
        "From one direction's characteristic fields back to the variables.",
        direction,
      ),
    ),
  ];
}

function sizesKernel(law: Law): Kernel {
  const { kernel, graph, formulas } = startKernel(
    law,
    "sizes",
    "The squares of each variable's size, and of a deviation that leaves the limiter idle.",
  );
  const variables = variableLines(law);
  const average = kernel.fixed("average", "strided", variables).loadAll();
  const sizes = formulas.sizesSquared?.(average) as Node[];
  const flat = graph.test("less", 0, kernel.fixed("flatten", "uniform").load());
  const share = graph.select(flat, -1, graph.square(formulas.positivity?.safeShare(average) ?? 0));
  kernel.fixed("sizeSquared", "tile", variables).storeAll(sizes, "Size");
  kernel.fixed("safeSquared", "tile", variables).storeAll(
    sizes.map((size) => graph.mul(share, size)),
    "Safe",
  );
  return kernel;
}

export function lawOf({ dimension, law: given, ...additions }: EquationSpec): Law {
  const plain = typeof given === "string" ? BUILT_IN_LAWS[given](dimension) : userLaw(given, dimension);
  return { ...(additions.tracers ? withTracers(plain, additions.tracers) : plain), ...additions };
}

export function equationKernels(spec: EquationSpec): KernelSet<Equation> {
  const law = lawOf(spec);
  const { dimension, source, equilibrium } = law;
  const { characteristics, positivity, sizesSquared, solvers, shock } = inspect(law).formulas;
  const traits = traitsOf(law);
  const { limiters, snap } = boundKernels(law, traits);
  const fluxes = FLUXES.filter((choice) => CENTRAL_FLUXES.includes(choice) || solvers?.[choice]);
  const directions = directionsOf(dimension);
  const signs = (flipped: readonly number[]): number[] => law.variables.map((_, q) => (flipped.includes(q) ? -1 : 1));
  return {
    name: law.name,
    kernels: [
      ...(characteristics ? characteristicKernels(law, characteristics) : []),
      ...(equilibrium ? [restoreKernel(law)] : []),
      ...(positivity ? positivityKernels(law) : []),
      ...limiters,
      ...(traits.inflects ? entropyKernels(law) : []),
      ...(sizesSquared ? [sizesKernel(law)] : []),
      ...directions.map((direction) => integralKernel(law, [direction])),
      ...(dimension > 1 ? [integralKernel(law, directions)] : []),
      ...fluxes.flatMap((choice) => directions.map((direction) => fluxKernel(law, traits, choice, direction))),
      ...(shock && dimension > 1 ? directions.flatMap((direction) => cureKernels(law, traits, direction)) : []),
      ...(source ? [sourceKernel(law, source)] : []),
      ...(snap ? [snap] : []),
      measureKernel(law, traits, false),
      ...(traits.varies || source || law.tracers ? [measureKernel(law, traits, true)] : []),
      ...(traits.inflects ? [traits.varies ? searchKernel(law) : speedsKernel(law)] : []),
    ],
    facts: {
      dimension,
      tile: tileSize(dimension),
      variables: law.variables.length,
      parameters: law.parameters,
      fluxes,
      watched: law.watched ?? 0,
      tracers: law.tracers ?? 0,
      varies: traits.varies,
      isUnsteady: traits.isUnsteady,
      limiters: limiters.map(({ name }) => name),
      ...(law.reflected && { wallSigns: law.reflected.map(signs) }),
      ...(characteristics && {
        waves: {
          fields: characteristics.fields.length,
          within: characteristics.fieldsAlong.map((some) => [Math.min(...some), Math.max(...some) + 1]),
          frame: characteristics.frameNames.length,
        },
      }),
    },
  };
}
