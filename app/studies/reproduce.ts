// Every table and figure of the paper, as one self-contained HTML report.

import { existsSync, readFileSync } from "node:fs";
import { cpus } from "node:os";
import { join } from "node:path";
import { z } from "zod";
import { InputError } from "../../generator/input/errors.ts";
import { matchName, unknownName } from "../../generator/input/suggest.ts";
import { checkDocument } from "../files/check.ts";
import { documentOf } from "../files/document.ts";
import { makeFolder } from "../files/output.ts";
import { writeWhole, writingTo } from "../files/write.ts";
import type { RunSummary } from "../run/types.ts";
import { validateOptions } from "../run/validate-options.ts";
import { notify, withoutRepeats } from "../system/notices.ts";
import { manifest } from "../system/package-root.ts";
import { type SharedOptions, solveJob } from "./cache.ts";
import { type Html, html, page, SIGNATURE } from "./report/html.ts";
import { PAPER } from "./report/printed.ts";
import { SECTIONS } from "./report/sections.ts";
import { meshName } from "./report/tables.ts";
import { isFailed, isFinished, type Job, type Outcome, type Section } from "./report/types.ts";

export interface ReproduceOptions extends SharedOptions {
  /** The folder for report.html, and for the runs that it is made from. */
  readonly out: string;
  /** Take the paper's meshes instead of reduced ones. */
  readonly full?: boolean;
  /** The sections to write: `stability`, and the examples by their problems' names. All by default. */
  readonly only?: readonly string[];
  /** Called before each run that is not in the cache. */
  readonly onRun?: (name: string) => void;
}

/** One of a report's runs. It has either a summary or a failure. */
interface ReportedRun {
  readonly name: string;
  readonly problem: string;
  readonly summary?: RunSummary;
  readonly failure?: string;
}

export interface Reproduction {
  /** The path of the HTML file. */
  readonly report: string;
  readonly runs: readonly ReportedRun[];
}

const ownOptions = z.object({
  out: z.string().min(1),
  full: z.boolean().optional(),
  only: z.array(z.string()).min(1).optional(),
});

const nameOf = ({ problem, label, cells, scale }: Job): string =>
  `${problem}${scale ? ` scaled by ${scale.toExponential()}` : ""}, ${label}, ${meshName(cells)} cells`;

function chosen(only: readonly string[] | undefined): readonly Section[] {
  const names = SECTIONS.map(({ name }) => name);
  const wanted = only?.map((word) => {
    const name = matchName(word, names);
    if (name === undefined) throw new InputError(unknownName("example", word, names));
    return name;
  });
  return SECTIONS.filter(({ name }) => wanted?.includes(name) ?? true);
}

function preface(sections: readonly Section[], outcomes: readonly Outcome[], full: boolean): Html {
  const failed = outcomes.filter(isFailed).map(({ job }) => html`<br><a href="#${job.problem}">${nameOf(job)}</a>`);
  const backends = [...new Set(outcomes.filter(isFinished).map(({ summary }) => summary.backend))];
  const machine =
    backends.length > 0 && `, with its ${backends.join(" and ")} back end, on ${cpus()[0]?.model ?? "an unknown CPU"}`;
  const meshes = full
    ? html`<p>All meshes are the paper's.</p>`
    : html`<p class="note"><strong>Reduced meshes.</strong> The 2D tables stop early, and the 2D shock problems run on
coarser meshes than the paper's. <code>hweno reproduce --full</code> takes the paper's.</p>`;
  return html`<h1>The tables and figures of the HWENO-U paper, reproduced</h1>
<p>The paper is <cite>${PAPER.title}</cite>, by ${PAPER.authors}. Numbers marked as printed are theirs. All else was
computed by hweno ${manifest().version}${machine}.</p>
<p>The paper only cites HWENO-M and WENO-ZQ, so ours are reconstructed from the literature. Runs take the global
Lax–Friedrichs flux, SSP-RK3 at CFL 0.6 and, for the Euler equations, the positivity limiter. A scheme has its default
weights unless others are named; those of HWENO-U are the paper's with a relative ε.</p>
${meshes}
${sections.length < SECTIONS.length && html`<p class="note">This report holds only the sections that were asked for.</p>`}
${failed.length > 0 && html`<p class="failed">${failed.length} of ${outcomes.length} runs failed:${failed}</p>`}
<nav>${sections.map(({ name, title }) => html`<a href="#${name}">${title}</a>`)}</nav>\n`;
}

export async function writeReport(sections: readonly Section[], options: ReproduceOptions): Promise<Reproduction> {
  const { out, full = false, only: _, onRun, ...rest } = options;
  const { onNotice = notify } = validateOptions(rest);
  const shared: SharedOptions = { ...rest, onNotice: withoutRepeats(onNotice) };
  const [report, cache] = [join(out, "report.html"), join(out, "runs")];
  makeFolder(cache);
  if (existsSync(report) && !writingTo(report, () => readFileSync(report, "utf8")).includes(SIGNATURE)) {
    throw new InputError(`${report} is not a report of hweno's; move it, or choose another --out`);
  }

  const outcomes: Outcome[] = [];
  const solve = async (jobs: readonly Job[]): Promise<Outcome[]> => {
    const first = outcomes.length;
    for (const job of jobs) outcomes.push(await solveJob(job, cache, shared, () => onRun?.(nameOf(job))));
    return outcomes.slice(first);
  };
  const body: Html[] = [];
  for (const { name, title, write } of sections) {
    body.push(html`<section id="${name}"><h2>${title}</h2>\n${await write({ full, solve })}</section>\n`);
  }
  options.signal?.throwIfAborted();
  const text = page("The HWENO-U paper, reproduced", html`${preface(sections, outcomes, full)}${body}`);
  writeWhole(report, text);
  const runs = outcomes.map((outcome) => ({
    name: nameOf(outcome.job),
    problem: outcome.job.problem,
    ...(isFinished(outcome) ? { summary: outcome.summary } : { failure: outcome.failure }),
  }));
  return { report, runs };
}

export async function reproduce(options: ReproduceOptions): Promise<Reproduction> {
  const { out, full, only } = options;
  checkDocument(ownOptions, documentOf({ out, full, only }, "options"));
  return writeReport(chosen(only), options);
}
