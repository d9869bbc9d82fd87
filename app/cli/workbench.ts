// `hweno workbench`: a page in which to design stencils.

import { pathToFileURL } from "node:url";
import type { Command } from "commander";
import { printable } from "../system/notices.ts";
import { addExamples } from "./options.ts";
import { printJson } from "./terminal.ts";

export function register(program: Command): void {
  const command = program
    .command("workbench")
    .description("write one page in which to design, analyse and run stencils; it needs no server and no network")
    .option("--out <file>", "the .html file to write", "workbench.html")
    .option("--overwrite", "replace the --out file if it exists")
    .option("--json", "print one JSON document");
  addExamples(command, "--out stencils.html").action(
    async ({ out, overwrite, json }: { out: string; overwrite?: boolean; json?: boolean }) => {
      (await import("../workbench/write.ts")).writeWorkbench(out, overwrite);
      const url = pathToFileURL(out).href;
      if (json) printJson({ file: out, url });
      else console.log(`Wrote ${printable(out)}. Open it in a browser:\n${url}`);
    },
  );
}
