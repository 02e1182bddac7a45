import type { Warn } from '../../model/warnings.js';
import type { ChunkId } from '../spec/chunk.js';
import type { WorkFolder } from '../workdir/folder.js';
import type { ClusterTiming } from './timing.js';

/** Where chunks run. */
export interface Executor {
  /** How many chunks it takes at once. Planning waits for room, so that it stays near the work. */
  readonly capacity: number;
  /**
   * Resolves once the folder holds the chunk's result, which `runTask` puts there, and rejects with the reason if it can't.
   * On abort it stops the chunk, and settles only when nothing of it runs any more.
   */
  run(folder: WorkFolder, chunk: ChunkId, signal: AbortSignal): Promise<void>;
  /** For a finished run that it could have done faster. */
  advise?(folder: WorkFolder, startedAt: number): string | undefined;
  /** Called once, after every `run` has settled. */
  close(): void | Promise<void>;
}

export interface ExecutorOptions {
  /** How many chunks run at once, if the user said. */
  readonly jobs: number | undefined;
  /** Bytes for each tool, if the user said. */
  readonly memory: number | undefined;
  /** For checks that run in this process. */
  readonly threads: number;
  readonly sbatch: readonly string[];
  /** Whether the other chunks are wanted after a tool has failed. */
  readonly keepGoing?: boolean;
  readonly timing: Partial<ClusterTiming> | undefined;
  readonly onQueue: ((counts: { finished: number; running: number; waiting: number }) => void) | undefined;
  readonly warn: Warn;
}

/** What `--executor` names. */
export interface ExecutorKind {
  /** Chunks then wait in a queue, and run on hosts that don't see this one's TMPDIR. */
  readonly isCluster: boolean;
  /** Refuses options that it can't honour. */
  check(options: ExecutorOptions): void;
  /** Starts what takes a while to start, as the inputs are being opened. */
  prepare?(): void;
  create(options: ExecutorOptions): Executor;
  /** In a task that it started, its name for the host. */
  findNodeName?(): string | undefined;
}
