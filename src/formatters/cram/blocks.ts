import { constants, crc32, gunzipSync } from 'node:zlib';
import { checkLimit } from '../../model/limits.js';
import { type Container, MAX_CONTAINER_BYTES } from './containers.js';
import { Cursor, corrupt } from './cursor.js';
import { asCorruption, decompress, decompressLzma } from './gmod-cram.js';

/** CRAM specification, section 8.1. */
export const ContentType = { fileHeader: 0, compressionHeader: 1, sliceHeader: 2, external: 4, core: 5 } as const;

const RAW = 0;
const GZIP = 1;
const LZMA = 3;
const CODECS: Record<number, Parameters<typeof decompress>[0] | undefined> = {
  2: '_bz2_uncompress',
  4: '_rans_uncompress',
  5: '_rans_uncompress_4x16',
  6: '_arith_uncompress',
  7: '_fqz_decompress',
  8: '_tok3_decode_names',
};

/** Its CRC is checked at once, so that no codec gets damaged sizes. It is decompressed only if its content is asked for. */
export class Block {
  readonly contentType: number;
  readonly contentId: number;
  /** Decompressed. */
  readonly size: number;
  private readonly method: number;
  private readonly stored: Uint8Array;
  private unpacked: Uint8Array | undefined;

  /** Moves the cursor past it. */
  constructor(cursor: Cursor) {
    const { bytes } = cursor;
    const start = cursor.skip(2);
    this.method = bytes[start];
    this.contentType = bytes[start + 1];
    this.contentId = cursor.itf8();
    const storedSize = cursor.itf8();
    this.size = cursor.itf8() >>> 0;
    this.stored = bytes.subarray(cursor.skip(storedSize), cursor.bytePosition);
    if (crc32(bytes.subarray(start, cursor.bytePosition)) !== cursor.uint32())
      throw corrupt('a block has the wrong CRC');
  }

  get content(): Uint8Array {
    try {
      this.unpacked ??= this.unpack();
      return this.unpacked;
    } catch (error) {
      throw asCorruption(error);
    }
  }

  /** LZMA's decoder is asynchronous, so such a block has no content until this has been awaited. */
  async prepare(): Promise<void> {
    if (this.method !== LZMA || this.size === 0) return;
    this.unpacked = this.checkSize(
      await decompressLzma(this.stored).catch((error) => Promise.reject(asCorruption(error))),
    );
  }

  private unpack(): Uint8Array {
    const { method, stored, size } = this;
    // htsjdk has written empty blocks that are not valid for their codec.
    if (size === 0) return stored.subarray(0, 0);
    if (method === RAW) return stored;
    if (method === GZIP) {
      return this.checkSize(gunzipSync(stored, { maxOutputLength: size, chunkSize: size + constants.Z_MIN_CHUNK }));
    }
    const codec = CODECS[method];
    if (codec === undefined) throw corrupt(`a block has compression method ${method}, which it may not have`);
    return this.checkSize(decompress(codec, stored, size));
  }

  private checkSize(content: Uint8Array): Uint8Array {
    if (content.length !== this.size)
      throw corrupt(`a block holds ${content.length} bytes, not the ${this.size} that it states`);
    return content;
  }
}

/** Blocks that lie end to end. */
export function readBlocks(cursor: Cursor, count: number): Block[] {
  const blocks: Block[] = [];
  for (let size = 0; blocks.length < count; ) {
    const block = new Block(cursor);
    size += block.size;
    checkLimit('the decompressed size of the slice', size, MAX_CONTAINER_BYTES);
    blocks.push(block);
  }
  return blocks;
}

/** Checks the blocks of a container that holds no records. */
export function checkEmptyContainer({ bytes, headerSize }: Container): void {
  for (const cursor = new Cursor(bytes, headerSize); cursor.bytePosition < bytes.length; ) new Block(cursor);
}
