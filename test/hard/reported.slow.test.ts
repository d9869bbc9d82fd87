import { describe } from "vitest";
import { noCompiler } from "../runtime/support.ts";
import { testReported } from "./reported.ts";

describe.skipIf(noCompiler)("at full size, on the native back end", () => testReported("native", true));
