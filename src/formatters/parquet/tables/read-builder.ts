import { Alignment, type AlignmentHeader } from '../../../model/alignment/alignment.js';
import { finishAlignment } from '../../../model/alignment/build.js';
import { NAME_AT, NAME_SIZE_AT, SEQUENCE_LENGTH_AT } from '../../../model/alignment/layout.js';
import { ByteWriter } from '../../../model/byte-writer.js';
import type { Column } from '../columns/column.js';
import { copyText } from './copy-text.js';
import { createBlankRecords, FIXED_WORDS, type FixedFields } from './fixed-fields.js';
import { type PackedCigars, writeQualities, writeSequence } from './read-parts.js';
import type { TagReader } from './tag-reader.js';

/** What is wanted of one row group. */
export interface ReadParts extends Record<'name' | 'sequence' | 'qualities', Column | undefined> {
  readonly fixed: FixedFields;
  readonly cigars: PackedCigars | undefined;
  readonly tags: TagReader | undefined;
}

const SPARE_ROOM = 1.05;

/** Builds the records of one row group, each batch in memory of its own. */
export class ReadBuilder {
  private readonly fixedWords: Int32Array;
  private readonly entries: Int32Array;
  private bytesPerRead = 4 * FIXED_WORDS;

  constructor(
    private readonly header: AlignmentHeader,
    private readonly parts: ReadParts,
    batchSize: number,
  ) {
    this.fixedWords = createBlankRecords(batchSize, FIXED_WORDS);
    this.entries = new Int32Array(batchSize);
  }

  build(count: number): Alignment[] {
    this.parts.fixed.write(this.fixedWords, FIXED_WORDS, this.entries.subarray(0, count));
    const output = new ByteWriter(Math.ceil(count * this.bytesPerRead * SPARE_ROOM));
    const starts = [0];
    for (let row = 0; row < count; row++) {
      this.writeRead(row, output);
      starts.push(output.length);
    }
    this.bytesPerRead = output.length / count;
    return starts.slice(1).map((end, row) => new Alignment(this.header, output.bytes, starts[row], end));
  }

  private writeRead(row: number, output: ByteWriter): void {
    const { name, cigars, sequence, qualities, tags } = this.parts;
    const start = output.length;
    for (let word = 0; word < NAME_AT / 4; word++) output.int32(this.fixedWords[row * FIXED_WORDS + word]);
    if (name !== undefined) copyText(name, name.nextRow(), output);
    output.byte(0);
    output.bytes[start + NAME_SIZE_AT] = output.length - start - NAME_AT;
    const cigarCount = cigars?.writeNext(output) ?? 0;
    if (sequence !== undefined && qualities !== undefined) {
      const length = writeSequence(sequence, sequence.nextRow(), output);
      writeQualities(qualities, qualities.nextRow(), length, output);
      output.view.setInt32(start + SEQUENCE_LENGTH_AT, length, true);
    }
    tags?.write(output);
    finishAlignment(output, start, cigarCount);
  }
}
