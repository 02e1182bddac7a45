import { Alignment, type AlignmentHeader } from '../../model/alignment/alignment.js';
import { ByteWriter } from '../../model/byte-writer.js';
import { encodeText } from '../../model/text.js';
import type { Decoder, Encoder } from '../format.js';
import { samInFormatter } from '../sam/in-formatter.js';
import { samOutFormatter } from '../sam/out-formatter.js';
import { fromPortable, portableText } from './portable-text.js';
import { applySpelling, findSpelling, type Spelling } from './spelling.js';
import { succeeds } from './text-rows.js';

/** Keeps what a SAM line says and a BAM record can't, such as `0.0100`, or bases in lower case. */
export class SamSpelling {
  private readonly encoder: Encoder<Alignment>;
  private readonly decoder: Decoder<Alignment>;
  private readonly text = new ByteWriter();

  constructor(header: AlignmentHeader) {
    const context = { file: '', checking: 'default' as const, warn: () => {} };
    this.encoder = samInFormatter.createEncoder(header, context);
    this.decoder = samOutFormatter.createDecoder(header, context);
  }

  find(read: Alignment): Spelling | undefined {
    if (read.samLine === undefined) return undefined;
    const { bytes, offset, limit } = read.samLine;
    const plain = this.plainLine(read);
    if (plain.compare(bytes, offset, limit) === 0) return undefined;
    return findSpelling(splitColumns(plain, 0, plain.length), splitColumns(bytes, offset, limit));
  }

  /** The same read, which goes back to SAM as it was spelled. */
  apply(read: Alignment, spelling: unknown): Alignment {
    const plain = this.plainLine(read);
    const stored = read.bytes.subarray(read.offset, read.limit);
    const columns = applySpelling(splitColumns(plain, 0, plain.length), spelling, (tried) =>
      succeeds(() => {
        const other = this.parse(tried);
        return other !== undefined && stored.compare(other.bytes, other.offset, other.limit) === 0;
      }),
    );
    return (columns && this.parse(columns)) ?? read;
  }

  private parse(columns: readonly string[]): Alignment | undefined {
    const bytes = encodeText(fromPortable(columns.join('\t')));
    return this.decoder.decode(bytes, 0, bytes.length);
  }

  private plainLine({ header, bytes, offset, limit }: Alignment): Buffer {
    this.text.clear();
    this.encoder.encode(new Alignment(header, bytes, offset, limit), this.text);
    return this.text.bytes.subarray(0, this.text.length - 1);
  }
}

function splitColumns(bytes: Buffer, start: number, end: number): string[] {
  return portableText(bytes, start, end).split('\t');
}
