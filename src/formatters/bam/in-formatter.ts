import type { Alignment, AlignmentHeader } from '../../model/alignment/alignment.js';
import { createRenumbering, keepsNumbers } from '../../model/alignment/renumber.js';
import type { ByteWriter } from '../../model/byte-writer.js';
import type { Boundaries, Encoder, FramedInFormatter } from '../format.js';
import { writeBamHeader } from './header.js';

class BamEncoder implements Encoder<Alignment> {
  private readonly renumberings = new WeakMap<AlignmentHeader, ((record: Alignment) => Alignment) | undefined>();
  private lastHeader: AlignmentHeader | undefined;
  private renumber: ((record: Alignment) => Alignment) | undefined;

  constructor(private readonly header: AlignmentHeader) {}

  encode(record: Alignment, output: ByteWriter): void {
    if (record.header !== this.lastHeader) this.adapt(record.header);
    const { bytes, offset, limit } = this.renumber === undefined ? record : this.renumber(record);
    output.copy(bytes, offset, limit);
  }

  /** Records that lie side by side are copied together. */
  encodeAll(records: readonly Alignment[], output: ByteWriter, boundaries?: Boundaries): void {
    for (let next = 0; next < records.length; ) {
      const { header, bytes, offset, limit } = records[next];
      const start = output.length;
      this.encode(records[next++], output);
      boundaries?.add(start, output.length);
      let end = limit;
      for (; next < records.length && this.renumber === undefined; next++) {
        const record = records[next];
        if (record.offset !== end || record.bytes !== bytes || record.header !== header) break;
        boundaries?.add(start + end - offset, start + record.limit - offset);
        end = record.limit;
      }
      output.copy(bytes, limit, end);
    }
  }

  /** A record from another file may number its contigs otherwise, and its bytes alone would then lie. */
  private adapt(from: AlignmentHeader): void {
    if (!this.renumberings.has(from)) {
      this.renumberings.set(from, keepsNumbers(from, this.header) ? undefined : createRenumbering(from, this.header));
    }
    this.lastHeader = from;
    this.renumber = this.renumberings.get(from);
  }
}

export const bamInFormatter: FramedInFormatter<Alignment> = {
  writeHeader: writeBamHeader,
  createEncoder: (header) => new BamEncoder(header as AlignmentHeader),
};
