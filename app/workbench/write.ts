// Writes out the page that the build has made.

import { existsSync, readFileSync } from "node:fs";
import { InputError } from "../../generator/input/errors.ts";
import { newFile } from "../files/output.ts";
import { packagePath } from "../system/package-root.ts";

export function writeWorkbench(path: string, overwrite = false): void {
  // A browser takes a file's kind from its name.
  if (!/\.html?$/i.test(path)) throw new InputError(`${path}: the page's name must end in .html`);
  const built = packagePath("dist/app/workbench/page.html");
  if (!existsSync(built)) {
    throw new InputError(
      "this hweno was built without its page, which needs esbuild: install it again without --omit=optional",
    );
  }
  newFile(path, overwrite, "--out")(readFileSync(built));
}
