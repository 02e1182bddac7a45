import { UnsortedError } from './errors.js';
import type { Header } from './record.js';

/**
 * Checks, as records pass, that each contig is contiguous and that starts ascend. Alignments must also
 * follow their dictionary, with unplaced reads last. What the header claims about order is ignored.
 */
export class SortOrderCheck {
  private readonly header: Header;
  private readonly file: string | undefined;
  private readonly finished = new Set<string | undefined>();
  private hasBegun = false;
  private contig: string | undefined;
  private start = -Infinity;

  constructor(header: Header, file?: string) {
    this.header = header;
    this.file = file;
  }

  /** Returns whether this record is the first of its contig, or the first unplaced one. */
  check(contig: string | undefined, start = 0): boolean {
    const isFirst = contig !== this.contig || !this.hasBegun;
    if (isFirst ? !this.enter(contig) : start < this.start) {
      const reason = `not sorted: ${describe(contig, start)} comes after ${describe(this.contig, this.start)}`;
      throw new UnsortedError(`${reason}. Sort it with \`lociflow sort\``, { file: this.file });
    }
    this.contig = contig;
    this.start = start;
    return isFirst;
  }

  private enter(contig: string | undefined): boolean {
    if (!this.hasBegun) {
      this.hasBegun = true;
      return true;
    }
    if (this.contig === undefined || this.finished.has(contig)) return false;
    this.finished.add(this.contig);
    if (contig === undefined || this.header.kind !== 'alignment') return true;
    const { dictionary } = this.header;
    return (dictionary.numberOf(contig) ?? 0) > (dictionary.numberOf(this.contig) ?? -1);
  }
}

function describe(contig: string | undefined, start: number): string {
  return contig === undefined ? 'an unplaced record' : `${contig}:${start + 1}`;
}
