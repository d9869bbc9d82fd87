// From a problem file, or the same as an object, to what the solver takes.

import { basename, dirname, resolve } from "node:path";
import { InputError } from "../../generator/input/errors.ts";
import { type Field, hasWall, type Setup } from "../../runtime/setup.ts";
import { checkDocument } from "../files/check.ts";
import { type Document, documentOf, readDocument } from "../files/document.ts";
import { locate } from "../files/locate.ts";
import { blamingSettings, type Settings } from "../files/settings.ts";
import { formulaAt } from "../stencils/formula.ts";
import type { Notify } from "../system/notices.ts";
import { readBoundary } from "./boundary.ts";
import { type Equation, readEquation } from "./equation.ts";
import { readEquilibrium } from "./equilibrium.ts";
import { conditionField, conversion, outputField, stateField } from "./fields.ts";
import { type ProblemFile, problemSchema } from "./schema.ts";
import { storedAverages } from "./stored-state.ts";
import { tracerRanges } from "./tracer-ranges.ts";
import { tryFormulas } from "./trial.ts";
import type { Exact, Problem, ProblemOverrides } from "./types.ts";
import { type Given, givenState, givenValues } from "./variables.ts";

/** The gas's gamma is a parameter, wherever the file gives it. */
function withSettings(file: ProblemFile, set: Settings): ProblemFile {
  if (Object.keys(set).length === 0) return file;
  const { equation } = file;
  const moved = typeof equation === "object" && "gamma" in equation && "gamma" in set;
  return {
    ...file,
    ...(moved && { equation: { ...equation, gamma: undefined } }),
    parameters: { ...file.parameters, ...set },
  };
}

function overridden(file: ProblemFile, { cells, end }: ProblemOverrides): ProblemFile {
  if (end !== undefined && !(end >= 0 && end < Infinity)) {
    throw new InputError(`the end time must be a number that is not negative, not ${end}`);
  }
  if (cells === undefined) return { ...file, end: end ?? file.end };
  const dimension = file.domain.length;
  if (cells.length === 0 || !cells.every((count) => Number.isSafeInteger(count) && count > 0)) {
    throw new InputError(`the numbers of cells must be whole and positive, not ${cells.join("x")}`);
  }
  if (cells.length > 1 && cells.length !== dimension) {
    throw new InputError(`${file.name} is a ${dimension}D problem, so it cannot have ${cells.join("x")} cells`);
  }
  const [first] = file.cells;
  const inProportion = (d: number): number => Math.max(1, Math.round((cells[0] * (file.cells[d] ?? first)) / first));
  return { ...file, cells: file.domain.map((_, d) => cells[d] ?? inProportion(d)), end: end ?? file.end };
}

/** The path of the initial data, which is relative to the problem file. */
function dataPath(document: Document, typed: string): string {
  if (!/\.(csv|tsv|txt|dat|tab|tec|npy|npz)$/i.test(typed)) {
    const forms = `an expression per variable, as in {"u": "sin(x)"}, or the path of a .csv, .txt, .npy or .npz file`;
    throw document.error(["initial"], `expected ${forms}`);
  }
  return resolve(dirname(document.path ?? "."), typed);
}

function readExact({ context, variables, spec }: Equation, file: ProblemFile): { exact?: Exact; state?: Given[] } {
  const { exact } = file;
  if (exact === undefined) return {};
  const { document } = context;
  if (typeof exact !== "string" && exact.method !== "sedov") {
    const [first, ...rest] = givenValues(context, ["exact"], exact, variables.spellings);
    const alone = first !== undefined && rest.length > 0 && rest.every((value) => value === undefined);
    const given = alone ? [first] : givenState(context, ["exact"], exact, variables);
    const field = outputField(context, variables, given);
    return { exact: { method: "formula", field }, state: alone ? undefined : given };
  }
  const method = typeof exact === "string" ? exact : "sedov";
  const laws = { riemann: ["euler", "burgers", "advection"], burgers: ["burgers"], sedov: ["euler"] }[method];
  if (!laws.includes(spec.law as string) || spec.source || typeof file.initial === "string") {
    throw document.error(
      ["exact"],
      `"${method}" is for ${laws.join(" or ")}, with initial formulas, no source and a constant velocity`,
    );
  }
  if (typeof exact === "string") return { exact: { method: exact } };
  const [energy, density] = (["energy", "density"] as const).map((key) => {
    const value = context.constant({ keys: ["exact", key], typed: exact[key] ?? 1 });
    if (!(value > 0)) throw document.error(["exact", key], `must be more than 0, not ${value}`);
    return value;
  });
  return { exact: { method: "sedov", energy, density } };
}

function readSolid({ context }: Equation, typed: string | boolean): Field {
  const solid = conditionField(context, { keys: ["solid"], typed });
  if (!solid.steady) throw context.document.error(["solid"], "a solid cannot move, so this cannot use t");
  return solid;
}

function checkWalls({ context, spec: { law } }: Equation, boundary: Setup["boundary"], solid?: Field): void {
  if (typeof law === "string" || law.reflected || law.variables.length === 1) return;
  const walled = boundary.flat().some(hasWall);
  if (!walled && !solid) return;
  const cause = `walls need "reflect" in the equation: per direction, the variables that change sign at one`;
  throw context.document.error([walled ? "boundary" : "solid"], cause);
}

/** Reads a built-in name, a path or an object. Throws an `InputError` that names the place of the first fault. */
export function loadProblem(source: string | ProblemFile, overrides: ProblemOverrides = {}, notify?: Notify): Problem {
  const { set = {} } = overrides;
  const written = typeof source === "string" ? readDocument(locate("problems", source)) : documentOf(source, "problem");
  const checked = withSettings(checkDocument(problemSchema, written), set);
  const document = blamingSettings(written, set);
  const name =
    checked.name ??
    basename(document.path ?? "problem")
      .replace(/(?<=.)\.\w+$/, "")
      .slice(0, 100);
  if (/\p{Cc}/u.test(name)) throw document.error(["name"], "a name cannot hold control characters");
  const file = overridden({ name, ...checked }, overrides);
  if (typeof file.initial === "string") file.initial = dataPath(document, file.initial);

  const equation = readEquation(document, file);
  const { context, variables } = equation;
  const end = context.constant({ keys: ["end"], typed: file.end });
  if (end < 0) throw document.error(["end"], `must be at least 0, not ${end}`);
  const given =
    typeof file.initial === "string" ? undefined : givenState(context, ["initial"], file.initial, variables);
  const initial = given && stateField(context, variables, given, { frozen: true });
  const { exact, state } = readExact(equation, file);
  const boundary = readBoundary(context, variables, { initial: given, exact: state }, file.boundary);
  const solid = file.solid === undefined ? undefined : readSolid(equation, file.solid);
  checkWalls(equation, boundary, solid);
  tryFormulas(equation, initial, solid);
  const resting = file.equilibrium && readEquilibrium(equation, file.equilibrium, given, { boundary, solid });
  const grid = { domain: context.domain, cells: context.cells, boundary, solid };
  if (document.notice) notify?.(document.notice);
  const { weights, preset, ...defaults } = file.defaults ?? {};

  return {
    name,
    document: file,
    dimension: context.dimension,
    equation: { ...equation.spec, ...(resting && { equilibrium: resting.steady }) },
    setup: {
      ...grid,
      initial: initial ?? storedAverages(file.initial as string, grid, variables, notify),
      parameters: equation.parameters,
      equilibrium: resting?.field,
      tracerRanges: given && equation.spec.tracers ? tracerRanges(equation, given) : undefined,
      inadmissible: equation.inadmissible,
    },
    end,
    variables: variables.output,
    conserved: variables.conserved,
    watched: equation.watched,
    toOutput: conversion(variables, "conserved", "output"),
    toConserved: conversion(variables, "output", "conserved"),
    initial,
    exact,
    preset,
    defaults,
    weights: () => (weights === undefined ? weights : formulaAt(written, ["defaults", "weights"], weights)),
    parameters: context.parameters,
  };
}
