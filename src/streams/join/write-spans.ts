import { NEWLINE } from '../../formatters/text-lines.js';
import type { ByteWriter } from '../../model/byte-writer.js';
import { checkLimit } from '../../model/limits.js';
import type { GenomicRecord } from '../../model/record.js';
import { MAX_WORD, NOWHERE, ROW_BYTES, type Run, type SpanSummary, STRAND_BITS, STRAND_MASK } from './spans.js';

export interface SpanWriting {
  readonly withStrand: boolean;
  /** Whether a record covers anything. Absent where all do. */
  readonly isPlaced?: (record: GenomicRecord) => boolean;
  /** Whether the payload is the record's own bytes as a line. */
  readonly isLine?: boolean;
  readonly writePayload?: (record: GenomicRecord, output: ByteWriter) => void;
}

class RunFinder {
  readonly contigs: string[] = [];
  readonly maxEnds: number[] = [];
  readonly runs: Run[] = [];
  run: Run = { contig: '', from: 0, firstStart: 0, lastStart: MAX_WORD };
  number = 0;
  private readonly numbers = new Map<string, number>();
  private isInOrder = true;

  begin(contig: string, start: number, row: number): void {
    const known = this.numbers.get(contig);
    this.run = { contig, from: this.runs.length === 0 ? 0 : row, firstStart: start, lastStart: start };
    if (this.isInOrder) this.runs.push(this.run);
    this.isInOrder &&= known === undefined;
    this.number = known ?? this.contigs.length;
    if (known !== undefined) return;
    this.numbers.set(contig, this.number);
    this.contigs.push(contig);
    this.maxEnds.push(0);
  }
}

/** Writes the rows, and after them the payloads, into an empty `output`. */
export function writeSpans(records: readonly GenomicRecord[], writing: SpanWriting, output: ByteWriter): SpanSummary {
  const { withStrand, isPlaced, isLine, writePayload } = writing;
  const count = records.length;
  const rowsSize = count * ROW_BYTES;
  output.reserve(rowsSize);
  output.length = rowsSize;
  const finder = new RunFinder();
  const { maxEnds } = finder;
  let strands = 0;
  let payloadEnd = 0;
  for (let row = 0; row < count; row++) {
    const record = records[row];
    let tag = NOWHERE;
    let start = 0;
    let end = 0;
    if (isPlaced === undefined || isPlaced(record)) {
      const contig = record.contig as string;
      start = Math.max(0, record.start as number);
      end = record.end as number;
      if (contig !== finder.run.contig || start < finder.run.lastStart) finder.begin(contig, start, row);
      finder.run.lastStart = start;
      if (end > maxEnds[finder.number]) maxEnds[finder.number] = end;
      tag = (finder.number << STRAND_BITS) | (withStrand ? strandCode((record as Stranded).strand) : 0);
      strands |= tag & STRAND_MASK;
    }
    writePayload?.(record, output);
    payloadEnd = isLine ? payloadEnd + record.limit - record.offset + 1 : output.length - rowsSize;
    const { view } = output;
    const at = row * ROW_BYTES;
    view.setUint32(at, tag, true);
    view.setUint32(at + 4, start, true);
    view.setUint32(at + 8, end, true);
    view.setUint32(at + 12, payloadEnd, true);
  }
  if (isLine) copyLines(records, output);
  for (const end of maxEnds) checkLimit('a position in a join', end, MAX_WORD);
  return { count, contigs: finder.contigs, maxEnds, runs: finder.runs, hasStrands: strands !== 0 };
}

/** Lines that are neighbours in memory are copied in one go. */
function copyLines(records: readonly GenomicRecord[], output: ByteWriter): void {
  for (let next = 0; next < records.length; ) {
    const { bytes, offset } = records[next];
    let { limit } = records[next++];
    for (; next < records.length; limit = records[next++].limit) {
      if (records[next].bytes !== bytes || records[next].offset !== limit + 1 || bytes[limit] !== NEWLINE) break;
    }
    output.copy(bytes, offset, limit);
    output.byte(NEWLINE);
  }
}

interface Stranded {
  readonly strand?: '+' | '-';
}

function strandCode(strand: Stranded['strand']): number {
  return strand === '+' ? 1 : strand === '-' ? 2 : 0;
}
