// The only file that reaches into @gmod/cram, below its public API, which is why its version is pinned.
// It decompresses blocks, parses compression headers and supplies the bit codecs. Its records are not used:
// they lose the types of tags, and their template lengths are estimates.
// Its own classes wait on a promise for each block, which a job on a thread can't, so its modules are loaded one by one.
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import type { CramFile } from '@gmod/cram';
import { LociflowError } from '../../model/errors.js';
import { type Cursor, corrupt } from './cursor.js';

type LibraryContainer = ReturnType<CramFile['getContainerAtPosition']>;
type LibraryBlock = Awaited<ReturnType<CramFile['readBlock']>>;
export type CompressionScheme = NonNullable<Awaited<ReturnType<LibraryContainer['getCompressionScheme']>>>;
type Codec = ReturnType<CompressionScheme['getCodecForTag']>;
export type SeriesName = keyof CompressionScheme['dataSeriesEncoding'];
export type Encoding = CompressionScheme['tagEncoding'][string];

interface Content {
  readonly content: Uint8Array;
}

/** What a slice's codecs read from. */
export interface SliceData {
  readonly core: Content;
  readonly coreCursor: Cursor;
  readonly byId: Record<number, Content>;
  readonly cursor: (id: number) => Cursor;
}

const BETA = 6;
const MAJOR_VERSION = 3;

type Decompress = (input: number, size: number, ...more: number[]) => number;
type CodecName =
  | '_rans_uncompress'
  | '_rans_uncompress_4x16'
  | '_arith_uncompress'
  | '_tok3_decode_names'
  | '_fqz_decompress'
  | '_bz2_uncompress';

/** The library's build of htscodecs. */
interface Htscodecs extends Record<CodecName, Decompress> {
  readonly HEAPU8: Uint8Array;
  _malloc(size: number): number;
  _free(address: number): void;
  getValue(address: number, type: 'i32'): number;
}

interface Modules {
  'wasm/htscodecs': { default(): Promise<Htscodecs> };
  'xz-decompress/xz-decompress': { xzDecompress(input: Uint8Array): Promise<Uint8Array> };
  'cramFile/container/compressionScheme': { default: new (header: unknown) => CompressionScheme };
  'cramFile/sectionParsers': {
    getSectionParsers(version: number): {
      cramCompressionHeader: { parser(bytes: Uint8Array, offset: number): { value: unknown } };
    };
  };
}

const require = createRequire(import.meta.url);
const folder = dirname(require.resolve('@gmod/cram'));
const load = <Name extends keyof Modules>(name: Name): Modules[Name] => require(join(folder, `${name}.js`));
const { cramCompressionHeader } = load('cramFile/sectionParsers').getSectionParsers(MAJOR_VERSION);
const Scheme = load('cramFile/container/compressionScheme').default;
let loading: Promise<Htscodecs> | undefined;
let htscodecs: Htscodecs;

/** The library raises plain errors for data that it can't decode. */
export function asCorruption(error: unknown): unknown {
  return error instanceof LociflowError || !(error instanceof Error) ? error : corrupt(error.message);
}

/** Each thread awaits this before it calls `decompress`. */
export async function loadCodecs(): Promise<void> {
  loading ??= load('wasm/htscodecs').default();
  htscodecs = await loading;
}

export function decompress(codec: CodecName, stored: Uint8Array, size: number): Uint8Array {
  const numbers = htscodecs._malloc(8 + stored.length);
  if (numbers === 0) throw corrupt('a block is too large for its codec');
  const input = numbers + 8;
  let output = 0;
  try {
    htscodecs.HEAPU8.set(stored, input);
    const more = codec === '_bz2_uncompress' ? [size, numbers] : [numbers, numbers + 4];
    output = htscodecs[codec](input, stored.length, ...more);
    if (output === 0) throw corrupt(`${codec.slice(1)} failed`);
    return htscodecs.HEAPU8.slice(output, output + htscodecs.getValue(numbers, 'i32'));
  } finally {
    htscodecs._free(output);
    htscodecs._free(numbers);
  }
}

export function decompressLzma(stored: Uint8Array): Promise<Uint8Array> {
  return load('xz-decompress/xz-decompress').xzDecompress(stored);
}

export function parseScheme(content: Uint8Array): CompressionScheme {
  try {
    return new Scheme(cramCompressionHeader.parser(content, 0).value);
  } catch (error) {
    throw asCorruption(error);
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
      const value = codec.decode(core as LibraryBlock, byId as Record<number, LibraryBlock>, cursors);
      const bitsRead = 8 * coreCursor.bytePosition + 7 - coreCursor.bitPosition;
      if (bitsRead > 8 * core.content.length) throw corrupt('the core block ends before its content does');
      return value as Value;
    } catch (error) {
      throw asCorruption(error);
    }
  };
}
