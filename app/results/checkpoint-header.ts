// What a checkpoint says about its run: enough to go on, or to draw the state, with no other file.

import { existsSync, statSync } from "node:fs";
import { join } from "node:path";
import { z } from "zod";
import { InputError } from "../../generator/input/errors.ts";
import type { StencilDocument } from "../../generator/stencil/document.ts";
import { cellsPerLayer } from "../../runtime/axes.ts";
import { blaming } from "../files/faults.ts";
import { loadProblem } from "../problems/load.ts";
import { methodSchema } from "../problems/schema.ts";
import type { Problem, ProblemFile } from "../problems/types.ts";
import { CheckpointReader, type Shape } from "./checkpoint.ts";
import { CHECKPOINT } from "./folder.ts";
import { FORMATS } from "./formats.ts";

const count = z.int().min(0);
/** JSON writes null for a number that has overflowed. */
const numbers = z.array(
  z
    .number()
    .nullable()
    .transform((value) => value ?? Number.NaN),
);
const document = <Contents>(): z.ZodType<Contents> =>
  z.custom<Contents>((value) => typeof value === "object" && value !== null);

// Format version 1. A later key must be optional, so that older checkpoints keep opening.
const headerSchema = z.object({
  rows: count.min(1),
  rowLength: count.min(1),
  moments: count.min(1),
  time: z.number().min(0),
  steps: count,
  stages: count,
  problem: document<ProblemFile>(),
  /** With the formulas of the run's weights. Where it has none, the method's weights are a built-in name. */
  scheme: document<StencilDocument>(),
  method: methodSchema.extend({ weights: z.string().optional() }),
  backend: z.enum(["ts", "native"]),
  stepLimit: count.optional(),
  format: z.array(z.enum(FORMATS)).readonly(),
  markSolid: z.boolean().optional(),
  every: z.number().positive().optional(),
  /** The time of each frame so far. */
  frames: z.array(z.number().min(0)).readonly(),
  tally: z.object({ redone: count, firstOrder: count, stiff: count, least: numbers, ranges: numbers }).optional(),
  /** The conserved totals that the run began with. */
  totals: numbers.readonly().optional(),
});

export type CheckpointHeader = z.output<typeof headerSchema>;
export type Checkpoint = CheckpointReader<CheckpointHeader>;

export function shapeOf({ dimension, setup, variables }: Problem, moments: number): Shape {
  return { rows: setup.cells[dimension - 1], rowLength: cellsPerLayer(setup.cells) * variables.length * moments };
}

/** The caller closes it. */
export function openCheckpoint(folder: string): Checkpoint {
  if (!existsSync(folder)) throw new InputError(`${folder}: there is no such folder`);
  if (!statSync(folder).isDirectory()) throw new InputError(`${folder}: expected a run's folder, not a file`);
  const path = join(folder, CHECKPOINT);
  if (!existsSync(path)) throw new InputError(`${folder}: there is no checkpoint (${CHECKPOINT}) in this folder`);
  return new CheckpointReader(path, headerSchema);
}

export function storedProblem(checkpoint: Checkpoint): Problem {
  const { header } = checkpoint;
  const problem = blaming(checkpoint.path, () => loadProblem(header.problem));
  const { rows, rowLength } = shapeOf(problem, header.moments);
  const fits = rows === header.rows && rowLength === header.rowLength;
  if (fits && [1, 1 + problem.dimension].includes(header.moments)) return problem;
  throw checkpoint.damaged("its rows do not fit its problem's grid");
}
