import { smallestIntegerType, writeNumber } from '../../model/alignment/tags.js';
import { ByteWriter } from '../../model/byte-writer.js';
import { MD_IS_SETTLED, NM_IS_SETTLED } from './stored-tags.js';

const CARET = 94;

/** Works out the MD and NM tags, which CRAM leaves out where the reference gives them. */
export class MismatchTags {
  private readonly text = new ByteWriter();
  private matched = 0;
  private edits = 0;
  /** Past the end of the contig there is nothing to spell, and htslib ends MD there. */
  private hasEnded = false;

  clear(): void {
    this.text.clear();
    this.matched = 0;
    this.edits = 0;
    this.hasEnded = false;
  }

  match(count: number): void {
    this.matched += count;
  }

  insert(count: number): void {
    this.edits += count;
  }

  /** The reference's base, or undefined past its end. */
  mismatch(base: number | undefined): void {
    this.endMatches();
    this.hasEnded = base === undefined;
    if (base === undefined) return;
    this.text.byte(base);
    this.edits++;
  }

  /** `bases` are those of the deletion that the reference has. */
  delete(bases: Uint8Array, length: number): void {
    this.endMatches();
    if (bases.length > 0) {
      this.text.byte(CARET);
      this.text.copy(bases);
      this.edits += bases.length;
    }
    if (bases.length === length) return;
    if (bases.length > 0) this.endMatches();
    this.hasEnded = true;
  }

  write(settled: number, output: ByteWriter): void {
    if ((settled & MD_IS_SETTLED) === 0) {
      this.endMatches();
      output.text('MDZ');
      output.copy(this.text.bytes, 0, this.text.length);
      output.byte(0);
    }
    if ((settled & NM_IS_SETTLED) === 0) {
      const type = smallestIntegerType(this.edits).charCodeAt(0);
      output.text('NM');
      output.byte(type);
      writeNumber(output, type, this.edits);
    }
  }

  private endMatches(): void {
    if (!this.hasEnded) this.text.decimal(this.matched);
    this.matched = 0;
  }
}
