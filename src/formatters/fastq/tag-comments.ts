import type { Alignment } from '../../model/alignment/alignment.js';
import { Flag } from '../../model/alignment/flags.js';
import { ByteWriter } from '../../model/byte-writer.js';
import type { Batch } from '../../model/record.js';
import { SequenceBuilder } from '../../model/sequence/build.js';
import type { Sequence } from '../../model/sequence/sequence.js';
import { samInFormatter } from '../sam/in-formatter.js';
import { TAB } from '../text-lines.js';
import { convertToSequences } from './from-alignments.js';

const FIXED_COLUMNS = 11;

/** They describe where a read was aligned before. Each has its type, since `ts:i` and `XS:Z` are other things. */
const OF_AN_ALIGNMENT = new Set(
  `AM:i AS:i BQ:Z CC:Z CG:B CP:i H0:i H1:i H2:i HI:i IH:i MC:Z MD:Z MQ:i NH:i NM:i PQ:i SA:Z SM:i TS:A UQ:i XA:Z XA:i
  XB:Z XG:i XM:i XN:i XO:i XR:Z XS:A XS:i YF:Z YS:i YT:Z cg:Z cm:i cs:Z de:f dv:f ms:i nM:i nn:i pa:f rl:i s1:i s2:i
  tp:A ts:A zd:i`.split(/\s+/),
);

/**
 * Turns alignments into reads whose titles hold their tags, as `samtools fastq -T` does, for an aligner to copy.
 * A tag stays as it is on the reverse strand: `MM` and `ML` count along the read as it was sequenced.
 */
export async function* withTagComments(
  batches: AsyncIterable<Batch>,
  leftOut: readonly string[] = [],
): AsyncGenerator<Batch> {
  const [line, title] = [new ByteWriter(), new ByteWriter()];
  for await (const batch of batches) {
    const conversion = convertToSequences(batch.header, 'fastq');
    if (conversion === undefined) {
      yield batch;
      continue;
    }
    const reads = (batch.records as Alignment[]).filter((read) => !read.hasFlag(Flag.secondary | Flag.supplementary));
    const isAligned = batch.header.dictionary.size > 0;
    const isKept = (tag: string): boolean =>
      !leftOut.includes(tag.slice(0, 2)) && !(isAligned && OF_AN_ALIGNMENT.has(tag));
    const encoder = samInFormatter.createEncoder(batch.header as Alignment['header'], { file: '', warn: () => {} });
    const builder = new SequenceBuilder(conversion.header as Sequence['header']);
    const records = conversion.apply(reads).map((sequence, at) => {
      line.clear();
      encoder.encode(reads[at], line);
      title.clear();
      title.copy(sequence.bytes, sequence.offset + 1, sequence.titleEnd);
      copyTags(line.bytes.subarray(0, line.length - 1), title, isKept);
      return builder.build(title.bytes.subarray(0, title.length), sequence.bases, sequence.qualityLetters);
    });
    yield { header: conversion.header, records };
  }
}

/** Each with the tab before it. */
function copyTags(line: Buffer, output: ByteWriter, isKept: (nameAndType: string) => boolean): void {
  for (let column = 1, start = line.indexOf(TAB); start >= 0; column++) {
    const next = line.indexOf(TAB, start + 1);
    if (column >= FIXED_COLUMNS && isKept(line.toString('latin1', start + 1, start + 5))) {
      output.copy(line, start, next < 0 ? line.length : next);
    }
    start = next;
  }
}
