import type { Alignment } from '../../model/alignment/alignment.js';
import { Flag } from '../../model/alignment/flags.js';
import { BASES, MISSING_QUALITY, NAME_AT } from '../../model/alignment/layout.js';
import { ByteWriter } from '../../model/byte-writer.js';
import type { GenomicRecord, Header } from '../../model/record.js';
import { HIGHEST_QUALITY, QUALITY_BASE } from '../../model/sequence/build.js';
import { SequenceHeader } from '../../model/sequence/header.js';
import { COMPLEMENTS } from '../../model/sequence/letters.js';
import { Sequence } from '../../model/sequence/sequence.js';
import type { Conversion } from '../format.js';

const FORWARD = Uint8Array.from(Buffer.from(BASES));
const REVERSE = FORWARD.map((letter) => COMPLEMENTS[letter]);
const LETTERS_BY_QUALITY = Uint8Array.from(
  { length: 256 },
  (_, value) => Math.min(value, HIGHEST_QUALITY) + QUALITY_BASE,
);
const FIXED_BYTES = 8;

/** Reads as they were sequenced, as `samtools fastq` gives them: primary records only, with `/1` and `/2`. */
export function convertToSequences(from: Header, textFormat: string): Conversion<GenomicRecord, Sequence> | undefined {
  if (from.kind !== 'alignment') return undefined;
  const header = new SequenceHeader(textFormat);
  return {
    header,
    apply(records) {
      const reads = (records as readonly Alignment[]).filter(
        (read) => !read.hasFlag(Flag.secondary | Flag.supplementary),
      );
      let size = 0;
      for (const read of reads) size += read.nameLimit - read.offset - NAME_AT + 2 * read.sequenceLength + FIXED_BYTES;
      const output = new ByteWriter(size);
      return reads.map((read) => toSequence(read, header, output));
    },
  };
}

function toSequence(read: Alignment, header: SequenceHeader, output: ByteWriter): Sequence {
  const { bytes, flags, sequenceLength: length, qualityOffset } = read;
  const hasQualities = length === 0 || bytes[qualityOffset] !== MISSING_QUALITY;
  const isReverse = (flags & Flag.reverse) !== 0;
  const offset = output.length;
  output.text(hasQualities ? '@' : '>');
  output.copy(bytes, read.offset + NAME_AT, read.nameLimit - 1);
  const ends = flags & Flag.paired ? flags & (Flag.first | Flag.last) : 0;
  if (ends === Flag.first || ends === Flag.last) output.text(ends === Flag.first ? '/1' : '/2');
  const titleEnd = output.length;
  output.byte(10);
  unpackBases(bytes, read.sequenceOffset, length, isReverse, output.bytes, output.length);
  output.length += length;
  const basesEnd = output.length;
  if (hasQualities) {
    output.text('\n+\n');
    const target = output.bytes;
    const step = isReverse ? -1 : 1;
    for (let index = 0, at = output.length + (isReverse ? length - 1 : 0); index < length; index++, at += step) {
      target[at] = LETTERS_BY_QUALITY[bytes[qualityOffset + index]];
    }
    output.length += length;
  }
  return new Sequence(
    header,
    output.bytes,
    offset,
    output.length,
    titleEnd,
    basesEnd,
    hasQualities ? basesEnd + 3 : -1,
  );
}

function unpackBases(
  packed: Buffer,
  start: number,
  length: number,
  isReverse: boolean,
  target: Buffer,
  offset: number,
): void {
  const letters = isReverse ? REVERSE : FORWARD;
  const step = isReverse ? -1 : 1;
  let at = isReverse ? offset + length - 1 : offset;
  const end = start + (length >> 1);
  for (let next = start; next < end; next++, at += 2 * step) {
    target[at] = letters[packed[next] >> 4];
    target[at + step] = letters[packed[next] & 15];
  }
  if (length & 1) target[at] = letters[packed[end] >> 4];
}
