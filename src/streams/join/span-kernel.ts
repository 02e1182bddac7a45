import { hasSpan } from '../../formatters/features/has-span.js';
import { writeReadAsBed6, writeReadAsBed12 } from '../../formatters/features/read-as-bed.js';
import { NEWLINE } from '../../formatters/text-lines.js';
import type { Alignment } from '../../model/alignment/alignment.js';
import type { ByteWriter } from '../../model/byte-writer.js';
import type { GenomicRecord, Header } from '../../model/record.js';
import { defineKernel, type Work } from '../kernels/kernel.js';
import type { SpanSummary } from './spans.js';
import { type SpanWriting, writeSpans } from './write-spans.js';

/**
 * `record` is what `header.view` takes. The others but `none` are whole lines of text, in which a read is BED6,
 * or with its blocks BED12.
 */
export type Payload = 'none' | 'record' | 'line' | 'line with blocks';

export interface SpanOptions {
  readonly payload: Payload;
  readonly withStrand: boolean;
  /** With the `record` payload: reads that cover nothing get rows too. */
  readonly withUnplaced?: boolean;
}

/** The work of a kernel that gives the spans of the records that cover something, or with `isPlaced` of all. */
export function spanWork(header: Header, writing: SpanWriting): Work<GenomicRecord, SpanSummary> {
  return (records, output) =>
    writeSpans(header.kind === 'alignment' && !writing.isPlaced ? records.filter(hasSpan) : records, writing, output);
}

export const spanKernel = defineKernel<SpanOptions, GenomicRecord, SpanSummary>(
  import.meta.url,
  'spans',
  ({ payload, withStrand, withUnplaced }, header) => {
    if (payload === 'none') return spanWork(header, { withStrand });
    if (payload === 'record') {
      return spanWork(header, {
        withStrand,
        isPlaced: withUnplaced ? hasSpan : undefined,
        writePayload: storeRecord(header),
      });
    }
    if (header.kind !== 'alignment') return spanWork(header, { withStrand, isLine: true });
    const writeRead = payload === 'line' ? writeReadAsBed6 : writeReadAsBed12;
    const writePayload = (record: GenomicRecord, output: ByteWriter): void => {
      writeRead(record as Alignment, output);
      output.byte(NEWLINE);
    };
    return spanWork(header, { withStrand, writePayload });
  },
);

function storeRecord(header: Header): SpanWriting['writePayload'] {
  return (record, output) => {
    const isOwn = 'header' in record && record.header === header;
    const { bytes, offset, limit } = (isOwn && record.stored) || record;
    output.copy(bytes, offset, limit);
  };
}
