// Settles what a restart will do, and refuses options that do not fit its checkpoint.

import { isDeepStrictEqual } from "node:util";
import { InputError } from "../../generator/input/errors.ts";
import type { Weighting } from "../../generator/kernel/scheme/weights.ts";
import type { Stencil } from "../../generator/stencil/types.ts";
import { weightsChoice } from "../backend/request.ts";
import { blaming } from "../files/faults.ts";
import { builtinNames, builtinPath } from "../files/locate.ts";
import { loadProblem } from "../problems/load.ts";
import type { Problem, ProblemFile } from "../problems/types.ts";
import { type Checkpoint, storedProblem } from "../results/checkpoint-header.ts";
import { fingerprint } from "../stencils/fingerprint.ts";
import { loadFormula, OWN } from "../stencils/formula.ts";
import { loadScheme, loadStencil } from "../stencils/load.ts";
import type { Notify } from "../system/notices.ts";
import { chooseWeights } from "./choose-weights.ts";
import { cellsOf, methodOf, overridden, type Plan } from "./plan.ts";
import { presetMethod, presetWeights } from "./presets.ts";
import type { RunOptions } from "./types.ts";

/** A restart's problem may differ from the stored one in these. The grid has a check of its own. */
const FREE_KEYS = ["name", "description", "end", "exact", "defaults", "cells"];

/** The first key that makes two problems different ones. */
export function differingKey(one: Problem, other: Problem): string | undefined {
  const [a, b] = [one, other].map(({ document }) => JSON.parse(JSON.stringify(document)));
  return Object.keys({ ...a, ...b }).find((key) => !FREE_KEYS.includes(key) && !isDeepStrictEqual(a[key], b[key]));
}

const formulasIn = ({ formulas }: Weighting): unknown[] =>
  [...formulas.values()].map(({ document: { alpha, smooth, parameters = {} } }) => [alpha, smooth, parameters]);

/** A checkpoint's stencil has its run's weights in place of its own. A built-in one can have those back. */
function asShipped(stored: Stencil): Stencil {
  const shipped = builtinNames("stencils").includes(stored.name) && loadStencil(builtinPath("stencils", stored.name));
  return shipped && fingerprint(shipped, ["weights"]) === fingerprint(stored, ["weights"]) ? shipped : stored;
}

export function planRestart(
  source: string | ProblemFile | undefined,
  options: RunOptions,
  from: Checkpoint,
  notify?: Notify,
): Plan {
  const { header } = from;
  const refuse = (cause: string): never => {
    throw new InputError(`cannot restart from ${options.restart}: ${cause}`);
  };

  const stored = storedProblem(from);
  const stencil = blaming(from.path, () => loadScheme(header.scheme, stored.dimension));
  const { preset } = options;
  const named = options.weights ?? (typeof header.scheme.weights === "object" ? undefined : header.method.weights);
  const ofPreset =
    preset && options.weights === undefined ? presetWeights(preset, asShipped(stencil), notify) : undefined;
  const formula = ofPreset ?? (named === undefined ? named : loadFormula(named));
  const { weighting, ofProblem: set } = chooseWeights(stored, stencil, formula, options.set);
  const given = methodOf(options, weighting);
  const asked = loadProblem(source ?? stored.document, { cells: cellsOf(options), set });
  const key = differingKey(asked, stored);
  if (key) refuse(`its problem, ${stored.name}, differs from ${asked.name} in "${key}"`);
  const [cells, storedCells] = [asked, stored].map(({ setup }) => setup.cells.join("x"));
  if (options.cells !== undefined && cells !== storedCells) refuse(`its grid has ${storedCells} cells, not ${cells}`);
  // A run that has reached its end can only be meant to go on to the later one of the problem that is named.
  const ending = header.time >= stored.end && asked.end > stored.end ? asked : stored;
  const extent = { cells: stored.document.cells, end: ending.document.end };
  const problem = loadProblem({ ...asked.document, ...extent }, { end: options.end });
  const { end } = problem;

  if (options.scheme !== undefined) {
    const other = loadScheme(options.scheme, problem.dimension);
    if (new Set([other, stencil].map((each) => fingerprint(each, ["name", "weights"]))).size > 1) {
      refuse(`its scheme is ${stencil.name}, and the stencil ${other.name} that was asked for differs from it`);
    }
    // The five first choices are options of a scheme. Any other formula is part of what its scheme is.
    const { preset: implied = asked.preset } = options;
    const ofAsked = (preset ? undefined : asked.weights()) ?? (implied && presetWeights(implied, other));
    const fresh = options.weights === undefined && chooseWeights(asked, other, ofAsked, options.set).weighting;
    const isOwn = fresh && [fresh, weighting].some((each) => weightsChoice(each) === OWN);
    if (isOwn && !isDeepStrictEqual(formulasIn(fresh), formulasIn(weighting))) {
      const remedy = "leave --scheme out to keep them, or give --weights to change them";
      refuse(`its weights, ${weighting.name}, differ from ${fresh.name} that ${other.name} would run with; ${remedy}`);
    }
  }

  const { time, steps, stages, stepLimit = 0 } = header;
  if (end < time) refuse(`it is at t = ${time}, past the end time ${end}`);
  if ((options.steps ?? steps) < steps) refuse(`it has taken ${steps} steps, more than the ${options.steps} asked for`);

  const initial: Problem["setup"]["initial"] = {
    time,
    steps,
    stages,
    tally: header.tally,
    fill(values, slab, moments) {
      if (moments !== header.moments) throw from.damaged("its moments do not fit its scheme");
      from.read(slab, values);
    },
  };
  // A limit that was reached is why the run stopped. Restarting it means going on.
  const storedLimit = stepLimit > steps ? stepLimit : undefined;
  const { format = header.format, every = header.every } = options;
  const goesAsFar = end >= stored.end && (options.steps ?? Infinity) >= (storedLimit ?? Infinity);
  const writesAsMuch = goesAsFar && every === header.every && header.format.every((name) => format.includes(name));
  return {
    problem: { ...problem, setup: { ...problem.setup, initial } },
    stencil,
    weighting,
    method: preset
      ? { dtPower: header.method.dtPower, ...presetMethod(preset, problem, asShipped(stencil), given) }
      : overridden(header.method, given),
    // The back ends round differently, so a restart keeps to its own where this machine allows.
    backend: options.backend ?? (header.backend === "ts" ? "ts" : "auto"),
    stepLimit: options.steps ?? storedLimit,
    format: [...new Set(format)],
    markSolid: options.markSolid ?? header.markSolid,
    every,
    frames: header.frames,
    totals: header.totals,
    digest: writesAsMuch ? from.digest : undefined,
  };
}
