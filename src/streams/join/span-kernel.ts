import { hasSpan } from '../../formatters/features/has-span.js';
import { writeReadAsBed6, writeReadAsBed12 } from '../../formatters/features/read-as-bed.js';
import { NEWLINE, TAB } from '../../formatters/text-lines.js';
import type { Alignment } from '../../model/alignment/alignment.js';
import type { ByteWriter } from '../../model/byte-writer.js';
import type { GenomicRecord, Header } from '../../model/record.js';
import { defineKernel, type Work } from '../kernels/kernel.js';
import { type SpanSummary, viewSpans } from './spans.js';
import { type SpanWriting, writeSpans } from './write-spans.js';

/**
 * `record` is what `header.view` takes. The others but `none` are whole lines of text, in which a read is BED6,
 * or as the leading columns of a table BED12.
 */
export type Payload = 'none' | 'record' | 'line' | 'leading columns';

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
    if (header.kind !== 'alignment') {
      const work = spanWork(header, { withStrand, isLine: true });
      return payload === 'leading columns' && header.kind === 'feature' ? withTabCount(work) : work;
    }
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

function withTabCount(work: Work<GenomicRecord, SpanSummary>): Work<GenomicRecord, SpanSummary> {
  return (records, output) => {
    const summary = work(records, output);
    return { ...summary, tabCount: countTabs(viewSpans(output.written(), summary.count).payload) };
  };
}

/** The payload begins on a word. */
function countTabs(payload: Buffer): number {
  const words = new Int32Array(payload.buffer, payload.byteOffset, payload.length >>> 2);
  let count = 0;
  for (let index = 0; index < words.length; index++) {
    // Tabs become zero bytes, each of those a 1, and the product sums them in its top byte.
    const word = words[index] ^ 0x09090909;
    const zeros = (~(((word & 0x7f7f7f7f) + 0x7f7f7f7f) | word) >> 7) & 0x01010101;
    count = (count + (Math.imul(zeros, 0x01010101) >> 24)) | 0;
  }
  for (let at = words.length * 4; at < payload.length; at++) if (payload[at] === TAB) count++;
  return count;
}
