// The only file that reaches into @gmod/cram, below its public API, which is why its version is pinned.
// It decompresses blocks, parses compression headers and supplies the bit codecs. Its records are not used:
// they lose the types of tags, and their template lengths are estimates.
import { CramFile } from '@gmod/cram';
import { LociflowError } from '../../model/errors.js';
import { checkLimit } from '../../model/limits.js';
import { checkBlock } from './blocks.js';
import { DEFINITION_SIZE } from './constants.js';
import { MAX_CONTAINER_BYTES } from './containers.js';
import { Cursor, corrupt } from './cursor.js';

type LibraryContainer = ReturnType<CramFile['getContainerAtPosition']>;
type Filehandle = NonNullable<ConstructorParameters<typeof CramFile>[0]['filehandle']>;
export type Block = Awaited<ReturnType<CramFile['readBlock']>>;
export type CompressionScheme = NonNullable<Awaited<ReturnType<LibraryContainer['getCompressionScheme']>>>;
type Codec = ReturnType<CompressionScheme['getCodecForTag']>;
export type SeriesName = keyof CompressionScheme['dataSeriesEncoding'];
export type Encoding = CompressionScheme['tagEncoding'][string];

/** What a slice's codecs read from. */
export interface SliceData {
  readonly core: Block;
  readonly coreCursor: Cursor;
  readonly byId: Record<number, Block>;
  readonly cursor: (id: number) => Cursor;
}

const BETA = 6;
const DEFINITION = Buffer.from('CRAM\x03\x01'.padEnd(DEFINITION_SIZE, '\0'), 'latin1');

/** The library raises plain errors for data that it can't decode. */
function asCorruption(error: unknown): unknown {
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

/** Gives the values of a data series in turn. */
export function seriesDecoder<Value>(scheme: CompressionScheme, name: SeriesName, data: SliceData): () => Value {
  return decoder(name, scheme.dataSeriesEncoding[name], () => scheme.getCodecForDataSeries(name), data);
}

/** The same for a tag. `key` is its name and type. */
export function tagDecoder(scheme: CompressionScheme, key: string, data: SliceData): () => Uint8Array {
  return decoder(key, scheme.tagEncoding[key], () => scheme.getCodecForTag(key), data);
}

/** A series that no record uses may have no encoding, so nothing fails until a value is asked for. */
function decoder<Value>(
  name: string,
  encoding: Encoding | undefined,
  find: () => Codec | undefined,
  data: SliceData,
): () => Value {
  const { core, coreCursor, byId } = data;
  const cursors = { lastAlignmentStart: 0, coreBlock: coreCursor, externalBlocks: { getCursor: data.cursor } };
  const isTooWide = encoding?.codecId === BETA && encoding.parameters.length > 32;
  let codec: Codec | undefined;
  return () => {
    try {
      codec ??= find();
      if (codec === undefined || isTooWide) throw corrupt(`the data series ${name} has no valid encoding`);
      const value = codec.decode(core, byId, cursors);
      const bitsRead = 8 * coreCursor.bytePosition + 7 - coreCursor.bitPosition;
      if (bitsRead > 8 * core.content.length) throw corrupt('the core block ends before its content does');
      return value as Value;
    } catch (error) {
      throw asCorruption(error);
    }
  };
}
