// The build's last step: bundles the parts of mathjs that we use, and the workbench's page.

import { chmodSync, writeFileSync } from "node:fs";
import { bundle, termsFor } from "./bundle.js";
import { buildWorkbench } from "./workbench.js";

const MODULE = "generator/formula/expression/mathjs";

async function bundleMathjs() {
  const { outputFiles, used } = await bundle({ entryPoints: [`${MODULE}.ts`], format: "esm" });
  writeFileSync(`dist/${MODULE}.js`, `${outputFiles[0].text}\n/*!\n${termsFor(used).replaceAll("*/", "* /")}\n*/\n`);
}

chmodSync("dist/app/cli/main.js", 0o755);
await Promise.all([bundleMathjs(), buildWorkbench()]).catch((error) => {
  // A fault in the source lists its errors. Any other means that esbuild's program, an optional package, is missing.
  if (error.errors || !/esbuild/.test(error.message)) throw error;
  console.warn(`nothing was bundled, so runs will start slowly and there is no workbench: ${error.message}`);
});
