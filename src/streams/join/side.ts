import { hasSpan } from '../../formatters/features/has-span.js';
import { ByteWriter } from '../../model/byte-writer.js';
import { UsageError } from '../../model/errors.js';
import type { Batch, GenomicRecord, Header } from '../../model/record.js';
import type { Kernel } from '../kernels/kernel.js';
import { runKernel } from '../kernels/run-kernel.js';
import { type PeekedSource, peekHeader } from '../peek-header.js';
import type { Source } from '../types.js';
import { type SpanOptions, spanKernel } from './span-kernel.js';
import { type SpanSummary, type Spans, viewSpans } from './spans.js';
import { writeSpans } from './write-spans.js';

/** The spans of one batch. Their memory is used again once the next block is asked for. */
export interface SpanBlock extends SpanSummary, Spans {
  /** The records themselves, row for row, on a side that keeps them. */
  readonly batch?: Batch;
}

export const SPAN_FIELDS = ['contig', 'start', 'end', 'flags', 'cigar', 'strand'];

/** One input of a join, and what has been seen of it. */
export class Side {
  readonly header: Header;
  readonly name: string;
  /** The greatest end on each contig, in order of appearance. */
  readonly maxEnds = new Map<string, number>();
  hasStrands = false;

  private constructor(
    private readonly peeked: PeekedSource<GenomicRecord>,
    role: string,
  ) {
    this.header = peeked.header;
    this.name = peeked.name ?? role;
  }

  /** `role` names an input that is not a file. */
  static async open(source: Source, role: string): Promise<Side> {
    const side = new Side(await peekHeader(source), role);
    const { kind } = side.header;
    if (kind !== 'sequence' && kind !== 'line') return side;
    side.close();
    throw new UsageError(`${side.name}: records with positions are needed here, and ${kind}s have none`);
  }

  spans(options: SpanOptions): AsyncGenerator<SpanBlock> {
    return this.run(spanKernel, options, options.payload === 'none' ? SPAN_FIELDS : undefined);
  }

  async *run<Options>(
    kernel: Kernel<Options, GenomicRecord, SpanSummary>,
    options: Options,
    fields?: readonly string[],
  ): AsyncGenerator<SpanBlock> {
    for await (const { partial, bytes } of runKernel(this.peeked.source, kernel, options, { fields })) {
      if (partial.count > 0) yield this.note(partial, bytes);
    }
  }

  /** Spans beside the records that they came from, those without a position included. */
  async *spansWithRecords(withStrand: boolean): AsyncGenerator<SpanBlock> {
    const output = new ByteWriter(Buffer.allocUnsafeSlow(64 * 1024));
    for await (const batch of this.peeked.source) {
      output.clear();
      const summary = writeSpans(batch.records, { withStrand, isPlaced: hasSpan }, output);
      yield { ...this.note(summary, output.written()), batch };
    }
  }

  close(): void {
    this.peeked.close();
  }

  private note(summary: SpanSummary, bytes: Buffer): SpanBlock {
    const { maxEnds } = this;
    summary.contigs.forEach((contig, number) => {
      maxEnds.set(contig, Math.max(maxEnds.get(contig) ?? 0, summary.maxEnds[number]));
    });
    this.hasStrands ||= summary.hasStrands;
    return { ...summary, ...viewSpans(bytes, summary.count) };
  }
}
