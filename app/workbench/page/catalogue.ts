// The built-in stencils and weights.

import { matchName } from "../../../generator/input/suggest.ts";
import type { StencilDocument, WeightsDocument } from "../../../generator/stencil/document.ts";
import { parseDocument } from "../../files/document.ts";
import { builtinNames, builtinPath, type FileKind } from "../../files/locate.ts";
import { installPackage, readLines } from "../worker/disk.ts";
import { cargo } from "./cargo.ts";

interface Builtin<Contents> {
  readonly name: string;
  readonly text: string;
  readonly contents: Contents;
}

installPackage(cargo.files);

function builtinsOf<Contents>(kind: FileKind): Builtin<Contents>[] {
  return builtinNames(kind).map((name) => {
    const text = Array.from(readLines(builtinPath(kind, name), Infinity), (line) => line.text).join("\n");
    return { name, text, contents: parseDocument(text, name).value as Contents };
  });
}

export const STENCILS: readonly Builtin<StencilDocument>[] = builtinsOf("stencils");
export const WEIGHTS: readonly Builtin<WeightsDocument>[] = builtinsOf("weights");
export const CLAIMS: readonly Builtin<unknown>[] = builtinsOf("claims");

/** Those that can be advanced in time, and so compared with. */
export const SCHEMES: readonly Builtin<StencilDocument>[] = STENCILS.filter(
  ({ contents }) => !contents.data && !contents.grid,
);

/** In any letter case, as the command takes a name. */
export function named<Contents>(builtins: readonly Builtin<Contents>[], word?: unknown): Builtin<Contents> | undefined {
  const names = builtins.map(({ name }) => name);
  const meant = typeof word === "string" && matchName(word, names);
  return builtins.find(({ name }) => name === meant);
}
