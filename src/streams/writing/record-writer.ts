import type { Conversion, FramedInFormatter, InFormatter, StreamEncoder } from '../../formatters/format.js';
import { readPlainBlockBatches, releaseBlockBatch } from '../../io/block-batch.js';
import type { ByteSink } from '../../io/byte-sink.js';
import { openFileSource } from '../../io/file-source.js';
import { resolveThreads } from '../../io/threads/thread-count.js';
import { EncodedBatch } from '../../model/encoded-batch.js';
import { quote } from '../../model/errors.js';
import type { Batch, Header } from '../../model/record.js';
import { emitWarning, type Warn, withoutRepeats } from '../../model/warnings.js';
import { findConversion } from './convert.js';
import { FramedEncoder } from './framed-encoder.js';
import { openTarget, type Target } from './open-target.js';
import { chooseForm, type OutputForm, type WriteOptions } from './options.js';

/**
 * Writes batches to one output, in any format. Call `finish`, and `abort` if anything fails.
 * A later batch may bring a header with more lines. A file gets them; on a stream it is too late, and they are a warning.
 */
export class RecordWriter {
  /** The header that was given, and what later batches added to it. */
  private header: Header;
  private lastSeen: Header;
  private conversion: Conversion | undefined;
  private sink!: ByteSink;
  private encoder!: StreamEncoder;
  private isHeaderStale = false;
  readonly warn: Warn;

  private constructor(
    header: Header,
    readonly form: OutputForm,
    private readonly formatter: InFormatter,
    private readonly options: WriteOptions,
  ) {
    this.header = header;
    this.lastSeen = header;
    this.warn = withoutRepeats(options.onWarning ?? emitWarning);
  }

  static async open(target: Target, header: Header, options: WriteOptions = {}): Promise<RecordWriter> {
    const form = chooseForm(typeof target === 'string' ? target : undefined, header, options);
    const writer = new RecordWriter(header, form, await form.format.loadInFormatter(), options);
    writer.conversion = await findConversion(header, form.format, writer.warn);
    writer.sink = await openTarget(target, form, options);
    try {
      writer.encoder = await writer.openEncoder(writer.sink);
    } catch (error) {
      writer.sink.abort();
      throw error;
    }
    return writer;
  }

  get name(): string {
    return this.sink.name;
  }

  /** Present where records that were encoded elsewhere can be added as they are. */
  get framed(): FramedEncoder | undefined {
    return this.encoder instanceof FramedEncoder && this.encoder.isStateless ? this.encoder : undefined;
  }

  /** Whether `write` adds to the header what the records need, which it can in a file. */
  get completesHeader(): boolean {
    return 'completeHeader' in this.formatter && this.sink.stagingPath !== undefined;
  }

  async write(batch: Batch): Promise<void> {
    this.options.signal?.throwIfAborted();
    if (batch.header !== this.lastSeen) await this.meetHeader(batch.header);
    this.lastSeen = batch.header;
    if (this.completesHeader) {
      const completed = (this.formatter as FramedInFormatter).completeHeader?.(this.header, batch.records);
      if (completed !== undefined && completed !== this.header) await this.meetHeader(completed);
    }
    const { framed, conversion } = this;
    if (batch instanceof EncodedBatch && framed && !conversion && batch.header.textFormat === this.form.format.name) {
      await framed.writeEncoded(batch.bytes);
    } else {
      await this.encoder.write(conversion?.apply(batch.records) ?? batch.records);
    }
  }

  async finish(): Promise<void> {
    await this.encoder.finish();
    if (this.isHeaderStale) await this.rewriteHeader();
    await this.options.beforeCommit?.();
    this.options.signal?.throwIfAborted();
    await this.sink.commit();
  }

  /** Harmless after `finish`. */
  async abort(): Promise<void> {
    this.sink.abort();
    await this.encoder.abort();
  }

  private outputHeader(): Header {
    const header = this.conversion?.header ?? this.header;
    return this.options.provenance === undefined ? header : header.withProvenance(this.options.provenance);
  }

  private openEncoder(sink: ByteSink): Promise<StreamEncoder> {
    const { formatter, options } = this;
    const context = { file: sink.name, warn: this.warn, threads: resolveThreads(options.threads) };
    if ('open' in formatter) {
      const { level, reference } = options;
      return formatter.open(this.outputHeader(), sink, { ...context, level, reference });
    }
    const withHeader = options.header ?? true;
    return FramedEncoder.open(formatter, this.outputHeader(), sink, { ...context, level: this.form.level, withHeader });
  }

  private async meetHeader(seen: Header): Promise<void> {
    const merged = this.header.merge(seen);
    const known = new Set(this.header.lines);
    const added = merged.lines.find((line) => !known.has(line));
    if (added === undefined) return;
    this.header = merged;
    if (this.framed !== undefined && this.sink.stagingPath !== undefined) {
      this.conversion = await findConversion(merged, this.form.format, this.warn);
      this.framed.useHeader(this.outputHeader());
      this.isHeaderStale = true;
    } else if (!(this.encoder instanceof FramedEncoder) && this.encoder.useHeader !== undefined) {
      this.encoder.useHeader(this.outputHeader());
    } else if (this.options.header !== false) {
      this.warn(`${this.sink.name}: a header line came after the header was written, and is left out: ${quote(added)}`);
    }
  }

  /** The records' stored bytes are copied behind the new header, with no encoding or compression. */
  private async rewriteHeader(): Promise<void> {
    const { sink: stale, encoder } = this;
    const staged = await openFileSource(stale.stagingPath as string);
    try {
      this.sink = await openTarget(stale.path as string, this.form, this.options);
      this.encoder = await this.openEncoder(this.sink);
      for await (const blockBatch of readPlainBlockBatches(staged.reader((encoder as FramedEncoder).headerSize))) {
        await this.sink.write(blockBatch.bytes);
        releaseBlockBatch(blockBatch);
      }
    } finally {
      staged.close();
      stale.abort();
    }
  }
}
