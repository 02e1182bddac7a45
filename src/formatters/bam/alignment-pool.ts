import { Alignment, type AlignmentHeader, type SamLine } from '../../model/alignment/alignment.js';
import type { DecodeContext } from '../format.js';

type Mutable<T> = { -readonly [Key in keyof T]: T[Key] };

const NO_BYTES: Buffer = Buffer.alloc(0);

/** Makes a decoder's records. Short-lived ones are used again for the next batch, which spares the garbage collector. */
export class AlignmentPool {
  private readonly isReusing: boolean;
  private made: Alignment[];
  private first = 0;
  private next = 0;
  /** Used records view all of the memory, which seldom changes: each new pointer in an old object costs the collector. */
  private memory: Buffer = NO_BYTES;

  /** `reusable` serves all decoders of one format on a thread, which works on one such batch at a time. */
  constructor(
    private readonly header: AlignmentHeader,
    { allocate }: Pick<DecodeContext, 'allocate'>,
    reusable: Alignment[],
  ) {
    this.isReusing = allocate !== undefined;
    this.made = this.isReusing ? reusable : [];
  }

  /** Begins a run of records, of which the first has this index in its batch. */
  begin(place: number): void {
    this.first = this.isReusing ? place : 0;
    this.next = this.first;
  }

  /** Adds `count` records that lie side by side from `start`, and end at every `stride`th number of `ends`. */
  add(bytes: Buffer, start: number, ends: Int32Array, count: number, stride = 1): void {
    const { made, next, header } = this;
    this.next += count;
    if (this.isReusing) {
      if (this.memory.buffer !== bytes.buffer) this.memory = Buffer.from(bytes.buffer);
      enlarge(made, this.next, header);
      move(made, next, this.next, header, this.memory, bytes.byteOffset, start, ends, stride);
    } else {
      create(made, header, bytes, start, ends, count, stride);
    }
  }

  /** The records that were added last. */
  latest(count: number): Alignment[] {
    return this.made.slice(this.next - count, this.next);
  }

  end(): Alignment[] {
    const { made } = this;
    if (this.isReusing) return made.slice(this.first, this.next);
    this.made = [];
    return made;
  }
}

function enlarge(reusable: Alignment[], size: number, header: AlignmentHeader): void {
  while (reusable.length < size) reusable.push(new Alignment(header, NO_BYTES, 0, 0));
}

function create(
  records: Alignment[],
  header: AlignmentHeader,
  bytes: Buffer,
  start: number,
  ends: Int32Array,
  count: number,
  stride: number,
): void {
  for (let index = 0, offset = start; index < count; offset = ends[index++ * stride]) {
    records.push(new Alignment(header, bytes, offset, ends[index * stride]));
  }
}

function move(
  records: readonly Mutable<Alignment>[],
  from: number,
  to: number,
  header: AlignmentHeader,
  memory: Buffer,
  base: number,
  start: number,
  ends: Int32Array,
  stride: number,
): void {
  for (let index = from, entry = 0, offset = base + start; index < to; index++, entry += stride) {
    const record = records[index];
    // Storing a pointer costs more than comparing it.
    if (record.header !== header) record.header = header;
    if (record.bytes !== memory) record.bytes = memory;
    record.offset = offset;
    offset = base + ends[entry];
    record.limit = offset;
  }
}

/** Points a read that is done with at another under the same header. */
export function moveRead(read: Mutable<Alignment>, bytes: Buffer, offset: number, limit: number): Alignment {
  read.bytes = bytes;
  read.offset = offset;
  read.limit = limit;
  read.samLine = undefined;
  return read as Alignment;
}

export function setSamLine(record: Alignment, bytes: Buffer, offset: number, limit: number): void {
  const line: Mutable<SamLine> | undefined = record.samLine;
  if (line === undefined) {
    record.samLine = { bytes, offset, limit };
    return;
  }
  line.bytes = bytes;
  line.offset = offset;
  line.limit = limit;
}
