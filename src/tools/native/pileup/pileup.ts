import type { Reference } from '../../../io/reference/reference.js';
import { runInOrder } from '../../../io/threads/in-order.js';
import { Session } from '../../../io/threads/session.js';
import { asBuffer, SharedBuffers } from '../../../io/threads/shared-memory.js';
import { resolveThreads } from '../../../io/threads/thread-count.js';
import type { Alignment } from '../../../model/alignment/alignment.js';
import { DELETION, sumOperations } from '../../../model/alignment/cigar.js';
import { ByteWriter } from '../../../model/byte-writer.js';
import { EncodedBatch } from '../../../model/encoded-batch.js';
import { LineHeader } from '../../../model/line/header.js';
import type { Line } from '../../../model/line/line.js';
import type { LociStage } from '../../../streams/loci/emit.js';
import { cutLocusBatches, type LocusBatch } from '../../../streams/loci/locus-batches.js';
import { type OpenSample, withSamples } from '../../../streams/loci/open-sample.js';
import { createPileupFilter, DEFAULT_MIN_BASE_QUALITY, type TextOptions } from '../../../streams/loci/options.js';
import type { PileupReadOptions } from '../../../streams/loci/pileup-flat-map.js';
import { withReference } from '../../../streams/loci/with-reference.js';
import type { Source } from '../../../streams/types.js';
import { JobInputs } from './job-inputs.js';
import { borrowReads, packReads } from './pack.js';
import { type PileupJob, pileupTask } from './task.js';

export interface PileupOptions extends PileupReadOptions, TextOptions {
  /** The main thread included. By default, as many as the first sample's reader has. */
  readonly threads?: number;
}

const textBuffers = new SharedBuffers(2 * 1024 * 1024);

/** The lines of `samtools mpileup -B -x -d 0`, for one sample or several. */
export function pileup(options: PileupOptions = {}): LociStage<Alignment, Line> {
  return (samples, context) =>
    withSamples(samples, options, context, (opened) =>
      withReference(opened, options.reference, (reference) => formatAll(opened, reference, options, context?.signal)),
    );
}

async function* formatAll(
  samples: readonly OpenSample<Alignment>[],
  reference: Reference | undefined,
  options: PileupOptions,
  signal: AbortSignal | undefined,
): Source<Line> {
  const { minBaseQuality = DEFAULT_MIN_BASE_QUALITY, empty } = options;
  const header = new LineHeader();
  const locusBatches = cutLocusBatches(samples.map(borrowReads), { keep: createPileupFilter(options), empty, signal });
  const threads = resolveThreads(options.threads ?? samples[0].threads);
  yield { header, records: [] };
  const setup = { minBaseQuality, sampleCount: samples.length, hasReference: reference !== undefined };
  const session = await Session.open(pileupTask, setup, threads);
  const inputs = new JobInputs();
  try {
    for await (const [job, text] of runInOrder(session, toJobs(locusBatches, reference, inputs))) {
      signal?.throwIfAborted();
      inputs.give(job.input);
      const batch = new EncodedBatch(header, options.lendsMemory ? asBuffer(text) : Buffer.from(text));
      yield batch;
      if (!(options.lendsMemory && batch.isViewed)) textBuffers.give(text);
    }
  } finally {
    inputs.close();
  }
}

async function* toJobs(
  locusBatches: AsyncIterable<LocusBatch<Alignment>>,
  reference: Reference | undefined,
  inputs: JobInputs,
): AsyncGenerator<PileupJob> {
  for await (const locusBatch of locusBatches) {
    const { contig, start, end, wantedEnd, samples } = locusBatch;
    const reads = samples.map(({ held }) => held.map(({ record }) => record));
    const letters = await reference?.fetch(contig, start, end + mostDeleted(locusBatch));
    let size = letters?.length ?? 0;
    for (const sample of reads) for (const { offset, limit } of sample) size += limit - offset;
    const input = new ByteWriter(await inputs.take(size));
    const sampleEnds = reads.map((sample) => packReads(sample, input));
    if (letters !== undefined) input.copy(letters);
    yield { contig, start, end, wantedEnd, input: input.written(), sampleEnds, memory: textBuffers.take() };
  }
}

function mostDeleted({ samples, end }: LocusBatch<Alignment>): number {
  let most = 0;
  for (const { held } of samples) {
    for (const { record, limit } of held) {
      if (limit <= end) continue;
      most = Math.max(most, sumOperations(record.bytes, record.cigarOffset, record.cigarCount, 1 << DELETION));
    }
  }
  return most;
}
