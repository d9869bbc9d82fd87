// The controls that every view uses.

import type { ComponentChildren, VNode } from "preact";
import { useState } from "preact/hooks";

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
