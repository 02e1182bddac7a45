import type { ByteWriter } from '../../model/byte-writer.js';
import { refuseParts } from '../../model/sequence/parts.js';
import { type Sequence, shareName } from '../../model/sequence/sequence.js';
import { writeQualities } from '../fastq/in-formatter.js';
import type { EncodeContext, Encoder, FramedInFormatter } from '../format.js';
import { NEWLINE, TAB } from '../text-lines.js';
import type { TabFormatName } from './format-name.js';

/** Mates that follow each other share a line. Any other read gets a line of three columns. */
class TabEncoder implements Encoder<Sequence> {
  private held: Sequence | undefined;

  constructor(
    private readonly format: TabFormatName,
    private readonly context: EncodeContext,
  ) {}

  encode(record: Sequence, output: ByteWriter): void {
    refuseParts(record, 'written as reads');
    const { held } = this;
    if (held?.mate !== undefined && held.mate + (record.mate ?? 0) === 3 && shareName(held, record)) {
      if (held.mate === 1) this.writePair(held, record, output);
      else this.writePair(record, held, output);
      this.held = undefined;
    } else {
      this.finish(output);
      this.held = record;
    }
  }

  finish(output: ByteWriter): void {
    const { held, context } = this;
    if (held === undefined) return;
    if (held.mate !== undefined) {
      context.warn(
        `${context.file}: reads that are not next to their mates are written alone. \`lociflow sort -n\` brings mates together`,
      );
    }
    writeTitle(held, held.titleEnd, output);
    this.writeRead(held, output);
    output.byte(NEWLINE);
  }

  private writePair(first: Sequence, second: Sequence, output: ByteWriter): void {
    if (this.format === 'tab6') writeTitle(first, first.titleEnd, output);
    else this.writeSharedTitle(first, second, output);
    this.writeRead(first, output);
    if (this.format === 'tab6') {
      output.byte(TAB);
      writeTitle(second, second.titleEnd, output);
    }
    this.writeRead(second, output);
    output.byte(NEWLINE);
  }

  private writeSharedTitle(first: Sequence, second: Sequence, output: ByteWriter): void {
    const { file, warn } = this.context;
    writeTitle(first, first.fragmentNameEnd, output);
    if (first.description === second.description) writeTitle(first, first.titleEnd, output, first.nameEnd);
    else warn(`${file}: descriptions that differ between mates are left out. tab6 keeps them`);
  }

  private writeRead(read: Sequence, output: ByteWriter): void {
    output.byte(TAB);
    output.copy(read.bytes, read.titleEnd + 1, read.basesEnd);
    output.byte(TAB);
    writeQualities(read, output, this.context);
  }
}

function writeTitle({ bytes, offset }: Sequence, end: number, output: ByteWriter, start = offset + 1): void {
  for (let at = start; at < end; at++) output.byte(bytes[at] === TAB ? 32 : bytes[at]);
}

export function createTabInFormatter(format: TabFormatName): FramedInFormatter<Sequence> {
  return { writeHeader() {}, createEncoder: (_header, context) => new TabEncoder(format, context) };
}
