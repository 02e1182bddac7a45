import { type FastaHandler, type FastaLayout, FastaScanner } from '../../io/reference/fasta-scanner.js';
import { ByteWriter } from '../../model/byte-writer.js';
import { DataError, quote } from '../../model/errors.js';
import { SequenceBuilder } from '../../model/sequence/build.js';
import { SequenceHeader } from '../../model/sequence/header.js';
import { PART_LENGTH, type Sequence } from '../../model/sequence/sequence.js';
import type { StreamContext, StreamOutFormatter } from '../format.js';

/** Makes records of what the scanner finds. A sequence keeps the width of its first line. */
class RecordCollector implements FastaHandler {
  private records: Sequence[] = [];
  private readonly pending = new ByteWriter();
  private partStart = 0;
  private lineWidth: number | undefined;

  constructor(
    private readonly builder: SequenceBuilder,
    private readonly context: StreamContext,
  ) {}

  take(): Sequence[] {
    return this.records.splice(0);
  }

  bases(bases: Buffer, sequence: FastaLayout): void {
    if (this.context.checking === 'strict') checkStrictly(bases, sequence);
    for (let at = 0; at < bases.length; ) {
      if (this.pending.length === PART_LENGTH) this.emit(sequence, true);
      const end = Math.min(bases.length, at + PART_LENGTH - this.pending.length);
      this.pending.copy(bases, at, end);
      at = end;
    }
  }

  end(sequence: FastaLayout): void {
    if (this.context.checking === 'strict' && !(sequence.title[0] > 32)) {
      throw new DataError('a sequence has no name straight after its ">"', { place: `line ${sequence.titleLine}` });
    }
    this.emit(sequence, false);
  }

  fault(error: DataError): void {
    // Parts that were handed on can't be taken back.
    if (this.partStart > 0) throw error;
    this.context.skip(error);
    this.pending.clear();
  }

  private emit({ title, lineBases, length }: FastaLayout, isContinued: boolean): void {
    const { pending, partStart } = this;
    if (partStart === 0)
      this.lineWidth = lineBases > 0 && lineBases < Math.min(length, PART_LENGTH) ? lineBases : undefined;
    const marks = { lineWidth: this.lineWidth, partStart, isContinued };
    this.records.push(this.builder.build(title, pending.written(), undefined, marks));
    this.partStart = isContinued ? partStart + pending.length : 0;
    pending.clear();
  }
}

function checkStrictly(bases: Buffer, { title, titleLine }: FastaLayout): void {
  const odd = /[^A-Za-z*-]/.exec(bases.toString('latin1'));
  if (odd === null) return;
  const reason = `${quote(title.toString())} has ${quote(odd[0])} among its bases`;
  throw new DataError(reason, { place: `line ${titleLine}` });
}

export const fastaOutFormatter: StreamOutFormatter<Sequence> = {
  async *read({ chunks }, context) {
    const header = new SequenceHeader('fasta');
    const collector = new RecordCollector(new SequenceBuilder(header), context);
    const scanner = new FastaScanner(collector);
    yield { header, records: [] };
    for await (const chunk of chunks) {
      scanner.push(chunk);
      yield { header, records: collector.take() };
    }
    scanner.finish();
    yield { header, records: collector.take() };
  },
};
