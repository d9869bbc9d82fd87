// `hweno list`: the built-in names.

import type { Command } from "commander";
import { addExamples } from "./options.ts";
import { printJson } from "./terminal.ts";

export function register(program: Command): void {
  const command = program
    .command("list")
    .description("show the built-in stencils, weights, claims and problems")
    .option("--json", "print one JSON document")
    .action(async ({ json }: { json?: boolean }) => {
      const { list } = await import("../files/builtins.ts");
      const builtins = list();
      const kinds = Object.entries(builtins);
      const width = Math.max(...kinds.flatMap(([, entries]) => entries.map(({ name }) => name.length)));
      const sections = kinds.map(([kind, entries]) => {
        const lines = entries.map(({ name, description }) => `  ${name.padEnd(width)}  ${description}`.trimEnd());
        return [`${kind[0].toUpperCase()}${kind.slice(1)}:`, ...lines].join("\n");
      });
      if (json) printJson(builtins);
      else console.log(sections.join("\n\n"));
    });
  addExamples(command, "");
}
