// The Runge-Kutta methods, written once for the stability analysis and for the runtime's generated tables.
//
// With Û the stage's input with its modified moments, E = Û + step·Δt·L(U) is a
// forward Euler step. The first stage sets base := Û, and a stage's output is E + keep·(base − E). A method that
// does not fit two registers keeps every E instead.

import Fraction from "fraction.js";
import type { Method } from "../../runtime/setup.ts";
import { combine } from "../exact/linear.ts";
import { ONE, parseExact, ZERO } from "../exact/rational.ts";

export interface IntegratorStage {
  /** The length of this stage's Euler step, in units of Δt. */
  readonly step: Fraction;
  /** The share of the base register in the stage's output. */
  readonly keep: Fraction;
  /** Where given, base := E + rebase·(base − E) once the output has been formed from the old base. */
  readonly rebase?: Fraction;
  /** Where given, the output is base + Σ shares[j]·(E − base) over the E of each stage j so far. */
  readonly shares?: readonly Fraction[];
}

export interface Integrator {
  readonly name: string;
  readonly order: number;
  readonly defaultCfl: number;
  readonly stages: readonly IntegratorStage[];
}

function stage(step: string, keep = "0", rebase?: string): IntegratorStage {
  return { step: new Fraction(step), keep: new Fraction(keep), ...(rebase && { rebase: new Fraction(rebase) }) };
}

const fourSixthSteps: IntegratorStage[] = Array.from({ length: 4 }, () => stage("1/6"));

/**
 * A Butcher tableau's rows, and last its weights, with (E − U)/step as the slope of a stage whose input is U. The
 * modification of the moments is then part of each slope. Without that the stages would not damp them.
 */
function fromButcher(step: string, rows: readonly string[]): IntegratorStage[] {
  // Each input and each slope, as shares of the E so far.
  const slopes: Fraction[][] = [];
  let input: Fraction[] = rows.map(() => ZERO);
  return rows.map((row, k) => {
    slopes.push(input.map((share, j) => (j === k ? ONE : ZERO).sub(share).div(step)));
    input = combine(row.split(" ").map(parseExact), slopes);
    return { ...stage(step), shares: input.slice(0, k + 1) };
  });
}

/** The seven stages of Verner's pair that its sixth-order solution needs. Unlike Butcher's, they damp slow waves. */
const VERNER_SIXTH = [
  "1/6",
  "4/75 16/75",
  "5/6 -8/3 5/2",
  "-165/64 55/6 -425/64 85/96",
  "-8263/15000 124/75 -643/680 -81/250 2484/10625",
  "3501/1720 -300/43 297275/52632 -319/2322 24068/84065 3850/26703",
  "3/40 0 875/2244 23/72 264/1955 125/11592 43/616",
];

/** The methods that a run can use: Shu and Osher's SSP-RK3, Ketcheson's SSPRK(10,4), and Verner's of order 6. */
export const INTEGRATORS: Readonly<Record<Required<Method>["integrator"], Integrator>> = {
  ssprk3: { name: "ssprk3", order: 3, defaultCfl: 0.6, stages: [stage("1"), stage("1", "3/4"), stage("1", "1/3")] },
  ssprk104: {
    name: "ssprk104",
    order: 4,
    defaultCfl: 2,
    stages: [...fourSixthSteps, stage("1/6", "3/5", "1/10"), ...fourSixthSteps, stage("1/6", "2/5")],
  },
  // A shorter step damps the moments more and allows a larger CFL number, until it overshoots for wide stencils.
  rk6: { name: "rk6", order: 6, defaultCfl: 1, stages: fromButcher("2/3", VERNER_SIXTH) },
};

/** For analysis only: no high-order scheme is stable with it at a fixed CFL number. */
export const FORWARD_EULER: readonly IntegratorStage[] = [stage("1")];
