// Builds the workbench's page: one file that holds its script, its workers' script, styles, fonts and the examples.

import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { bundle, termsFor } from "./bundle.js";

const PAGE = "dist/app/workbench/page.html";
/** The files that the page was last built from, with their dates. */
const RECORD = "dist/workbench.inputs";
const EXAMPLES = ["stencils", "weights", "claims", "problems"].map((kind) => `examples/${kind}`);
/** The faces that the formulas are set in. KaTeX's others would triple their size. */
const FONTS = /KaTeX_(Main-Regular|Math-Italic|AMS-Regular|Size\d-Regular)\.woff2/;

const read = (path) => readFileSync(path, "utf8");

/** Node's other modules are left empty: they serve files of data and folders, which the page's disk does not have. */
const FOR_NODE = {
  "node:path": 'export * from "pathe";',
  "node:util": 'exports.isDeepStrictEqual = require("dequal").dequal;',
};

/** The command's modules go in as they are. Only what they ask of Node differs. */
const withoutNode = {
  name: "without-node",
  setup(build) {
    const resolveDir = resolve(".");
    build.onResolve({ filter: /\/disk\.ts$/ }, () => ({ path: resolve("app/workbench/worker/disk.ts") }));
    build.onResolve({ filter: /^node:/ }, ({ path }) => ({ path, namespace: "node", sideEffects: false }));
    build.onLoad({ filter: /./, namespace: "node" }, ({ path }) => ({
      contents: FOR_NODE[path] ?? "module.exports = {};",
      resolveDir,
    }));
  },
};

/** Leaves out fonts and translations that the page never shows. */
const slimmer = {
  name: "slimmer",
  setup(build) {
    build.onLoad({ filter: /zod.v4.locales.index\.js$/ }, () => ({
      contents: 'export { default as en } from "./en.js";',
    }));
    build.onLoad({ filter: /katex\.css$/ }, ({ path }) => {
      const only = (face) => {
        const [file] = FONTS.exec(face) ?? [];
        return file ? face.replace(/src:[^;]*;/, `src: url(fonts/${file}) format("woff2");`) : "";
      };
      return { contents: read(path).replace(/@font-face\s*\{[^}]*\}/g, only), loader: "css" };
    });
  },
};

const bundleOf = (entry) =>
  bundle({
    entryPoints: [entry],
    outdir: "dist",
    format: "iife",
    target: "es2023",
    loader: { ".woff2": "dataurl" },
    legalComments: "none",
    plugins: [withoutNode, slimmer],
  });

/** Scripts may come only from the page itself, and nothing may be fetched. Workers inherit this. */
function policyFor(script, style) {
  const hashOf = (text) => `'sha256-${createHash("sha256").update(text).digest("base64")}'`;
  return [
    "default-src 'none'",
    // A worker imports the kernels that it has printed as a blob.
    `script-src ${hashOf(script)} blob:`,
    "worker-src blob:",
    `style-src ${hashOf(style)}`,
    // KaTeX sizes its tall braces by an attribute.
    "style-src-attr 'unsafe-inline'",
    "font-src data:",
    "base-uri 'none'",
    "form-action 'none'",
  ].join("; ");
}

const htmlOf = (script, style, cargo) => `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policyFor(script, style)}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>hweno workbench</title>
<style>${style}</style>
<noscript>The workbench needs JavaScript.</noscript>
<div id="page"></div>
<script id="cargo" type="application/json">${JSON.stringify(cargo).replaceAll("<", "\\u003c")}</script>
<script>${script}</script>
</html>
`;

const datesOf = (paths) =>
  JSON.stringify(
    Object.fromEntries(paths.map((path) => [path, statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0])),
  );

function isCurrent() {
  if (!existsSync(PAGE) || !existsSync(RECORD)) return false;
  return read(RECORD) === datesOf(Object.keys(JSON.parse(read(RECORD))));
}

export async function buildWorkbench() {
  if (isCurrent()) return;
  const bundles = await Promise.all(["app/workbench/page/main.tsx", "app/workbench/worker/main.ts"].map(bundleOf));
  const [page, worker] = bundles;
  const [script, style] = [".js", ".css"].map(
    (ending) => page.outputFiles.find(({ path }) => path.endsWith(ending)).text,
  );
  // esbuild guards against "</script", but this too would change where the browser ends the script.
  if (script.includes("<!--")) throw new Error('the script of the workbench holds "<!--"');
  const examples = EXAMPLES.flatMap((folder) =>
    readdirSync(folder).flatMap((name) => (name.endsWith(".json") ? `${folder}/${name}` : [])),
  );
  const cargo = {
    version: JSON.parse(read("package.json")).version,
    files: Object.fromEntries(examples.map((path) => [path, read(path)])),
    worker: worker.outputFiles[0].text,
    licences: `hweno\n\n${read("LICENSE")}\n\n${termsFor(bundles.flatMap(({ used }) => used))}`,
  };
  mkdirSync(dirname(PAGE), { recursive: true });
  writeFileSync(PAGE, htmlOf(script, style, cargo));
  const others = [...EXAMPLES, ...examples, "package.json", "LICENSE", "scripts/workbench.js", "scripts/bundle.js"];
  writeFileSync(RECORD, datesOf([...bundles.flatMap((each) => each.read), ...others]));
}
