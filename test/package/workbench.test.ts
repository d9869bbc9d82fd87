// The installed command's page, in Chromium.

import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { scratch } from "../support/cli.ts";
import { lacks } from "../support/tools.ts";
import { CHROMIUM, equations, launch } from "../workbench/browser.ts";
import { BOTH_INSTALLS, execute } from "./installs.ts";

test.skipIf(lacks(CHROMIUM)).each(BOTH_INSTALLS)(
  "the workbench derives WENO5, installed from %s",
  async (_, install) => {
    const hweno = join(await install(), "node_modules/.bin/hweno");
    const { stdout } = await execute(scratch(), [hweno, "workbench", "--out", "page.html", "--json"]);
    const browser = await launch();
    onTestFinished(() => browser.close());
    const page = await browser.newPage();
    await page.goto(`${JSON.parse(stdout).url}#stencil=weno-5`);
    expect(await equations(page)).toContain(String.raw`\gamma=(\frac{1}{10},\frac{3}{5},\frac{3}{10})`);
  },
);
