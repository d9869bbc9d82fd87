// `hweno stability`: stencils' CFL limits and points per wavelength, and the matrices behind them.

import type { Command } from "commander";
import { MOMENTS } from "../../generator/stencil/types.ts";
import { rounded } from "../../runtime/axes.ts";
import { limitText } from "../stencils/limit-text.ts";
import type { CellMatrix, StabilityReport } from "../stencils/stability.ts";
import type { CompareOptions } from "../studies/compare-stencils.ts";
import { printable } from "../system/notices.ts";
import { addExamples, parsePositive } from "./options.ts";
import { printJson } from "./terminal.ts";

function matrixLines(cells: readonly CellMatrix[]): string[] {
  const width = Math.max(...cells.flatMap(({ matrix }) => matrix.flat().map(({ length }) => length)));
  return cells.flatMap(({ offset, matrix }) =>
    matrix.map((row, k) => {
      const label = k === 0 ? `k = ${offset}` : "";
      return `  ${label.padEnd(8)}[ ${row.map((entry) => entry.padStart(width)).join("  ")} ]`;
    }),
  );
}

function schemeLines(report: StabilityReport): string[] {
  const { stencil, dimension, integrator, update, modification } = report;
  const unknowns = MOMENTS.slice(0, modification[0].matrix.length);
  const hasMoments = unknowns.length > 1;
  const lines = [
    `${stencil} with its linear weights on u_t + u_x = 0, for U = ${hasMoments ? `(${unknowns.join(", ")})` : "u"}`,
    "",
    `dx dU[i]/dt = sum over k of M_k U[i+k]${dimension > 1 ? " where U varies with x alone" : ""}, with M_k:`,
    ...matrixLines(update),
    "",
  ];
  if (hasMoments) lines.push("The modified U[i], likewise:", ...matrixLines(modification), "");
  if (dimension > 1) lines.push("Over all waves and all directions of flow, with CFL = dt sum |a|/dx:");
  lines.push(`Largest real part of the symbol's eigenvalues: ${report.largestRealPart.toFixed(5)}`);
  if (!hasMoments) return [...lines, `CFL limit of ${integrator}: ${limitText(report.cflLimit)}`];
  return [
    ...lines,
    `CFL limit of ${integrator} without the moment modification: ${limitText(report.unmodifiedCflLimit)}`,
    `CFL limit of ${integrator} with the moment modification:    ${limitText(report.cflLimit)}`,
  ];
}

const growthText = (growth?: number): string[] => (growth === undefined ? [] : [`${rounded(100 * growth, 2)}%`]);

/** A row for each direction, and one for all of them if the worst is not among them. */
function rowsOf({ stencil, directions, cflLimit, growth }: StabilityReport): string[][] {
  const rows = directions.map((direction) => [
    stencil,
    `(${direction.flow.join(", ")})`,
    limitText(direction.cflLimit),
    ...growthText(direction.growth),
    ...[direction.cellsPerWavelength, direction.pointsPerWavelength].map((count) => count?.toPrecision(4) ?? "none"),
  ]);
  const isListed = directions.some((direction) => direction.cflLimit === cflLimit);
  return isListed ? rows : [...rows, [stencil, "the worst", limitText(cflLimit), ...growthText(growth)]];
}

function tableLines(reports: readonly StabilityReport[]): string[] {
  const [{ integrator, error, cfl }] = reports;
  const [stepping, ...growth] = cfl === undefined ? ["as dt -> 0"] : [`at CFL ${cfl}`, "Growth per step"];
  const heading = ["Stencil", "Flow", `CFL limit of ${integrator}`, ...growth, "Cells", "Points"];
  const rows = [heading, ...reports.flatMap(rowsOf)];
  const widths = heading.map((_, column) => Math.max(...rows.map((row) => row[column]?.length ?? 0)));
  const aligned = (text: string, column: number): string => text[column < 2 ? "padEnd" : "padStart"](widths[column]);
  return [
    ...rows.map((row) => row.map(aligned).join("  ")),
    "",
    `Cells and points (unknowns) per wavelength keep a wave's error within ${error} over one wavelength, ${stepping}.`,
  ];
}

export function register(program: Command): void {
  const command = program
    .command("stability")
    .description("find stencils' CFL limits by von Neumann analysis, their dispersion and their points per wavelength")
    .argument("<stencil...>", "built-in names or stencil files (required)")
    .option("--integrator <name>", "ssprk3, ssprk104, rk6 or euler (default: ssprk3)")
    .option("--error <number>", "a wave's error over one wavelength, for the points (default: 0.01)", parsePositive)
    .option("--cfl <number>", "find dispersion and growth at this CFL number (default: dt -> 0)", parsePositive)
    .option("--plot <file>", "draw dispersion, dissipation and error to a .png or .svg file (default: no picture)")
    .option("--overwrite", "replace the --plot file if it exists")
    .option("--json", "print one JSON document")
    .action(async (stencils: string[], { json, ...options }: CompareOptions & { json?: boolean }) => {
      const { compareStencils } = await import("../studies/compare-stencils.ts");
      const { reports, plot } = await compareStencils(stencils, options);
      const only = reports.length === 1 ? reports[0] : undefined;
      if (json) return printJson({ ...(only ?? { reports }), plot });
      console.log([...(only ? [...schemeLines(only), ""] : []), ...tableLines(reports)].join("\n"));
      if (plot !== undefined) console.log(`Wrote ${printable(plot)}`);
    });
  addExamples(command, "hweno-u-1d weno-5 --plot dispersion.png");
}
