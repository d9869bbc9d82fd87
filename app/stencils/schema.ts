// The shapes of stencil files and weights files. What their entries mean is checked in generator/stencil.

import { z } from "zod";
import { STENCIL_LIMITS } from "../../generator/stencil/limits.ts";
import { GEOMETRIES } from "../../generator/stencil/types.ts";

const exact = z.union([z.string(), z.number()]);
const byName = z.record(z.string(), exact);
const data = z.array(z.string()).max(STENCIL_LIMITS.data);
const blendKind = z.enum(["central", "pointwise"]);
const order = z.number().int().min(0);

export const weightsSchema = z.strictObject({
  $schema: z.string().optional(),
  name: z.string().optional().describe("By default, the file's name"),
  description: z.string().optional(),
  for: blendKind.optional().describe("The one kind of blend that the formula is meant for"),
  parameters: byName.optional().describe("Named expressions, which --set can replace"),
  alpha: exact.describe("A candidate's weight before the weights are divided by their sum, from its beta and gamma"),
  smooth: z
    .string()
    .optional()
    .describe("Where this holds for every variable, the solver takes the linear weights and works out no others"),
});

export const weightsSource = z.union([z.string().min(1), weightsSchema]);

const sampling = z.strictObject({
  at: z
    .union([exact, z.array(z.union([exact, z.null()]))])
    .optional()
    .describe("A point in the cell, from -1/2 to 1/2; in 2D and 3D a list, where null takes the mean along an axis"),
  derivative: z
    .union([order, z.array(order)])
    .optional()
    .describe("How often to differentiate first; in 2D and 3D a list by axis"),
  weight: exact.optional().describe('A polynomial to multiply by, such as "x^2 - 1/12"'),
});

const polynomial = z.strictObject({
  degree: order
    .optional()
    .describe('The polynomial\'s total degree, or with "tensor" monomials its degree in each axis'),
  monomials: z
    .union([z.enum(["total", "tensor"]), z.array(exact).min(1).max(STENCIL_LIMITS.data)])
    .optional()
    .describe('In place of a degree, a list such as ["1", "x", "y", "x y"]'),
  match: data.optional().describe('Data that hold exactly, such as "u[-1]", "w[0,-1]" or the range "u[-2..2]"'),
  fit: data.optional().describe('Data that hold in least squares. A range leaves out what "match" holds'),
  fitWeights: byName.optional().describe("The weights of fitted data's squared residuals. Those left out are 1"),
  subtract: byName.optional().describe("Shares of later candidates, by number, to take out of this polynomial"),
});

const ownWeights = z.record(z.string(), z.union([z.array(exact), z.strictObject({ optimal: z.array(order) })]));

const blend = z.strictObject({
  get candidates(): z.ZodArray<z.ZodUnion<readonly [typeof polynomial, typeof blend]>> {
    return z
      .array(z.union([polynomial, blend]))
      .min(1)
      .max(STENCIL_LIMITS.candidates)
      .describe("Polynomials, or blends of their own. In a central blend the first is the high-order one");
  },
  linearWeights: z
    .union([z.array(exact), z.literal("optimal"), ownWeights])
    .optional()
    .describe('Positive and of sum 1 (by default 1/400 for each later candidate), "optimal", or given by point'),
  blend: blendKind.optional().describe('How a list of linear weights is used. By default, "central"'),
  weights: weightsSource
    .optional()
    .describe("The nonlinear weights when a command names none: a name, a path or a formula"),
});

export const stencilSchema = z.strictObject({
  $schema: z.string().optional(),
  name: z.string().optional().describe("By default, the file's name"),
  description: z.string().optional(),
  dimension: z.literal([1, 2, 3]),
  ...blend.shape,
  data: z.record(z.string(), sampling).optional().describe("Kinds of datum beyond the average and the first moments"),
  outputs: z.record(z.string(), sampling).optional().describe("More values to take from the target cell's polynomial"),
  smoothness: z
    .strictObject({ from: order.min(1).optional(), to: order.min(1).optional() })
    .optional()
    .describe("The lowest and the highest order of derivative in the smoothness indicators"),
  grid: z
    .strictObject({
      widths: z
        .union([byName, z.literal("variable")])
        .optional()
        .describe("By the cell's offset, and 1 if left out. \"variable\" leaves them to the kernel's caller"),
      geometry: z.enum(GEOMETRIES).optional(),
      centre: exact.optional().describe("The radius of the target cell's centre"),
    })
    .optional()
    .describe("In 1D, a stretched or curved grid, in units of the target cell's width"),
  interior: z
    .enum(["blend", "first"])
    .optional()
    .describe("Whether points inside the cell take the blend of all candidates, or the first candidate alone"),
  momentLimiter: blend
    .optional()
    .describe("A 1D stencil whose blend replaces every first moment, direction by direction, before reconstruction"),
});
