import type { Header } from '../../model/record.js';
import type { ReadOptions } from '../../streams/reading/options.js';
import type { WriteOptions } from '../../streams/writing/options.js';
import type { EXECUTORS } from '../executors/choose-executor.js';
import type { ClusterTiming } from '../executors/timing.js';
import type { PipeOptions } from '../spec/options.js';
import type { PipeReport } from '../spec/report.js';

export interface PipeProgress {
  readonly finishedChunks: number;
  /** So far: planning goes on while chunks run. */
  readonly plannedChunks: number;
  /** The share of the input's bytes that the finished chunks stand for. */
  readonly bytes: number;
  readonly totalBytes: number | undefined;
}

/** How a run is carried out and watched. None of it changes the result. */
export interface PipeRunOptions {
  /** How many chunks run at once. By default, the cores that this process may use, or all that a cluster allows. */
  readonly jobs?: number;
  /** Where chunks run. By default, on this machine. */
  readonly executor?: (typeof EXECUTORS)[number];
  /** Options for each chunk's task under Slurm, such as `['--mem=4G']`. */
  readonly sbatch?: readonly string[];
  /** Under Slurm, how the chunks planned so far stand. It is called while they wait too. */
  readonly onQueue?: (counts: { finished: number; running: number; waiting: number }) => void;
  /** @internal */
  readonly timing?: Partial<ClusterTiming>;
  /** A folder that keeps the plan and the finished chunks. */
  readonly workDir?: string;
  /**
   * Before anything else, runs the tool uncut over a few cuts, or with `'all'` over the whole input, and compares that
   * with the gathered result. A difference is a `SeamError`.
   */
  readonly verify?: boolean | 'all';
  /** Runs only the chunks that `workDir` lacks. */
  readonly resume?: boolean;
  /**
   * After a chunk fails all others still run, and then a `FailedChunksError` names a folder that `resume` completes.
   * Without `workDir` that is the temporary one, which is then yours to remove.
   */
  readonly keepGoing?: boolean;
  /** If timeouts left the output short, it is written, and then an `IncompleteError` is thrown. */
  readonly failIncomplete?: boolean;
  /** The reference FASTA, for CRAM that the tool reads or writes. */
  readonly reference?: string;
  readonly signal?: AbortSignal;
  readonly onWarning?: (message: string) => void;
  readonly onProgress?: (progress: PipeProgress) => void;
  /** Called once, however the run ends. */
  readonly onReport?: (report: PipeReport) => void | Promise<void>;
}

export interface PipeFilesOptions extends PipeOptions, PipeRunOptions {
  /** Its `regions` are targets: the tool gets their flanks too, and only output that overlaps them is kept. */
  readonly read?: Pick<ReadOptions, 'format' | 'regions' | 'padding' | 'exclude' | 'aliases' | 'index' | 'checking'>;
  /** Or a function of the output's header. */
  readonly write?: WriteOptions | ((header: Header) => WriteOptions);
}
