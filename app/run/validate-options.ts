// Checks a library caller's options as strictly as the command line checks its flags.

import { z } from "zod";
import { AXES } from "../../runtime/axes.ts";
import { BACKENDS } from "../backend/request.ts";
import { checkDocument } from "../files/check.ts";
import { documentOf } from "../files/document.ts";
import { settingsSchema } from "../files/settings.ts";
import { methodSchema, PRESETS } from "../problems/schema.ts";
import { FORMATS } from "../results/formats.ts";
import type { RunOptions } from "./types.ts";

const positive = z.number().positive();
const cellCount = z.int().min(1);

const optionsSchema = z
  .strictObject({
    ...methodSchema.shape,
    preset: z.enum(PRESETS),
    set: settingsSchema,
    cells: z.union([cellCount, z.array(cellCount).min(1).max(AXES.length)]),
    end: z.number().min(0),
    steps: z.int().min(0),
    backend: z.enum(BACKENDS),
    threads: z.int().min(1),
    mpi: z.boolean(),
    out: z.string().min(1),
    format: z.array(z.enum(FORMATS)),
    markSolid: z.boolean(),
    every: positive,
    autosave: positive,
    overwrite: z.boolean(),
    restart: z.string().min(1),
  })
  .partial();

/** The options, without the keys whose value is undefined. */
export function validateOptions({ scheme, signal, onProgress, onNotice, ...plain }: RunOptions): RunOptions {
  return { ...checkDocument(optionsSchema, documentOf(plain, "options")), scheme, signal, onProgress, onNotice };
}
