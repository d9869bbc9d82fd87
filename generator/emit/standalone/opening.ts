// The comment that opens a kernel file: its command, its costs and its calling convention.

import { AXES } from "../../../runtime/axes.ts";
import { reachable } from "../../graph/graph.ts";
import { listed } from "../../input/text.ts";
import { predefinedKinds } from "../../stencil/datum.ts";
import { definitionsOf } from "../../stencil/describe.ts";
import { wrap } from "../../stencil/formulas.ts";
import { coordinateTexts } from "../../stencil/point.ts";
import { countOperations, formatCount } from "../statements.ts";
import type { Library } from "./library.ts";
import { rootsOf, stridesOf } from "./routine.ts";
import { indented, MARK, paragraph, shifted, WIDTH } from "./text.ts";

/** The command, and what the routines cost. */
export function stamp({ routines }: Library, command: string): string[] {
  return [
    `${MARK}. To change this file, change the stencil and run the command again:`,
    ...wrap(command.split(/ (?=--)/), WIDTH).map((line, k) => `${k === 0 ? "  " : "    "}${line}`),
    "",
    "Operations per cell:",
    ...routines.map((routine) => `  ${routine.name}: ${formatCount(countOperations(reachable(rootsOf(routine))))}`),
  ];
}

function numbered(items: readonly string[], first: number): string[] {
  const entries = items.map((item, k) => `${k + first}: ${item}${k < items.length - 1 ? "," : ""}`);
  return indented("  ", wrap(entries, WIDTH));
}

/** The stamp and the calling convention. `first` is the language's first index, and `layout` tells of its arrays. */
export function openingComment(library: Library, command: string, first: number, layout: string): string[] {
  const { stencil, weighting, data, points, routines, real, system, ghost } = library;
  const { dimension } = stencil;
  const moments = routines.some(({ outputs }) => outputs.some(({ name }) => name === "moments"));
  const outputs = Object.keys(stencil.outputs ?? {});
  const kinds = predefinedKinds(dimension);
  const axes = AXES.slice(0, dimension);
  const tuple = (texts: readonly string[]): string => (dimension > 1 ? `(${texts.join(", ")})` : texts[0]);
  const means = listed(["q", ...axes.map((x) => `q (${x} - ${x}c)/d${x}`)]);
  const inputs = `${listed(kinds)} are a cell's means of ${means}, for a field q and the centre ${tuple(axes.map((x) => `${x}c`))}.`;
  const later = [...(moments ? ["moment"] : []), ...(outputs.length > 0 ? ["output"] : [])];
  const omega =
    stencil.linearWeights === "optimal"
      ? `one set of them for each point in turn${later.map((each) => `, then for each ${each}`).join("")}`
      : "one for each candidate";
  const section = (heading: string, items: readonly string[]): string[] =>
    items.length > 0 ? [heading, ...numbered(items, first)] : [];
  return [
    ...stamp(library, command),
    "",
    `The stencil ${stencil.name}, with ${weighting.name} weights.`,
    `Each constant is the ${real} nearest to its exact value.`,
    "",
    ...[inputs, ...definitionsOf(stencil)].flatMap(paragraph),
    ...section(
      "data lists these by their offset from the cell:",
      data.map(({ name }) => name),
    ),
    ...section(
      "values is the reconstruction at these points of the cell, which spans -1/2 to 1/2:",
      points.map(coordinateTexts).map(tuple),
    ),
    ...(moments ? [`moments is the modified ${listed(kinds.slice(1))}, for the time step.`] : []),
    ...section("outputs is:", outputs),
    "beta is each candidate's smoothness indicator.",
    `omega is the nonlinear weights: ${omega}.`,
    ...section("The system's variables are:", system?.variables ?? []),
    ...(routines.some(({ over }) => over === "edges")
      ? [
          `edges has the ${shifted("nx", 2 * ghost + 1)} rising edges of the cells, ghost cells included, in double precision.`,
        ]
      : []),
    ...paragraph(layout),
  ];
}

/** How strided routines and those for one cell find their data, for `layout`. `origin` is an array's first index. */
export function stridedLayout({ stencil, routines, system }: Library, origin: number): string {
  const has = (over: string): boolean => routines.some((routine) => routine.over === over);
  const distances = stridesOf(stencil.dimension).map(
    (name, axis) => `${name || 1}${stencil.dimension > 1 ? ` in ${AXES[axis]}` : ""}`,
  );
  return [
    has("strided") &&
      `A routine that takes n does the n cells from the index first of its inputs. The distance to a cell's neighbour is ${listed(distances)}, and that from one entry of an output to the next is gap.`,
    has("edges") &&
      `The table has a row of nx columns for each entry. A routine that takes column reads that one of the table's columns, counting from ${origin}${has("strided") ? "; if step is 1, each later cell takes the next" : ""}.`,
    system &&
      `A system's data list one variable after another${has("strided") ? ", and in an array its variables are span apart" : ""}. Each entry of an output becomes one for each variable in turn.`,
  ]
    .flatMap((sentence) => (sentence ? ` ${sentence}` : []))
    .join("");
}
