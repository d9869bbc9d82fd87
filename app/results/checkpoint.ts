// The checkpoint file: a JSON header under a SHA-256, the grid's layers, and a CRC-32 per layer. docs/running.md has
// the layout. Nothing in it depends on the number of ranks, and each rank supplies, reads and verifies its own slab.

import { createHash } from "node:crypto";
import { closeSync, constants, fstatSync, openSync, readSync } from "node:fs";
import { z } from "zod";
import { InputError } from "../../generator/input/errors.ts";
import type { Slab } from "../../runtime/setup.ts";
import { bytesOf } from "../files/write.ts";
import type { Group } from "../parallel/group.ts";
import { isSystemError, systemCause } from "../system/failure.ts";
import { layerChecksums } from "./crc32.ts";
import { writeShared } from "./shared-file.ts";

const MAGIC = "HWENOCKP";
const VERSION = 1;
const VERSION_AT = 8;
const HEADER_LENGTH_AT = 12;
const DIGEST_AT = 16;
const HEADER_AT = 48;
const MAX_HEADER_BYTES = 1 << 26;

/** Layers move in blocks of about this many values. */
const BLOCK_VALUES = 1 << 18;

/** What the file itself needs of a header. The rest of it is the run's business. */
export interface Shape {
  /** The number of layers. */
  readonly rows: number;
  /** Values per layer. */
  readonly rowLength: number;
}

export const checkpointBytes = ({ rows, rowLength }: Shape): number => rows * (8 * rowLength + 4);

function digestOf(head: Buffer): Buffer {
  return createHash("sha256").update(head.subarray(0, DIGEST_AT)).update(head.subarray(HEADER_AT)).digest();
}

/** A slab in blocks: each one's first layer, its values, and where in the file they and their checksums lie. */
function* blocks(
  { rows, rowLength }: Shape,
  start: number,
  slab: Slab,
  values: Float64Array,
): Generator<{ layer: number; block: Float64Array; valuesAt: number; checksumsAt: number }> {
  const height = Math.ceil(BLOCK_VALUES / rowLength);
  for (let done = 0; done < slab.count; done += height) {
    const layer = slab.first + done;
    const block = values.subarray(done * rowLength, Math.min(done + height, slab.count) * rowLength);
    yield {
      layer,
      block,
      valuesAt: start + 8 * layer * rowLength,
      checksumsAt: start + 8 * rows * rowLength + 4 * layer,
    };
  }
}

/** All ranks call it, with the same header. Gives what a reader will find as its `digest`, and the size of the file. */
export function writeCheckpoint(
  group: Group,
  path: string,
  header: Shape,
  slab: Slab,
  values: Float64Array,
): { digest: string; bytes: number } {
  const text = Buffer.from(JSON.stringify(header));
  const head = Buffer.alloc(HEADER_AT + Math.ceil(text.length / 8) * 8, " ");
  head.write(MAGIC);
  head.writeUInt32LE(VERSION, VERSION_AT);
  head.writeUInt32LE(head.length - HEADER_AT, HEADER_LENGTH_AT);
  text.copy(head, HEADER_AT);
  digestOf(head).copy(head, DIGEST_AT);

  writeShared(group, path, (put) => {
    if (group.rank === 0) put(head, 0);
    for (const { block, valuesAt, checksumsAt } of blocks(header, head.length, slab, values)) {
      put(block, valuesAt);
      put(layerChecksums(block, header.rowLength), checksumsAt);
    }
  });
  return { digest: head.toString("hex", DIGEST_AT, HEADER_AT), bytes: head.length + checkpointBytes(header) };
}

/** An open checkpoint. It stays the same even if a run puts a newer one in its place. */
export class CheckpointReader<Header extends Shape> {
  readonly path: string;
  readonly header: Header;
  /** The header's SHA-256, which tells one checkpoint from another. */
  readonly digest: string;
  private readonly file: number;
  private readonly valuesAt: number;

  constructor(path: string, schema: z.ZodType<Header>) {
    this.path = path;
    // Without O_NONBLOCK, opening a named pipe would wait for ever.
    this.file = this.reading(() => openSync(path, constants.O_RDONLY | constants.O_NONBLOCK));
    try {
      const stats = fstatSync(this.file);
      if (!stats.isFile()) throw this.fault("this is not a file");
      const head = this.readHead(stats.size);
      this.header = this.parseHeader(head.toString("utf8", HEADER_AT), schema);
      this.digest = head.toString("hex", DIGEST_AT, HEADER_AT);
      this.valuesAt = head.length;
      const size = head.length + checkpointBytes(this.header);
      if (stats.size < size) throw this.truncated(`it has ${stats.size} of its ${size} bytes`);
      if (stats.size > size) throw this.damaged(`it has ${stats.size} bytes instead of ${size}`);
    } catch (error) {
      this.close();
      throw error;
    }
  }

  /** Reads and verifies a slab's layers. */
  read(slab: Slab, values: Float64Array): void {
    for (const { layer, block, valuesAt, checksumsAt } of blocks(this.header, this.valuesAt, slab, values)) {
      const found = layerChecksums(this.readInto(block, valuesAt), this.header.rowLength);
      const stored = this.readInto(new Uint32Array(found.length), checksumsAt);
      const wrong = found.findIndex((checksum, n) => checksum !== stored[n]);
      if (wrong >= 0) throw this.damaged(`row ${layer + wrong} does not match its checksum`);
    }
  }

  close(): void {
    closeSync(this.file);
  }

  damaged(cause: string): InputError {
    return this.fault(`the checkpoint is damaged: ${cause}`);
  }

  private truncated(cause: string): InputError {
    return this.fault(`the checkpoint is truncated: ${cause}`);
  }

  private fault(cause: string): InputError {
    return new InputError(`${this.path}: ${cause}`);
  }

  private readHead(size: number): Buffer {
    const start = this.readInto(Buffer.alloc(Math.min(size, HEADER_AT)), 0);
    if (!MAGIC.startsWith(start.toString("latin1", 0, MAGIC.length))) throw this.fault("this is not a checkpoint");
    if (size < HEADER_AT) throw this.truncated(`it has only ${size} bytes`);
    const version = start.readUInt32LE(VERSION_AT);
    if (version !== VERSION) {
      throw this.fault(`the checkpoint has format version ${version}, and this hweno reads version ${VERSION}`);
    }
    const length = start.readUInt32LE(HEADER_LENGTH_AT);
    if (length > MAX_HEADER_BYTES) throw this.damaged("its header's length is impossible");
    if (HEADER_AT + length > size) throw this.truncated(`it ends within its header, after ${size} bytes`);
    const head = this.readInto(Buffer.alloc(HEADER_AT + length), 0);
    if (digestOf(head).equals(head.subarray(DIGEST_AT, HEADER_AT))) return head;
    throw this.damaged("its header does not match its checksum");
  }

  private parseHeader(text: string, schema: z.ZodType<Header>): Header {
    try {
      return schema.parse(JSON.parse(text), { jitless: true });
    } catch (error) {
      const place = error instanceof z.ZodError ? error.issues[0].path.join(".") : "";
      throw this.damaged(place ? `its header has no valid "${place}"` : "its header is not a JSON object");
    }
  }

  private readInto<View extends ArrayBufferView>(view: View, position: number): View {
    const bytes = bytesOf(view);
    for (let done = 0; done < bytes.length; ) {
      const count = this.reading(() => readSync(this.file, bytes, done, bytes.length - done, position + done));
      if (count === 0) throw this.truncated(`it ends after ${position + done} bytes`);
      done += count;
    }
    return view;
  }

  private reading<T>(work: () => T): T {
    try {
      return work();
    } catch (error) {
      throw isSystemError(error) ? new InputError(`cannot read ${this.path}: ${systemCause(error)}`) : error;
    }
  }
}
