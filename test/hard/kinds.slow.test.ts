import { describe } from "vitest";
import { noCompiler } from "../runtime/support.ts";
import { testKinds } from "./kinds.ts";

describe.skipIf(noCompiler)("on the native back end", () => testKinds("native"));
