import type { Output } from '../../../io/open-sink.js';
import { resolveThreads } from '../../../io/threads/thread-count.js';
import type { Alignment } from '../../../model/alignment/alignment.js';
import { checkWholeNumbers } from '../../../model/check-options.js';
import { EncodedBatch } from '../../../model/encoded-batch.js';
import { LineHeader } from '../../../model/line/header.js';
import type { Line } from '../../../model/line/line.js';
import type { Sequence } from '../../../model/sequence/sequence.js';
import type { Source, Stage, StageContext } from '../../../streams/types.js';
import { writeAll } from '../../../streams/writing/write.js';
import { countBins } from './count-bins.js';
import { partition } from './partition.js';
import { BinStore } from './store.js';

export interface KmerOptions {
  /** From 1 to 1,024. Up to 32 is many times faster. */
  readonly k: number;
  /** Whether to count a k-mer and its reverse complement as one, under the first of them in the alphabet. */
  readonly canonical?: boolean;
  readonly minCount?: number;
  readonly maxCount?: number;
  /** In bytes: half for the input, whose rest goes to a temporary file, and half for tables. By default 48 and 384 MB. */
  readonly memory?: number;
  readonly temporaryFolder?: string;
  readonly threads?: number;
}

export const LONGEST_KMER = 1024;
/** Input that is spilled costs little time. Tables take only what they need, and smaller ones would cost passes. */
const DEFAULT_MEMORY = { input: 48 * 1024 * 1024, tables: 384 * 1024 * 1024 };
const FEWEST_HELD_KMERS = 256;
// A thread has a table, and the text of a few jobs that wait to be written.
const TABLE_BYTES_PER_KMER = 64;
const LINES_PER_KMER = 4;

type Reads = Source<Alignment | Sequence>;

/**
 * Counts k-mers, as `jellyfish count` does, and gives a line for each: the k-mer, a tab and its count.
 * Those with a letter other than A, C, G or T are skipped. The order depends on the k-mers alone.
 */
export function kmers(options: KmerOptions): Stage<Alignment | Sequence, Line> {
  checkOptions(options);
  return (source, context = {}) => countKmers([source], options, context, (text) => Buffer.from(text));
}

/** @internal `kmers` of several sources together, written as text. A writer keeps no bytes, so none are copied. */
export async function writeKmers(
  sources: readonly Reads[],
  output: Output,
  options: KmerOptions,
  context: StageContext,
): Promise<void> {
  checkOptions(options);
  const lines = countKmers(sources, options, context, (text) => text);
  await writeAll(lines, output, { format: 'lines', threads: options.threads, signal: context.signal });
}

function checkOptions({ k, minCount, maxCount, memory }: KmerOptions): void {
  checkWholeNumbers({ k: k ?? Number.NaN }, 1, LONGEST_KMER);
  checkWholeNumbers({ minCount, memory });
  checkWholeNumbers({ maxCount }, minCount);
}

async function* countKmers(
  sources: readonly Reads[],
  options: KmerOptions,
  context: StageContext,
  keep: (text: Buffer) => Buffer,
): Source<Line> {
  const { k, canonical = false, minCount = 1, maxCount = Infinity, memory } = options;
  const { input, tables } = memory === undefined ? DEFAULT_MEMORY : { input: memory / 2, tables: memory / 2 };
  const threads = resolveThreads(options.threads);
  const header = new LineHeader();
  const store = new BinStore(input, options.temporaryFolder);
  try {
    // The header comes first, so that an output that can't be opened fails before the work is done.
    yield { header, records: [] };
    for (const source of sources) await partition(source, { k, canonical }, store, context);
    const bytesPerKmer = TABLE_BYTES_PER_KMER + LINES_PER_KMER * (k + 4);
    const mostKmers = Math.max(FEWEST_HELD_KMERS, tables / threads / bytesPerKmer);
    const { runs, file, binSizes } = store;
    for await (const text of countBins(
      { k, canonical, minCount, maxCount, mostKmers, runs, file, binSizes },
      threads,
    )) {
      context.signal?.throwIfAborted();
      if (text.length > 0) yield new EncodedBatch(header, keep(text));
    }
  } finally {
    store.close();
  }
}
