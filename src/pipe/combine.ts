import { DataError, quote } from '../model/errors.js';
import type { GenomicRecord } from '../model/record.js';
import { concatenate } from '../streams/merging/concatenate.js';
import { type MergeOptions, merge } from '../streams/merging/merge.js';
import { type PeekedSource, peekHeader } from '../streams/peek-header.js';
import type { Source } from '../streams/types.js';
import { isOrdered } from './settings.js';
import { templateOf } from './store/outline-kernel.js';

type Opened = PeekedSource<GenomicRecord>;

/** Several inputs as one: sorted ones are merged, two files of mates are interleaved, and others follow one another. */
export async function combine(inputs: readonly Opened[], options: MergeOptions, inAnyOrder: boolean): Promise<Opened> {
  const sources = inputs.map(({ source }) => source);
  const { header } = inputs[0];
  if (!inAnyOrder && isOrdered(header)) return peekHeader(merge(sources, options));
  const isPair = inputs.length === 2 && inputs.every((input) => input.header.kind === 'sequence');
  return peekHeader(isPair ? pairOrFollow(inputs[0], inputs[1]) : concatenate(sources, options));
}

class Queue {
  records: readonly GenomicRecord[] = [];
  private readonly batches: AsyncIterator<{ readonly records: readonly GenomicRecord[] }>;

  constructor(source: Source) {
    this.batches = source[Symbol.asyncIterator]();
  }

  /** Says whether it has records. */
  async fill(): Promise<boolean> {
    while (this.records.length === 0) {
      const next = await this.batches.next();
      if (next.done) return false;
      this.records = next.value.records;
    }
    return true;
  }

  take(count: number): readonly GenomicRecord[] {
    const taken = this.records.slice(0, count);
    this.records = this.records.slice(count);
    return taken;
  }
}

/** The first two names tell whether the files hold mates. */
async function* pairOrFollow(first: Opened, second: Opened): Source {
  const header = first.header.merge(second.header);
  const [ours, theirs] = [new Queue(first.source), new Queue(second.source)];
  yield { header, records: [] };
  const fillBoth = async (): Promise<boolean> => [await ours.fill(), await theirs.fill()].every(Boolean);
  const isPaired = (await fillBoth()) && templateOf(ours.records[0]) === templateOf(theirs.records[0]);
  if (!isPaired) {
    for (const queue of [ours, theirs]) while (await queue.fill()) yield { header, records: queue.take(Infinity) };
    return;
  }
  for (let passed = 0; await fillBoth(); ) {
    const count = Math.min(ours.records.length, theirs.records.length);
    const mates = theirs.take(count);
    const records = ours.take(count).flatMap((record, at) => {
      const [name = '', mateName = ''] = [templateOf(record), templateOf(mates[at])];
      if (name === mateName) return [record, mates[at]];
      const reason = `${quote(mateName)} stands beside ${quote(name)} of ${first.name}. Files of mates need one order`;
      throw new DataError(reason, { file: second.name, place: `record ${passed + at + 1}` });
    });
    passed += count;
    yield { header, records };
  }
  const [shorter, longer] = ours.records.length > 0 ? [second, first] : [first, second];
  if (ours.records.length + theirs.records.length > 0) {
    throw new DataError(`has fewer records than ${longer.name}, whose mates it holds`, { file: shorter.name });
  }
}
