import { join } from 'node:path';
import { createTemporaryFolder, type TemporaryFolder } from '../../../io/cleanup.js';
import { nextTurn } from '../../../io/threads/session.js';
import type { Alignment, AlignmentHeader } from '../../../model/alignment/alignment.js';
import { IoError } from '../../../model/errors.js';
import { SortOrderCheck } from '../../../model/sort-order.js';
import { runKernel } from '../../../streams/kernels/run-kernel.js';
import type { Source } from '../../../streams/types.js';
import { endsKernel } from './ends-kernel.js';
import { DuplicateFinder } from './finder.js';
import { Libraries } from './libraries.js';
import { DuplicationCounts } from './metrics.js';
import type { Settings } from './options.js';
import { openTwice, type TwoPasses } from './two-passes.js';

const STEPS_PER_TURN = 100_000;

/** The first pass over the reads, and its verdict on each for the second. Call `close` whatever happens. */
export class FirstPass {
  private folder: TemporaryFolder | undefined;
  private fileCount = 0;
  private passes: TwoPasses | undefined;
  private finder!: DuplicateFinder;
  private total = 0;
  private judged = 0;
  private nextDuplicate = Infinity;

  constructor(
    private readonly settings: Settings,
    private readonly signal: AbortSignal | undefined,
  ) {}

  /** Reads all, and gives the same reads again. */
  async run(source: Source<Alignment>): Promise<Source<Alignment>> {
    const { settings, signal } = this;
    const newPath = (): string => {
      this.folder ??= createTemporaryFolder(settings.temporaryFolder);
      return join(this.folder.path, String(++this.fileCount));
    };
    this.passes = await openTwice(source, newPath, { signal, threads: settings.threads });
    const header = (await this.passes.first.header()) as AlignmentHeader;
    const counts = new DuplicationCounts(new Libraries(header));
    this.finder = new DuplicateFinder(counts, { ...settings, newPath });
    await this.collectEnds(this.passes.first, header, counts);
    await this.decide();
    settings.onMetrics?.(counts.finish());
    this.nextDuplicate = this.finder.nextDuplicate();
    return this.passes.second;
  }

  /** Whether the next record of the second pass is a duplicate. */
  judgeNext(): boolean {
    if (this.judged++ !== this.nextDuplicate) return false;
    this.nextDuplicate = this.finder.nextDuplicate();
    return true;
  }

  checkAllJudged(): void {
    if (this.judged !== this.total) throw new IoError(this.name, 'changed between the two passes over it');
  }

  close(): void {
    this.passes?.first.close();
    this.passes?.second.close();
    this.finder?.close();
    this.folder?.remove();
  }

  private get name(): string {
    return this.passes?.name ?? 'stream';
  }

  private async collectEnds(
    reads: Source<Alignment>,
    header: AlignmentHeader,
    counts: DuplicationCounts,
  ): Promise<void> {
    const order = new SortOrderCheck(header, this.name);
    for await (const { partial, bytes } of runKernel(reads, endsKernel, undefined, { signal: this.signal })) {
      const { count, tallies, checkpoints } = partial;
      for (let at = 0; at < checkpoints.length; at += 2) {
        const contig = header.dictionary.get(checkpoints[at])?.name;
        order.check(contig, contig === undefined ? 0 : checkpoints[at + 1]);
      }
      this.finder.add(new Int32Array(bytes.buffer, bytes.byteOffset, bytes.length / 4), this.total);
      counts.addTallies(tallies);
      this.total += count;
    }
  }

  /** Signals and timers get their turn between the steps. */
  private async decide(): Promise<void> {
    const steps = this.finder.decide();
    for (let count = 1; !steps.next().done; count++) {
      if (count % STEPS_PER_TURN !== 0) continue;
      await nextTurn();
      this.signal?.throwIfAborted();
    }
  }
}
