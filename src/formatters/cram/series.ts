import type { ByteWriter } from '../../model/byte-writer.js';
import { checkLimit, MAX_RECORD_BYTES } from '../../model/limits.js';
import { type Block, ContentType } from './blocks.js';
import { Cursor, corrupt } from './cursor.js';
import {
  type CompressionScheme,
  type Encoding,
  type SeriesName,
  type SliceData,
  seriesDecoder,
  tagDecoder,
} from './gmod-cram.js';

export type NextNumber = () => number;
/** Appends the series' next value. */
export type CopyArray = (output: ByteWriter) => void;
/** Appends the next `count` values of a series of bytes. */
export type CopyBytes = (count: number, output: ByteWriter) => void;

const EXTERNAL = 1;
const HUFFMAN = 3;
const LENGTH_AND_BYTES = 4;
const BYTES_AND_STOP = 5;
const NO_BYTES = new Uint8Array(0);
/** No ITF-8 number, so no external block has it. */
const CORE_ID = Infinity;

/** The content IDs of the blocks that an encoding takes its values from. */
export function blocksOf(encoding: Encoding | undefined): number[] {
  if (encoding === undefined) return [];
  if (encoding.codecId === EXTERNAL || encoding.codecId === BYTES_AND_STOP) return [encoding.parameters.blockContentId];
  if (encoding.codecId === LENGTH_AND_BYTES) {
    return [...blocksOf(encoding.parameters.lengthsEncoding), ...blocksOf(encoding.parameters.valuesEncoding)];
  }
  return encoding.codecId === HUFFMAN && encoding.parameters.bitLengths.every((length) => length === 0)
    ? []
    : [CORE_ID];
}

/**
 * Readers for the data series of one slice (CRAM specification, section 13). Values that lie whole in a block are
 * copied from it, with no object for each; those that are coded in bits come from the library's codecs.
 */
export class Series {
  private readonly byId: Record<number, Block> = {};
  private readonly cursors = new Map<number, Cursor>();
  private readonly data: SliceData;

  constructor(
    private readonly scheme: CompressionScheme,
    blocks: readonly Block[],
  ) {
    for (const block of blocks) if (block.contentType === ContentType.external) this.byId[block.contentId] = block;
    const core = blocks.find(({ contentType }) => contentType === ContentType.core);
    if (core === undefined) throw corrupt('a slice has no core block');
    this.data = { core, coreCursor: new Cursor(core.content), byId: this.byId, cursor: (id) => this.cursor(id) };
  }

  content(id: number): Uint8Array | undefined {
    return this.byId[id]?.content;
  }

  integers(name: SeriesName): NextNumber {
    return this.plainIntegers(this.scheme.dataSeriesEncoding[name]) ?? this.coded<number>(name);
  }

  bytes(name: SeriesName): NextNumber {
    const cursor = this.externalCursor(this.scheme.dataSeriesEncoding[name]);
    return cursor === undefined ? this.coded<number>(name) : () => cursor.byte();
  }

  runs(name: SeriesName): CopyBytes {
    const cursor = this.externalCursor(this.scheme.dataSeriesEncoding[name]);
    if (cursor !== undefined) return (count, output) => copyFrom(cursor, count, output);
    const next = this.coded<number>(name);
    return (count, output) => {
      for (let index = 0; index < count; index++) output.byte(next());
    };
  }

  arrays(name: SeriesName): CopyArray {
    const next = this.coded<Uint8Array>(name);
    return this.plainArrays(this.scheme.dataSeriesEncoding[name]) ?? ((output) => copyChecked(next(), output));
  }

  /** `key` is a tag's name and type. */
  tagValues(key: string): CopyArray {
    const encoding = this.scheme.tagEncoding[key];
    const next = tagDecoder(this.scheme, key, this.data);
    return this.plainArrays(encoding) ?? ((output) => copyChecked(next(), output));
  }

  private plainIntegers(encoding: Encoding | undefined): NextNumber | undefined {
    if (encoding?.codecId === HUFFMAN && encoding.parameters.bitLengths[0] === 0) {
      const [constant = 0] = encoding.parameters.symbols;
      return () => constant;
    }
    const cursor = this.externalCursor(encoding);
    return cursor && (() => cursor.itf8());
  }

  private plainArrays(encoding: Encoding | undefined): CopyArray | undefined {
    if (encoding?.codecId === BYTES_AND_STOP) {
      const cursor = this.cursor(encoding.parameters.blockContentId);
      const { stopByte } = encoding.parameters;
      return (output) => copyUntil(cursor, stopByte, output);
    }
    if (encoding?.codecId !== LENGTH_AND_BYTES) return undefined;
    const nextLength = this.plainIntegers(encoding.parameters.lengthsEncoding);
    const cursor = this.externalCursor(encoding.parameters.valuesEncoding);
    return nextLength && cursor && ((output) => copyFrom(cursor, nextLength(), output));
  }

  private coded<Value>(name: SeriesName): () => Value {
    return seriesDecoder(this.scheme, name, this.data);
  }

  private externalCursor(encoding: Encoding | undefined): Cursor | undefined {
    return encoding?.codecId === EXTERNAL ? this.cursor(encoding.parameters.blockContentId) : undefined;
  }

  private cursor(id: number): Cursor {
    const cursor = this.cursors.get(id) ?? new Cursor(this.content(id) ?? NO_BYTES);
    this.cursors.set(id, cursor);
    return cursor;
  }
}

function copyFrom(cursor: Cursor, count: number, output: ByteWriter): void {
  // Most tags are one byte long.
  if (count === 1) output.byte(cursor.byte());
  else output.copyFrom(cursor.view, cursor.skip(count), cursor.bytePosition);
}

function copyUntil(cursor: Cursor, stop: number, output: ByteWriter): void {
  const { bytes } = cursor;
  let end = cursor.bytePosition;
  while (end < bytes.length && bytes[end] !== stop) end++;
  output.copyFrom(cursor.view, cursor.skip(end + 1 - cursor.bytePosition), end);
}

function copyChecked(bytes: Uint8Array, output: ByteWriter): void {
  checkLimit('the size of the record', output.length + bytes.length, MAX_RECORD_BYTES);
  output.copy(bytes);
}
