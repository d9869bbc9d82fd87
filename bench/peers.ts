// The file that names other solvers to time beside ours. README.md has its format.

import { readFileSync } from "node:fs";
import { z } from "zod";
import { CONTEST_PROBLEMS } from "./problems.ts";

const CONTEST_ROWS = CONTEST_PROBLEMS.map((problem) => `contest/${problem}` as const);

const peerSchema = z.strictObject({
  name: z.string().min(1),
  command: z.array(z.string().min(1)).min(1),
  cases: z
    .array(z.enum(["wave", "shu-osher", "accuracy", "accuracy/2d", "accuracy/3d", "contest", ...CONTEST_ROWS]))
    .default(["wave", "shu-osher"]),
  standsFor: z.enum(["athena-weno-z", "sharpclaw", "hypar"]).optional(),
  cells: z.int().min(8).optional(),
  reference: z.boolean().optional(),
});

const peersSchema = z
  .array(peerSchema)
  .refine((peers) => peers.filter(({ reference }) => reference).length <= 1, "only one peer can be the reference");

export type Peer = z.infer<typeof peerSchema>;

export function readPeers(path: string): Peer[] {
  try {
    return peersSchema.parse(JSON.parse(readFileSync(path, "utf8")));
  } catch (error) {
    throw new Error(`${path}: ${error instanceof z.ZodError ? z.prettifyError(error) : (error as Error).message}`);
  }
}
