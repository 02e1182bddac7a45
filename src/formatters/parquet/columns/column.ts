import { viewOf } from '../../../model/byte-writer.js';
import { readRleBitPackedHybrid, readVarInt } from '../hyparquet.js';
import { type Leaf, levelWidth } from './shape.js';

type Indices = Uint8Array | Uint16Array | Int32Array;
type Numbers = Int32Array | Float32Array | Float64Array;

/**
 * One leaf of one row group, from pages whose checksum has passed. Its entries are the dictionary's values,
 * or all values in order where there is no dictionary. Each part is decoded when it is first asked for.
 */
export class Column {
  /** The entries in PLAIN encoding. */
  readonly bytes: Buffer;
  private readonly repetitionBytes: Buffer;
  private readonly definitionBytes: Buffer;
  private readonly indices: Indices | undefined;
  readonly hasNulls: boolean;
  private decoded: { definitions?: Uint8Array; repetitions?: Uint8Array; numbers?: Numbers; starts?: Int32Array } = {};
  /** How many levels, and how many values, have been taken. */
  position = 0;
  private taken = 0;

  constructor(
    readonly leaf: Leaf,
    readonly count: number,
    page: Buffer,
    dictionary: Buffer | undefined,
  ) {
    const definitionsAt = leaf.repetition > 0 ? 4 + page.readInt32LE(0) : 0;
    const at = definitionsAt + 4 + page.readInt32LE(definitionsAt);
    this.repetitionBytes = page.subarray(4, definitionsAt);
    this.definitionBytes = page.subarray(definitionsAt + 4, at);
    this.hasNulls = findOnlyLevel(this.definitionBytes, count) !== leaf.definition;
    this.bytes = dictionary ?? page.subarray(at);
    this.indices = dictionary && readIndices(page.subarray(at));
  }

  get definitions(): Uint8Array {
    this.decoded.definitions ??= readLevels(this.definitionBytes, this.leaf.definition, this.count);
    return this.decoded.definitions;
  }

  get repetitions(): Uint8Array {
    this.decoded.repetitions ??= readLevels(this.repetitionBytes, this.leaf.repetition, this.count);
    return this.decoded.repetitions;
  }

  get numbers(): Numbers {
    this.decoded.numbers ??= readNumbers(this.bytes, this.leaf);
    return this.decoded.numbers;
  }

  /** Where each text entry begins in `bytes`. It ends 4 bytes before the next begins, and so does the last. */
  get starts(): Int32Array {
    this.decoded.starts ??= findStarts(this.bytes);
    return this.decoded.starts;
  }

  text(entry: number): string {
    const { starts } = this;
    return this.bytes.toString('utf8', starts[entry], starts[entry + 1] - 4);
  }

  texts(): string[] {
    return Array.from({ length: this.starts.length - 1 }, (_, entry) => this.text(entry));
  }

  /** The entry of the next value that is not null, whatever the levels say. */
  nextEntry(): number {
    return this.indices === undefined ? this.taken++ : this.indices[this.taken++];
  }

  /** For a top-level column: the next row's entry, or -1 for null. */
  nextRow(): number {
    const row = this.position++;
    return this.hasNulls && this.definitions[row] === 0 ? -1 : this.nextEntry();
  }

  /** The same for as many rows as `target` has room for. */
  take(target: Int32Array): void {
    const { indices, taken } = this;
    if (this.hasNulls) {
      for (let row = 0; row < target.length; row++) target[row] = this.nextRow();
      return;
    }
    this.position += target.length;
    this.taken += target.length;
    if (indices !== undefined) target.set(indices.subarray(taken, this.taken));
    else countUp(target, taken);
  }
}

function countUp(target: Int32Array, first: number): void {
  for (let row = 0; row < target.length; row++) target[row] = first + row;
}

function findOnlyLevel(levels: Buffer, count: number): number | undefined {
  const reader = { view: viewOf(levels), offset: 0 };
  return readVarInt(reader) === 2 * count ? levels[reader.offset] : undefined;
}

function readLevels(bytes: Buffer, highest: number, count: number): Uint8Array {
  const levels = new Uint8Array(count);
  const only = findOnlyLevel(bytes, count);
  if (only !== undefined) return levels.fill(only);
  readRleBitPackedHybrid({ view: viewOf(bytes), offset: 0 }, levelWidth(highest), levels, bytes.length);
  return levels;
}

/** The indices of every column that has one value. */
let zeros = new Uint8Array(0);

function readIndices(bytes: Buffer): Indices {
  const reader = { view: viewOf(bytes), offset: 1 };
  const run = readVarInt(reader);
  if (run % 2 === 0) {
    if (zeros.length < run / 2) zeros = new Uint8Array(run);
    return zeros;
  }
  const packed = bytes.subarray(reader.offset);
  if (bytes[0] === 8) return new Uint8Array(packed.buffer, packed.byteOffset, packed.length);
  if (bytes[0] === 16) return new Uint16Array(alignedCopy(packed));
  return Int32Array.from({ length: packed.length / 3 }, (_, at) => packed.readUIntLE(3 * at, 3));
}

function alignedCopy(bytes: Buffer): ArrayBuffer {
  const copy = Buffer.allocUnsafeSlow(bytes.length);
  copy.set(bytes);
  return copy.buffer;
}

function readNumbers(bytes: Buffer, { type }: Leaf): Numbers {
  if (type === 'boolean')
    return Int32Array.from({ length: 8 * bytes.length }, (_, at) => (bytes[at >> 3] >> (at & 7)) & 1);
  if (type === 'float') return new Float32Array(alignedCopy(bytes));
  if (type === 'double') return new Float64Array(alignedCopy(bytes));
  const words = new Int32Array(alignedCopy(bytes));
  if (type === 'int32') return words;
  const numbers = new Float64Array(words.buffer);
  for (let at = 0; at < numbers.length; at++) numbers[at] = (words[2 * at] >>> 0) + words[2 * at + 1] * 2 ** 32;
  return numbers;
}

function findStarts(bytes: Buffer): Int32Array {
  const view = viewOf(bytes);
  let count = 0;
  for (let at = 0; at < bytes.length; at += 4 + view.getUint32(at, true)) count++;
  const starts = new Int32Array(count + 1);
  starts[0] = 4;
  for (let entry = 0; entry < count; entry++) {
    starts[entry + 1] = starts[entry] + view.getUint32(starts[entry] - 4, true) + 4;
  }
  return starts;
}
