// A 1D shock problem: the three schemes beside the exact or a reference solution.

import type { Interval } from "../../plot/axes.ts";
import { linePlot, type Panel, type Series } from "../../plot/lines.ts";
import { viewerOf } from "../../plot/view.ts";
import { type Html, html, picture } from "./html.ts";
import { runTable } from "./tables.ts";
import { HWENO_M, HWENO_U, isFinished, type Outcome, type Section, type Study, WENO_ZQ, withWeights } from "./types.ts";

/** One panel: a variable, on the whole domain or a part of it. */
export interface View {
  readonly variable: "rho" | "u" | "p";
  readonly zoom?: { readonly x: Interval; readonly y?: Interval };
}

interface ShockTest {
  readonly name: string;
  readonly title: string;
  readonly about: string;
  readonly cells: number;
  readonly views: readonly View[];
  /** The cells of a WENO-JS run that stands in for the exact solution. */
  readonly reference?: number;
  /** Compare the weights on the problem scaled by these factors, in this view. */
  readonly scaled?: { readonly factors: readonly number[]; readonly view: View };
}

const LABELS = { rho: "density", u: "velocity", p: "pressure" };
const REFERENCE = "weno-js";

function panelOf({ variable, zoom }: View, outcomes: readonly Outcome[], scale = 1): Panel {
  const series: Series[] = [];
  for (const outcome of outcomes.filter(isFinished)) {
    const { problem, fields } = outcome.read();
    const exact =
      series.length === 0 &&
      viewerOf({ problem, scheme: outcome.summary.scheme }, { variable })(fields).layers[0].exact;
    if (exact) series.push({ name: "exact", style: "reference", ...exact });
    const style = outcome.job.scheme === REFERENCE ? "reference" : "markers";
    series.push({ name: outcome.job.label, style, x: fields.centres[0], y: fields.variables[variable] });
  }
  return {
    x: { label: "x", interval: zoom?.x },
    y: { label: scale === 1 ? LABELS[variable] : `${LABELS[variable]} / ζ`, interval: zoom?.y },
    series: series.map((one) => ({ ...one, y: Float64Array.from(one.y, (value) => value / scale) })),
  };
}

async function figure(panels: readonly Panel[], caption: string, outcomes: readonly Outcome[]): Promise<Html> {
  const size = panels.length > 2 ? ([280, 250] as const) : ([450, 320] as const);
  const drawn = outcomes.some(isFinished) && (await picture(linePlot({ panels, size }), "svg", caption));
  return html`<figure>${drawn}<figcaption>${caption}</figcaption></figure>\n${runTable(outcomes)}`;
}

async function scaledFigure({ name, cells }: ShockTest, scaled: Required<ShockTest>["scaled"], study: Study) {
  const variants = (["scale-invariant", "original", "paper"] as const).map((weights) => withWeights(HWENO_U, weights));
  const [panels, all]: [Panel[], Outcome[]] = [[], []];
  for (const scale of scaled.factors) {
    const outcomes = await study.solve(variants.map((one) => ({ ...one, problem: name, cells: [cells], scale })));
    panels.push({ ...panelOf(scaled.view, outcomes, scale), title: `ζ = ${scale.toExponential()}` });
    all.push(...outcomes);
  }
  const caption =
    "The initial density and pressure multiplied by ζ, and the results divided by it. The paper weights are exactly " +
    "as printed, with an absolute ε; the scale-invariant ones have a relative ε.";
  return figure(panels, caption, all);
}

async function write(test: ShockTest, study: Study): Promise<Html> {
  const { name: problem, reference, scaled } = test;
  const jobs = [HWENO_U, HWENO_M, WENO_ZQ].map((variant) => ({ ...variant, problem, cells: [test.cells] }));
  if (reference) jobs.unshift({ label: "WENO-JS reference", scheme: REFERENCE, problem, cells: [reference] });
  const outcomes = await study.solve(jobs);
  const panels = test.views.map((view) => panelOf(view, outcomes));
  const caption = `Cell averages on ${test.cells} cells${test.views.some(({ zoom }) => zoom) ? ", and a detail" : ""}.`;
  return html`<p>${test.about}</p>\n${[
    await figure(panels, caption, outcomes),
    scaled && (await scaledFigure(test, scaled, study)),
  ]}`;
}

export function profileSection(test: ShockTest): Section {
  return { name: test.name, title: test.title, write: (study) => write(test, study) };
}
