// `hweno init`: a built-in, written out as a file to start from.

import type { Command } from "commander";
import { printable } from "../system/notices.ts";
import { addExamples } from "./options.ts";
import { printJson } from "./terminal.ts";

const NEXT_COMMAND = { stencils: "derive", weights: "run sod --weights", claims: "audit", problems: "run" } as const;

export function register(program: Command): void {
  const command = program
    .command("init")
    .description("write a built-in stencil, weights file, claims file or problem out as a file to edit")
    .argument("<name>", "a name from `hweno list` (required)")
    .option("--out <file>", "the file to write, which must not exist (default: NAME.json)")
    .option("--json", "print one JSON document")
    .action(async (name: string, { out, json }: { out?: string; json?: boolean }) => {
      const { init } = await import("../files/builtins.ts");
      const written = init(name, { out });
      const advice = `Wrote ${written.path}. Edit it, then give it to \`hweno ${NEXT_COMMAND[written.kind]}\`.`;
      if (json) printJson(written);
      else console.log(printable(advice));
    });
  addExamples(command, "sod --out tube.json");
}
