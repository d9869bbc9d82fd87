// A square wave and Shu and Osher's problem, running with the stencil and with a second scheme.

import type { VNode } from "preact";
import { useLayoutEffect, useMemo } from "preact/hooks";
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
  const redone = runners.flatMap(({ name, tally }, k) =>
    tally?.redone ? `${labelOf(name, k)}: steps redone: ${tally.redone}, at first order: ${tally.firstOrder}` : [],
  );
  return (
    <section aria-label={title}>
      <Chart title={`${title}, t = ${time.toFixed(2)}`} xLabel="x" yLabel={variable} lines={lines} />
      <p class="note errors">{errors.length > 0 && `Mean error: ${errors.join(", ")}.`}</p>
      <Warnings lines={redone} />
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

function Races(props: ViewProps): VNode {
  const { file, state, update, known } = props;
  const useRace = (problem: ProblemName): Job<Frame> =>
    useJob("race", { file, second: state.second, problem, cells: Number(state.cells), cfl: state.cfl });
  const square = useRace("square-wave");
  const shock = useRace("shu-osher");
  const fine = useJob("fineRun", FINE);
  // An edit starts the races again after a stop, but leaves the request for their reference as it was.
  useLayoutEffect(() => {
    if (shock.busy && fine.stopped) fine.restart();
  }, [shock.busy]);
  return (
    <>
      <div class="row inline">
        <SecondScheme {...props} only1d />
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
      <Outcome job={square} known={known}>
        {(frame) => (
          <>
            <Warnings lines={frame.runners.flatMap(({ warning }) => warning ?? [])} />
            <Race title="Square wave" variable="u" frame={frame} reference={frame.initial} referenceName="exact" />
          </>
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

export function RunView(props: ViewProps): VNode {
  const { dimension = 1 } = props;
  if (dimension === 1) return <Races {...props} />;
  return (
    <p class="note">
      These problems are 1D, and this stencil is {dimension}D. Save its file, and give that to hweno run --scheme.
    </p>
  );
}
