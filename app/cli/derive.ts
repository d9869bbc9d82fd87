// `hweno derive`: a stencil's exact formulas.

import type { Command } from "commander";
import type { DeriveOptions } from "../stencils/derive.ts";
import { addExamples, addWeightsOptions } from "./options.ts";
import { printJson } from "./terminal.ts";

export function register(program: Command): void {
  const command = addWeightsOptions(program.command("derive"))
    .description("print a stencil's exact coefficients, smoothness indicators, linear weights, order and leading error")
    .argument("<stencil>", "a built-in name or a stencil file (required)")
    .option(
      "--at <point>",
      "also give the values and optimal weights at a point: 1/2, 1/2,0 or sqrt(5)/10 (default: none)",
    )
    .option("--json", "print one JSON document")
    .action(async (stencil: string, { json, ...options }: DeriveOptions & { json?: boolean }) => {
      const { deriveStencil, describeStencil } = await import("../stencils/derive.ts");
      if (json) printJson(deriveStencil(stencil, options));
      else console.log(describeStencil(stencil, options));
    });
  addExamples(command, "weno-5 --at 1/2");
}
