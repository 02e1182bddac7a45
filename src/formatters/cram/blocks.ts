import { crc32 } from 'node:zlib';
import { CramFile } from '@gmod/cram';
import { LociflowError } from '../../model/errors.js';
import { checkLimit } from '../../model/limits.js';
import { type Container, MAX_CONTAINER_BYTES } from './containers.js';
import { Cursor, corrupt } from './cursor.js';

// @gmod/cram decompresses blocks, parses compression headers and supplies the bit codecs. Its records are not used:
// they lose the types of tags, and their template lengths are estimates.

type LibraryContainer = ReturnType<CramFile['getContainerAtPosition']>;
type Filehandle = NonNullable<ConstructorParameters<typeof CramFile>[0]['filehandle']>;
export type Block = Awaited<ReturnType<CramFile['readBlock']>>;
export type CompressionScheme = NonNullable<Awaited<ReturnType<LibraryContainer['getCompressionScheme']>>>;

/** The magic, the version and a name of 20 bytes. */
export const DEFINITION_SIZE = 26;
const DEFINITION = Buffer.from('CRAM\x03\x01'.padEnd(DEFINITION_SIZE, '\0'), 'latin1');

/**
 * Passes over a block, and returns its decompressed size. The library would check the CRC only after it
 * has decompressed, and so would hand damaged sizes to its codecs.
 */
export function checkBlock(cursor: Cursor): number {
  const start = cursor.skip(2);
  const [, storedSize, size] = [cursor.itf8(), cursor.itf8(), cursor.itf8()];
  cursor.skip(storedSize);
  if (crc32(cursor.bytes.subarray(start, cursor.bytePosition)) !== cursor.uint32()) {
    throw corrupt('a block has the wrong CRC');
  }
  return size >>> 0;
}

/** Checks the blocks of a container that holds no records. */
export function checkEmptyContainer({ bytes, headerSize }: Container): void {
  for (const cursor = new Cursor(bytes, headerSize); cursor.bytePosition < bytes.length; ) checkBlock(cursor);
}

/** The library raises plain errors for data that it can't decode. */
export function asCorruption(error: unknown): unknown {
  return error instanceof LociflowError || !(error instanceof Error) ? error : corrupt(error.message);
}

/** The blocks of one container. */
export class BlockReader {
  private readonly file: CramFile;

  /** The library reads files, so it is shown one that holds this container alone. */
  constructor(private readonly bytes: Buffer) {
    const read = async (length: number, position: number): Promise<Uint8Array> =>
      position === 0 ? DEFINITION : bytes.subarray(position - DEFINITION_SIZE, position - DEFINITION_SIZE + length);
    this.file = new CramFile({ filehandle: { read } as unknown as Filehandle });
  }

  async readScheme(offset: number): Promise<CompressionScheme> {
    this.check(offset, 1);
    const container = this.file.getContainerAtPosition(DEFINITION_SIZE);
    const scheme = await container.getCompressionScheme().catch((error) => Promise.reject(asCorruption(error)));
    if (scheme === undefined) throw corrupt('a container has no compression header');
    return scheme;
  }

  /** Blocks that lie end to end, decompressed, and the offset after them. */
  async read(offset: number, count: number): Promise<{ blocks: Block[]; end: number }> {
    const { starts, end } = this.check(offset, count);
    const blocks: Block[] = [];
    try {
      for (const start of starts) blocks.push(await this.file.readBlockFromBuffer(this.bytes, start, start));
    } catch (error) {
      throw asCorruption(error);
    }
    return { blocks, end };
  }

  private check(offset: number, count: number): { starts: number[]; end: number } {
    const cursor = new Cursor(this.bytes, offset);
    const starts: number[] = [];
    for (let size = 0; starts.length < count; ) {
      starts.push(cursor.bytePosition);
      size += checkBlock(cursor);
      checkLimit('the decompressed size of the slice', size, MAX_CONTAINER_BYTES);
    }
    return { starts, end: cursor.bytePosition };
  }
}
