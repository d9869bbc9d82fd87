// The page's disk, in place of app/files/disk.ts: the package's examples and the texts of one job, held in memory.

import { join, normalize } from "pathe";
import { InputError } from "../../../generator/input/errors.ts";
import type * as real from "../../files/disk.ts";
import { MEGABYTE } from "../../files/text.ts";

export interface TextFile {
  readonly name: string;
  readonly text: string;
}

const files = new Map<string, string>();

export const packagePath: typeof real.packagePath = (...parts) => join("/hweno", ...parts);

export const namesIn: typeof real.namesIn = (folder) =>
  [...files.keys()].flatMap((path) => (path.startsWith(`${folder}/`) ? path.slice(folder.length + 1) : []));

export const entryAt: typeof real.entryAt = (path) => (files.has(normalize(path)) ? "file" : undefined);

export const readLines: typeof real.readLines = function* (path, limit) {
  const whole = files.get(normalize(path));
  if (whole === undefined) throw new InputError(`${path}: the page cannot read other files, so put its contents here`);
  if (whole.length > limit) throw new InputError(`${path}: the text is over the limit of ${limit / MEGABYTE} MB`);
  for (const [k, text] of whole.split(/\r\n?|\n/).entries()) yield { text, number: k + 1, legacy: false };
};

/** Takes texts by their paths in the package. */
export function installPackage(texts: Readonly<Record<string, string>>): void {
  for (const [path, text] of Object.entries(texts)) files.set(packagePath(path), text);
}

/** Lets `read` find the file by its name. */
export function withFile<T>({ name, text }: TextFile, read: (path: string) => T): T {
  files.set(name, text);
  try {
    return read(name);
  } finally {
    files.delete(name);
  }
}
