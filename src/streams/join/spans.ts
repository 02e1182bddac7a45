import type { ByteWriter } from '../../model/byte-writer.js';
import { checkLimit } from '../../model/limits.js';
import type { GenomicRecord } from '../../model/record.js';

// A join works on spans: a row of four numbers for each record, and a payload of whatever else its result needs.

export const ROW_WORDS = 4;
export const ROW_BYTES = 16;
/** The number of the contig, shifted past the strand's bits. */
export const TAG = 0;
export const START = 1;
export const END = 2;
export const PAYLOAD_END = 3;

export const STRAND_BITS = 2;
export const STRAND_MASK = 3;
/** The tag of a record that covers nothing. */
export const NOWHERE = 3;
export const MAX_WORD = 2 ** 32 - 1;

export interface Spans {
  readonly rows: Uint32Array;
  readonly payload: Buffer;
}

/** Rows on one contig whose starts ascend. It reaches to the next run. */
export interface Run {
  readonly contig: string;
  readonly from: number;
  readonly firstStart: number;
  lastStart: number;
}

export interface SpanSummary {
  readonly count: number;
  /** By their numbers in the tags. */
  readonly contigs: readonly string[];
  /** The greatest end on each of them. */
  readonly reaches: readonly number[];
  /** They stop with the first that is out of order. */
  readonly runs: readonly Run[];
  readonly hasStrands: boolean;
}

export interface SpanWriting {
  readonly withStrand: boolean;
  /** Whether a record covers anything. Absent where all do. */
  readonly isPlaced?: (record: GenomicRecord) => boolean;
  readonly writePayload?: (record: GenomicRecord, output: ByteWriter) => void;
}

/** Where a row's payload begins. */
export function payloadStart(rows: Uint32Array, row: number): number {
  return row === 0 ? 0 : rows[(row - 1) * ROW_WORDS + PAYLOAD_END];
}

/** The spans in what `writeSpans` wrote. */
export function viewSpans(bytes: Buffer, count: number): Spans {
  return {
    rows: new Uint32Array(bytes.buffer, bytes.byteOffset, count * ROW_WORDS),
    payload: bytes.subarray(count * ROW_BYTES),
  };
}

class RunFinder {
  readonly contigs: string[] = [];
  readonly reaches: number[] = [];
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
    this.reaches.push(0);
  }
}

/** Writes the rows, and after them the payloads, into an empty `output`. */
export function writeSpans(records: readonly GenomicRecord[], writing: SpanWriting, output: ByteWriter): SpanSummary {
  const { withStrand, isPlaced, writePayload } = writing;
  const count = records.length;
  const rowsSize = count * ROW_BYTES;
  output.reserve(rowsSize);
  output.length = rowsSize;
  const finder = new RunFinder();
  const { reaches } = finder;
  let strands = 0;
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
      if (end > reaches[finder.number]) reaches[finder.number] = end;
      tag = (finder.number << STRAND_BITS) | (withStrand ? strandCode((record as Stranded).strand) : 0);
      strands |= tag & STRAND_MASK;
    }
    writePayload?.(record, output);
    const { view } = output;
    const at = row * ROW_BYTES;
    view.setUint32(at, tag, true);
    view.setUint32(at + 4, start, true);
    view.setUint32(at + 8, end, true);
    view.setUint32(at + 12, output.length - rowsSize, true);
  }
  for (const reach of reaches) checkLimit('a position in a join', reach, MAX_WORD);
  return { count, contigs: finder.contigs, reaches, runs: finder.runs, hasStrands: strands !== 0 };
}

interface Stranded {
  readonly strand?: '+' | '-';
}

export function strandCode(strand: Stranded['strand']): number {
  return strand === '+' ? 1 : strand === '-' ? 2 : 0;
}
