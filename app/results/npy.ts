// NumPy's NPY format, version 1.0: a structured array of shape (nz, ny, nx), (ny, nx) or (nx,) whose fields are the CSV's columns.

import type { Group } from "../parallel/group.ts";
import { writeShared } from "./shared-file.ts";
import type { Snapshot } from "./snapshot.ts";

const MAGIC = "\x93NUMPY\x01\x00";
const ALIGNMENT = 64;

/** A Python string literal in ASCII. */
function literal(name: string): string {
  return `'${name.replace(/\W/gu, (letter) => `\\U${letter.codePointAt(0)?.toString(16).padStart(8, "0")}`)}'`;
}

function header(names: readonly string[], cells: readonly number[]): Buffer {
  const fields = names.map((name) => `(${literal(name)}, '<f8')`).join(", ");
  const shape = cells.length === 1 ? `${cells[0]},` : cells.toReversed().join(", ");
  const text = `{'descr': [${fields}], 'fortran_order': False, 'shape': (${shape}), }`;
  const start = MAGIC.length + 2;
  const bytes = Buffer.alloc(Math.ceil((start + text.length + 1) / ALIGNMENT) * ALIGNMENT, " ");
  bytes.write(MAGIC, "latin1");
  bytes.writeUInt16LE(bytes.length - start, MAGIC.length);
  bytes.write(text, start);
  bytes.write("\n", bytes.length - 1);
  return bytes;
}

export function writeNpy(group: Group, path: string, snapshot: Snapshot): void {
  const { columnNames, firstCell, problem } = snapshot;
  const head = header(columnNames, problem.setup.cells);
  writeShared(group, path, (put) => {
    if (group.rank === 0) put(head, 0);
    let position = head.length + 8 * columnNames.length * firstCell;
    for (const table of snapshot.tables()) position = put(table, position);
  });
}
