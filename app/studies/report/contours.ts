// A 2D shock problem: density contours at the paper's levels.

import { rounded } from "../../../runtime/axes.ts";
import type { Interval } from "../../plot/axes.ts";
import { linePlot, type Panel, type Series } from "../../plot/lines.ts";
import { fieldMap } from "../../plot/map.ts";
import { midpoints } from "../../problems/grid.ts";
import { masked } from "../../results/fields.ts";
import { exactSolution } from "../../solutions/solution.ts";
import { type Html, html, picture } from "./html.ts";
import { meshName, runTable } from "./tables.ts";
import { isFinished, type Outcome, type Section, type Study, type Variant } from "./types.ts";

interface ContourTest {
  readonly name: string;
  readonly title: string;
  readonly about: string;
  readonly cells: { readonly paper: readonly number[]; readonly reduced: readonly number[] };
  /** Rows of pictures that belong together. */
  readonly variants: readonly (readonly Variant[])[];
  readonly levels: { readonly count: number; readonly range: Interval; readonly log?: boolean };
  /** Two pictures side by side, for a domain that is not wide. */
  readonly paired?: boolean;
  /** Also draw the density on the diagonal of a square grid. */
  readonly diagonal?: boolean;
}

async function contourPicture(outcome: Outcome, { levels, paired }: ContourTest): Promise<Html> {
  const { label, cells } = outcome.job;
  if (!isFinished(outcome)) return html`<p class="failed">${label} failed: ${outcome.failure}</p>`;
  const { fields } = outcome.read();
  const title = `${label}, ${meshName(cells)}`;
  const { count: contours, range, log } = levels;
  const size = paired ? ([420, 420] as const) : ([940, 420] as const);
  const values = masked(fields, "rho");
  const map = fieldMap({ title, label: "ρ", domain: fields.domain, cells, values, contours, range, log, size });
  return html`<figure>${await picture(map, "png", title)}</figure>`;
}

function diagonalPanel(outcomes: readonly Outcome[]): Panel {
  const series: Series[] = [];
  for (const outcome of outcomes.filter(isFinished)) {
    const { problem, fields } = outcome.read();
    const exact = series.length === 0 && exactSolution(problem, fields.time);
    const fine = midpoints(fields.domain[0], 2000);
    const radius = (x: Float64Array): Float64Array => x.map((place) => Math.SQRT2 * place);
    if (exact) series.push({ name: "exact", style: "reference", x: radius(fine), y: exact.sample([fine, fine])[0] });
    const y = fields.centres[0].map((_, k) => fields.variables.rho[k * (fields.cells[0] + 1)]);
    series.push({ name: outcome.job.label, style: "markers", x: radius(fields.centres[0]), y });
  }
  return { x: { label: "distance from the origin" }, y: { label: "density" }, series };
}

async function write(test: ContourTest, study: Study): Promise<Html> {
  const cells = study.full ? test.cells.paper : test.cells.reduced;
  const rows: Outcome[][] = [];
  for (const row of test.variants)
    rows.push(await study.solve(row.map((one) => ({ ...one, problem: test.name, cells }))));
  const outcomes = rows.flat();
  const pictures: Html[] = [];
  for (const outcome of outcomes) pictures.push(await contourPicture(outcome, test));

  const { count, range, log } = test.levels;
  const [low, high] = range.map((end) => rounded(log ? Math.log(end) : end));
  const reduced = study.full ? "" : ` The mesh is reduced from the paper's ${meshName(test.cells.paper)}.`;
  const caption = `${count} equally spaced contours of ${log ? "ln ρ" : "density"} from ${low} to ${high}.${reduced}`;
  const figures = [
    html`<figure><div class="${test.paired ? "grid" : ""}">${pictures}</div><figcaption>${caption}</figcaption></figure>\n`,
  ];
  if (test.diagonal && outcomes.some(isFinished)) {
    const plot = linePlot({ panels: rows.map(diagonalPanel), size: [450, 320] });
    const about = "Density on the diagonal x = y.";
    figures.push(html`<figure>${await picture(plot, "svg", about)}<figcaption>${about}</figcaption></figure>\n`);
  }
  return html`<p>${test.about}</p>\n${figures}${runTable(outcomes)}`;
}

export function contourSection(test: ContourTest): Section {
  return { name: test.name, title: test.title, write: (study) => write(test, study) };
}
