import { Alignment, type SamLine } from '../../model/alignment/alignment.js';
import type { AlignmentHeader } from '../../model/alignment/header.js';
import type { DecodeContext } from '../format.js';

type Mutable<T> = { -readonly [Key in keyof T]: T[Key] };

/** Makes a decoder's records. Short-lived ones are used again for the next batch, which spares the garbage collector. */
export class AlignmentSupply {
  private readonly made: Mutable<Alignment>[] | undefined;

  constructor(
    private readonly header: AlignmentHeader,
    { allocate }: Pick<DecodeContext, 'allocate'>,
  ) {
    this.made = allocate === undefined ? undefined : [];
  }

  /** `place` is the record's index in its batch. */
  take(place: number, bytes: Buffer, offset: number, limit: number): Alignment {
    const { made } = this;
    if (made === undefined) return new Alignment(this.header, bytes, offset, limit);
    while (made.length <= place) made.push(new Alignment(this.header, bytes, offset, limit));
    const record = made[place];
    record.bytes = bytes;
    record.offset = offset;
    record.limit = limit;
    return record as Alignment;
  }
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
