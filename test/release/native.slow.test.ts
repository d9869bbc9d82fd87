// The pinned runs again, on the native back end. Each compiles its own kernels.

import { root } from "../support/cli.ts";
import { lacks } from "../support/tools.ts";
import { testPins } from "./compare.ts";
import { probesOf, SOLVING } from "./probes.ts";

const probes = await probesOf(root, "native");
const skips = lacks("cc");

// Sedov's blast magnifies rounding, so that the release's own back ends differ by 1e-8. There each has its own answer.
for (const group of SOLVING) testPins(group, probes, () => skips, "-native");
