import type { SharedBuffers } from '../../io/threads/shared-memory.js';
import { resolveThreads } from '../../io/threads/thread-count.js';
import type { Aliases } from '../../model/aliases.js';
import { checkSameAssembly, checkSharedContigs } from '../../model/contig-names.js';
import type { SequenceDictionary } from '../../model/dictionary.js';
import { UsageError } from '../../model/errors.js';
import type { Batch, GenomicRecord, Header } from '../../model/record.js';
import { emitWarning } from '../../model/warnings.js';
import { runKernel } from '../kernels/run-kernel.js';
import { peekHeader } from '../peek-header.js';
import { readerOf } from '../reading/capabilities.js';
import type { Stage } from '../types.js';
import { withSignal } from '../with-signal.js';
import { entryKernel } from './entries.js';
import { GrowingHeader } from './growing-header.js';
import type { KeyOptions } from './keys.js';
import { readSorted } from './read-sorted.js';
import { RunStore } from './run-store.js';

export interface OrderOptions {
  /** By default `position`. Names compare as in `samtools sort -n`, with their numbers by value. */
  readonly by?: 'position' | 'name';
  /** Compares the names of contigs, or of records, byte by byte. */
  readonly lexicographic?: boolean;
  readonly aliases?: Aliases;
  readonly onWarning?: (message: string) => void;
}

export interface SortOptions extends OrderOptions {
  /** The order of contigs, in place of the header's. Those that it lacks follow, by name. */
  readonly dictionary?: SequenceDictionary;
  /** Bytes for records. What doesn't fit goes to temporary files. By default 32 MiB. */
  readonly memory?: number;
  /** By default the system's. */
  readonly temporaryFolder?: string;
  readonly threads?: number;
  /** @internal False if reads will not be written as SAM, so that their lines need not be kept. */
  readonly keepsSpelling?: boolean;
  /** @internal True if a batch's records are done with when the next is asked for. */
  readonly lendsMemory?: boolean;
  /** @internal Buffers of half of `memory` each, to take from and give back to. */
  readonly buffers?: SharedBuffers;
}

const DEFAULT_MEMORY = 32 * 1024 * 1024;
const LEAST_MEMORY = 64 * 1024;

/** Sorts any number of records in bounded memory. Equal ones keep their order. */
export function sort<R extends GenomicRecord>(options: SortOptions = {}): Stage<R> {
  const { memory = DEFAULT_MEMORY, temporaryFolder, buffers, keepsSpelling = true, lendsMemory = false } = options;
  if (!(memory >= LEAST_MEMORY))
    throw new UsageError(`sorting needs 64K of memory or more, and was given ${memory}. Give a size such as 500M`);
  return async function* (batches, { signal } = {}) {
    const threads = resolveThreads(options.threads);
    const store = await RunStore.open({ memory, buffers, temporaryFolder, signal, threads });
    const { header, source, name = 'the input', close } = await peekHeader(withSignal(batches, signal));
    try {
      const keys = chooseKeys(header, name, options);
      const growing = new GrowingHeader(header);
      const records = readerOf(source) ?? growing.follow(source);
      for await (const { bytes } of runKernel(records, entryKernel, { ...keys, keepsSpelling }, { signal })) {
        await store.add(bytes);
      }
      let isChecked = header.dictionary.size > 0;
      for (const batch of readSorted(await store.finish(), growing.header, { keys, lendsMemory, signal })) {
        if (!isChecked) checkFirstContigs(batch, name, options);
        isChecked = true;
        yield batch as Batch<R>;
      }
    } finally {
      close();
      store.close();
    }
  };
}

export function checkOrder({ kind, textFormat }: Header, name: string, by: string): void {
  if (by !== 'position' && by !== 'name')
    throw new UsageError(`records are ordered by position or by name, not by ${by}`);
  if (by === 'position' && (kind === 'sequence' || kind === 'line')) {
    throw new UsageError(`${name}: ${textFormat} records have no position. Order them by name, with -n`);
  }
}

function chooseKeys(header: Header, name: string, options: SortOptions): KeyOptions {
  const { by = 'position', lexicographic = false, dictionary, aliases, onWarning = emitWarning } = options;
  const namesOf = ({ contigs }: SequenceDictionary): string[] => contigs.map((contig) => contig.name);
  checkOrder(header, name, by);
  if (dictionary === undefined) return { by, lexicographic, contigs: lexicographic ? [] : namesOf(header.dictionary) };
  if (by === 'name' || lexicographic) throw new UsageError('a dictionary gives an order of its own: ask for no other');
  const given = { name: 'the dictionary', dictionary, contigs: namesOf(dictionary), isComplete: true };
  checkSameAssembly(given, { name, dictionary: header.dictionary }, aliases);
  checkSharedContigs(given, { name, contigs: namesOf(header.dictionary) }, aliases, onWarning);
  return { by, lexicographic, contigs: given.contigs, aliases };
}

/** For an input that declares no contigs. Those of the dictionary sort first, so the first batch has one if any does. */
function checkFirstContigs({ records }: Batch, name: string, options: SortOptions): void {
  const { dictionary, aliases, onWarning = emitWarning } = options;
  if (dictionary === undefined) return;
  const given = { name: 'the dictionary', contigs: dictionary.contigs.map((contig) => contig.name), isComplete: true };
  const contigs = new Set(records.flatMap(({ contig }) => contig ?? []));
  checkSharedContigs(given, { name, contigs }, aliases, onWarning);
}
