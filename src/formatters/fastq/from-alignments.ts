import type { Alignment } from '../../model/alignment/alignment.js';
import { Flag } from '../../model/alignment/flags.js';
import { MISSING_QUALITY, NAME_AT } from '../../model/alignment/layout.js';
import { ByteWriter, viewOf } from '../../model/byte-writer.js';
import type { GenomicRecord, Header } from '../../model/record.js';
import { Sequence, SequenceHeader } from '../../model/sequence/sequence.js';
import type { Conversion } from '../format.js';
import { ReadUnpacker } from './unpack-read.js';

const FIXED_BYTES = 8;

/** Reads as they were sequenced, as `samtools fastq` gives them: primary records only, with `/1` and `/2`. */
export function convertToSequences(from: Header, textFormat: string): Conversion<GenomicRecord, Sequence> | undefined {
  if (from.kind !== 'alignment') return undefined;
  const header = new SequenceHeader(textFormat);
  return { header, apply: (records) => convert(records as readonly Alignment[], header) };
}

function convert(records: readonly Alignment[], header: SequenceHeader): Sequence[] {
  const reads = records.filter((read) => !read.hasFlag(Flag.secondary | Flag.supplementary));
  let size = 0;
  for (const read of reads) size += read.nameLimit - read.offset - NAME_AT + 2 * read.sequenceLength + FIXED_BYTES;
  const output = new ByteWriter(size);
  const unpacker = new ReadUnpacker(output.view, output.view);
  let source: Buffer | undefined;
  return reads.map((read) => {
    if (read.bytes !== source) unpacker.from = viewOf(read.bytes);
    source = read.bytes;
    return toSequence(read, header, unpacker, output);
  });
}

function toSequence(read: Alignment, header: SequenceHeader, unpacker: ReadUnpacker, output: ByteWriter): Sequence {
  const { bytes, flags, sequenceLength: length, sequenceOffset } = read;
  const qualityAt = sequenceOffset + ((length + 1) >> 1);
  const hasQualities = length === 0 || bytes[qualityAt] !== MISSING_QUALITY;
  const offset = output.length;
  output.byte(hasQualities ? 64 : 62);
  output.copy(bytes, read.offset + NAME_AT, read.nameLimit - 1);
  const ends = flags & Flag.paired ? flags & (Flag.first | Flag.last) : 0;
  if (ends === Flag.first || ends === Flag.last) output.text(ends === Flag.first ? '/1' : '/2');
  const titleEnd = output.length;
  output.byte(10);
  unpacker.length = length;
  unpacker.isReverse = (flags & Flag.reverse) !== 0;
  unpacker.bases(sequenceOffset, output.length);
  output.length += length;
  const basesEnd = output.length;
  if (hasQualities) {
    output.text('\n+\n');
    unpacker.qualities(qualityAt, output.length);
    output.length += length;
  }
  const qualityOffset = hasQualities ? basesEnd + 3 : -1;
  return new Sequence(header, output.bytes, offset, output.length, titleEnd, basesEnd, qualityOffset);
}
