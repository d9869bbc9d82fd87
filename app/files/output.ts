// The folders and files that a user names for output.

import { existsSync, mkdirSync, realpathSync, statSync } from "node:fs";
import { dirname } from "node:path";
import { InputError } from "../../generator/input/errors.ts";
import { isSystemError } from "../system/failure.ts";
import { writeWhole, writingTo } from "./write.ts";

/** False if the name is taken. */
export function tryFolder(path: string): boolean {
  try {
    mkdirSync(path);
    return true;
  } catch (error) {
    if (isSystemError(error) && error.code === "EEXIST") return false;
    throw error;
  }
}

/** Makes a folder and those above it. Node's recursive `mkdir` can loop for ever, as in a deleted folder. */
export function makeFolder(folder: string): void {
  const make = (path: string): void => {
    if (!existsSync(dirname(path)) && dirname(path) !== path) make(dirname(path));
    tryFolder(path);
  };
  writingTo(folder, () => {
    make(folder);
    if (!statSync(folder).isDirectory()) throw new InputError(`cannot write ${folder}: a file is in the way`);
  });
}

/** Makes the file's folder if need be. A link stays, and its target is written. */
export function writeOutput(path: string, content: string | Uint8Array): void {
  makeFolder(dirname(path));
  writeWhole(existsSync(path) ? realpathSync(path) : path, content);
}

/** Checks the path, which `flag` gave, before any work is done. Gives the function that writes the file. */
export function newFile(
  path: string,
  overwrite: boolean | undefined,
  flag: string,
): (data: string | Uint8Array) => void {
  if (existsSync(path)) {
    if (!statSync(path).isFile()) throw new InputError(`${path} is not a regular file`);
    if (!overwrite) throw new InputError(`${path} exists: replace it with --overwrite, or choose another ${flag}`);
  }
  return (data) => writeOutput(path, data);
}
