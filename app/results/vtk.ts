// VTK's XML formats: image data with one value per cell (.vti), its parallel form (.pvti), and time series (.pvd).

import { basename } from "node:path";
import type { Slab } from "../../runtime/setup.ts";
import { writeWhole } from "../files/write.ts";
import type { Group } from "../parallel/group.ts";
import { onFirstRank, together } from "../parallel/together.ts";
import { widthsOf } from "../problems/grid.ts";
import type { Problem } from "../problems/types.ts";
import type { Snapshot } from "./snapshot.ts";

const GHOSTS = "vtkGhostType";

/** The bit of `vtkGhostType` that makes VTK and ParaView leave a cell out. Solid cells have it. */
const HIDDEN_CELL = 32;

/** Each appended array starts with its length in bytes, as a UInt64. */
export const LENGTH_BYTES = 8;

export const DATA_OPENING = '<AppendedData encoding="raw">\n_';

export const pieceName = (stem: string, rank: number): string => `${stem}_${rank}.vti`;

const attribute = (text: string): string => text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);

const opening = (type: string): string =>
  `<?xml version="1.0"?>\n<VTKFile type="${type}" version="1.0" byte_order="LittleEndian" header_type="UInt64">\n`;

/** A variable must not pass for the array that hides cells. */
export const arrayName = (variable: string): string =>
  attribute(variable === GHOSTS ? `${variable} (variable)` : variable);

function arraysOf({ problem }: Snapshot): { attributes: string; width: number }[] {
  const arrays = problem.variables.map((name) => ({
    attributes: `type="Float64" Name="${arrayName(name)}"`,
    width: 8,
  }));
  return problem.setup.solid ? [...arrays, { attributes: `type="UInt8" Name="${GHOSTS}"`, width: 1 }] : arrays;
}

/** VTK's grids always have three directions. */
const inSpace = (values: readonly (string | number)[], missing: string | number): string =>
  [0, 1, 2].map((direction) => values[direction] ?? missing).join(" ");

/** Extents count points, so neighbouring slabs share an edge. */
export function extent(problem: Problem, { first, count }: Slab): string {
  const layer = problem.setup.cells.slice(0, -1).map((cells) => `0 ${cells}`);
  return inSpace([...layer, `${first} ${first + count}`], "0 0");
}

export function geometry({ setup }: Problem): string {
  const [origin, spacing] = [setup.domain.map(([low]) => low), widthsOf(setup)];
  return `Origin="${inSpace(origin, 0)}" Spacing="${inSpace(spacing, spacing[0])}"`;
}

const timeValue = ({ state }: Snapshot): string => `    <FieldData>
      <DataArray type="Float64" Name="TimeValue" NumberOfTuples="1" format="ascii">${state.time}</DataArray>
    </FieldData>`;

function writePiece(path: string, snapshot: Snapshot): void {
  const arrays = arraysOf(snapshot);
  const offsets = [0];
  for (const [n, { width }] of arrays.entries()) offsets.push(offsets[n] + LENGTH_BYTES + width * snapshot.cellCount);
  const own = extent(snapshot.problem, snapshot.state.slab);
  const head = `${opening("ImageData")}  <ImageData WholeExtent="${own}" ${geometry(snapshot.problem)}>
${timeValue(snapshot)}
    <Piece Extent="${own}">
      <CellData Scalars="${arrayName(snapshot.problem.variables[0])}">
${arrays.map((array, n) => `        <DataArray ${array.attributes} format="appended" offset="${offsets[n]}"/>`).join("\n")}
      </CellData>
    </Piece>
  </ImageData>
  ${DATA_OPENING}`;

  writeWhole(path, (put) => {
    const base = put(head, 0);
    const starts = arrays.map(({ width }, n) =>
      put(BigUint64Array.of(BigInt(width * snapshot.cellCount)), base + offsets[n]),
    );
    for (const { offset, count, columns } of snapshot.chunks()) {
      for (const [n, column] of columns.entries()) put(column, starts[n] + 8 * offset);
      const hidden = snapshot.solid(offset, count)?.map((solid) => solid * HIDDEN_CELL);
      if (hidden) put(hidden, starts[columns.length] + offset);
    }
    put("\n  </AppendedData>\n</VTKFile>\n", base + offsets[arrays.length]);
  });
}

/** Writes STEM.vti, or from several ranks STEM_RANK.vti and STEM.pvti. Gives the files, the one to open first. */
export function writeVtk(group: Group, stem: string, snapshot: Snapshot): string[] {
  if (group.size === 1) {
    writePiece(`${stem}.vti`, snapshot);
    return [`${stem}.vti`];
  }
  const pieces = Array.from({ length: group.size }, (_, rank) => pieceName(stem, rank));
  const extents = together(group, () => {
    writePiece(pieces[group.rank], snapshot);
    return extent(snapshot.problem, snapshot.state.slab);
  });
  const { dimension, setup, variables } = snapshot.problem;
  const whole = extent(snapshot.problem, { first: 0, count: setup.cells[dimension - 1] });
  const text = `${opening("PImageData")}  <PImageData WholeExtent="${whole}" GhostLevel="0" ${geometry(snapshot.problem)}>
${timeValue(snapshot)}
    <PCellData Scalars="${arrayName(variables[0])}">
${arraysOf(snapshot)
  .map((array) => `      <PDataArray ${array.attributes}/>`)
  .join("\n")}
    </PCellData>
${pieces.map((piece, rank) => `    <Piece Extent="${extents[rank]}" Source="${attribute(basename(piece))}"/>`).join("\n")}
  </PImageData>
</VTKFile>
`;
  onFirstRank(group, () => writeWhole(`${stem}.pvti`, text));
  return [`${stem}.pvti`, ...pieces];
}

// A series is the list that lets ParaView play the files as a film, at their own times.
export const SERIES_OPENING = `${opening("Collection")}  <Collection>\n`;
export const SERIES_CLOSING = "  </Collection>\n</VTKFile>\n";

export const seriesEntry = (time: number, file: string): string =>
  `    <DataSet timestep="${time}" part="0" file="${attribute(file)}"/>\n`;
