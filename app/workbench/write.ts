// Writes out the page that the build has made.

import { existsSync, readFileSync, realpathSync, statSync } from "node:fs";
import { dirname } from "node:path";
import { InputError } from "../../generator/input/errors.ts";
import { writeWhole } from "../files/write.ts";
import { makeFolder } from "../results/folder.ts";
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
  const exists = existsSync(path);
  if (exists && !statSync(path).isFile()) throw new InputError(`${path} is not a regular file`);
  if (exists && !overwrite)
    throw new InputError(`${path} exists: replace it with --overwrite, or choose another --out`);
  makeFolder(dirname(path));
  writeWhole(exists ? realpathSync(path) : path, (put) => put(readFileSync(built), 0));
}
