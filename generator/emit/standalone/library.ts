// What a self-contained kernel file holds, in no language: its constants and its routines as graphs.

import { AXES, directionsOf } from "../../../runtime/axes.ts";
import { InputError } from "../../input/errors.ts";
import { defaultPoints } from "../../kernel/scheme/reconstruction.ts";
import type { Weighting } from "../../kernel/scheme/weights.ts";
import type { System } from "../../kernel/standalone/waves.ts";
import { dataOf } from "../../stencil/datum.ts";
import { type Point, pointAt } from "../../stencil/point.ts";
import type { Datum, Stencil } from "../../stencil/types.ts";
import { Builder } from "./builder.ts";
import type { Real } from "./languages.ts";
import type { Output, Routine } from "./routine.ts";

interface Constant {
  /** With the prefix. */
  readonly name: string;
  readonly value: number;
  readonly meaning: string;
}

export interface Library {
  readonly stencil: Stencil;
  readonly prefix: string;
  readonly weighting: Weighting;
  readonly real: Real;
  readonly system?: System;
  readonly data: readonly Datum[];
  readonly points: readonly Point[];
  /** Cells beyond the grid that a routine reads, on every side. */
  readonly ghost: number;
  /** Of the table for variable widths, and else 0. */
  readonly entries: number;
  readonly constants: readonly Constant[];
  /** The name of the table of the points' coordinates. */
  readonly coordinates: string;
  /** Each after those that it calls. */
  readonly routines: readonly Routine[];
  readonly warnings: readonly string[];
}

interface LibraryOptions {
  readonly prefix?: string;
  readonly points?: readonly Point[];
  readonly real?: Real;
  readonly system?: System;
}

/** Leaves room for the longest suffix within Fortran's 63 characters. */
const LONGEST_PREFIX = 40;

function prefixFor(stencil: Stencil, chosen?: string): string {
  const fromName = stencil.name.replace(/[^A-Za-z0-9]+/g, "_").replace(/^(?![A-Za-z])_?/, "stencil_");
  const prefix = (chosen ?? fromName.toLowerCase().slice(0, LONGEST_PREFIX)).replace(/_$/, "");
  if (/^[A-Za-z]\w*$/.test(prefix) && prefix.length <= LONGEST_PREFIX) return prefix;
  throw new InputError(`a prefix is a letter, then letters, digits and _, and at most ${LONGEST_PREFIX} long`);
}

const ROW = "n consecutive cells of an array";

export function buildLibrary(stencil: Stencil, weighting: Weighting, options: LibraryOptions): Library {
  const { real = "double", system } = options;
  const prefix = prefixFor(stencil, options.prefix);
  const points = options.points ?? defaultPoints(stencil).map(pointAt);
  const builder = new Builder(stencil, weighting, points, real);
  const all = builder.scalar();
  const results = all.filter(({ optional }) => !optional);
  const limited = builder.limitedMoments();
  const faces = builder.faces();
  const systems = system ? directionsOf(system.dimension).map((direction) => builder.system(system, direction)) : [];
  const table = builder.table();
  const entries = table.nodes.length;

  const routine = (suffix: string, over: Routine["over"], summary: string, outputs: Output[], more = {}): Routine => ({
    name: `${prefix}_${suffix}`,
    summary,
    over,
    real,
    tabled: entries > 0,
    ...builder.finish(outputs, over),
    ...more,
  });
  const withGrid = (row: Routine, suffix: string, summary: string): Routine[] => [
    row,
    { ...row, name: `${prefix}_${suffix}`, summary, over: "grid", row },
  ];
  /** A routine for a row, and one for a cell. */
  const pair = (suffix: string, does: string, outputs: Output[], more: Partial<Routine>): Routine[] => [
    routine(suffix, "strided", `${does}, in ${ROW}.`, outputs, more),
    routine(`cell_${suffix}`, "cell", `${does}, in one cell.`, outputs, more),
  ];
  const ofSystem = system && { variables: system.variables.length, parameters: system.parameters };
  const replaces = "Gives the moments that replace the grid's own before it is reconstructed";
  const tableSummary = "Gives the table of coefficients for a grid with these edges.";
  const routines = [
    ...(entries > 0 ? [routine("table", "edges", tableSummary, [table], { real: "double", tabled: false })] : []),
    ...(limited
      ? withGrid(
          routine("limit_strided", "strided", `${replaces}, in ${ROW}.`, [limited]),
          "limit_moments",
          `${replaces}.`,
        )
      : []),
    ...withGrid(
      routine("strided", "strided", `Reconstructs ${ROW}.`, results),
      "reconstruct",
      "Reconstructs every cell of a grid.",
    ),
    routine("cell", "cell", "Reconstructs one cell from the list of its data.", all),
    ...faces.flatMap(({ side, output }) =>
      pair(side, `Gives the value on the ${side} face`, [output], { oneFace: true }),
    ),
    ...systems.flatMap((outputs, direction) => {
      const axis = AXES[direction];
      const does = `Reconstructs the system through its characteristic fields in ${axis}`;
      return pair(`system_${axis}`, does, outputs, { system: ofSystem });
    }),
  ];

  const data = dataOf(stencil);
  const count = (name: Output["name"]): number => all.find((each) => each.name === name)?.nodes.length ?? 0;
  const constant = (suffix: string, value: number, meaning: string): Constant => ({
    name: `${prefix}_${suffix}`.toUpperCase(),
    value,
    meaning,
  });
  const ifAny = (...given: Parameters<typeof constant>): Constant[] => (given[1] > 0 ? [constant(...given)] : []);
  return {
    stencil,
    prefix,
    weighting,
    real,
    system,
    data,
    points,
    ghost: builder.ghost,
    entries,
    constants: [
      constant("ghost", builder.ghost, "ghost cells on each side of a grid"),
      constant("data", data.length, "entries of data"),
      constant("points", points.length, "entries of values"),
      ...ifAny("outputs", count("outputs"), "entries of outputs"),
      constant("candidates", count("beta"), "entries of beta"),
      constant("weights", count("omega"), "entries of omega"),
      ...ifAny("entries", entries, "entries of the table"),
      ...ifAny("variables", ofSystem?.variables ?? 0, "variables of the system"),
    ],
    coordinates: `${prefix}_coordinates`.toUpperCase(),
    routines,
    warnings: builder.warnings,
  };
}
