import { describe } from "vitest";
import { noCompiler } from "../runtime/support.ts";
import { testCorrections } from "./corrections.ts";
import { testKeys } from "./keys.ts";
import { solverOn } from "./support.ts";

describe.skipIf(noCompiler)("on the native back end", () => {
  testCorrections(solverOn("native"));
  testKeys(solverOn("native"));
});
