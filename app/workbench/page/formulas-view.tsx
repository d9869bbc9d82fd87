// The exact formulas.

import type { VNode } from "preact";
import { useRef } from "preact/hooks";
import type { Derived, Passage } from "../worker/formulas.ts";
import { Fold, Typed } from "./controls.tsx";
import { Equations, Passages, Prose } from "./mathematics.tsx";
import { Activity, Outcome, Warnings } from "./outcome.tsx";
import { type Job, useJob } from "./use-job.ts";
import type { ViewProps } from "./view.ts";

/** The characters of LaTeX that are shown unasked. A large stencil's formulas run to dozens of screens. */
const UNASKED_LENGTH = 12_000;

function Candidates({ passages }: { passages: readonly Passage[] }): VNode {
  let room = UNASKED_LENGTH;
  return (
    <>
      {passages.map(({ prose, equations }, m) => {
        const { length } = equations.join("");
        const open = length <= room;
        if (open) room -= length;
        return (
          <Fold key={m} open={open} summary={<Prose text={prose} />}>
            <Equations sources={equations} />
          </Fold>
        );
      })}
    </>
  );
}

export function FormulasView({
  file,
  state,
  update,
  dimension = 1,
  known,
  job,
}: ViewProps & { job: Job<Derived> }): VNode {
  const isSound = job.current && job.result?.weights !== undefined && job.result.weightsFault === undefined;
  const warnings = useJob("warnings", isSound ? { file } : undefined);
  // The weights come a moment after the rest. Until then the last ones stand, so that nothing jumps.
  const weights = useRef<readonly Passage[]>([]);
  weights.current = job.result?.weights ?? weights.current;
  const rightFace = ["1/2", "0", "0"].slice(0, dimension).join(",");
  return (
    <>
      <div class="row inline">
        <Typed short label="Values at the point" value={state.at} hint={rightFace} onChange={(at) => update({ at })} />
        <Activity jobs={[job, warnings]} />
      </div>
      <Outcome job={job} known={known}>
        {({ scheme, candidates, limiter, symbols }) => (
          <>
            <h3>The linear scheme</h3>
            <Passages passages={scheme} />
            {warnings.current && <Warnings lines={warnings.fault ? [warnings.fault] : (warnings.result ?? [])} />}
            <h3>Coefficients and smoothness indicators</h3>
            <Fold summary="What the symbols mean">
              <Passages passages={[symbols]} />
            </Fold>
            <Candidates passages={candidates} />
            {limiter.length > 0 && (
              <Fold summary="The moment limiter's candidates">
                <Passages passages={limiter} />
              </Fold>
            )}
            {weights.current.length > 0 && (
              <div class={job.result?.weights ? undefined : "stale"}>
                <h3>Nonlinear weights</h3>
                <Passages passages={weights.current} />
              </div>
            )}
          </>
        )}
      </Outcome>
    </>
  );
}
