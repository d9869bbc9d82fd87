// The shape of a problem file. What depends on the equation or the dimension is checked as the problem is built.

import { z } from "zod";
import { FLUXES, INTEGRATORS } from "../../runtime/setup.ts";
import { weightsSource } from "../stencils/schema.ts";

const MAX_VARIABLES = 16;
const MAX_TRACERS = 32;

const expression = z.union([z.number(), z.string()]);
const condition = z.union([z.string(), z.boolean()]);
const values = z.record(z.string(), expression);
const perDirection = <Item extends z.ZodType>(item: Item): z.ZodArray<Item> => z.array(item).min(1).max(3);
const matrix = z.array(z.array(expression));

const builtinEquation = z.strictObject({
  name: z.enum(["euler", "burgers", "advection"]),
  gamma: expression.optional().describe("Euler: the ratio of specific heats. 1.4 by default."),
  velocity: perDirection(expression)
    .optional()
    .describe("Advection: one per direction, in place and time. 1 by default."),
  tracers: z
    .array(z.string())
    .max(MAX_TRACERS)
    .optional()
    .describe("Euler: names of mass fractions that the flow carries."),
});

const userEquation = z.strictObject({
  name: z.string().optional(),
  variables: z.array(z.string()).min(1).max(MAX_VARIABLES).describe("The names of the conserved variables."),
  flux: perDirection(z.array(expression)).describe("One list per direction, with one expression per variable."),
  speed: perDirection(expression).optional().describe("The largest wave speed per direction. Systems need it."),
  eigenvectors: perDirection(z.strictObject({ right: matrix, left: matrix.optional() }))
    .optional()
    .describe(
      "Per direction, matrices as lists of rows. Right eigenvectors are columns; left defaults to the inverse.",
    ),
  reflect: perDirection(z.array(z.string()))
    .optional()
    .describe("Per direction, the variables that change sign at a wall."),
  positive: z.array(z.string()).optional().describe("The variables that must not go negative."),
});

const segment = z.union([
  z.enum(["outflow", "wall"]),
  z.strictObject({
    where: condition.optional().describe("Where this stretch applies. The first that holds wins."),
    state: z
      .union([values, z.enum(["initial", "exact"])])
      .optional()
      .describe("Variables left out come from the last cell."),
    type: z.enum(["outflow", "wall"]).optional(),
  }),
]);
const side = z.union([z.literal("periodic"), segment, z.array(segment).min(1).max(64)]);

export const PRESETS = ["sharp", "paper"] as const;
export type Preset = (typeof PRESETS)[number];

/** The choices of method, in a file's defaults, a run's options and a checkpoint. */
export const methodSchema = z
  .object({
    weights: weightsSource,
    flux: z.enum(FLUXES),
    integrator: z.enum(INTEGRATORS),
    cfl: z.number().positive(),
    transverse: z.number().positive().max(1),
    dtPower: z.number().positive(),
    positivity: z.boolean(),
  })
  .partial();

export const problemSchema = z.strictObject({
  name: z.string().min(1).max(100).optional().describe("The file's name by default."),
  description: z.string().optional(),
  equation: z.union([builtinEquation.shape.name, builtinEquation, userEquation]),
  parameters: values.optional().describe("Named expressions, for use in any other expression and in each other."),
  domain: perDirection(z.array(expression).length(2)).describe(
    "The two ends in each direction: [[x0, x1], [y0, y1], [z0, z1]] in 3D.",
  ),
  cells: perDirection(z.int().min(1)).describe("The number of cells in each direction."),
  end: expression.describe("The time at which the run ends."),
  initial: z
    .union([values, z.string().min(1)])
    .describe("An expression per variable, or the path of a CSV, NPY or NPZ file of cell averages."),
  boundary: z.union([
    z.strictObject({
      left: side,
      right: side,
      bottom: side.optional(),
      top: side.optional(),
      back: side.optional(),
      front: side.optional(),
    }),
    side,
  ]),
  solid: condition.optional().describe("Holds at the centres of solid cells."),
  source: z
    .union([values, z.array(expression)])
    .optional()
    .describe("The right-hand side, per conserved variable."),
  bounds: z.array(expression).length(2).optional().describe("For a scalar: [low, high], which the solution keeps to."),
  equilibrium: z
    .union([values, z.literal("initial")])
    .optional()
    .describe("A steady state, which the scheme then keeps to rounding."),
  exact: z
    .union([
      z.enum(["riemann", "burgers"]),
      z.strictObject({ method: z.literal("sedov"), energy: expression, density: expression.optional() }),
      values,
    ])
    .optional()
    .describe("An expression for the first variable or for each, or a method that finds the exact solution."),
  defaults: z
    .strictObject({ preset: z.enum(PRESETS).optional(), ...methodSchema.shape })
    .optional()
    .describe("Choices of method, which a run's own options override."),
});

/** A problem as it is written in a file. */
export type ProblemFile = z.output<typeof problemSchema>;
export type BuiltinEquationFile = z.output<typeof builtinEquation>;
export type UserEquationFile = z.output<typeof userEquation>;
export type SideFile = z.output<typeof side>;
