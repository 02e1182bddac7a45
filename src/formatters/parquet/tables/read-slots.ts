import { Alignment, type AlignmentHeader } from '../../../model/alignment/alignment.js';
import { CIGAR_COUNT_AT, CONTIG_AT, MATE_CONTIG_AT, POSITION_AT } from '../../../model/alignment/layout.js';
import { createBlankRecords, FIXED_WORDS, type FixedFields } from './fixed-fields.js';
import type { PackedCigars } from './read-parts.js';

const SLOT_COUNT = 4096;
const COUNT_WORD = CIGAR_COUNT_AT / 4;
export const MOST_SLOT_OPERATIONS = 64;

/** It lies on whole words, so its numbers need not be put together from bytes. */
class SlotRead extends Alignment {
  constructor(
    header: AlignmentHeader,
    bytes: Buffer,
    offset: number,
    private readonly words: Int32Array,
  ) {
    super(header, bytes, offset, offset + 4 * FIXED_WORDS);
  }

  override get flags(): number {
    return this.words[(this.offset + CIGAR_COUNT_AT) >> 2] >>> 16;
  }

  override get rawContig(): number {
    return this.words[(this.offset + CONTIG_AT) >> 2];
  }

  override get rawStart(): number {
    return this.words[(this.offset + POSITION_AT) >> 2];
  }

  override get rawMateContig(): number {
    return this.words[(this.offset + MATE_CONTIG_AT) >> 2];
  }
}

/**
 * Records that are filled again for each batch, for a kernel that wants numbers and CIGARs alone.
 * Making two million records takes longer than all the rest of such a job.
 */
export class ReadSlots {
  private readonly stride: number;
  private readonly words: Int32Array;
  private readonly reads: Alignment[] = [];
  private readonly entries = new Int32Array(SLOT_COUNT);

  constructor(
    header: AlignmentHeader,
    readonly mostOperations: number,
  ) {
    this.stride = FIXED_WORDS + mostOperations;
    this.words = createBlankRecords(SLOT_COUNT, this.stride);
    const bytes = Buffer.from(this.words.buffer);
    for (let offset = 0; offset < bytes.length; offset += 4 * this.stride) {
      this.reads.push(new SlotRead(header, bytes, offset, this.words));
    }
  }

  *fill(rowCount: number, fixed: FixedFields, cigars: PackedCigars | undefined): Generator<readonly Alignment[]> {
    for (let left = rowCount; left > 0; left -= SLOT_COUNT) {
      const entries = this.entries.subarray(0, left);
      fixed.write(this.words, this.stride, entries);
      if (cigars !== undefined) this.fillCigars(cigars, entries);
      yield left >= SLOT_COUNT ? this.reads : this.reads.slice(0, left);
    }
  }

  private fillCigars({ column, operations, firsts }: PackedCigars, entries: Int32Array): void {
    const { words, stride, reads } = this;
    column.take(entries);
    for (let row = 0, at = 0; row < entries.length; row++, at += stride) {
      const entry = entries[row];
      const first = entry < 0 ? 0 : firsts[entry];
      const count = entry < 0 ? 0 : firsts[entry + 1] - first;
      for (let index = 0; index < count; index++) words[at + FIXED_WORDS + index] = operations[first + index];
      words[at] = 4 * (FIXED_WORDS + count) - 4;
      words[at + COUNT_WORD] = (words[at + COUNT_WORD] & ~0xffff) | count;
      (reads[row] as { limit: number }).limit = 4 * (at + FIXED_WORDS + count);
    }
  }
}
