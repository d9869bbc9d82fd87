// A picture's file: of the format that its name says, and never replaced without consent.

import { extname } from "node:path";
import type { Spec } from "vega";
import { InputError } from "../../generator/input/errors.ts";
import { newFile } from "../files/output.ts";
import { toPng, toSvg } from "./render.ts";

/** Checks the path, which `flag` gave, before any work is done. Gives the function that draws into it. */
export function pictureFile(path: string, overwrite: boolean | undefined, flag: string): (spec: Spec) => Promise<void> {
  const format = extname(path).toLowerCase();
  if (format !== ".png" && format !== ".svg")
    throw new InputError(`${path}: a picture's name must end in .png or .svg`);
  const write = newFile(path, overwrite, flag);
  return async (spec) => write(await (format === ".png" ? toPng(spec) : toSvg(spec)));
}
