// What the generator and the runtime agree on: kernels' names, their arguments, and the slots of shared numbers.

import { AXES } from "./axes.ts";

/** `scale-invariant` becomes `ScaleInvariant`. */
export const pascalCase = (name: string): string =>
  name.replace(/(?:^|-)(.)/g, (_, letter: string) => letter.toUpperCase());

/** The name of one direction's kernel, operand or parameter: `evaluateX`, `velocityY`. */
export const along = (name: string, direction: number): string => name + pascalCase(AXES[direction]);

/** The name of the kernel for one choice of several: `weightsScaleInvariant`, `fluxHllc`. */
export const chosen = (name: string, choice: string): string => name + pascalCase(choice);

/** Begins the names of the kernels that replace the first moments before a stage. */
export const LIMITER = "limiter_";

export const STAGE_KINDS = ["First", "Plain", "Mixed", "Rebased"] as const;
export type StageKind = (typeof STAGE_KINDS)[number];

type Slots<Name extends string> = Readonly<Record<Name, number>> & { readonly names: readonly string[] };

/** Numbers the slots of a block. A name in `perDirection` has a slot for each direction, and gives the first. */
function slots<Name extends string>(single: readonly Name[], perDirection: readonly Name[] = []): Slots<Name> {
  const names = [...single, ...perDirection.flatMap((name) => AXES.map((_, direction) => along(name, direction)))];
  const places = [
    ...single.map((name) => [name, names.indexOf(name)]),
    ...perDirection.map((name) => [name, names.indexOf(along(name, 0))]),
  ];
  return { ...Object.fromEntries(places), names };
}

/** A stage's constants, the times of its input and its output, and Δt/Δx. */
export const STAGE = slots(["keep", "rebase", "dt", "inputTime", "outputTime"], ["dtOverSpacing"]);

/** The least and the greatest coordinate at which formulas are taken. */
export const EXTENT = slots([], ["lowest", "highest"]);

/**
 * The largest values over the cells: 1 if a state is inadmissible, the source's rate, and the wave speeds. After these
 * come each watched quantity's negative and itself.
 */
export const PEAK = slots(["inadmissible", "stiffness"], ["speed"]);

/** What `steep…` says of a cell: that it differs much from its neighbours, or that its slopes disagree as at a jump. */
export const STEEPNESS = { large: 1, jump: 2 } as const;

/** Rounding may take a value beyond a bound by this share of its range's larger end. */
export const RANGE_ROUNDING = 2 ** -48;

/** Lines of memory from `offset` past a cursor, `stride` apart, that move on by `step` at each repeat of a kernel. */
export interface Operand {
  readonly offset: number;
  readonly cursor: number;
  readonly stride: number;
  readonly step: number;
}

/** What a kernel is called with. */
export interface Call {
  readonly repeats: number;
  /** From a cell to the next in y and in z. */
  readonly strideY: number;
  readonly strideZ: number;
  readonly operands: Readonly<Record<string, Operand>>;
}

/** In a program a call is these integers, and then those of each operand in the kernel's order. */
export const CALL_FIELDS = ["repeats", "strideY", "strideZ"] as const;
export const OPERAND_FIELDS = ["offset", "cursor", "stride", "step"] as const;

export const argumentIndex = (operand: number, field: keyof Operand): number =>
  CALL_FIELDS.length + operand * OPERAND_FIELDS.length + OPERAND_FIELDS.indexOf(field);

/** Before its arguments a call has its length and its variant. A zero length ends a program. */
export const HEAD = slots(["length", "variant"]);

/**
 * A branch has this in place of a variant, and holds two programs. The first runs on the cells where the tile's line at
 * `guard` is above zero, and the other on the rest. A back end may give the first any cell: it must do for all.
 */
export const BRANCH = { variant: -1, guard: 2, otherwise: 3, length: 4 } as const;

/** A job is these, and then its cursors. The code holds at `slot` where its program starts. No cells end the table. */
export const JOB = slots(["slot", "cells"]);

/** An order of a script. script.ts says what each kind does with its numbers. */
export const ORDER = slots(["kind", "into", "from", "count", "stride", "planes", "pitch", "factors"]);
export const ORDER_KIND = slots(["set", "work", "copy", "raise", "check", "errand"]);

/** A kernel with those of its arguments that are the same for every grid and thread, for a compiler to fold in. */
export interface Variant {
  readonly kernel: string;
  readonly args: readonly (number | null)[];
}
