// One thread's work space. Its size does not depend on the grid: a row is worked in strips, and a strip in tiles.

import { PEAK } from "./convention.ts";
import type { Kernels } from "./kernels.ts";

/** The most cells in a strip. What a strip keeps from row to row should fit the second-level cache. */
export const STRIP = 256;

/** Offsets from the work space's start. */
export type Workspace = ReturnType<typeof workspaceOf>;

export function workspaceOf({ scheme, equation }: Kernels) {
  const { tile, dimension, facePoints, volumePoints } = scheme;
  const { variables, waves } = equation;
  const fields = waves?.fields ?? variables;
  // A field is blended in place.
  const modeStep = tile * Math.max(scheme.modes, scheme.blended, scheme.limiterModes ?? 0);
  // The points are one direction's and the limiter's, or in a smooth tile all low faces' and those inside.
  const pointStep = tile * Math.max(scheme.points[0].length + 1, dimension * facePoints + volumePoints);
  // An equation's kernels leave a term for each point of a face, each pair inside and direction, or each point inside.
  const termStep = tile * Math.max(facePoints, (dimension * volumePoints) / 2, volumePoints);
  // A strip's line has a cell more at each end, a vector to run over into, and an odd number of cache lines.
  const pitch = STRIP + 24;

  let length = 0;
  const take = (count: number): number => {
    length += count;
    return length - count;
  };
  const lines = (perVariable: number): number => take(variables * perVariable * pitch) + 8;

  const peakCount = PEAK.names.length + 2 * equation.watched;
  const peaks = take(8 * Math.ceil(peakCount / 8));
  // Each mode is projected in place, unless a smooth cell or the points inside a cell still need it.
  const modes = take((scheme.readsUnblended ? variables : fields) * modeStep);
  // The points take the place of the shares, which are spent by then.
  const points = take(Math.max(variables * pointStep, fields * scheme.shares * tile));
  const inTile = {
    modes,
    points,
    shares: points,
    fields: waves && scheme.readsUnblended ? take(fields * modeStep) : modes,
    /** Before the terms, one direction's blend stands here. One that serves all directions has a place of its own. */
    terms: take(variables * Math.max(modeStep, termStep)),
    blended: take(variables * modeStep),
    frame: take((waves?.frame ?? 0) * tile),
    centres: take(fields * tile),
    floors: take(fields * tile),
    roughness: take(tile),
    theta: take(Math.max(2, equation.tracers) * tile),
    sizes: take(variables * tile),
    safeSizes: take(variables * tile),
    smooth: take(tile),
    /** The guards of branches. */
    rough: take(tile),
    risk: take(tile),
    shocked: take(tile),
    steep: take(tile),
    doubt: take(tile),
  };
  const rowStart = length;
  const inRow = {
    highFaces: Array.from({ length: dimension }, () => lines(facePoints)),
    shocks: take(dimension * pitch) + 8,
    fluxes: Array.from({ length: dimension }, () => lines(dimension)),
    modifiedMoments: lines(dimension),
    fluxIntegrals: lines(dimension),
    source: lines("source" in equation.kernels ? 1 + dimension : 0),
  };
  // A row is finished only when the next one has given its upper flux, so two rows are kept.
  const rowLength = length - rowStart;
  take(rowLength + 8);
  return { peaks, peakCount, inTile, inRow, rowLength, modeStep, pointStep, termStep, pitch, length };
}
