import type { GenomicRecord } from '../../model/record.js';
import type { Sequence } from '../../model/sequence/sequence.js';
import { concatenate } from '../../streams/merging/concatenate.js';
import { type MergeOptions, merge } from '../../streams/merging/merge.js';
import { type PeekedSource, peekHeader } from '../../streams/peek-header.js';
import type { RecordReader } from '../../streams/reading/record-reader.js';
import { readPairs } from '../../streams/sequences/read-pairs.js';
import { isOrdered } from '../spec/settings.js';

type Opened = PeekedSource<GenomicRecord>;

/** Several readers as one: sorted ones are merged, two files of sequences are mates, and others follow one another. */
export async function combine(inputs: readonly Opened[], options: MergeOptions, inAnyOrder: boolean): Promise<Opened> {
  const sources = inputs.map(({ source }) => source);
  const { header } = inputs[0];
  if (!inAnyOrder && isOrdered(header)) return peekHeader(merge(sources, options));
  const [first, second] = sources as RecordReader<Sequence>[];
  const isPair = inputs.length === 2 && header.kind === 'sequence';
  return peekHeader<GenomicRecord>(isPair ? readPairs(first, second) : concatenate(sources, options));
}
