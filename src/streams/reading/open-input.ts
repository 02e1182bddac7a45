import type {
  DecodeContext,
  Format,
  FramedOutFormatter,
  ParsedHeader,
  Sections,
  StreamContext,
  StreamOutFormatter,
  Wanted,
} from '../../formatters/format.js';
import { detectFormat, resolveFormat } from '../../formatters/registry.js';
import type { BlockBatch } from '../../io/block-batch.js';
import type { ByteSource } from '../../io/byte-source.js';
import { LookAhead } from '../../io/look-ahead.js';
import { type Compression, type OpenedBlockBatches, openBlockBatches } from '../../io/open-block-batches.js';
import { type Input, openSource } from '../../io/open-source.js';
import { withSmallReads } from '../../io/small-reads.js';
import { byteOrderMarkSize } from '../../io/text-encoding.js';
import { resolveThreads } from '../../io/threads/thread-count.js';
import { checkChoice } from '../../model/check-options.js';
import { DataError, locate } from '../../model/errors.js';
import { checkLimit, MAX_HEADER_BYTES } from '../../model/limits.js';
import type { Batch, Header } from '../../model/record.js';
import { encodeText } from '../../model/text.js';
import { emitWarning, withoutRepeats } from '../../model/warnings.js';
import { mostBlockBatchContent } from './block-batch-content.js';
import { isFai } from './detect-fai.js';
import { openFolder } from './open-folder.js';
import type { ReadOptions } from './options.js';
import { SkippedRecords } from './skipped-records.js';

/** An input whose header has been read. */
export type OpenInput = FramedInput | StreamInput;

interface InputBase extends Pick<OpenedBlockBatches, 'checkEndMarker'> {
  readonly source: ByteSource;
  readonly options: ReadOptions;
  readonly context: DecodeContext;
  readonly skipped: SkippedRecords;
  readonly threads: number;
  readonly compression: Compression;
  readonly format: Format;
  readonly header: Header;
  /** It has no bytes at all, so its format may be a guess. */
  readonly isEmpty: boolean;
  close(): void;
}

export interface FramedInput extends InputBase {
  readonly isFramed: true;
  readonly formatter: FramedOutFormatter;
  /** The header as the file has it, for other threads to parse. */
  readonly headerBytes: Buffer;
  /** Where the records begin in the unpacked bytes. Absent if the text was transcoded, and offsets mean nothing. */
  readonly bodyOffset: number | undefined;
  readonly body: Body;
}

/** Whole records: some bytes that are unpacked already, then block batches. */
export interface Body {
  readonly first: Buffer;
  readonly blockBatches: AsyncIterable<BlockBatch>;
  /** The lines or records before it. Absent after a seek, when only bytes can name a place. */
  readonly countBefore: number | undefined;
}

export interface StreamInput extends InputBase {
  readonly isFramed: false;
  readonly firstBatch: Batch;
  readonly rest: AsyncIterator<Batch>;
  /** In place of `rest`, where the format offers it. */
  readonly openSections: (() => Promise<Sections>) | undefined;
  /** Set before `rest` or the sections are read. */
  readonly wanted: { -readonly [Key in keyof Wanted]: Wanted[Key] };
}

export interface OpenOptions extends ReadOptions {
  /** For an input that is empty, or that no format claims. */
  readonly fallback?: Format;
  /** For an input that is empty, and has no extension to go by. */
  readonly formatIfEmpty?: string;
  /** For a FASTA index, which is otherwise refused. */
  readonly faiFormat?: Format;
  /** Gives the format to read by, for the one that was named or found. */
  readonly replaceFormat?: (format: Format, source: ByteSource) => Format;
}

const ENOUGH_TO_PROBE = 16 * 1024;

export async function openInput(input: Input, options: OpenOptions): Promise<OpenInput> {
  options.signal?.throwIfAborted();
  checkChoice('checking', options.checking, ['default', 'lenient', 'strict']);
  const threads = resolveThreads(options.threads);
  const named = options.format === undefined ? undefined : resolveFormat(options.format);
  const folder = await openFolder(input, options.signal);
  const source = folder ?? withSmallReads(await openSource(input, options.name, options.signal), options.readSize);
  const close = (): void => {
    options.signal?.removeEventListener('abort', close);
    source.close();
  };
  options.signal?.addEventListener('abort', close);
  try {
    const { checking = 'default', onWarning = emitWarning } = options;
    const context = { file: source.name, checking, warn: withoutRepeats(onWarning) };
    const { compression, blockBatches, checkEndMarker, limitContent } = await openBlockBatches(
      source,
      checking === 'lenient' ? context.warn : undefined,
    );
    const bytes = await LookAhead.open(blockBatches, source.name);
    const found = (folder && resolveFormat('parquet')) ?? named ?? (await probe(bytes, source, options));
    const format = options.replaceFormat?.(found, source) ?? found;
    limitContent(mostBlockBatchContent(format));
    const formatter = await format.loadOutFormatter();
    const skipped = new SkippedRecords(source.name, options);
    const isEmpty = folder === undefined && bytes.atEnd && bytes.head.length === 0;
    const base = { source, options, context, skipped, threads, compression, format, isEmpty, checkEndMarker, close };
    if ('read' in formatter) return await openStream(base, formatter, bytes, folder !== undefined);
    return await openFramed(base, formatter, bytes);
  } catch (error) {
    close();
    options.signal?.throwIfAborted();
    throw locate(error, { file: source.name });
  }
}

async function probe(bytes: LookAhead, source: ByteSource, options: OpenOptions): Promise<Format> {
  const { fallback, formatIfEmpty, faiFormat = fallback } = options;
  for (; ; await bytes.extend()) {
    const head = bytes.head.subarray(byteOrderMarkSize(bytes.head), 16 * ENOUGH_TO_PROBE);
    const found = detectFormat(head, source.location);
    if (found?.likelihood !== 'certain' && !bytes.atEnd && head.length < ENOUGH_TO_PROBE) continue;
    if (found?.likelihood !== 'certain' && isFai(head, source.location)) {
      if (faiFormat !== undefined) return faiFormat;
      const uses =
        'It serves -R, --exclude and `dict`, and `pipe` as the only input of a command with {region} or {bed}';
      throw new DataError(`is a FASTA index, and holds no records. ${uses}`);
    }
    if (found !== undefined) return found.format;
    if (fallback !== undefined) return fallback;
    if (head.length === 0 && formatIfEmpty !== undefined) return resolveFormat(formatIfEmpty);
    const reason =
      head.length === 0 ? 'is empty, so its format is unknown' : 'lacks its header, or is in no known format';
    throw new DataError(`${reason}. Name the format with -I`);
  }
}

function contentStart(format: Format, bytes: LookAhead): number {
  return format.encoding === 'text' ? byteOrderMarkSize(bytes.head) : 0;
}

async function openFramed(
  base: Omit<InputBase, 'header'>,
  formatter: FramedOutFormatter,
  bytes: LookAhead,
): Promise<FramedInput> {
  const start = contentStart(base.format, bytes);
  const { header, size, lineCount = 0 } = await readHeader(formatter, bytes, start, base.context);
  const fromReference = size === 0 && base.format.name === 'sam' ? await headerFromReference(base.options) : undefined;
  return {
    ...base,
    isFramed: true,
    formatter,
    header: fromReference ? (formatter.readHeader(fromReference, true, base.context) as ParsedHeader).header : header,
    headerBytes: fromReference ?? bytes.head.subarray(start, start + size),
    bodyOffset: bytes.isTranscoded ? undefined : start + size,
    body: { first: bytes.head.subarray(start + size), blockBatches: bytes.rest, countBefore: lineCount },
  };
}

/** As in samtools, SAM without a header takes the contigs of the reference. */
async function headerFromReference({ reference: location, onWarning }: ReadOptions): Promise<Buffer | undefined> {
  if (location === undefined) return undefined;
  const reference = await (await import('../../io/reference/reference.js')).Reference.open(location, { onWarning });
  reference.close();
  return encodeText(reference.dictionary.contigs.map(({ name, length }) => `@SQ\tSN:${name}\tLN:${length}\n`).join(''));
}

async function readHeader(
  formatter: FramedOutFormatter,
  bytes: LookAhead,
  start: number,
  context: DecodeContext,
): Promise<ParsedHeader> {
  for (; ; await bytes.extend()) {
    try {
      const parsed = formatter.readHeader(bytes.head.subarray(start), bytes.atEnd, context);
      if (parsed !== undefined) return parsed;
      if (bytes.atEnd) throw new DataError('truncated: the data ends before the header does');
      checkLimit('the size of the header', bytes.head.length, MAX_HEADER_BYTES);
    } catch (error) {
      throw locate(error, { place: 'header' });
    }
  }
}

async function openStream(
  base: Omit<InputBase, 'header'>,
  formatter: StreamOutFormatter,
  bytes: LookAhead,
  isFolder: boolean,
): Promise<StreamInput> {
  const { source, options, threads, skipped } = base;
  const wanted = {};
  let openSections: StreamInput['openSections'];
  const context: StreamContext = {
    ...base.context,
    reference: options.reference,
    aliases: options.aliases,
    index: options.index,
    threads,
    signal: options.signal,
    onProgress: options.onProgress,
    wanted: () => wanted,
    offerSections: (open) => {
      openSections = open;
    },
    skip: (error) => skipped.add(error),
  };
  const chunks = bytes.chunks(threads, contentStart(base.format, bytes));
  const isCompressed = base.compression !== 'none';
  const rest = formatter.read({ chunks, source, isCompressed, isFolder }, context)[Symbol.asyncIterator]();
  const first = await rest.next();
  if (first.done) throw new DataError(`the ${base.format.name} formatter gave no header`);
  const close = (): void => {
    rest.return?.().catch(() => {});
    chunks.return(undefined).catch(() => {});
    base.close();
  };
  return {
    ...base,
    isFramed: false,
    header: first.value.header,
    firstBatch: first.value,
    rest,
    openSections,
    wanted,
    close,
  };
}
