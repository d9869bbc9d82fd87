// The controls for the outermost blend's linear weights, and for its formula of nonlinear ones.

import type { VNode } from "preact";
import { useRef, useState } from "preact/hooks";
import type { WeightsDocument } from "../../../generator/stencil/document.ts";
import type { Derived } from "../worker/formulas.ts";
import { named, WEIGHTS } from "./catalogue.ts";
import { Button, Choice, Fold, type Option, Typed } from "./controls.tsx";
import type { Draft, DraftProps } from "./draft.ts";
import { type BlendKind, blendKindOf, setBlendKind } from "./edits.ts";
import { withValue } from "./json-text.ts";
import type { Job } from "./use-job.ts";

const BLENDS: readonly Option<BlendKind>[] = [
  ["central", "Central, as given"],
  ["usual", "Central, nearly all on the first candidate"],
  ["pointwise", "Pointwise, as given"],
  ["optimal", "Optimal at each point, as in classic WENO"],
];

const subscript = (k: number): string => `${k}`.replace(/\d/g, (digit) => "₀₁₂₃₄₅₆₇₈₉"[Number(digit)]);

export function LinearWeights({ draft, onEdit }: DraftProps): VNode {
  const { linearWeights } = draft.contents;
  const kind = blendKindOf(draft.contents);
  const options = kind === "by-point" ? [...BLENDS, [kind, "By point, as in the file"] as const] : BLENDS;
  return (
    <>
      <Choice
        label="Linear weights"
        value={kind}
        options={options}
        onChange={(chosen) => onEdit(setBlendKind(draft, chosen))}
      />
      {Array.isArray(linearWeights) && (
        <div class="row inline">
          {linearWeights.map((weight, k) => (
            <Typed
              key={k}
              short
              label={`γ${subscript(k)}`}
              value={`${weight}`}
              onChange={(typed) => onEdit(withValue(draft.text, ["linearWeights", k], typed), `gamma ${k}`)}
            />
          ))}
        </div>
      )}
    </>
  );
}

/** It grows with its text. */
const Expression = (props: { label: string; value: string; onChange(value: string): void }): VNode => (
  <label class="field long">
    <span>{props.label}</span>
    <textarea
      aria-label={props.label}
      rows={1}
      value={props.value}
      spellcheck={false}
      autocapitalize="off"
      onInput={(event) => props.onChange(event.currentTarget.value)}
    />
  </label>
);

function FormulaFields({
  formula,
  onChange,
}: {
  formula: WeightsDocument;
  onChange(formula: WeightsDocument, field?: string): void;
}): VNode {
  const [fresh, setFresh] = useState("");
  const { parameters = {} } = formula;
  const set = (name: string, value: string | undefined, field?: string): void =>
    onChange({ ...formula, parameters: { ...parameters, [name]: value as string } }, field);
  const add = (): void => {
    set(fresh.trim(), "1");
    setFresh("");
  };
  return (
    <div class="formula">
      <Expression
        label="alpha"
        value={`${formula.alpha}`}
        onChange={(alpha) => onChange({ ...formula, alpha }, "alpha")}
      />
      {Object.entries(parameters).map(([name, value]) => (
        <div key={name} class="row">
          <Expression label={name} value={`${value}`} onChange={(typed) => set(name, typed, `parameter ${name}`)} />
          <Button label={`Remove ${name}`} onClick={() => set(name, undefined)}>
            ×
          </Button>
        </div>
      ))}
      <div class="row">
        <Typed label="New parameter" hint="its name" value={fresh} onChange={setFresh} />
        <Button disabled={fresh.trim() === "" || Object.hasOwn(parameters, fresh.trim())} onClick={add}>
          Add
        </Button>
      </div>
      <p class="note">
        The weights are alpha over its sum. A formula may use <code>beta</code>, <code>gamma</code>, <code>m</code>,{" "}
        <code>n</code>, <code>beta[k]</code>, <code>total(…)</code>, <code>least(…)</code>, <code>greatest(…)</code> and
        data such as <code>u[-1]</code>.
      </p>
    </div>
  );
}

/** The formula that this kind of blend takes if the file names none. Once found, it outlasts a stencil's faults. */
export function useDefaultWeights(draft: Draft | undefined, { current, result }: Job<Derived>): string | undefined {
  const found = useRef(new Map<BlendKind, string>()).current;
  if (!draft) return undefined;
  const kind = blendKindOf(draft.contents);
  if (current && result && draft.contents.weights === undefined) found.set(kind, result.weightsName);
  return found.get(kind);
}

export function NonlinearWeights({ draft, defaultWeights, onEdit }: DraftProps & { defaultWeights?: string }): VNode {
  const { weights } = draft.contents;
  const builtin = named(WEIGHTS, weights ?? defaultWeights);
  const isOwn = weights !== undefined && !builtin;
  const options: Option<string>[] = [
    ["", defaultWeights ? `The blend's default: ${defaultWeights}` : "The blend's default"],
    ...WEIGHTS.map(({ name }) => name),
    ...(isOwn ? [["own", "The file's own formula"] as const] : []),
  ];
  const set = (value: WeightsDocument | string | undefined, field?: string): void =>
    onEdit(withValue(draft.text, ["weights"], value), field);
  // A built-in's description would not be true of a changed formula.
  const formula = typeof weights === "object" ? weights : builtin && { ...builtin.contents, description: undefined };
  return (
    <>
      <Choice
        label="Nonlinear weights"
        value={weights === undefined ? "" : (builtin?.name ?? "own")}
        options={options}
        onChange={(name) => set(name || undefined)}
      />
      {formula && (
        <Fold summary="Edit their formula">
          <FormulaFields formula={formula} onChange={set} />
        </Fold>
      )}
    </>
  );
}
