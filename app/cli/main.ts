#!/usr/bin/env node
// The `hweno` command: gathers the subcommands, and turns what they throw into a message and an exit status.

import { Command } from "commander";
import { manifest } from "../system/package-root.ts";
import { fail, quietenClosedPipes } from "./terminal.ts";

const { description, version } = manifest();

// Subcommands inherit these settings. Usage errors are thrown and printed by `fail`, like every other error.
const program: Command = new Command("hweno")
  .description(description)
  .version(version)
  .addHelpText("after", "\nExamples:\n  hweno run sod --format csv,png\n  hweno help run")
  .exitOverride()
  .configureOutput({ outputError: () => {} });

// In the order of the help.
(await import("./run.ts")).register(program);
(await import("./plot.ts")).register(program);
(await import("./converge.ts")).register(program);
(await import("./reproduce.ts")).register(program);
(await import("./derive.ts")).register(program);
(await import("./generate.ts")).register(program);
(await import("./audit.ts")).register(program);
(await import("./stability.ts")).register(program);
(await import("./workbench.ts")).register(program);
(await import("./init.ts")).register(program);
(await import("./list.ts")).register(program);

quietenClosedPipes();
process.on("uncaughtException", (error) => fail(error).then(() => process.exit()));
await program.parseAsync().catch(fail);
