// The controls that every view uses.

import type { ComponentChildren, VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { TextFile } from "../worker/disk.ts";
import type { Job } from "./use-job.ts";

export type Option<Value> = Value | readonly [value: Value, label: string];

export function Choice<Value extends string>(props: {
  label: string;
  value: Value;
  options: readonly Option<Value>[];
  onChange(value: Value): void;
}): VNode {
  const options = props.options.map((option) => (typeof option === "string" ? [option, option] : option));
  return (
    <label class="field">
      <span>{props.label}</span>
      <select
        aria-label={props.label}
        value={props.value}
        onChange={(event) => props.onChange(event.currentTarget.value as Value)}
      >
        {options.map(([value, label]) => (
          <option key={value} value={value}>
            {label}
          </option>
        ))}
      </select>
    </label>
  );
}

export function Typed(props: {
  label: string;
  value: string;
  hint?: string;
  short?: boolean;
  onChange(value: string): void;
}): VNode {
  return (
    <label class={props.short ? "field short" : "field long"}>
      <span>{props.label}</span>
      <input
        type="text"
        value={props.value}
        placeholder={props.hint}
        spellcheck={false}
        autocomplete="off"
        autocapitalize="off"
        onInput={(event) => props.onChange(event.currentTarget.value)}
      />
    </label>
  );
}

export const Button = (props: {
  children: ComponentChildren;
  label?: string;
  disabled?: boolean;
  onClick(): void;
}): VNode => (
  <button type="button" aria-label={props.label} disabled={props.disabled} onClick={() => props.onClick()}>
    {props.children}
  </button>
);

/** Its contents are made only while it is open, since typesetting a large stencil takes long. */
export function Fold(props: { summary: ComponentChildren; open?: boolean; children: ComponentChildren }): VNode {
  const [chosen, setChosen] = useState<boolean>();
  const open = chosen ?? props.open ?? false;
  return (
    <details open={open} onToggle={({ currentTarget }) => currentTarget.open !== open && setChosen(!open)}>
      <summary>{props.summary}</summary>
      {open && props.children}
    </details>
  );
}

export function CopyButton({
  children,
  text,
  disabled,
}: {
  children: string;
  text(): string;
  disabled?: boolean;
}): VNode {
  const [outcome, setOutcome] = useState<string>();
  useEffect(() => {
    const timer = setTimeout(() => setOutcome(undefined), 2000);
    return () => clearTimeout(timer);
  }, [outcome]);
  const copy = async (): Promise<void> => {
    try {
      await navigator.clipboard.writeText(text());
      setOutcome("Copied");
    } catch {
      setOutcome("The browser refused");
    }
  };
  return (
    <Button disabled={disabled} onClick={copy}>
      <span aria-live="polite">{outcome ?? children}</span>
    </Button>
  );
}

function save({ name, text }: TextFile): void {
  const href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export const CopyAndSave = ({ file, disabled }: { file: TextFile; disabled?: boolean }): VNode => (
  <>
    <CopyButton disabled={disabled} text={() => file.text}>
      Copy
    </CopyButton>
    <Button disabled={disabled} onClick={() => save(file)}>
      Save {file.name}
    </Button>
  </>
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
          <p class="fault" role="alert">
            {fault}
          </p>
        ))}
      {result !== undefined && props.children(result)}
    </div>
  );
}

export const Warnings = ({ lines }: { lines: readonly string[] }): VNode => (
  <>
    {lines.map((line) => (
      <p key={line} class="warning">
        {line}
      </p>
    ))}
  </>
);
