// `hweno converge`: a table of errors and orders over a series of meshes.

import type { Command } from "commander";
import { AXES, rounded } from "../../runtime/axes.ts";
import { isFirstRank } from "../parallel/ranks.ts";
import { formatError, formatOrder, formatSeconds, type NormsWithOrders } from "../solutions/orders.ts";
import type { Convergence, ConvergenceRow, ConvergeOptions } from "../studies/converge.ts";
import { printable } from "../system/notices.ts";
import { shellWord } from "../system/shell.ts";
import { addExamples, addOutputOptions, addSolverOptions, listOf, parseCells } from "./options.ts";
import { ProgressBar } from "./progress.ts";
import { stoppable } from "./signals.ts";
import { printJson, warnOfCopies } from "./terminal.ts";

const HEADS = ["cells", "L1", "order", "Linf", "order"];

const line = (cells: readonly string[]): string => cells.map((cell) => cell.padStart(10)).join("");

function columns(row: ConvergenceRow, { l1, l1Order, linf, linfOrder }: NormsWithOrders): string[] {
  return [row.mesh.join("x"), formatError(l1), formatOrder(l1Order), formatError(linf), formatOrder(linfOrder)];
}

/** What follows the table of the averages, which is printed row by row. */
function ending({ rows, scheme, method, backend, reference }: Convergence): string {
  const moments = (rows[0].moments ?? []).flatMap((_, direction) => [
    `\nFirst moments in ${AXES[direction]}`,
    line(HEADS),
    ...rows.flatMap((row) => (row.moments ? line(columns(row, row.moments[direction])) : [])),
  ]);
  const [cfl, power] = [method.cfl, method.dtPower].map((value) => rounded(value, 5));
  const share = method.transverse < 1 ? ` with transverse ${method.transverse}` : "";
  const settings = `${scheme}, ${method.weights} weights, ${method.integrator}, CFL ${cfl}${share}, dt ~ dx^${power}, ${backend}`;
  const against = reference
    ? [`Errors are against ${printable(reference.scheme)} on ${reference.mesh.join("x")} cells`]
    : [];
  return [...moments, `\n${settings}`, ...against].join("\n");
}

async function convergeCommand(
  problem: string,
  { json, ...options }: ConvergeOptions & { json?: boolean },
): Promise<void> {
  warnOfCopies(options.mpi);
  const { converge } = await import("../studies/converge.ts");
  const bar = new ProgressBar();
  let head = `Cell averages\n${line([...HEADS, "seconds"])}\n`;
  const folder = options.out ?? options.restart;
  if (folder === undefined && options.format) bar.say("nothing is written without --out");

  await stoppable(
    async (signal, listen) => {
      if (folder !== undefined) listen();
      const result = await converge(problem, {
        ...options,
        signal,
        onProgress: (progress) => isFirstRank() && bar.show(progress),
        onNotice: (message) => bar.say(message),
        onRow(row) {
          bar.clear();
          if (!json && isFirstRank()) console.log(head + line([...columns(row, row), formatSeconds(row.seconds)]));
          head = "";
        },
      }).finally(() => bar.clear());
      if (!isFirstRank()) return;
      if (json) printJson(result);
      else console.log(ending(result));
    },
    () => `; go on with the same options and --restart ${shellWord(folder ?? "")}`,
  );
}

/** A folder whose name is like a mesh's can be written as ./640. */
const parseReference = (text: string): string | number[] => (/^[\dx×]*\d$/i.test(text) ? parseCells(text) : text);

export function register(program: Command): void {
  const command = program
    .command("converge")
    .description("measure errors and orders of accuracy on a series of meshes")
    .argument("<problem>", "a built-in problem or a problem file (required)")
    .requiredOption("--cells <list>", "the meshes, such as 40,80,120 or 40x20,80x40 (required)", listOf(parseCells))
    .option(
      "--reference <run>",
      "measure against a finer run: its cells, or its folder (default: the exact solution)",
      parseReference,
    );
  addSolverOptions(command).option(
    "--out <dir>",
    "write each mesh's run to a folder under this one (default: write nothing)",
  );
  addOutputOptions(command)
    .option("--restart <dir>", "go on from the runs under an earlier --out (default: start at time 0)")
    .option("--json", "print one JSON document")
    .action(convergeCommand);
  addExamples(command, "burgers-1d --cells 40,80,160", "shu-osher --cells 50,100 --reference 400 --dt-power 1");
}
