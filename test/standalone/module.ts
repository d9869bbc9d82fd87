import { join } from "node:path";
import { generate } from "../../app/kernels/generate.ts";
import { scratch } from "../support/cli.ts";

/** A stencil's TypeScript, loaded. Its prefix is k. */
export async function moduleOf(source, options = {}) {
  const out = join(scratch(), "kernels.ts");
  await generate(source, { ...options, prefix: "k", out });
  return import(out);
}
