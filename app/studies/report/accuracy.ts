// An accuracy test: our errors beside the printed ones, and error against CPU time.

import { linePlot, type Panel, type Series } from "../../plot/lines.ts";
import type { RunSummary } from "../../run/types.ts";
import type { Norms } from "../../solutions/norms.ts";
import { formatError, formatOrder, formatSeconds, withOrders } from "../../solutions/orders.ts";
import { type Html, html, picture } from "./html.ts";
import { PAPER, PRINTED, type PrintedRow } from "./printed.ts";
import { cellsOf, failedCell, headsOf, meshName, table } from "./tables.ts";
import { HWENO_M, HWENO_U, isFinished, type Outcome, type Section, type Study, WENO_ZQ, withWeights } from "./types.ts";

interface AccuracyTest {
  readonly name: string;
  readonly title: string;
  readonly about: string;
  readonly dimension: number;
  /** The finest mesh of the reduced report. */
  readonly reducedTo: number;
}

const VARIANTS = [withWeights(HWENO_U, "paper"), HWENO_M, WENO_ZQ, { ...HWENO_U, label: "HWENO-U, default weights" }];

/** Fifth order in space over third order in time. */
const DT_POWER = 5 / 3;

/** A ratio to the printed error beyond this factor, either way, is highlighted. */
const APART = 1.25;

/** One group of a table's rows: a variant on each mesh that was run. */
interface Block {
  readonly label: string;
  readonly outcomes: readonly Outcome[];
  readonly printed: readonly PrintedRow[];
  pick(summary: RunSummary): Norms | undefined;
}

function ourCells(block: Block, index: number, timed: boolean): Html {
  const normsOf = (outcome?: Outcome): Norms | undefined =>
    outcome && isFinished(outcome) ? block.pick(outcome.summary) : undefined;
  const outcome: Outcome | undefined = block.outcomes[index];
  const [norms, columns] = [normsOf(outcome), timed ? 6 : 5];
  if (outcome === undefined) return html`<td colspan="${columns}">run with --full</td>`;
  if (!isFinished(outcome)) return failedCell(outcome.failure, columns);
  if (norms === undefined) return failedCell("the run gave no such error", columns);
  const refinement = block.printed[index][0] / block.printed[Math.max(0, index - 1)][0];
  const { linf, linfOrder, l1, l1Order } = withOrders(norms, normsOf(block.outcomes[index - 1]), refinement);
  const ratio = l1 / block.printed[index][3];
  return html`${[
    cellsOf([formatError(linf), formatOrder(linfOrder), formatError(l1), formatOrder(l1Order)]),
    timed && cellsOf([formatSeconds(outcome.summary.seconds)]),
    cellsOf([ratio.toFixed(2)], ratio > APART || ratio < 1 / APART ? "apart" : ""),
  ]}`;
}

function comparison(caption: string, blocks: readonly Block[], dimension: number, timed: boolean): Html {
  const names = ["L∞ error", "Order", "L¹ error", "Order", ...(timed ? ["Seconds"] : [])];
  const head = html`<tr><th></th><th colspan="${names.length + 1}">Ours</th>
<th class="printed" colspan="${names.length}">Printed</th></tr>
<tr>${headsOf(["Cells", ...names, "L¹ / printed"])}${headsOf(names, "printed")}</tr>`;
  const body = blocks.flatMap((block) => [
    html`<tr><th colspan="${2 * names.length + 2}">${block.label}</th></tr>\n`,
    ...block.printed.map(([cells, linf, linfOrder, l1, l1Order, seconds], index) => {
      const printed = [formatError(linf), formatOrder(linfOrder), formatError(l1), formatOrder(l1Order)];
      if (seconds !== undefined) printed.push(formatSeconds(seconds));
      const mesh = cellsOf([meshName(new Array(dimension).fill(cells))]);
      return html`<tr>${mesh}${ourCells(block, index, timed)}${cellsOf(printed, "printed")}</tr>\n`;
    }),
  ]);
  return table(caption, head, body);
}

async function efficiency(blocks: readonly Block[]): Promise<Html> {
  const panel = (norm: keyof Norms, label: string): Panel => {
    const ours = blocks.map(({ label: name, outcomes }): Series => {
      const runs = outcomes.filter(isFinished).map(({ summary }) => summary);
      const y = runs.map(({ errors }) => errors?.[norm] ?? Number.NaN);
      return { name, style: "both", x: runs.map(({ seconds }) => seconds), y };
    });
    const printed = [HWENO_U, HWENO_M, WENO_ZQ].map(({ label: scheme }, k): Series => {
      const rows = blocks[k].printed;
      const [x, y] = [rows.map((row) => row[5] ?? Number.NaN), rows.map((row) => row[norm === "linf" ? 1 : 3])];
      return { name: `${scheme}, printed`, like: blocks[k].label, style: "printed", x, y };
    });
    return { x: { label: "CPU seconds", log: true }, y: { label, log: true }, series: [...ours, ...printed] };
  };
  const plot = linePlot({ panels: [panel("linf", "L∞ error"), panel("l1", "L¹ error")], size: [450, 320] });
  return html`<figure>${await picture(plot, "svg", "Error against CPU time")}
<figcaption>Error against CPU time. Ours is the time loop on one thread, the best of several for short runs. The printed times are for ${PAPER.machine}, so
they compare the schemes with each other, not with ours.</figcaption></figure>\n`;
}

async function write(test: AccuracyTest, study: Study): Promise<Html> {
  const { name: problem, dimension } = test;
  const { averages, moments } = PRINTED[problem];
  const blocks: Block[] = [];
  for (const variant of VARIANTS) {
    const printed = averages[variant.scheme];
    const meshes = printed.filter(([cells]) => study.full || cells <= test.reducedTo);
    const jobs = meshes.map(([cells]) => ({ ...variant, problem, cells: new Array(dimension).fill(cells) }));
    const outcomes = await study.solve(jobs.map((job) => ({ ...job, dtPower: DT_POWER, timed: true })));
    blocks.push({ label: variant.label, outcomes, printed, pick: ({ errors }) => errors });
  }
  const momentBlocks = (printed: readonly PrintedRow[]): Block[] =>
    blocks
      .filter((_, k) => VARIANTS[k].scheme === HWENO_U.scheme)
      .flatMap(({ label, outcomes }) =>
        ["x", "y"].slice(0, dimension).map((name, direction) => ({
          label: dimension === 1 ? label : `${label}, ${name} moment`,
          outcomes,
          printed,
          pick: ({ errors }: RunSummary) => errors?.moments?.[direction],
        })),
      );
  const caption = `Errors of the cell averages, with Δt ∝ Δx^(5/3). Ratios beyond ${APART} either way are highlighted.`;
  return html`<p>${test.about}</p>\n${[
    comparison(caption, blocks, dimension, true),
    await efficiency(blocks),
    moments && comparison("Errors of the first moments.", momentBlocks(moments), dimension, false),
  ]}`;
}

export function accuracySection(test: AccuracyTest): Section {
  return { name: test.name, title: test.title, write: (study) => write(test, study) };
}
