import type { Alignment, AlignmentHeader } from '../../model/alignment/alignment.js';
import { createRenumbering, keepsNumbers } from '../../model/alignment/renumber.js';
import type { GenomicRecord, Header } from '../../model/record.js';
import type { Source } from '../types.js';

/** The union of a stream's headers so far. Contigs keep their numbers in it, so the bytes of earlier reads hold. */
export class GrowingHeader {
  private readonly renumberings = new WeakMap<Header, ((read: Alignment) => Alignment) | undefined>();

  constructor(public header: Header) {
    this.renumberings.set(header, undefined);
  }

  /** The same batches, with reads numbered as the union numbers them. */
  async *follow(source: Source): Source {
    for await (const { header, records } of source) {
      this.meet(header);
      yield { header, records: header.kind === 'alignment' ? records.map((read) => this.renumber(read)) : records };
    }
  }

  private renumber(record: GenomicRecord): GenomicRecord {
    const read = record as Alignment;
    this.meet(read.header);
    return this.renumberings.get(read.header)?.(read) ?? read;
  }

  private meet(header: Header): void {
    if (this.renumberings.has(header)) return;
    this.header = this.header.merge(header);
    const [from, to] = [header, this.header] as AlignmentHeader[];
    const needsNone = header.kind !== 'alignment' || keepsNumbers(from, to);
    this.renumberings.set(header, needsNone ? undefined : createRenumbering(from, to));
  }
}
