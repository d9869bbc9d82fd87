// The README's examples, and the links of the whole manual.

import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { hweno, root, scratch } from "../support/cli.ts";
import { examplesOf, pageOf } from "../support/manual.ts";

const docs = readdirSync(join(root, "docs")).flatMap((name) => (name.endsWith(".md") ? `docs/${name}` : []));
const proseOf = (page) => pageOf(page).replace(/^```.*?^```$/gms, "");

/** As GitHub names them. */
const anchorsOf = (page) =>
  [...proseOf(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, "")
      .replaceAll(" ", "-"),
  );

const linksOf = (page) =>
  [
    ...proseOf(page)
      .replace(/`[^`]*`/g, "")
      .matchAll(/\]\((?!\w+:)([^)#]*)(?:#([^)]*))?\)/g),
  ].map(([, path, anchor]) => ({
    path: path ? join(page, "..", path) : page,
    anchor,
  }));

test("the README's commands run, one after another, in an empty folder", () => {
  const cwd = scratch();
  const commands = examplesOf("README.md", "sh")
    .join("")
    .match(/(?<=^hweno )[^#\n]*/gm);
  const printed = {};
  for (const command of commands) {
    const args = command.trim().split(/ +/);
    const small = args[0] === "run" ? ["--cells", "40", "--steps", "5", "--backend", "ts"] : [];
    const { status, stdout, stderr } = hweno([...args, ...small], { cwd });
    expect(status, `${command}: ${stderr}`).toBe(args.join() === "audit" ? 1 : 0);
    printed[args[0]] ??= stdout;
  }
  expect(printed).toMatchObject({
    derive: expect.stringContaining("Candidate 0: degree 6"),
    stability: expect.stringContaining("0.73484"),
    audit: expect.stringContaining("3 wrong"),
  });
  expect(readFileSync(join(cwd, printed.run.match(/\S+\.png/)[0]), "latin1")).toMatch(/^\x89PNG/);
  expect(readFileSync(join(cwd, "mine.f90"), "utf8")).toMatch(/^module \w+_kernels$/m);
});

test.each(["README.md", "bench/README.md", ...docs])("each relative link in %s resolves", (page) => {
  const resolves = ({ path, anchor }) => existsSync(join(root, path)) && (!anchor || anchorsOf(path).includes(anchor));
  expect(linksOf(page).filter((link) => !resolves(link))).toEqual([]);
});

test("the README links to every page", () => {
  expect(linksOf("README.md").map(({ path }) => path)).toEqual(expect.arrayContaining(docs));
});

test("the manual names every function and class of hweno, hweno/generator and hweno/runtime", () => {
  const names = pageOf("test/package/exports.txt")
    .split("hweno/kernels")[0]
    .match(/(?<=^ {2})\w+$/gm);
  const manual = pageOf("docs/library.md") + pageOf("docs/browser.md");
  expect(names.filter((name) => !manual.includes(`\`${name}`))).toEqual([]);
});
