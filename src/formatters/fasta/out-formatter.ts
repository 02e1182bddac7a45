import { type FastaHandler, type FastaLayout, FastaScanner } from '../../io/reference/fasta-scanner.js';
import { DataError, quote } from '../../model/errors.js';
import { PART_LENGTH, PartBuilder } from '../../model/sequence/parts.js';
import { type Sequence, SequenceHeader } from '../../model/sequence/sequence.js';
import type { StreamContext, StreamOutFormatter } from '../format.js';

/** Makes records of what the scanner finds. A sequence keeps the width of its first line. */
class RecordCollector implements FastaHandler {
  constructor(
    private readonly parts: PartBuilder,
    private readonly context: StreamContext,
  ) {}

  bases(bases: Buffer, sequence: FastaLayout): void {
    if (this.context.checking === 'strict') checkStrictly(bases, sequence);
    this.parts.add(bases, sequence.title, widthOf(sequence));
  }

  end(sequence: FastaLayout): void {
    if (this.context.checking === 'strict' && !(sequence.title[0] > 32)) {
      throw new DataError('a sequence has no name straight after its ">"', { place: `line ${sequence.titleLine}` });
    }
    this.parts.end(sequence.title, widthOf(sequence));
  }

  fault(error: DataError): void {
    if (!this.parts.discard()) throw error;
    this.context.skip(error);
  }
}

function widthOf({ lineBases, length }: FastaLayout): number | undefined {
  return lineBases > 0 && lineBases < Math.min(length, PART_LENGTH) ? lineBases : undefined;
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
    const parts = new PartBuilder(header);
    const scanner = new FastaScanner(new RecordCollector(parts, context));
    yield { header, records: [] };
    for await (const chunk of chunks) {
      scanner.push(chunk);
      yield { header, records: parts.take() };
    }
    scanner.finish();
    yield { header, records: parts.take() };
  },
};
