// Bundling with esbuild, and the terms that must travel with the packages in a bundle.

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";

function termsOf(folder) {
  const names = readdirSync(folder).filter((name) => /^(licen[sc]e|notice)/i.test(name));
  const { name, version, license } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  const texts = names.map((file) => readFileSync(join(folder, file), "utf8"));
  return [`${name} ${version} (${license})`, ...texts].join("\n\n");
}

/** The licence and the notice of each package that these files are from. */
export function termsFor(paths) {
  const packages = new Set(paths.flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []));
  return [...packages].map(termsOf).join("\n\n");
}

/** Gives the minified outputs, the files that were read, and those that left code in an output. */
export async function bundle(options) {
  const common = { bundle: true, minify: true, metafile: true, write: false, logLevel: "silent" };
  const { metafile, outputFiles } = await build({ ...common, ...options });
  const parts = Object.values(metafile.outputs).flatMap(({ inputs }) => Object.entries(inputs));
  const used = parts.flatMap(([path, { bytesInOutput }]) => (bytesInOutput > 0 ? path : []));
  return { outputFiles, read: Object.keys(metafile.inputs), used };
}
