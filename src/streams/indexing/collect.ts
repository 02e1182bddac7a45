import { unpackBlockBatches } from '../../io/unpack-block-batches.js';
import type { GenomicRecord } from '../../model/record.js';
import { BodyReader } from '../reading/body-reader.js';
import type { FramedInput } from '../reading/open-input.js';
import type { Collector } from './collectors.js';

/** Gives a collector every record of an input, with its offsets. No record is kept, so their memory is used again. */
export async function collect(input: FramedInput, collector: Collector): Promise<void> {
  const reader = new BodyReader(input, input.body);
  const lengths: number[] = [];
  let end = input.bodyOffset ?? 0;
  function add(records: readonly GenomicRecord[]): void {
    for (let index = 0; index < records.length; index++) {
      const start = end + lengths[2 * index];
      end = start + lengths[2 * index + 1];
      collector.add(records[index], start, end);
    }
    lengths.length = 0;
  }
  add(reader.frames.push(input.body.first, lengths));
  for await (const [blockBatch, bytes] of unpackBlockBatches(input.body.blockBatches, input.threads)) {
    reader.reach(blockBatch);
    add(reader.frames.push(bytes, lengths));
    reader.frames.copyCarry();
  }
  add(reader.frames.end(lengths));
  input.skipped.report();
}
