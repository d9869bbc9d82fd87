// The stencil as cells to click: for each candidate, a grid for each kind of datum.

import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { datumAt, predefinedKinds } from "../../../generator/stencil/datum.ts";
import type { SamplingDocument } from "../../../generator/stencil/document.ts";
import { STENCIL_LIMITS } from "../../../generator/stencil/limits.ts";
import type { Datum } from "../../../generator/stencil/types.ts";
import { AXES } from "../../../runtime/axes.ts";
import { Button, Choice } from "./controls.tsx";
import { type Draft, type DraftCandidate, holds, type Use } from "./draft.ts";
import { addCandidate, addKind, removeCandidate, setDegree, toggleDatum } from "./edits.ts";
import { Tex } from "./mathematics.tsx";

interface Props {
  readonly draft: Draft;
  onEdit(text: string): void;
}

const range = (from: number, to: number): number[] => Array.from({ length: to - from + 1 }, (_, k) => from + k);

const signed = (offset: number): string => (offset > 0 ? `+${offset}` : `${offset}`.replace("-", "−"));

/** One cell more than the data reach, so that there is always room to grow. */
function offsetsOf({ candidates, contents }: Draft): number[] {
  const used = candidates.flatMap(({ match, fit }) => [...match, ...fit].flatMap(({ offset }) => offset));
  const farthest = used.reduce((most, offset) => Math.max(most, Math.abs(offset)), contents.dimension === 1 ? 2 : 1);
  const reach = Math.min(farthest + 1, STENCIL_LIMITS.offset);
  return range(-reach, reach);
}

function KindName({ draft, kind }: { draft: Draft; kind: string }): VNode {
  const { dimension } = draft.contents;
  const axis = predefinedKinds(dimension).indexOf(kind) - 1;
  if (axis < -1) return <i>{kind}</i>;
  const meaning = axis < 0 ? "average" : dimension > 1 ? `${AXES[axis]} moment` : "moment";
  return (
    <>
      <Tex source={`\\bar ${kind}`} /> {meaning}
    </>
  );
}

const STEPS: Readonly<Record<string, readonly [rows: number, columns: number]>> = {
  ArrowUp: [-1, 0],
  ArrowDown: [1, 0],
  ArrowLeft: [0, -1],
  ArrowRight: [0, 1],
};

function moveFocus(event: KeyboardEvent): void {
  const cell = (event.target as HTMLElement).closest("td");
  if (!cell || !Object.hasOwn(STEPS, event.key)) return;
  const [down, right] = STEPS[event.key];
  const row = cell.closest("table")?.rows[(cell.parentElement as HTMLTableRowElement).rowIndex + down];
  row?.cells[cell.cellIndex + right]?.querySelector("button")?.focus();
  event.preventDefault();
}

/** The grid is one stop of the Tab key, at the target cell. The arrow keys move inside it. */
function Cells(props: {
  candidate: DraftCandidate;
  offsets: readonly number[];
  rows: readonly { heading: VNode | string; isHome: boolean; datumAt(x: number): Datum }[];
  caption?: VNode;
  onClick(datum: Datum): void;
}): VNode {
  const { candidate, offsets, rows, caption } = props;
  const cell = (datum: Datum, isStop: boolean): VNode => {
    const use = holds(candidate.match, datum) ? "match" : holds(candidate.fit, datum) ? "fit" : undefined;
    return (
      <td key={datum.name} class={datum.offset.every((step) => step === 0) ? "target" : undefined}>
        <button
          type="button"
          class={use}
          aria-label={datum.name}
          title={use ? `${datum.name}: ${use}` : datum.name}
          aria-pressed={use === "fit" ? "mixed" : use === "match"}
          tabIndex={isStop ? 0 : -1}
          onKeyDown={moveFocus}
          onClick={() => props.onClick(datum)}
        />
      </td>
    );
  };
  return (
    <table class="cells">
      {caption && <caption>{caption}</caption>}
      <tbody>
        <tr>
          <td />
          {offsets.map((x) => (
            <th key={x} scope="col">
              {x === 0 ? <i>i</i> : signed(x)}
            </th>
          ))}
        </tr>
        {rows.map((row) => (
          <tr key={row.datumAt(0).name}>
            <th scope="row">{row.heading}</th>
            {offsets.map((x) => cell(row.datumAt(x), row.isHome && x === 0))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

function CandidatePicture({ draft, m, z, use, onEdit }: Props & { m: number; z: number; use: Use }): VNode {
  const candidate = draft.candidates[m];
  const { dimension } = draft.contents;
  const { degree, monomials } = candidate.contents;
  const offsets = offsetsOf(draft);
  const shared = { candidate, offsets, onClick: (datum: Datum) => onEdit(toggleDatum(draft, candidate, datum, use)) };
  const counts = [
    `${candidate.match.length} to match`,
    ...(candidate.fit.length > 0 ? [`${candidate.fit.length} to fit`] : []),
  ];
  return (
    <fieldset class="candidate" aria-label={`Candidate ${m}`}>
      <div class="row inline">
        <Tex source={`p_{${m}}`} />
        {Array.isArray(monomials) ? (
          <span class="note">listed monomials</span>
        ) : (
          <Choice
            label="Degree"
            value={`${degree}`}
            options={range(0, STENCIL_LIMITS.degree[dimension]).map(String)}
            onChange={(chosen) => onEdit(setDegree(draft, candidate, Number(chosen)))}
          />
        )}
        <span class="note grow">{counts.join(", ")}</span>
        <Button
          disabled={candidate.blend.candidates.length === 1}
          onClick={() => onEdit(removeCandidate(draft, candidate))}
        >
          Remove
        </Button>
      </div>
      <div class="grids">
        {dimension === 1 ? (
          <Cells
            {...shared}
            rows={draft.kinds.map((kind, k) => ({
              heading: <KindName draft={draft} kind={kind} />,
              isHome: k === 0,
              datumAt: (x) => datumAt(kind, [x]),
            }))}
          />
        ) : (
          draft.kinds.map((kind) => (
            <Cells
              key={kind}
              {...shared}
              caption={<KindName draft={draft} kind={kind} />}
              rows={offsets.toReversed().map((y) => ({
                heading: y === 0 ? <i>j</i> : signed(y),
                isHome: y === 0,
                datumAt: (x) => datumAt(kind, [x, y, z].slice(0, dimension)),
              }))}
            />
          ))
        )}
      </div>
    </fieldset>
  );
}

/** Kinds of datum beyond the predefined ones. The file can define any other. */
function moreKinds(dimension: number): { letter: string; meaning: string; sampling: SamplingDocument }[] {
  const axes = range(0, dimension - 1);
  const perAxis = (entries: number[]): number | number[] => (dimension === 1 ? entries[0] : entries);
  return [
    { letter: "f", meaning: "Value at the centre", sampling: { at: perAxis(axes.map(() => 0)) } },
    ...axes.map((axis) => ({
      letter: dimension === 1 ? "g" : `g${AXES[axis]}`,
      meaning: `Mean slope in ${AXES[axis]}`,
      sampling: { derivative: perAxis(axes.map((other) => Number(other === axis))) },
    })),
  ];
}

export function Picture({ draft, onEdit }: Props): VNode {
  const [use, setUse] = useState<Use>("match");
  const [chosen, setChosen] = useState(0);
  const [layer, setLayer] = useState(0);
  const offsets = offsetsOf(draft);
  const z = offsets.includes(layer) ? layer : 0;
  const { dimension, momentLimiter } = draft.contents;
  const all = [...draft.candidates.keys()];
  // Beyond 1D one candidate fills the column.
  const shown = dimension === 1 ? all : [Math.min(chosen, all.length - 1)];
  const kinds = moreKinds(dimension);
  const add = (): void => {
    onEdit(addCandidate(draft));
    setChosen(all.length);
  };
  const define = (select: HTMLSelectElement): void => {
    const kind = kinds[select.selectedIndex - 1];
    select.selectedIndex = 0;
    if (kind) onEdit(addKind(draft, kind.letter, kind.sampling));
  };
  return (
    <div class={dimension === 1 ? "picture" : "picture plane"} style={{ "--columns": offsets.length }}>
      <div class="row inline" role="radiogroup" aria-label="What a click on a cell does">
        <span>Click to</span>
        {(["match", "fit"] as const).map((each) => (
          <label key={each} class="tool">
            <input type="radio" name="use" checked={use === each} onChange={() => setUse(each)} />
            <span class={`swatch ${each}`} />
            {each === "match" ? "match" : "fit (least squares)"}
          </label>
        ))}
      </div>
      {dimension > 1 && (
        <div class="row inline">
          {all.map((m) => (
            <button
              key={m}
              type="button"
              aria-label={`Show candidate ${m}`}
              aria-pressed={m === shown[0]}
              onClick={() => setChosen(m)}
            >
              <Tex source={`p_{${m}}`} />
            </button>
          ))}
          {dimension === 3 && (
            <Choice
              label="Layer"
              value={`${z}`}
              onChange={(k) => setLayer(Number(k))}
              options={offsets.map((k) => [`${k}`, k === 0 ? "k" : `k ${signed(k)}`] as const)}
            />
          )}
        </div>
      )}
      {shown.map((m) => (
        <CandidatePicture key={m} draft={draft} m={m} z={z} use={use} onEdit={onEdit} />
      ))}
      <div class="row">
        <Button disabled={all.length >= STENCIL_LIMITS.candidates} onClick={add}>
          Add a candidate
        </Button>
        <select aria-label="Add a kind of datum" onChange={(event) => define(event.currentTarget)}>
          <option>Add a kind of datum…</option>
          {kinds.map(({ meaning }) => (
            <option key={meaning}>{meaning}</option>
          ))}
        </select>
      </div>
      {(momentLimiter || draft.candidates.some(({ blendKeys }) => blendKeys.length > 0)) && (
        <p class="note">The weights of inner blends, and a moment limiter, are edited in the stencil file below.</p>
      )}
    </div>
  );
}
