// One grid of a candidate's cells, for the mouse and the keyboard.

import type { VNode } from "preact";
import type { Datum } from "../../../generator/stencil/types.ts";
import { type DraftCandidate, holds } from "./draft.ts";

export const signed = (offset: number): string => (offset > 0 ? `+${offset}` : `${offset}`.replace("-", "−"));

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
export function Cells(props: {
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
