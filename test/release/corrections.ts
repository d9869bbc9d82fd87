// The pinned runs that met a fault in the release, and the fault. corrected.json has their answers since.

const COLD = "flow beyond Mach 10 was blended in nearly parallel fields";
const NOT_CONVEX = "a jump across an inflection point could steepen into a forbidden shock";

export const CORRECTIONS = {
  runs: { jet: COLD, "sedov-1d": COLD, "buckley-leverett": NOT_CONVEX },
  problems: { "buckley-leverett.json": NOT_CONVEX },
};
