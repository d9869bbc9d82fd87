// The stencil as cells to click: for each candidate, a grid for each kind of datum.

import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { datumAt, predefinedKinds } from "../../../generator/stencil/datum.ts";
import type { SamplingDocument } from "../../../generator/stencil/document.ts";
import { STENCIL_LIMITS } from "../../../generator/stencil/limits.ts";
import type { Datum } from "../../../generator/stencil/types.ts";
import { AXES, directionsOf, range } from "../../../runtime/axes.ts";
import { Cells, signed } from "./cells.tsx";
import { Button, Choice } from "./controls.tsx";
import type { Draft, DraftProps, Use } from "./draft.ts";
import { addCandidate, addKind, removeCandidate, setDegree, toggleDatum } from "./edits.ts";
import { Tex } from "./mathematics.tsx";

/** One cell more than the data reach, so that there is always room to grow. */
function offsetsOf({ candidates, contents }: Draft): number[] {
  const used = candidates.flatMap(({ match, fit }) => [...match, ...fit].flatMap(({ offset }) => offset));
  const farthest = used.reduce((most, offset) => Math.max(most, Math.abs(offset)), contents.dimension === 1 ? 2 : 1);
  const reach = Math.min(farthest + 1, STENCIL_LIMITS.offset);
  return range(-reach, reach + 1);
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

function CandidatePicture({ draft, m, z, use, onEdit }: DraftProps & { m: number; z: number; use: Use }): VNode {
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
            options={range(0, STENCIL_LIMITS.degree[dimension] + 1).map(String)}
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
  const axes = directionsOf(dimension);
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

export function Picture({ draft, onEdit }: DraftProps): VNode {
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
