import { callsOf } from "./calls.ts";
import { clashingAlpha, clashingNames, inSpace, lopsided, ownAlpha, ownData, variable } from "./stencils.ts";

const withCalls = (cases, word) =>
  cases.map((given, k) => {
    const each = { prefix: `${word}${k}`, ...given };
    return { ...each, calls: callsOf(each) };
  });

const pointsAcross = (count, rest) => Array.from({ length: count }, (_, k) => `${k}/${2 * count},${rest}`);

const LONGEST = "Longest_prefix_that_Fortran_has_room_for";

/** Between them, these have every shape of stencil and every operation. */
export const stencilCases = () =>
  withCalls(
    [
      { source: "hweno-u-1d", weights: "paper", ghost: 1, fields: "uv", prefix: LONGEST, faces: true },
      { source: "hweno-u-2d", weights: "scale-invariant", ghost: 1, fields: "uvw" },
      { source: "weno-5", weights: "original", at: ["1/2", "0", "-sqrt(15)/10"], ghost: 2, fields: "u", faces: true },
      { source: "hermite-7", weights: "linear", ghost: 2, fields: "uv" },
      { source: "hweno-m-2d", weights: "original", at: ["1/2,1/3", "0,-1/4"], ghost: 1, fields: "uvw" },
      { source: lopsided, weights: "paper", at: ["-1/2,0"], ghost: 2, fields: "uw" },
      {
        source: clashingNames,
        alpha: clashingAlpha,
        at: pointsAcross(6, "1/3"),
        ghost: 2,
        fields: "uw",
        counts: [64, 4],
      },
      { source: ownData, alpha: ownAlpha, ghost: 1, fields: ["End", "if"] },
      { source: inSpace, weights: "original", at: ["1/2,1/3,-1/4", "-1/2,0,1/2"], ghost: 1, fields: "uvs" },
    ],
    "case",
  );

/** A table solves equations in floating point, and the gas's expected values are worked out in it. */
const ROUNDED = { tolerance: 1e-12 };
const WENO = { ghost: 2, fields: "u", faces: true };
const HERMITE = { weights: "original", ghost: 1, fields: "uv" };
const MANY_POINTS = ["-1/2", "-1/3", "-1/4", "0", "1/4", "1/3", "1/2"];

/** Tables, systems, and rows that are long enough for a grid routine to cut them up. */
export const routineCases = () =>
  withCalls(
    [
      { source: "weno-5", weights: "z", ...WENO },
      { source: variable("weno-5", "spherical"), weights: "js", ...WENO, ...ROUNDED },
      { source: variable("hweno-u-1d", "cylindrical"), at: MANY_POINTS, counts: [27], ...HERMITE, ...ROUNDED },
      {
        source: "hweno-u-1d",
        system: "euler-3d",
        prefix: LONGEST.toLowerCase().replace("for", "far"),
        ...HERMITE,
        ...ROUNDED,
      },
      { source: lopsided, weights: "original", ghost: 2, fields: "uw", counts: [37, 3] },
      { source: lopsided, weights: "original", ghost: 2, fields: "uw", counts: [128, 2] },
      // The outputs of these lie a power of two apart: in each dimension, and with too many to be staggered.
      { source: variable("hweno-u-1d"), at: MANY_POINTS, counts: [256], ...HERMITE, ...ROUNDED },
      {
        source: inSpace,
        weights: "original",
        at: pointsAcross(5, "1/3,0"),
        ghost: 1,
        fields: "uvs",
        counts: [64, 2, 2],
      },
      { source: lopsided, weights: "original", at: pointsAcross(25, "1/3"), ghost: 2, fields: "uw", counts: [128, 2] },
    ],
    "more",
  );
