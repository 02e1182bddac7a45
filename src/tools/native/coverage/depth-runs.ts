import { checkWholeNumbers } from '../../../model/check-options.js';
import { UsageError } from '../../../model/errors.js';
import { SortOrderCheck } from '../../../model/sort-order.js';
import { runKernel } from '../../../streams/kernels/run-kernel.js';
import { type OpenSample, openSample } from '../../../streams/loci/open-sample.js';
import type { Source, StageContext } from '../../../streams/types.js';
import { CHANGE_SIZE } from './changes.js';
import { ContigWalk } from './contig-walk.js';
import { coverageKernel, fieldsFor } from './kernel.js';
import type { DepthOptions, KernelOptions } from './options.js';
import { clipRuns, type Runs } from './runs.js';
import { summarize } from './summary.js';
import { Sweep } from './sweep.js';

export interface RunOptions extends DepthOptions {
  readonly withGaps?: boolean;
  readonly wholeSpans?: boolean;
}

export interface Depths extends OpenSample {
  /** They tile each contig, or the regions on it, empty intervals included. */
  readonly runs: AsyncIterable<Runs>;
}

/** Opens the source, hands its runs to `consume`, and lets go of the source however that ends. */
export async function* withDepths<T>(
  source: Source,
  options: RunOptions,
  context: StageContext | undefined,
  consume: (depths: Depths) => AsyncIterable<T>,
): AsyncGenerator<T> {
  const sample = await openSample(source, options, context);
  try {
    let runs: AsyncIterable<Runs> = sweepContigs(sample, toKernelOptions(options, sample), context);
    if (sample.regions !== undefined) runs = clipRuns(runs, sample.regions);
    if (options.onSummary !== undefined) runs = summarize(runs, sample.regions !== undefined, options.onSummary);
    yield* consume({ ...sample, runs });
  } finally {
    sample.close();
  }
}

function toKernelOptions(options: RunOptions, { header: { kind }, aliases }: OpenSample): KernelOptions {
  const { minMappingQuality, minBaseQuality, excludeFlags, requireFlags, countDeletions, halfWindow } = options;
  const filters = { minMappingQuality, minBaseQuality, excludeFlags, requireFlags };
  checkWholeNumbers({ ...filters, halfWindow });
  if (kind !== 'alignment' && Object.values(filters).some(Boolean)) {
    throw new UsageError(`filters by flag or quality are for alignments, and the input holds ${kind}s`);
  }
  const { withGaps = false, wholeSpans = false } = options;
  const stride = options.starts ? 4 : withGaps ? 2 : 1;
  const genome = { contigs: options.dictionary?.contigs ?? [], aliases };
  return { ...filters, countDeletions, halfWindow, stride, withGaps, wholeSpans, genome };
}

async function* sweepContigs(sample: OpenSample, options: KernelOptions, context?: StageContext): AsyncGenerator<Runs> {
  const { header, source, name } = sample;
  const order = new SortOrderCheck(header, name);
  const sweep = new Sweep(options.stride);
  const walk = new ContigWalk(sample, options.genome, sweep);
  // An interval of no length reaches one base back.
  const reach = (options.halfWindow ?? 0) + 1;
  const driving = { ...context, fields: fieldsFor(header.kind, options), givesLists: true };
  for await (const { partial, bytes } of runKernel(source, coverageKernel, options, driving)) {
    let offset = bytes.byteOffset;
    for (const { contig, firstStart, lastStart, changeCount } of partial) {
      const isFirst = order.check(contig, firstStart);
      order.check(contig, lastStart);
      if (contig === undefined) continue;
      if (isFirst) yield* walk.enter(contig);
      if (changeCount === 0) continue;
      sweep.runs.hasRecords = true;
      yield sweep.advance(new Float64Array(bytes.buffer, offset, 2 * changeCount), lastStart - reach);
      offset += changeCount * CHANGE_SIZE;
    }
  }
  yield* walk.finish();
}
