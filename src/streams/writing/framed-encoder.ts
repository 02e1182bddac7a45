import type { Boundaries, EncodeContext, Encoder, FramedInFormatter, StreamEncoder } from '../../formatters/format.js';
import { compressBlocks } from '../../io/bgzf/compress.js';
import { BgzfWriter } from '../../io/bgzf/writer.js';
import type { ByteSink } from '../../io/byte-sink.js';
import { ByteWriter } from '../../model/byte-writer.js';
import type { GenomicRecord, Header } from '../../model/record.js';
import { encodeRecords } from './encode-records.js';

/** One plain write, or the eight BGZF blocks that a thread compresses together. */
const WRITE_SIZE = 512 * 1024;

export interface FramedEncoderOptions extends EncodeContext {
  readonly level: number | undefined;
  readonly threads: number;
  readonly withHeader: boolean;
}

/** Writes a framed format to a sink, as plain bytes or as BGZF. */
export class FramedEncoder implements StreamEncoder {
  /** The bytes that the header takes in the sink. Records begin in a block of their own. */
  headerSize = 0;
  private encoder: Encoder;
  private readonly plain = new ByteWriter();
  private bgzf: BgzfWriter | undefined;

  private constructor(
    private readonly formatter: FramedInFormatter,
    header: Header,
    private readonly sink: ByteSink,
    private readonly options: FramedEncoderOptions,
  ) {
    this.encoder = formatter.createEncoder(header, options);
  }

  static async open(
    formatter: FramedInFormatter,
    header: Header,
    sink: ByteSink,
    options: FramedEncoderOptions,
  ): Promise<FramedEncoder> {
    const encoder = new FramedEncoder(formatter, header, sink, options);
    const bytes = new ByteWriter();
    if (options.withHeader) formatter.writeHeader(header, bytes);
    const stored = options.level === undefined ? bytes : new ByteWriter();
    if (options.level !== undefined) {
      compressBlocks(bytes.written(), options.level, stored);
      encoder.bgzf = await BgzfWriter.open(sink, options.level, options.threads);
    }
    encoder.headerSize = stored.length;
    if (stored.length > 0) await sink.write(stored.written());
    return encoder;
  }

  /** Whether records may be encoded elsewhere, and handed to `writeEncoded` or `writeStored`. */
  get isStateless(): boolean {
    return this.encoder.finish === undefined;
  }

  useHeader(header: Header): void {
    this.encoder = this.formatter.createEncoder(header, this.options);
  }

  async write(records: readonly GenomicRecord[]): Promise<void> {
    for (let next = 0; next < records.length; ) {
      next = this.encodeSome(records, next);
      await this.drain();
    }
  }

  private encodeSome(records: readonly GenomicRecord[], first: number): number {
    const { encoder, bgzf } = this;
    const encode = (output: ByteWriter, cuts?: Boundaries): number =>
      encodeRecords(encoder, records, output, cuts, first, WRITE_SIZE);
    if (bgzf === undefined) return encode(this.plain);
    let next = first;
    bgzf.addRecords((content, cuts) => {
      next = encode(content, cuts);
    });
    return next;
  }

  /** Whole records in this format, not compressed. */
  async writeEncoded(bytes: Buffer): Promise<void> {
    if (this.bgzf === undefined) return this.writeStored(bytes);
    this.bgzf.content.copy(bytes);
    if (this.bgzf.endRecord()) await this.bgzf.drain();
  }

  /** Whole records just as they go into the sink: in a BGZF output, whole blocks. */
  async writeStored(bytes: Uint8Array): Promise<void> {
    if (bytes.length === 0) return;
    await this.bgzf?.flush();
    await this.sink.write(bytes);
  }

  async finish(): Promise<void> {
    this.encoder.finish?.(this.bgzf?.content ?? this.plain);
    await (this.bgzf === undefined ? this.drain() : this.bgzf.finish());
  }

  async abort(): Promise<void> {
    this.bgzf?.close();
  }

  private async drain(): Promise<void> {
    if (this.bgzf !== undefined) return this.bgzf.drain();
    await this.writeStored(this.plain.written());
    this.plain.clear();
  }
}
