// A picture's file: of the format that its name says, and never replaced without consent.

import { existsSync } from "node:fs";
import { dirname, extname } from "node:path";
import type { Spec } from "vega";
import { InputError } from "../../generator/input/errors.ts";
import { writeWhole } from "../files/write.ts";
import { makeFolder } from "../results/folder.ts";
import { toPng, toSvg } from "./render.ts";

/** Checks the path, which `flag` gave, before any work is done. Gives the function that writes the file. */
export function newFile(
  path: string,
  overwrite: boolean | undefined,
  flag: string,
): (data: string | Uint8Array) => void {
  if (!overwrite && existsSync(path))
    throw new InputError(`${path} exists: replace it with --overwrite, or choose another ${flag}`);
  return (data) => {
    makeFolder(dirname(path));
    writeWhole(path, data);
  };
}

/** The same for one picture, in PNG or SVG. */
export function pictureFile(path: string, overwrite: boolean | undefined, flag: string): (spec: Spec) => Promise<void> {
  const format = extname(path).toLowerCase();
  if (format !== ".png" && format !== ".svg")
    throw new InputError(`${path}: a picture's name must end in .png or .svg`);
  const write = newFile(path, overwrite, flag);
  return async (spec) => write(await (format === ".png" ? toPng(spec) : toSvg(spec)));
}
