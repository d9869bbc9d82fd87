// What to do about a fault in the input: name whose it is, or do without.

import { InputError } from "../../generator/input/errors.ts";

/** Does the work, and puts a file's or a folder's name before any fault that it finds. */
export function blaming<T>(path: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${path}: ${error.message}`) : error;
  }
}

/** What the work gives, unless it finds a fault. */
export function unlessFaulty<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
