import { join } from 'node:path';
import { createTemporaryFolder, type TemporaryFolder } from '../../../io/cleanup.js';
import { nextTurn } from '../../../io/threads/session.js';
import { Alignment } from '../../../model/alignment/alignment.js';
import { Flag } from '../../../model/alignment/flags.js';
import type { AlignmentHeader } from '../../../model/alignment/header.js';
import { FLAGS_AT } from '../../../model/alignment/layout.js';
import { IoError, UsageError } from '../../../model/errors.js';
import { SortOrderCheck } from '../../../model/sort-order.js';
import { runKernel } from '../../../streams/kernels/run-kernel.js';
import type { Source, Stage } from '../../../streams/types.js';
import { endsKernel } from './ends-kernel.js';
import { DuplicateFinder } from './finder.js';
import { Libraries } from './libraries.js';
import { DuplicationCounts, type DuplicationMetrics } from './metrics.js';
import { openTwice, type TwoPasses } from './two-passes.js';

export interface MarkDuplicatesOptions {
  /** Whether to leave duplicates out, and not only flag them. */
  readonly remove?: boolean;
  /** The most pixels between optical duplicates, for the metrics. By default 100; patterned flow cells need 2500. */
  readonly opticalDistance?: number;
  /** The bytes to sort in. By default 16 MB. */
  readonly memory?: number;
  /** Where temporary files go. By default the system's folder for them. */
  readonly temporaryFolder?: string;
  /** For a source that is not a reader. A reader has its own. */
  readonly threads?: number;
  /** Called once the input has been read, before the first record is given. */
  readonly onMetrics?: (metrics: DuplicationMetrics) => void;
}

const DEFAULT_MEMORY = 16 * 1024 * 1024;
const LEAST_MEMORY = 1024;
const MOST_MEMORY = 4 * 1024 ** 3;
const STEPS_PER_TURN = 100_000;

/** Flags the duplicates among reads sorted by position, as Picard MarkDuplicates does. It reads all before it gives any. */
export function markDuplicates(options: MarkDuplicatesOptions = {}): Stage<Alignment> {
  const { remove = false, opticalDistance = 100, memory = DEFAULT_MEMORY, threads } = options;
  if (!(opticalDistance >= 0)) throw new UsageError(`the optical distance must be 0 or more, not ${opticalDistance}`);
  if (!(memory >= LEAST_MEMORY))
    throw new UsageError(`the memory must be ${LEAST_MEMORY} bytes or more, not ${memory}`);
  return async function* (source, { signal } = {}) {
    let folder: TemporaryFolder | undefined;
    let fileCount = 0;
    const newPath = (): string => {
      folder ??= createTemporaryFolder(options.temporaryFolder);
      return join(folder.path, String(++fileCount));
    };
    let passes: TwoPasses | undefined;
    let finder: DuplicateFinder | undefined;
    try {
      passes = await openTwice(source, newPath, { signal, threads });
      const counts = new DuplicationCounts(new Libraries((await passes.first.header()) as AlignmentHeader));
      finder = new DuplicateFinder(counts, { memory: Math.min(memory, MOST_MEMORY), opticalDistance, newPath });
      const total = await survey(passes, finder, counts, signal);
      await runSteps(finder.decide(), signal);
      options.onMetrics?.(counts.finish());
      yield* applyFlags(passes, finder, total, remove);
    } finally {
      passes?.first.close();
      finder?.close();
      folder?.remove();
    }
  };
}

/** The first pass. It returns the number of records. */
async function survey(
  { first, name }: TwoPasses,
  finder: DuplicateFinder,
  counts: DuplicationCounts,
  signal: AbortSignal | undefined,
): Promise<number> {
  const header = await first.header();
  const order = new SortOrderCheck(header, name ?? 'stream');
  let total = 0;
  for await (const { partial, bytes } of runKernel(first, endsKernel, undefined, { signal })) {
    const { count, tallies, landmarks } = partial;
    for (let at = 0; at < landmarks.length; at += 2) {
      const contig = header.dictionary.get(landmarks[at])?.name;
      order.check(contig, contig === undefined ? 0 : landmarks[at + 1]);
    }
    finder.add(new Int32Array(bytes.buffer, bytes.byteOffset, bytes.length / 4), total);
    counts.addTallies(tallies);
    total += count;
  }
  return total;
}

/** Signals and timers get their turn between the steps. */
async function runSteps(steps: Iterator<void>, signal: AbortSignal | undefined): Promise<void> {
  for (let count = 1; !steps.next().done; count++) {
    if (count % STEPS_PER_TURN !== 0) continue;
    await nextTurn();
    signal?.throwIfAborted();
  }
}

async function* applyFlags(
  passes: TwoPasses,
  finder: DuplicateFinder,
  total: number,
  remove: boolean,
): Source<Alignment> {
  let number = 0;
  let nextDuplicate = finder.nextDuplicate();
  for await (const { header, records: reads } of passes.second) {
    const records: Alignment[] = [];
    for (const read of reads) {
      const isDuplicate = number++ === nextDuplicate;
      if (isDuplicate) nextDuplicate = finder.nextDuplicate();
      if (!(isDuplicate && remove)) records.push(read.hasFlag(Flag.duplicate) === isDuplicate ? read : flip(read));
    }
    yield { header, records };
  }
  if (number !== total) throw new IoError(passes.name ?? 'stream', 'changed between the two passes over it');
}

function flip({ header, bytes, offset, limit, flags }: Alignment): Alignment {
  const copy = Buffer.from(bytes.subarray(offset, limit));
  copy.writeUInt16LE(flags ^ Flag.duplicate, FLAGS_AT);
  return new Alignment(header, copy, 0, copy.length);
}
