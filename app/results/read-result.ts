// Reads the last state of a run back from its folder.

import type { Problem } from "../problems/types.ts";
import { type Fields, fieldsOf } from "./fields.ts";
import { SavedRun } from "./saved-run.ts";

export function readRun(folder: string): { problem: Problem; scheme: string; fields: Fields } {
  const run = new SavedRun(folder);
  try {
    return { problem: run.problem, scheme: run.scheme, fields: fieldsOf(run.snapshot()) };
  } finally {
    run.close();
  }
}

/** The last state in a run's folder, from its checkpoint. */
export async function readResult(folder: string): Promise<Fields> {
  return readRun(folder).fields;
}
