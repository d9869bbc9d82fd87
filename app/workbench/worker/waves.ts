// What `hweno stability` finds for the stencil and for a second scheme, with the curves of its --plot.

import type { AnalysedIntegrator } from "../../../generator/analysis/amplification.ts";
import { type DispersionPoint, dispersion } from "../../../generator/analysis/dispersion.ts";
import { loadStencil } from "../../stencils/load.ts";
import { type StabilityReport, stability } from "../../stencils/stability.ts";
import { type TextFile, withFile } from "./disk.ts";

export interface Waves {
  readonly name: string;
  readonly curve: readonly DispersionPoint[];
  /** It comes second, since beyond 1D the search for a limit is slow. */
  readonly report?: StabilityReport;
}

export function* waves(request: {
  file: TextFile;
  second: string;
  integrator: AnalysedIntegrator;
}): Generator<Waves[]> {
  const { file, second, integrator } = request;
  const stencils = [withFile(file, loadStencil), loadStencil(second)];
  const found = stencils.map(
    (stencil): Waves => ({ name: stencil.name, curve: dispersion(stencil, { integrator }).curve }),
  );
  yield found;
  for (const [k, stencil] of stencils.entries()) {
    found[k] = { ...found[k], report: stability(stencil, { integrator }) };
    yield found;
  }
}
