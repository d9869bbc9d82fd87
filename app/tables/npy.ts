// NumPy's NPY format, versions 1 to 3: a structured array with a field per column, or a plain array of numbers whose
// last axis is the column. The header is matched as text; nothing is evaluated or unpickled.

import { InputError } from "../../generator/input/errors.ts";
import { quote } from "../../generator/input/text.ts";
import { cellsIn, indicesOf } from "../../runtime/axes.ts";
import { flatOrder, gridAxesOf, shapeHint, tuple } from "./shapes.ts";
import type { Table, Wanted } from "./table.ts";

const MAGIC = "\x93NUMPY";
const MAX_HEADER_BYTES = 1 << 16;
const NESTED = "each field of a structured array must be a single number";

type Read = (view: DataView, offset: number, littleEndian: boolean) => number;

const READERS: Readonly<Record<string, Read>> = {
  f8: (view, offset, little) => view.getFloat64(offset, little),
  f4: (view, offset, little) => view.getFloat32(offset, little),
  i8: (view, offset, little) => Number(view.getBigInt64(offset, little)),
  i4: (view, offset, little) => view.getInt32(offset, little),
  i2: (view, offset, little) => view.getInt16(offset, little),
  i1: (view, offset) => view.getInt8(offset),
  u8: (view, offset, little) => Number(view.getBigUint64(offset, little)),
  u4: (view, offset, little) => view.getUint32(offset, little),
  u2: (view, offset, little) => view.getUint16(offset, little),
  u1: (view, offset) => view.getUint8(offset),
  b1: (view, offset) => view.getUint8(offset),
};

interface Field {
  /** A plain array has one field, with no name. */
  readonly name?: string;
  readonly type: string;
  /** It holds an array in each item. */
  readonly nested: boolean;
  readonly offset: number;
}

export interface NpyArray {
  /** For messages. */
  readonly place: string;
  readonly fields: readonly Field[];
  readonly itemSize: number;
  readonly fortranOrder: boolean;
  readonly shape: readonly number[];
  /** The bytes after the header, which are fetched only once the shape is known to fit. */
  values(): DataView;
}

const LITERAL = `(?:'[^']*'|"[^"]*")`;
const FIELD = new RegExp(`\\((${LITERAL}), *(${LITERAL})(?:, *\\(([\\dL, ]*)\\))?\\)`, "g");

const sizesIn = (text: string): number[] => (text.match(/\d+/g) ?? []).map(Number);

const unreadable = (type: string): string => `values of type ${quote(type)} cannot be read; save the array as float64`;

function unescaped(literal: string): string {
  return literal.replace(/\\(x\w{2}|u\w{4}|U00(?:0\w|10)\w{4})/g, (_, code: string) =>
    String.fromCodePoint(Number(`0x${code.slice(1)}`) || 0xfffd),
  );
}

/** Fields that hold no number, such as text, are measured all the same: they may be ones that nobody asks for. */
function layOut(descr: string, refuse: (cause: string) => never): Pick<NpyArray, "fields" | "itemSize"> {
  const listed = descr[0] === "[" ? [...descr.matchAll(FIELD)] : [["", undefined, descr] as const];
  if (descr[0] === "[" && (listed.length === 0 || /[^[\], ]/.test(descr.replace(FIELD, "")))) {
    refuse(NESTED);
  }
  let itemSize = 0;
  const fields = listed.map(([, name, literal, shape]: readonly (string | undefined)[]) => {
    const type = literal?.slice(1, -1) ?? "";
    const [, kind, size] = /^[<>|=]([fiubcSUVMm])(\d+)(\[\w+\])?$/.exec(type) ?? refuse(unreadable(type));
    const offset = itemSize;
    itemSize += Number(size) * (kind === "U" ? 4 : 1) * cellsIn(sizesIn(shape ?? ""));
    return { name: name && unescaped(name.slice(1, -1)), type, nested: shape !== undefined, offset };
  });
  // A selection of another array's fields keeps the gaps, as fields without a name.
  const named = fields.filter(({ name }) => name !== "");
  return named.length > 0 ? { fields: named, itemSize } : refuse("the array has no fields");
}

/** `head` is the start of the file, and `whole` gives all of it when told how many bytes the array needs. */
export function openNpy(head: Buffer, place: string, whole: (needed: number) => Buffer = () => head): NpyArray {
  const refuse = (cause: string): never => {
    throw new InputError(`${place}: ${cause}`);
  };
  if (head.length < 12 || !isNpy(head)) refuse("this is not an NPY file");
  const version = head[MAGIC.length];
  if (version < 1 || version > 3) refuse(`NPY version ${version} is not known`);
  const [offset, length] = version === 1 ? [10, head.readUInt16LE(8)] : [12, head.readUInt32LE(8)];
  const damaged = (): never => refuse("the NPY header is damaged");
  const start = offset + length;
  if (length > MAX_HEADER_BYTES || start > head.length) damaged();
  const text = head.toString(version === 3 ? "utf8" : "latin1", offset, start);
  const entry = (key: string, value: string): string =>
    new RegExp(`['"]${key}['"]: *(${value})`).exec(text)?.[1] ?? damaged();

  const shape = sizesIn(entry("shape", "\\([\\dL, ]*\\)"));
  const { fields, itemSize } = layOut(entry("descr", `${LITERAL}|\\[(?:${LITERAL}|[^'"\\]])*\\]`), refuse);
  let view: DataView | undefined;
  const load = (): DataView => {
    const needed = start + cellsIn(shape) * itemSize;
    const bytes = whole(needed);
    if (!(bytes.length >= needed)) refuse(`the file is cut short: it has ${bytes.length} of ${needed} bytes`);
    return new DataView(bytes.buffer, bytes.byteOffset + start, needed - start);
  };
  const values = (): DataView => {
    view ??= load();
    return view;
  };
  return { place, fields, itemSize, fortranOrder: entry("fortran_order", "True|False") === "True", shape, values };
}

const isNpy = (bytes: Buffer): boolean => bytes.toString("latin1", 0, MAGIC.length) === MAGIC;

/** A field's values over the leading axes, the last of them running fastest, at one index of any axis after them. */
export function valuesOf(array: NpyArray, axes: readonly number[], field = 0, layer = 0): Float64Array {
  const { place, fields, itemSize, fortranOrder, shape } = array;
  const { type, nested, offset } = fields[field];
  const [read, little] = [READERS[type.slice(1)], type[0] !== ">"];
  if (nested) throw new InputError(`${place}: ${NESTED}`);
  if (!read) throw new InputError(`${place}: ${unreadable(type)}`);
  const view = array.values();
  const strides = shape.map((_, k) => cellsIn(fortranOrder ? shape.slice(0, k) : shape.slice(k + 1)));
  return new Float64Array(cellsIn(axes)).map((_, row) => {
    let item = layer * (strides[axes.length] ?? 0);
    for (let k = axes.length - 1, rest = row; k >= 0; rest = Math.floor(rest / axes[k--])) {
      item += (rest % axes[k]) * strides[k];
    }
    return read(view, item * itemSize + offset, little);
  });
}

/** The array's leading axes must be the grid's, as in (ny, nx), or one axis over all cells. */
export function npyTable(array: NpyArray, { cells, axes: axisNames }: Wanted): Table {
  const { place, fields, shape } = array;
  const structured = fields[0].name !== undefined;
  const axes = gridAxesOf(shape, cells, !structured);
  if (!axes) {
    const grid = cells.toReversed();
    const needs = structured ? tuple(grid) : `${tuple(grid)} or ${tuple([...grid, "variables"])}`;
    const cause = `the array's shape is ${tuple(shape.slice(0, 8))}, but ${cells.join("x")} cells need ${needs}`;
    throw new InputError(`${place}: ${cause}${shapeHint(shape, cells, !structured)}`);
  }
  // Where two axes are equally long, the shape does not show which is which.
  const doubtful =
    new Set(axes).size < axes.length ? `the axes are taken as ${tuple(axisNames.toReversed())}` : undefined;
  return {
    names: structured ? fields.map(({ name = "" }) => name) : undefined,
    width: structured ? fields.length : (shape[axes.length] ?? 1),
    headerPlace: place,
    order: axes.length === cells.length ? doubtful : flatOrder(axisNames),
    column: (index) => (structured ? valuesOf(array, axes, index) : valuesOf(array, axes, 0, index)),
    placeOf: (row) => `${place}[${indicesOf(row, axes.toReversed()).reverse().join(", ")}]`,
  };
}
