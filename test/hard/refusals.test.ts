import { expect, test } from "vitest";
import { gas, scalar } from "../problems/support.ts";
import { solve } from "../runtime/support.ts";
import { reported } from "./support.ts";

const lake = reported("lake-at-rest-kink");
const air = reported("atmosphere-walls");
const bed = reported("dry-bed");
const withTracers = (tracers) => ({ ...gas, equation: { name: "euler", tracers } });

test.each([
  [{ ...gas, bounds: [0, 1] }, "bounds: "],
  [{ ...scalar, bounds: [1, 0] }, "bounds: "],
  [{ ...scalar, bounds: [1, 2] }, "initial.u: the value is 0 at x = "],
  [{ ...bed, equation: { ...bed.equation, positive: ["depth"] } }, "equation.positive[0]: "],
  [{ ...bed, initial: { h: "x", hu: 0 } }, "it must be at least 0"],
  [withTracers(["p"]), "equation.tracers[0]: "],
  [withTracers(["c", "c"]), "equation.tracers[1]: "],
  [withTracers(["c"]), "initial: the variable c or rhoc is missing"],
  [{ ...scalar, equation: { name: "burgers", tracers: ["c"] } }, "the equation burgers has no tracers"],
  [{ ...lake, equilibrium: { h: 1, hu: 0 } }, "equilibrium: this is no steady state: at x = 3."],
  [{ ...lake, equilibrium: { h: "1 - b + t", hu: 0 } }, "equilibrium: a steady state cannot use t"],
  [{ ...lake, equilibrium: { h: "1 - b" } }, "equilibrium: the variable hu is missing"],
  [{ ...lake, source: {}, equilibrium: { h: "x < 5 ? 1 : 0.5", hu: 0 } }, "the flux of hu jumps"],
  [{ ...lake, source: {}, equilibrium: { h: "x < 5.013 ? 1 : 0.5", hu: 0 } }, "at x = 5.013, the flux of hu jumps"],
  [{ ...lake, source: {}, equilibrium: { h: 1, hu: 1 } }, "at x = 0, h flows through a wall"],
  [{ ...gas, solid: "hypot(x - 2, y) < 0.6", equilibrium: { ...gas.initial, u: 1 } }, "rho flows through a wall"],
  [{ ...air, domain: [[0, 25]], source: { rhou: "x < 12 ? -rho : 0" } }, "this is no steady state: at x = 12."],
  [{ ...gas, boundary: { state: {} } }, "give at least one variable"],
  [{ ...gas, boundary: { state: { p: -1 } } }, "the pressure is -1"],
])("a bad problem is refused with its key and the cause: %#", async (problem, message) => {
  await expect(solve(problem, { steps: 1, backend: "ts" })).rejects.toThrow(message);
});

test("a source that drives a scalar out of its bounds stops the run", async () => {
  const driven = { ...scalar, initial: { u: 0.5 }, source: { u: 1 }, bounds: [0, 1] };
  await expect(solve(driven, { backend: "ts" })).rejects.toThrow(/t = 0\.5.*\bu\b.*bounds/);
});
