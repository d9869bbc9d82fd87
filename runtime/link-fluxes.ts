// The calls that go from a tile's quadrature points to the fluxes through its low faces and the integrals over its cells.

import { type Linker, shifted, turned, type View } from "./blocks.ts";
import { along, chosen } from "./convention.ts";
import { type Block, CURSOR } from "./program.ts";

const termsIn = (linker: Linker): Block => linker.inTile(linker.space.inTile.terms, linker.space.termStep);

/** The integrals of directions that share these points. */
export function integrate(linker: Linker, directions: readonly number[], inside: Block): void {
  const { scheme, equation, space } = linker;
  const { dimension, tile, volumePoints } = scheme;
  const points = turned(inside);
  const shift = linker.shifts(directions[0], scheme.points[0].length - volumePoints);
  const terms = termsIn(linker);
  if (scheme.moments > 1) {
    const inPairs = (block: Block, second: number): Block => {
      const { step = 0 } = block;
      return { ...shifted(block, second * step), step: 2 * step };
    };
    const termsOf = (k: number): Block => shifted(terms, (k * tile * volumePoints) / 2);
    linker.call(directions.reduce(along, "integral"), volumePoints / 2, {
      points: inPairs(points, 0),
      pointsOpposite: inPairs(points, 1),
      shift: inPairs(shift, 0),
      shiftOpposite: inPairs(shift, 1),
      ...linker.centres("Opposite"),
      ...Object.fromEntries(directions.map((direction, k) => [along("into", direction), turned(termsOf(k))])),
    });
    for (const [k, direction] of directions.entries()) {
      const into = linker.inStrip(space.inRow.fluxIntegrals, dimension, direction);
      linker.call(along("volumeSum", direction), equation.variables, { terms: termsOf(k), into });
    }
  }
  if (!linker.has("source")) return;
  linker.call("source", volumePoints, { points, shift, into: turned(terms) });
  for (const direction of directions) {
    const into = linker.inStrip(space.inRow.source, 1 + dimension);
    const earlier = direction === 0 ? linker.zeros : into;
    linker.call(along("sourceSum", direction), equation.variables, { terms, earlier, into });
  }
}

/** Lines that a cell keeps for the one after it in a direction, and those that the one before it kept. */
function handedOn(linker: Linker, offset: number, lines: number, direction: number): { own: Block; before: Block } {
  const [own, before] = [CURSOR.own, CURSOR.beside].map((first) => linker.inStrip(offset, lines, 0, first + direction));
  return { own, before };
}

export const highFace = (linker: Linker, direction: number): { own: Block; before: Block } =>
  handedOn(linker, linker.space.rings[direction].highFace, linker.scheme.facePoints, direction);

const shocks = (linker: Linker, direction: number): { own: Block; before: Block } =>
  handedOn(linker, linker.space.rings[direction].shock, 1, direction);

const isCured = ({ plan }: Linker): boolean => plan.method.flux === "hllc-cured" && plan.grid.dimension > 1;

/** The marks of the cells on the two sides of a face. */
function solidsAround(linker: Linker, direction: number, solid: boolean): Record<string, Block> {
  const markAt = (offset: number): Block => (solid ? { offset, cursor: CURSOR.solid } : linker.zeros);
  return { solidBefore: markAt(-linker.plan.grid.markStrides[direction]), solidAfter: markAt(0) };
}

/** Damps a cured flux along strong shocks. */
function cure(linker: Linker, direction: number, face: Record<string, Block>, view: View, smooth: Block): void {
  const { own, before } = shocks(linker, direction);
  const result = linker.inTile(linker.space.inTile.shocked);
  const solid = { offset: 0, cursor: CURSOR.solid };
  linker.call(along("shock", direction), 1, { average: turned(view.whole), smooth, solid, shock: own, result });
  linker.assembler.branch(result, () =>
    linker.call(along("damp", direction), linker.scheme.facePoints, { ...face, shockBefore: before, shockAfter: own }),
  );
}

/** The cell's high face must have been kept. Cells that may be rough have `smooth`, which says which of them are not. */
export function takeFlux(linker: Linker, direction: number, lowFace: Block, view: View, smooth?: Block): void {
  const { scheme, equation, space } = linker;
  const { at, method } = linker.plan;
  const { dimension, facePoints } = scheme;
  const solids = solidsAround(linker, direction, view.solid);
  const { before } = highFace(linker, direction);
  for (let point = 0; view.solid && equation.wallSigns && point < facePoints; point++) {
    linker.call("reflect", equation.variables, {
      ...solids,
      sign: { offset: at.wallSigns[direction], step: 1 },
      before: shifted(before, point * space.pitch),
      after: shifted(lowFace, point * scheme.tile),
    });
  }
  const into = linker.inStrip(space.inRow.fluxes[direction], dimension);
  const terms = facePoints > 1 ? termsIn(linker) : into;
  const face = {
    ...solids,
    ...linker.centres("Before", direction),
    ...linker.centres("After"),
    shiftBefore: linker.shifts(direction, facePoints),
    shiftAfter: linker.shifts(direction),
    before: turned(before),
    after: turned(lowFace),
    flux: turned(terms),
  };
  linker.call(along(chosen("flux", method.flux), direction), facePoints, face);
  if (smooth && isCured(linker)) cure(linker, direction, face, view, smooth);
  if (view.solid && !equation.wallSigns) linker.call("seal", facePoints, { ...solids, flux: turned(terms) });
  if (facePoints > 1) linker.call("faceSum", equation.variables, { terms, into });
}

/** In place of `cure` for smooth cells. */
export function clearShock(linker: Linker, direction: number): void {
  if (isCured(linker)) linker.call("copy", 1, { from: linker.zeros, into: shocks(linker, direction).own });
}
