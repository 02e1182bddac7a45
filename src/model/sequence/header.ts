import { SequenceDictionary } from '../dictionary.js';
import type { Header } from '../record.js';
import { Sequence } from './sequence.js';

/** Sequence files have no header of their own, so this says little more than which format they came in. */
export class SequenceHeader implements Header<Sequence> {
  readonly kind = 'sequence';
  readonly dictionary: SequenceDictionary = SequenceDictionary.empty;

  /** `textFormat` is `fasta`, `fastq`, `tab5` or `tab6`. */
  constructor(
    readonly textFormat: string = 'fastq',
    readonly lines: readonly string[] = [],
  ) {}

  withLines(lines: readonly string[]): SequenceHeader {
    return new SequenceHeader(this.textFormat, lines);
  }

  /** @internal */
  withProvenance(): SequenceHeader {
    return this;
  }

  merge(other: Header<Sequence>): SequenceHeader {
    const lines = [...new Set([...this.lines, ...other.lines])];
    return lines.length === this.lines.length ? this : this.withLines(lines);
  }

  view(bytes: Buffer, offset: number, limit: number): Sequence {
    const lineEnd = (start: number): number => {
      const newline = bytes.indexOf(10, start);
      return newline < 0 || newline > limit ? limit : newline;
    };
    const titleEnd = lineEnd(offset);
    const basesEnd = lineEnd(titleEnd + 1);
    const qualityOffset = bytes[offset] === 64 ? lineEnd(basesEnd + 1) + 1 : -1;
    return new Sequence(this, bytes, offset, limit, titleEnd, basesEnd, qualityOffset);
  }
}
