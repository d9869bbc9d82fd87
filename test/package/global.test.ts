// The README's way to install the command without a clone.

import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { scratch } from "../support/cli.ts";
import { pageOf } from "../support/manual.ts";
import { clone, execute } from "./installs.ts";

test("the README's line installs a command that runs anywhere", async () => {
  const [folder, prefix] = [scratch(), scratch()];
  const [pack, install] = pageOf("README.md")
    .match(/^npm pack .*/m)[0]
    .split(" && ");
  await execute(folder, pack.replace("URL", pathToFileURL(await clone()).href));
  await execute(folder, [...install.split(" "), "--prefix", prefix]);
  const { stdout } = await execute(scratch(), [join(prefix, "bin/hweno"), "derive", "hweno-u-1d", "--json"]);
  expect(JSON.parse(stdout).linearWeights).toEqual(["199/200", "1/400", "1/400"]);
});
