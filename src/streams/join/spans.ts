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
  readonly maxEnds: readonly number[];
  /** They stop with the first that is out of order. */
  readonly runs: readonly Run[];
  readonly hasStrands: boolean;
  /** In the payloads, where they are features that other columns will follow. */
  readonly tabCount?: number;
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
