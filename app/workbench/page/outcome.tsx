// How a job shows: its progress, its result, its fault and its warnings.

import type { ComponentChildren, VNode } from "preact";
import { Button } from "./controls.tsx";
import type { Job } from "./use-job.ts";

export const Fault = ({ children }: { children: ComponentChildren }): VNode => (
  <p class="fault" role="alert">
    {children}
  </p>
);

/** Says that work goes on, and stops it or starts it again. */
export function Activity({ jobs, again }: { jobs: readonly Job<unknown>[]; again?: string }): VNode {
  const busy = jobs.filter((job) => job.busy);
  const stopped = jobs.filter((job) => job.stopped);
  const act = (): void => {
    for (const job of busy) job.stop();
    if (busy.length === 0) for (const job of stopped.length > 0 ? stopped : jobs) job.restart();
  };
  const action = busy.length > 0 ? "Stop" : (again ?? (stopped.length > 0 ? "Start again" : undefined));
  return (
    <span class={busy.length > 0 && !again ? "activity late" : "activity"}>
      <span role="status">{busy.length > 0 ? "Working…" : stopped.length > 0 && "Stopped"}</span>
      {action && <Button onClick={act}>{action}</Button>}
    </span>
  );
}

/** A job's result, faint while it is out of date; or its fault, unless the page shows that one already. */
export function Outcome<Result>(props: {
  job: Job<Result>;
  known?: string;
  children(result: Result): ComponentChildren;
}): VNode {
  const { result, fault, current, busy } = props.job;
  return (
    <div class={current ? "outcome" : "outcome stale"} aria-busy={busy}>
      {fault !== undefined &&
        (fault === props.known ? (
          <p class="note">This view needs the fault above to be mended.</p>
        ) : (
          <Fault>{fault}</Fault>
        ))}
      {result !== undefined && props.children(result)}
    </div>
  );
}

export const Warnings = ({ lines }: { lines: readonly string[] }): VNode => (
  <>
    {lines.map((line, k) => (
      <p key={k} class="warning">
        {line}
      </p>
    ))}
  </>
);
