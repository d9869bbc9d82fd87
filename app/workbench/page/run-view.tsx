// A square wave and Shu and Osher's problem, running with the stencil and with a second scheme.

import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import { integrators } from "../../../generated/integrators.ts";
import type { Frame, ProblemName, Profile } from "../worker/runs.ts";
import { Chart, type Line, styleOf } from "./chart.tsx";
import { Choice, Typed } from "./controls.tsx";
import { CELLS } from "./link.ts";
import { Activity, Fault, Outcome, Warnings } from "./outcome.tsx";
import { labelOf, SecondScheme } from "./second-scheme.tsx";
import { type Job, useJob } from "./use-job.ts";
import type { ViewProps } from "./view.ts";

const { defaultCfl } = integrators.ssprk3;

/** Its cells are a multiple of each choice of cells. */
const FINE = { scheme: "weno-5", problem: "shu-osher", cells: 1600 } as const;

/** The mean distance from a reference on the same grid or on a finer one. */
function meanError(averages: readonly number[], reference: readonly number[]): number {
  const ratio = reference.length / averages.length;
  const meanIn = (cell: number): number =>
    reference.slice(cell * ratio, (cell + 1) * ratio).reduce((a, b) => a + b) / ratio;
  return averages.reduce((total, value, cell) => total + Math.abs(value - meanIn(cell)), 0) / averages.length;
}

/** The reference is for the end time. */
function Race(props: {
  title: string;
  variable: string;
  frame: Frame;
  reference?: Profile;
  referenceName: string;
}): VNode {
  const { title, variable, frame, referenceName } = props;
  const { time, end, initial, runners } = frame;
  const reference = time === end ? props.reference : undefined;
  const lines = useMemo(
    (): Line[] => [
      ...runners.flatMap(({ name, averages: y }, k) =>
        y ? { name: labelOf(name, k), style: styleOf(k), x: initial.x, y } : [],
      ),
      { name: referenceName, style: "reference", x: reference?.x ?? [], y: reference?.averages ?? [] },
    ],
    [frame, reference],
  );
  const errors = runners.flatMap(({ name, averages, fault }, k) =>
    reference && averages && !fault
      ? `${meanError(averages, reference.averages).toExponential(3)} for ${labelOf(name, k)}`
      : [],
  );
  return (
    <section aria-label={title}>
      <Chart title={`${title}, t = ${time.toFixed(2)}`} xLabel="x" yLabel={variable} lines={lines} />
      <p class="note errors">{errors.length > 0 && `Mean error: ${errors.join(", ")}.`}</p>
      {runners.map(
        ({ name, fault }, k) =>
          fault && (
            <Fault key={k}>
              {labelOf(name, k)}: {fault}
            </Fault>
          ),
      )}
    </section>
  );
}

export function RunView(props: ViewProps): VNode {
  const { file, state, update, dimension = 1, known } = props;
  const cfl = state.cfl.trim() === "" ? defaultCfl : Number(state.cfl);
  const obstacle =
    dimension > 1
      ? `These problems are 1D, and this stencil is ${dimension}D. Save its file, and give that to hweno run --scheme.`
      : !(cfl > 0 && cfl < Infinity) && "The CFL number must be a positive number.";
  const useRace = (problem: ProblemName): Job<Frame> =>
    useJob("race", obstacle ? undefined : { file, second: state.second, problem, cells: Number(state.cells), cfl });
  const square = useRace("square-wave");
  const shock = useRace("shu-osher");
  const fine = useJob("fineRun", obstacle ? undefined : FINE);
  if (dimension > 1) return <p class="note">{obstacle}</p>;
  return (
    <>
      <div class="row inline">
        <SecondScheme {...props} />
        <Choice label="Cells" value={state.cells} options={CELLS} onChange={(cells) => update({ cells })} />
        <Typed
          short
          label="CFL"
          value={state.cfl}
          hint={`${defaultCfl}`}
          onChange={(typed) => update({ cfl: typed })}
        />
        <Activity jobs={[square, shock, ...(fine.result ? [] : [fine])]} again="Run again" />
      </div>
      {obstacle && <Fault>{obstacle}</Fault>}
      <Warnings
        lines={
          square.result?.runners.flatMap(({ name, warning }, k) =>
            warning ? `${labelOf(name, k)}: ${warning}` : [],
          ) ?? []
        }
      />
      <Outcome job={square} known={known}>
        {(frame) => (
          <Race title="Square wave" variable="u" frame={frame} reference={frame.initial} referenceName="exact" />
        )}
      </Outcome>
      {(square.fault === undefined || shock.fault !== square.fault) && (
        <Outcome job={shock} known={known}>
          {(frame) => (
            <Race
              title="Shu–Osher"
              variable="density"
              frame={frame}
              reference={fine.result}
              referenceName={`${FINE.scheme} on ${FINE.cells} cells`}
            />
          )}
        </Outcome>
      )}
    </>
  );
}
