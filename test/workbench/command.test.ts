// `hweno workbench`, and the file that it writes.

import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { hweno, scratch } from "../support/cli.ts";

test("it replaces a file only when told to", () => {
  const cwd = scratch();
  const path = join(cwd, "workbench.html");
  writeFileSync(path, "mine");
  expect(hweno(["workbench"], { cwd })).toMatchObject({ status: 2, stderr: expect.stringContaining("--overwrite") });
  expect(readFileSync(path, "utf8")).toBe("mine");
  expect(hweno(["workbench", "--overwrite"], { cwd }).status).toBe(0);
  expect(readFileSync(path, "utf8")).toMatch(/^<!doctype html>/);
});

test("it refuses a name that a browser would not open", () => {
  const { status, stderr } = hweno(["workbench", "--out", "page.txt"], { cwd: scratch() });
  expect({ status, stderr }).toEqual({ status: 2, stderr: "hweno: page.txt: the page's name must end in .html\n" });
});

test("the page carries its libraries' licences", () => {
  const cwd = scratch();
  const { file } = JSON.parse(hweno(["workbench", "--out", "new/page.html", "--json"], { cwd }).stdout);
  const { licences } = JSON.parse(/id="cargo"[^>]*>(.*)<\/script>/.exec(readFileSync(join(cwd, file), "utf8"))[1]);
  for (const name of ["preact", "katex", "uplot", "@codemirror/view", "mathjs", "zod"]) {
    expect(licences).toMatch(new RegExp(`^${name} \\S+ \\(.*\\)\\n\\n[^]{0,400}(Copyright|Apache License)`, "m"));
  }
});
