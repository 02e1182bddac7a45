import { ByteWriter } from '../byte-writer.js';
import { FIXED_BYTES, type SequenceMarks, writeSequence } from './fields.js';
import { Sequence, type SequenceHeader } from './sequence.js';

const SLAB_SIZE = 256 * 1024;

/** Builds records side by side, in memory that is left to them when it is full. */
export class SequenceBuilder {
  private slab = new ByteWriter(0);

  constructor(
    private readonly header: SequenceHeader,
    private readonly slabSize: number = SLAB_SIZE,
  ) {}

  /** From text that has been checked. `qualities` are letters, as in FASTQ. */
  build(title: Uint8Array, bases: Uint8Array, qualities: Uint8Array | undefined, marks?: SequenceMarks): Sequence {
    const slab = this.slabFor(title.length + bases.length + (qualities?.length ?? 0));
    const offset = slab.length;
    writeSequence(slab, title, bases, qualities, marks);
    const titleEnd = offset + 1 + title.length;
    const basesEnd = titleEnd + 1 + bases.length;
    const qualityOffset = qualities === undefined ? -1 : basesEnd + 3;
    return new Sequence(this.header, slab.bytes, offset, slab.length, titleEnd, basesEnd, qualityOffset);
  }

  /** A record with only some of its bases. */
  slice(record: Sequence, start: number, end: number): Sequence {
    const { bytes, titleEnd, qualityOffset } = record;
    const slab = this.slabFor(record.limit - record.offset);
    const offset = slab.length;
    slab.copy(bytes, record.offset, titleEnd + 1);
    slab.copy(bytes, titleEnd + 1 + start, titleEnd + 1 + end);
    const basesEnd = slab.length;
    if (qualityOffset >= 0) {
      slab.text('\n+\n');
      slab.copy(bytes, qualityOffset + start, qualityOffset + end);
    }
    slab.copy(bytes, record.textEnd, record.limit);
    const newTitleEnd = offset + titleEnd - record.offset;
    return new Sequence(
      this.header,
      slab.bytes,
      offset,
      slab.length,
      newTitleEnd,
      basesEnd,
      qualityOffset < 0 ? -1 : basesEnd + 3,
    );
  }

  private slabFor(size: number): ByteWriter {
    const room = FIXED_BYTES + size;
    if (this.slab.length + room > this.slab.bytes.length) this.slab = new ByteWriter(Math.max(this.slabSize, room));
    return this.slab;
  }
}
