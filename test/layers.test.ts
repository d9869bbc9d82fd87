// The folders are layers, in the order of the table in docs/architecture.md. So no two import each other.

import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path/posix";
import ts from "typescript";
import { expect, test } from "vitest";
import { root } from "./support/cli.ts";
import { pageOf } from "./support/manual.ts";

const [, table] = /^## Folders$(.*?)^## /ms.exec(pageOf("docs/architecture.md"));
const layers = [...table.matchAll(/^\| `([\w/]+)` \|/gm)].map(([, folder]) => folder);

const sources = ["app", "generator", "runtime", "generated"].flatMap((top) =>
  readdirSync(join(root, top), { recursive: true })
    .filter((name) => /\.tsx?$/.test(name))
    .map((name) => join(top, name.replaceAll("\\", "/"))),
);

/** Imports of types, and those made at run time, count too. */
const importsOf = (file: string, text: string) =>
  ts.preProcessFile(text).importedFiles.map(({ fileName }) => ({ file, name: fileName }));

const imports = sources.flatMap((file) => importsOf(file, readFileSync(join(root, file), "utf8")));

const leadsUp = ({ file, name }) =>
  name.startsWith(".") && layers.indexOf(dirname(join(dirname(file), name))) < layers.indexOf(dirname(file));

test("the manual lists each folder of the source once", () => {
  expect(layers.toSorted()).toEqual([...new Set(sources.map(dirname))].sort());
});

test("a folder imports only from those below it", () => {
  expect(imports.filter(leadsUp)).toEqual([]);
});

test("an import that leads up is seen, in any form", () => {
  const text = `import type { A } from "../run/types.ts"; export * from "../plot/plot.ts";
    const later = await import("../cli/main.ts"); import { B } from "../files/text.ts";`;
  expect(importsOf("app/results/new.ts", text).map(leadsUp)).toEqual([true, true, true, false]);
});

test("only the app uses Node, and the runtime uses no package", () => {
  const outside = imports.filter(({ name }) => !name.startsWith("."));
  expect(outside.filter(({ file, name }) => name.startsWith("node:") && !file.startsWith("app/"))).toEqual([]);
  expect(outside.filter(({ file }) => /^(runtime|generated)\//.test(file))).toEqual([]);
});
