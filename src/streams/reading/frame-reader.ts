import type { Decoder } from '../../formatters/format.js';
import { DataError, locate } from '../../model/errors.js';
import { checkLimit, MAX_RECORD_BYTES } from '../../model/limits.js';
import type { GenomicRecord } from '../../model/record.js';
import type { SkippedRecords } from './skipped-records.js';

const LARGE_CARRY = 1024 * 1024;
const NO_BYTES: Buffer = Buffer.alloc(0);

/** Decodes bytes that arrive in order, cut anywhere, and names the place of each fault. */
export class FrameReader<R extends GenomicRecord> {
  /** The frames passed so far, with or without a record. */
  count = 0;
  private carried: Buffer[] = [];
  carriedSize = 0;
  private sizeForNextTry = 0;
  private gap = 0;

  constructor(
    readonly decoder: Decoder<R>,
    private readonly skipped: Pick<SkippedRecords, 'add'>,
    /** The place of a frame, given its number from 1. */
    private readonly describe: (count: number) => string,
  ) {}

  /** The start of a record whose end has not arrived. */
  get carry(): Buffer {
    if (this.carried.length > 1) this.carried = [Buffer.concat(this.carried)];
    return this.carried[0] ?? NO_BYTES;
  }

  set carry(bytes: Buffer) {
    this.carried = bytes.length === 0 ? [] : [bytes];
    this.carriedSize = bytes.length;
    // Waiting for a huge record to double keeps the copying linear.
    this.sizeForNextTry = bytes.length > LARGE_CARRY ? Math.min(2 * bytes.length, MAX_RECORD_BYTES + 1) : 0;
  }

  /** The records that these bytes complete. `lengths` gets two numbers a record: the bytes skipped before it, and its own. */
  push(bytes: Buffer, lengths?: number[]): R[] {
    this.carried.push(bytes);
    this.carriedSize += bytes.length;
    return this.carriedSize < this.sizeForNextTry ? [] : this.decodeCarry(false, lengths);
  }

  /** Call after a `push` whose memory is about to be used again. */
  copyCarry(): void {
    const last = this.carried.pop();
    if (last !== undefined) this.carried.push(Buffer.from(last));
  }

  /** The last records. Bytes that make no whole record are an error. */
  end(lengths?: number[]): R[] {
    const records = this.decodeCarry(true, lengths);
    if (this.carriedSize === 0) return records;
    const reason = 'truncated: the data ends in the middle of a record. Copy or make the file again';
    throw new DataError(reason, { place: this.describe(this.count + 1) });
  }

  private decodeCarry(atEnd: boolean, lengths: number[] | undefined): R[] {
    const { decoder, carry: bytes } = this;
    let records: R[] = [];
    let start = 0;
    try {
      for (;;) {
        if (decoder.decodeRun !== undefined && lengths === undefined) {
          const run = decoder.decodeRun(bytes, start, records.length);
          records = records.length === 0 ? run.records : append(records, run.records);
          this.count += run.records.length;
          start = run.end;
        }
        const end = decoder.findEnd(bytes, start, atEnd);
        if (end < 0) break;
        const record = this.decodeFrame(bytes, start, end);
        if (record === undefined) {
          this.gap += end - start;
        } else {
          records.push(record);
          lengths?.push(this.gap, end - start);
          this.gap = 0;
        }
        this.count++;
        start = end;
      }
      checkLimit('the size of the record', bytes.length - start, MAX_RECORD_BYTES);
    } catch (error) {
      throw locate(error, { place: this.describe(this.count + 1) });
    }
    this.carry = bytes.subarray(start);
    return records;
  }

  private decodeFrame(bytes: Buffer, start: number, end: number): R | undefined {
    try {
      return this.decoder.decode(bytes, start, end);
    } catch (error) {
      this.skipped.add(locate(error, { place: this.describe(this.count + 1) }));
      return undefined;
    }
  }
}

function append<T>(list: T[], more: readonly T[]): T[] {
  for (const item of more) list.push(item);
  return list;
}
