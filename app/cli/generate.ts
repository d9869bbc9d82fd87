// `hweno generate`: a stencil's kernels for someone's own code or, with no stencil, the package's own generated/.

import type { Command } from "commander";
import { LANGUAGES, REALS } from "../../generator/emit/standalone/languages.ts";
import type { GenerateOptions } from "../kernels/generate.ts";
import { notify } from "../system/notices.ts";
import { addExamples, addWeightsOptions, choice, collect } from "./options.ts";
import { printJson } from "./terminal.ts";

type Options = GenerateOptions & { readonly json?: boolean };

function report(stale: readonly string[], { check, json }: Options): void {
  if (check && stale.length > 0) process.exitCode = 1;
  if (json) printJson(check ? { stale } : { written: stale });
  else if (stale.length === 0) notify("the generated files are up to date");
  else for (const path of stale) notify(check ? `${path} is stale: generate it again` : `wrote ${path}`);
}

async function action(stencil: string | undefined, options: Options): Promise<void> {
  const { generate } = await import("../kernels/generate.ts");
  const { json: _, ...asked } = options;
  if (stencil === undefined) return report((await generate(undefined, asked)).stale, options);
  const { text, stale } = await generate(stencil, asked);
  if (options.out !== undefined) report(stale, options);
  else if (options.json) printJson({ text });
  else process.stdout.write(text);
}

export function register(program: Command): void {
  const command = addWeightsOptions(program.command("generate"))
    .description("write a stencil's kernels as one self-contained file; with no stencil, rewrite generated/")
    .argument("[stencil]", "a built-in name or a stencil file (default: the solver's own kernels)")
    .addOption(
      choice("--lang <language>", "the language (default: that of --out's extension; required without it)", LANGUAGES),
    )
    .option("--out <file>", "the file to write; C gets a header beside it (default: stdout)")
    .option("--prefix <name>", "begins every name in the file (default: the stencil's name)")
    .option("--at <point>", "a point to give the value at; repeat for more (default: the quadrature points)", collect)
    .addOption(choice("--real <type>", "the type of a compiled language's numbers (default: double)", REALS))
    .option(
      "--system <name>",
      "add characteristic routines for euler, euler-2d, euler-3d or a problem's equation (default: none)",
    )
    .option("--check", "write nothing, and exit with 1 if a file is stale")
    .option("--force", "write over a file that hweno did not generate")
    .option("--json", "print one JSON document")
    .action(action);
  addExamples(command, "weno-5 --lang c --out weno5.c");
}
