// The report's tables, and the list of runs under each figure.

import { bounds } from "../../plot/axes.ts";
import { masked } from "../../results/fields.ts";
import { formatError, formatSeconds } from "../../solutions/orders.ts";
import { type Html, html } from "./html.ts";
import { isFinished, type Outcome } from "./types.ts";

export function table(caption: string | undefined, head: Html, body: readonly Html[]): Html {
  const title = caption && html`<caption>${caption}</caption>`;
  return html`<div class="scroll"><table>${title}<thead>${head}</thead><tbody>${body}</tbody></table></div>\n`;
}

export const cellsOf = (texts: readonly (string | number)[], kind = ""): Html[] =>
  texts.map((text) => html`<td class="${kind}">${text}</td>`);

export const headsOf = (texts: readonly string[], kind = ""): Html[] =>
  texts.map((text) => html`<th class="${kind}">${text}</th>`);

export const failedCell = (failure: string, columns: number): Html =>
  html`<td class="failed" colspan="${columns}">Failed: ${failure}</td>`;

export const meshName = (cells: readonly number[]): string => cells.join("×");

function runRow(outcome: Outcome): Html {
  const { label, cells, scale = 1 } = outcome.job;
  const name = cellsOf([scale === 1 ? label : `${label}, ζ = ${scale.toExponential()}`, meshName(cells)]);
  if (!isFinished(outcome)) return html`<tr>${name}${failedCell(outcome.failure, 7)}</tr>`;
  const { method, steps, seconds, errors } = outcome.summary;
  const { fields } = outcome.read();
  const [density, pressure] = ["rho", "p"].map((variable) => bounds([masked(fields, variable)]));
  const extremes = [...density, pressure[0]].map((value) => (value / scale).toPrecision(4));
  const error = errors ? formatError(errors.l1 / scale) : "–";
  return html`<tr>${name}${cellsOf([method.weights, ...extremes, error, steps, formatSeconds(seconds)])}</tr>`;
}

/** Each run of an Euler problem, failed ones included. Scaled runs are scaled back. */
export function runTable(outcomes: readonly Outcome[]): Html {
  const heads = ["Run", "Cells", "Weights", "Least ρ", "Greatest ρ", "Least p", "L¹ error of ρ", "Steps", "Seconds"];
  return table(undefined, html`<tr>${headsOf(heads)}</tr>`, outcomes.map(runRow));
}
