import type { ByteSink } from '../io/byte-sink.js';
import type { ByteSource } from '../io/byte-source.js';
import type { Aliases } from '../model/aliases.js';
import type { ByteWriter } from '../model/byte-writer.js';
import type { Batch, GenomicRecord, Header, RecordKind } from '../model/record.js';
import type { RegionSet } from '../model/region-set.js';
import type { Warn } from '../model/warnings.js';

/**
 * A file format. In and Out are named from an external tool's side: the In formatter writes what goes
 * into the tool, and the Out formatter reads what comes out. Both load only when they are needed.
 */
export interface Format<R extends GenomicRecord = GenomicRecord> {
  readonly name: string;
  /** With the dot, in lower case, and without `.gz`. */
  readonly extensions: readonly string[];
  /** `any` for a container such as JSON, whose header says what it holds. */
  readonly kind: RecordKind | 'any';
  /** `text` may come as gzip or BGZF, with a byte-order mark or in UTF-16; `bgzf` always is BGZF. */
  readonly encoding: 'text' | 'bgzf' | 'binary';
  /**
   * Judges the first bytes, already decompressed, which may end in mid-record.
   * `certain` beats the file's extension, which beats `likely`, which beats `possible`.
   */
  probe(head: Buffer): Likelihood | undefined;
  loadInFormatter(): Promise<InFormatter<R>>;
  loadOutFormatter(): Promise<OutFormatter<R>>;
  /** @internal How other records become this format's. Undefined where they need no conversion, or where none makes sense. */
  loadConversion?(from: Header, warn: Warn): Promise<Conversion<GenomicRecord, R> | undefined>;
}

/** It keeps no state between calls, since threads convert block batches on their own. */
export interface Conversion<From extends GenomicRecord = GenomicRecord, To extends GenomicRecord = GenomicRecord> {
  readonly header: Header<To>;
  apply(records: readonly From[]): readonly To[];
}

export type Likelihood = 'certain' | 'likely' | 'possible';

/** `default` reads what htslib reads, `lenient` skips malformed records, `strict` holds to the specification. */
export type Checking = 'default' | 'lenient' | 'strict';

export interface DecodeContext {
  /** The input's name, for messages. */
  readonly file: string;
  readonly checking: Checking;
  readonly warn: Warn;
  /** @internal Present where records last only until the next batch: memory to build them in, which is cheaper than fresh memory. */
  readonly allocate?: (size: number) => Buffer;
}

export type OutFormatter<R extends GenomicRecord = GenomicRecord> = FramedOutFormatter<R> | StreamOutFormatter<R>;

/**
 * For a format that is a header and then records end to end. The reader does the rest: decompression,
 * threads, indexes, lenient skipping, and the file and place in each `DataError` thrown here.
 */
export interface FramedOutFormatter<R extends GenomicRecord = GenomicRecord> {
  /** What a frame is called in messages. */
  readonly unit: 'line' | 'record';
  /** Returns undefined to be called again with more bytes. With `atEnd` there are no more. */
  readHeader(bytes: Buffer, atEnd: boolean, context: DecodeContext): ParsedHeader<R> | undefined;
  createDecoder(header: Header<R>, context: DecodeContext): Decoder<R>;
}

export interface ParsedHeader<R extends GenomicRecord = GenomicRecord> {
  readonly header: Header<R>;
  /** The bytes that it takes. */
  readonly size: number;
  /** The lines that it takes, where errors count in lines. */
  readonly lineCount?: number;
}

export interface Decoder<R extends GenomicRecord = GenomicRecord> {
  /** The offset after the frame that begins at `start`, or -1 if `bytes` ends before it does. It keeps no state. */
  findEnd(bytes: Buffer, start: number, atEnd: boolean): number;
  /** The record in a frame, or undefined for a frame without one, such as a blank line. */
  decode(bytes: Buffer, start: number, end: number): R | undefined;
  /**
   * A faster way through many frames that each hold a record. It stops wherever it likes, and before any
   * frame that is cut short or at fault, which is left to `decode`. `place` counts the batch's records so far.
   * @internal
   */
  decodeRun?(bytes: Buffer, start: number, place: number): { readonly records: R[]; readonly end: number };
  /**
   * Where the first frame begins in bytes from the middle of a file, or -1. Having this lets threads
   * decode block batches on their own, so a decoder that must see the whole file in order leaves it out.
   * A wrong guess costs time only: the reader checks it against the end of the block batch before.
   * @internal
   */
  guessStart?(bytes: Buffer): number;
  /** The last checks, once the whole input has been decoded in order. */
  finish?(): void;
}

/** For a format with a container of its own. It locates its own errors. */
export interface StreamOutFormatter<R extends GenomicRecord = GenomicRecord> {
  /** Yields at least one batch. The first should come as soon as the header is known, and may be empty. */
  read(input: FormatInput, context: StreamContext): AsyncIterable<Batch<R>>;
  /** @internal For a format that offers sections: what decodes them on any thread, from their `setup`. */
  createSectionDecoder?(setup: unknown): Promise<SectionDecoder<R>>;
}

/** @internal An input as runs of records that can be decoded apart from each other, such as CRAM's containers. */
export interface Sections<R extends GenomicRecord = GenomicRecord> extends AsyncIterable<Section<R>> {
  /** Plain data. */
  readonly setup: unknown;
  close(): void;
}

/** @internal */
export interface Section<R extends GenomicRecord = GenomicRecord> {
  /** Writes the bytes that a `SectionDecoder` needs, and describes them in plain data. Undefined if only `decode` can do it. */
  pack(output: ByteWriter): Promise<unknown>;
  /** On the main thread, one section after another. It locates its errors. */
  decode(): AsyncIterable<readonly R[]>;
}

/** @internal */
export interface SectionDecoder<R extends GenomicRecord = GenomicRecord> {
  readonly header: Header<R>;
  /** The records last until the next call. If it gives none or throws, the section's own `decode` is used. */
  decode(bytes: Buffer, description: unknown): readonly R[] | undefined;
}

export interface FormatInput {
  /** The decompressed bytes from the start, to be read once. Their memory is never reused. */
  readonly chunks: AsyncIterable<Buffer>;
  /** @internal The same input for random access, if its `size` is known. */
  readonly source: ByteSource;
  /** @internal Whether `source` has gzip or BGZF around these bytes. */
  readonly isCompressed: boolean;
  /** @internal Whether the input is a partitioned folder, and these bytes are the list of its parts. */
  readonly isFolder: boolean;
}

export interface StreamContext extends DecodeContext {
  /** The path or URL of a reference FASTA. */
  readonly reference?: string;
  readonly aliases?: Aliases;
  /** @internal The index for regions, where it is not beside the input; or false to use none. */
  readonly index?: string | false;
  /** @internal */
  readonly threads: number;
  readonly signal?: AbortSignal;
  /** @internal */
  readonly onProgress?: (progress: { readonly bytes: number; readonly totalBytes: number | undefined }) => void;
  /**
   * Hints at what is wanted, to be called after the first batch has been taken. Records outside `regions`
   * may be left out, and so may fields that are not listed. The reader filters again.
   * Only a kernel lists fields, and then a batch's records may be filled again once the next is asked for.
   * @internal
   */
  wanted(): Wanted;
  /** @internal To be called before the first batch. A kernel then calls `open`, and takes no more batches. */
  offerSections(open: () => Promise<Sections>): void;
  /** Takes the `DataError` of one malformed record. It counts it under `lenient`, and throws it otherwise. */
  skip(error: unknown): void;
}

export interface Wanted {
  readonly regions?: RegionSet;
  readonly fields?: readonly string[];
  /** To be told each contig whose records are left out, since the header may not name it. */
  readonly noteContig?: (name: string) => void;
}

export type InFormatter<R extends GenomicRecord = GenomicRecord> = FramedInFormatter<R> | StreamInFormatter<R>;

export interface FramedInFormatter<R extends GenomicRecord = GenomicRecord> {
  writeHeader(header: Header<R>, output: ByteWriter): void;
  createEncoder(header: Header<R>, context: EncodeContext): Encoder<R>;
  /** @internal For a format whose header must declare all that records use: the header with any lines that these need. */
  completeHeader?(header: Header<R>, records: readonly R[]): Header<R>;
}

export interface Encoder<R extends GenomicRecord = GenomicRecord> {
  encode(record: R, output: ByteWriter): void;
  /** @internal The same for many records, where that is faster. It tells `boundaries` of each record, or of each run of them. */
  encodeAll?(records: readonly R[], output: ByteWriter, boundaries?: Boundaries): void;
  /** Writes what follows the last record. Only an encoder with this may carry state from record to record. */
  finish?(output: ByteWriter): void;
}

export interface Boundaries {
  add(start: number, end: number): void;
}

export interface EncodeContext {
  /** The output's name, for messages. */
  readonly file: string;
  readonly warn: Warn;
  /** False where `writeHeader` is left out. */
  readonly withHeader?: boolean;
}

export interface StreamInFormatter<R extends GenomicRecord = GenomicRecord> {
  open(header: Header<R>, sink: ByteSink, context: StreamEncodeContext): Promise<StreamEncoder<R>>;
}

export interface StreamEncodeContext extends EncodeContext {
  readonly level?: number;
  readonly reference?: string;
  /** @internal */
  readonly threads: number;
}

export interface StreamEncoder<R extends GenomicRecord = GenomicRecord> {
  write(records: readonly R[]): Promise<void>;
  /** @internal For a format that stores its header last: takes one with more lines. */
  useHeader?(header: Header<R>): void;
  /** Writes the last bytes. The caller commits the sink. */
  finish(): Promise<void>;
  /** Releases what it holds, after a failure. */
  abort(): Promise<void>;
}
