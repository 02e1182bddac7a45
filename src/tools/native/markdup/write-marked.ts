import { bam } from '../../../formatters/bam/format.js';
import { MAX_BLOCK_CONTENT } from '../../../io/bgzf/block.js';
import type { Alignment } from '../../../model/alignment/alignment.js';
import { Flag } from '../../../model/alignment/flags.js';
import { FLAGS_AT, int32At } from '../../../model/alignment/layout.js';
import { defineKernel } from '../../../streams/kernels/kernel.js';
import { runKernel } from '../../../streams/kernels/run-kernel.js';
import type { RecordReader } from '../../../streams/reading/record-reader.js';
import type { FramedEncoder } from '../../../streams/writing/framed-encoder.js';
import type { Target } from '../../../streams/writing/open-target.js';
import type { WriteOptions } from '../../../streams/writing/options.js';
import { RecordWriter } from '../../../streams/writing/record-writer.js';
import { FirstPass } from './first-pass.js';
import { flagRecords } from './markdup.js';
import { type MarkDuplicatesOptions, toSettings } from './options.js';

/** The duplicate bit, within the second byte of the flags. */
const DUPLICATE_BIT = Flag.duplicate >> 8;

/** Gives the records' bytes end to end. Neighbours in memory take one copy. */
const bytesKernel = defineKernel<undefined, Alignment, void>(
  import.meta.url,
  'markdup bytes',
  () => (reads, output) => {
    for (let next = 0; next < reads.length; ) {
      const { bytes, offset } = reads[next];
      let end = offset;
      while (next < reads.length && reads[next].offset === end && reads[next].bytes === bytes)
        end = reads[next++].limit;
      output.copy(bytes, offset, end);
    }
  },
);

/**
 * `markDuplicates` and `write` in one. For BAM the flags are then set in bytes that no user holds,
 * so the second pass decodes on all threads, and needs no fresh memory for each batch.
 */
export async function writeMarkedDuplicates(
  reader: RecordReader<Alignment>,
  target: Target,
  options: MarkDuplicatesOptions & WriteOptions,
): Promise<void> {
  const firstPass = new FirstPass(toSettings(options), options.signal);
  const writer = await RecordWriter.open(target, await reader.header(), options);
  try {
    const reads = await firstPass.run(reader);
    const { framed } = writer;
    if (framed !== undefined && writer.form.format === bam) {
      for await (const { bytes } of runKernel(reads, bytesKernel, undefined, { signal: options.signal })) {
        await flagBytes(bytes, firstPass, options.remove ?? false, framed);
      }
      firstPass.checkAllJudged();
    } else {
      for await (const batch of flagRecords(reads, firstPass, options)) await writer.write(batch);
    }
    await writer.finish();
  } catch (error) {
    await writer.abort();
    throw error;
  } finally {
    firstPass.close();
  }
}

/** It writes a block's worth at a time, so that blocks end between records. */
async function flagBytes(bytes: Buffer, firstPass: FirstPass, remove: boolean, encoder: FramedEncoder): Promise<void> {
  let unwritten = 0;
  for (let start = 0; start < bytes.length; ) {
    const end = start + 4 + int32At(bytes, start);
    const isDuplicate = firstPass.judgeNext();
    const isLeftOut = isDuplicate && remove;
    if (((bytes[start + FLAGS_AT + 1] & DUPLICATE_BIT) !== 0) !== isDuplicate)
      bytes[start + FLAGS_AT + 1] ^= DUPLICATE_BIT;
    if (isLeftOut || end - unwritten > MAX_BLOCK_CONTENT) {
      await encoder.writeEncoded(bytes.subarray(unwritten, start));
      unwritten = isLeftOut ? end : start;
    }
    start = end;
  }
  await encoder.writeEncoded(bytes.subarray(unwritten));
}
