// One thread's work space. Its size does not depend on the grid: a grid is worked in columns, and their rows in tiles.

import { directionsOf } from "./axes.ts";
import { PEAK } from "./convention.ts";
import type { Kernels } from "./kernels.ts";

/**
 * The most cells across a column, in each direction but the last. What it keeps from layer to layer should stay in the
 * caches, but the cells around it are reconstructed too. The blocks of one of its rows must fit the bits of a word: 256 cells.
 */
export const widestColumn = (dimension: number): number[] => (dimension < 3 ? [256] : [96, 32]);

/** Per direction, how many rows are reconstructed from one until its neighbour, in a column of this many rows across. */
export const rowsBetween = (rows: number): number[] => [0, 1, rows + 2];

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
  const [strip, rows = 1] = widestColumn(dimension);
  const pitch = strip + 24;

  let length = 0;
  const take = (count: number): number => {
    length += count;
    return length - count;
  };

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
  // What a row hands on in a direction stands in a ring of rows, until its neighbour there has taken it.
  const between = rowsBetween(rows);
  const finishing = dimension * (2 + dimension) + ("source" in equation.kernels ? 1 + dimension : 0);
  const rings = directionsOf(dimension).map((direction) => {
    const rowLength = (1 + variables * (facePoints + (direction === dimension - 1 ? finishing : 0))) * pitch;
    const shock = take((between[direction] + 1) * rowLength + 8) + 8;
    return { shock, highFace: shock + pitch, rowLength };
  });
  // A row is finished when its neighbour in the last direction has given the flux between them.
  const lines = (before: number): number => rings[dimension - 1].highFace + variables * (facePoints + before) * pitch;
  const inRow = {
    modifiedMoments: lines(0),
    fluxIntegrals: lines(dimension),
    fluxes: directionsOf(dimension).map((direction) => lines((2 + direction) * dimension)),
    source: lines((2 + dimension) * dimension),
  };
  return { peaks, peakCount, inTile, inRow, rings, modeStep, pointStep, termStep, pitch, length };
}
