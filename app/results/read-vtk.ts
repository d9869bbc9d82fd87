// Reads the variables back from the .vti and .pvti files that vtk.ts writes. It knows no other program's.

import { InputError } from "../../generator/input/errors.ts";
import { cellsIn, cellsPerLayer } from "../../runtime/axes.ts";
import { MEGABYTE, readBytes } from "../files/text.ts";
import type { Problem } from "../problems/types.ts";
import { arrayName, DATA_OPENING, extent, geometry, LENGTH_BYTES, pieceName } from "./vtk.ts";

const MAX_BYTES: number = 2000 * MEGABYTE;

const foreign = (path: string): InputError => new InputError(`${path}: the file is damaged, or is not of this run`);

/** Copies a piece that begins at this layer, and gives the layer after it. */
function readPiece(path: string, problem: Problem, first: number, into: readonly Float64Array[]): number {
  const bytes = readBytes(path, MAX_BYTES);
  const base = bytes.indexOf(DATA_OPENING) + DATA_OPENING.length;
  const head = bytes.toString("utf8", 0, base);
  const end = Number(/<Piece Extent="([\d ]+)"/.exec(head)?.[1].split(" ")[2 * problem.dimension - 1]);
  const layers = { first, count: end - first };
  const fits = end > first && end <= problem.setup.cells[problem.dimension - 1];
  if (!fits || !head.includes(`WholeExtent="${extent(problem, layers)}" ${geometry(problem)}`)) throw foreign(path);
  const layerBytes = 8 * cellsPerLayer(problem.setup.cells);
  const length = layers.count * layerBytes;
  for (const [n, name] of problem.variables.entries()) {
    const offset = n * (LENGTH_BYTES + length);
    const start = base + offset + LENGTH_BYTES;
    const isListed = head.includes(`Name="${arrayName(name)}" format="appended" offset="${offset}"`);
    if (!isListed || start + length > bytes.length) throw foreign(path);
    if (bytes.readBigUInt64LE(base + offset) !== BigInt(length)) throw foreign(path);
    bytes.copy(new Uint8Array(into[n].buffer), first * layerBytes, start, start + length);
  }
  return end;
}

/** One array per output variable, with x running fastest. */
export function readVtk(path: string, problem: Problem): Float64Array[] {
  const { cells } = problem.setup;
  const variables = problem.variables.map(() => new Float64Array(cellsIn(cells)));
  const stem = /^(.*)\.pvti$/s.exec(path)?.[1];
  for (let rank = 0, layer = 0; layer < cells[cells.length - 1]; rank++) {
    layer = readPiece(stem === undefined ? path : pieceName(stem, rank), problem, layer, variables);
  }
  return variables;
}
