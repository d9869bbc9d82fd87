// CFL limits, dispersion and dissipation, beside a second scheme's.

import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import { ANALYSED_INTEGRATORS } from "../../../generator/analysis/amplification.ts";
import type { DispersionPoint } from "../../../generator/analysis/dispersion.ts";
import { limitText } from "../../stencils/limit-text.ts";
import type { Waves } from "../worker/waves.ts";
import { Chart, type Line, styleOf } from "./chart.tsx";
import { Choice } from "./controls.tsx";
import { Activity, Outcome } from "./outcome.tsx";
import { labelOf, SecondScheme } from "./second-scheme.tsx";
import { useJob } from "./use-job.ts";
import type { ViewProps } from "./view.ts";

function Limits({ schemes }: { schemes: readonly Waves[] }): VNode {
  const error = schemes[0].report?.error;
  return (
    <>
      <table class="figures">
        <thead>
          <tr>
            <th>Scheme</th>
            <th>CFL limit</th>
            <th>Cells per wavelength</th>
            <th>Unknowns per wavelength</th>
          </tr>
        </thead>
        <tbody>
          {schemes.map(({ name, report }, k) => (
            <tr key={k}>
              <th scope="row" class={styleOf(k)}>
                {labelOf(name, k)}
              </th>
              <td>{report ? limitText(report.cflLimit) : "…"}</td>
              <td>{report ? (report.cellsPerWavelength?.toPrecision(4) ?? "none") : "…"}</td>
              <td>{report ? (report.pointsPerWavelength?.toPrecision(4) ?? "none") : "…"}</td>
            </tr>
          ))}
        </tbody>
      </table>
      <p class="note">
        For advection with the linear weights. The limit is of Δt·Σ|a|/Δx, for any direction of flow. The rest is for
        waves along x as Δt → 0{error && `; so many cells keep a wave's error within ${error} over one wavelength`}.
      </p>
    </>
  );
}

function Curves({ schemes }: { schemes: readonly Waves[] }): VNode {
  const [dispersion, dissipation] = useMemo(() => {
    const x = schemes[0].curve.map(({ wavenumber }) => wavenumber);
    const lines = (of: (point: DispersionPoint) => number, exact: number[]): Line[] => [
      ...schemes.map(({ name, curve }, k) => ({ name: labelOf(name, k), style: styleOf(k), x, y: curve.map(of) })),
      { name: "exact", style: "reference", x, y: exact },
    ];
    return [
      lines(({ modified }) => modified.re, x),
      lines(
        ({ modified }) => -modified.im,
        x.map(() => 0),
      ),
    ];
  }, [schemes]);
  return (
    <div class="pair">
      <Chart title="Dispersion" xLabel="K = kΔx" yLabel="Re K*" lines={dispersion} />
      <Chart title="Dissipation" xLabel="K = kΔx" yLabel="−Im K*" lines={dissipation} />
    </div>
  );
}

export function StabilityView(props: ViewProps): VNode {
  const { file, state, update, known } = props;
  const { second, integrator } = state;
  const job = useJob("waves", { file, second, integrator });
  return (
    <>
      <div class="row inline">
        <SecondScheme {...props} />
        <Choice
          label="Integrator"
          value={integrator}
          options={ANALYSED_INTEGRATORS}
          onChange={(chosen) => update({ integrator: chosen })}
        />
        <Activity jobs={[job]} />
      </div>
      <Outcome job={job} known={known}>
        {(schemes) => (
          <>
            <Limits schemes={schemes} />
            <Curves schemes={schemes} />
          </>
        )}
      </Outcome>
    </>
  );
}
