import { ByteWriter, copyBytes } from '../../model/byte-writer.js';
import { checkLimit } from '../../model/limits.js';
import { END, MAX_WORD, PAYLOAD_END, payloadStart, ROW_WORDS, type Spans, START, TAG } from './spans.js';

/** Consecutive rows of one block. */
export interface Slice extends Spans {
  /** Where `payload` begins among its block's payloads, which is what the rows count from. */
  readonly payloadBase: number;
  readonly contigs: readonly string[];
  /** The number of its first record in the whole input, from 0. */
  readonly firstOrdinal: number;
}

/** Spans in memory of their own. */
export class SpanTable implements Spans {
  rows: Uint32Array;
  count = 0;
  private readonly payloads: ByteWriter;

  constructor(capacity = 0, payloadCapacity = 0) {
    checkPayloadSize(payloadCapacity);
    this.rows = new Uint32Array(capacity * ROW_WORDS);
    this.payloads = new ByteWriter(Buffer.allocUnsafeSlow(payloadCapacity));
  }

  get payload(): Buffer {
    return this.payloads.bytes;
  }

  append({ rows, payload, payloadBase }: Slice): void {
    const first = this.count * ROW_WORDS;
    const end = first + rows.length;
    checkPayloadSize(this.payloads.length + payload.length);
    if (end > this.rows.length) this.rows = enlarge(this.rows, new Uint32Array(2 * end));
    copyBytes(
      new Uint8Array(rows.buffer),
      rows.byteOffset,
      rows.byteOffset + rows.byteLength,
      Buffer.from(this.rows.buffer),
      4 * first,
    );
    const shift = this.payloads.length - payloadBase;
    if (shift !== 0) for (let at = first + PAYLOAD_END; at < end; at += ROW_WORDS) this.rows[at] += shift;
    this.payloads.copy(payload);
    this.count = end / ROW_WORDS;
  }

  asSlice(): Omit<Slice, 'contigs'> {
    return {
      rows: this.rows.subarray(0, this.count * ROW_WORDS),
      payload: this.payload,
      payloadBase: 0,
      firstOrdinal: 0,
    };
  }

  /** Drops all rows but these, which ascend. */
  keep(kept: readonly number[]): void {
    const { rows, payload } = this;
    let size = 0;
    kept.forEach((row, place) => {
      const [from, to] = [row * ROW_WORDS, place * ROW_WORDS];
      const [start, end] = [payloadStart(rows, row), rows[from + PAYLOAD_END]];
      if (end > start) payload.copyWithin(size, start, end);
      size += end - start;
      rows[to + TAG] = rows[from + TAG];
      rows[to + START] = rows[from + START];
      rows[to + END] = rows[from + END];
      rows[to + PAYLOAD_END] = size;
    });
    this.count = kept.length;
    this.payloads.length = size;
  }
}

function checkPayloadSize(size: number): void {
  checkLimit('the size of the records that the join must hold at once', size, MAX_WORD >>> 1);
}

export function enlarge<Numbers extends Uint32Array | Int32Array | Float64Array>(from: Numbers, to: Numbers): Numbers {
  to.set(from);
  return to;
}
