import { packCigar } from '../../../model/alignment/cigar.js';
import { BASE_CODES, MISSING_QUALITY } from '../../../model/alignment/layout.js';
import { ByteWriter } from '../../../model/byte-writer.js';
import { PHRED_OFFSET, textToQualities } from '../../rows/alignment-text.js';
import type { Column } from '../columns/column.js';

/** Each distinct CIGAR of a row group, packed once as BAM has it. */
export class PackedCigars {
  readonly operations: Int32Array;
  /** Where each entry's operations begin, and the next's. */
  readonly firsts: Int32Array;
  readonly longest: number = 0;

  constructor(readonly column: Column) {
    const { bytes, starts } = column;
    const packed = new ByteWriter();
    this.firsts = new Int32Array(starts.length);
    for (let entry = 0; entry + 1 < starts.length; entry++) {
      const count = packCigar(bytes, starts[entry], starts[entry + 1] - 4, packed);
      this.firsts[entry + 1] = this.firsts[entry] + count;
      this.longest = Math.max(this.longest, count);
    }
    this.operations = new Int32Array(new Uint8Array(packed.written()).buffer);
  }

  /** Returns the number of operations. */
  writeNext(output: ByteWriter): number {
    const entry = this.column.nextRow();
    if (entry < 0) return 0;
    const end = this.firsts[entry + 1];
    for (let at = this.firsts[entry]; at < end; at++) output.int32(this.operations[at]);
    return end - this.firsts[entry];
  }
}

/** Returns the number of bases. */
export function writeSequence({ bytes, starts }: Column, entry: number, output: ByteWriter): number {
  if (entry < 0) return 0;
  const end = starts[entry + 1] - 4;
  let next = starts[entry];
  output.reserve(end - next);
  const target = output.bytes;
  let at = output.length;
  for (; next + 1 < end; next += 2) target[at++] = (BASE_CODES[bytes[next]] << 4) | BASE_CODES[bytes[next + 1]];
  if (next < end) target[at++] = BASE_CODES[bytes[next]] << 4;
  output.length = at;
  return end - starts[entry];
}

export function writeQualities(column: Column, entry: number, length: number, output: ByteWriter): void {
  output.reserve(length);
  const { bytes, starts } = column;
  const { bytes: target, length: at } = output;
  if (entry < 0) {
    target.fill(MISSING_QUALITY, at, at + length);
  } else if (starts[entry + 1] - 4 - starts[entry] === length) {
    const start = starts[entry];
    for (let index = 0; index < length; index++) target[at + index] = bytes[start + index] - PHRED_OFFSET;
  } else {
    target.set(textToQualities(column.text(entry)), at);
  }
  output.length += length;
}
