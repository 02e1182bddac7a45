import type { Launcher } from '../process/launcher.js';
import type { ChunkId, Work } from '../spec/chunk.js';
import type { KeptFiles, ToolFailure } from '../spec/errors.js';
import type { Plan } from '../spec/plan.js';

/** A claim on one of the workers. Taking it again while it is held, or leaving it twice, changes nothing. */
export interface Slot {
  /** Waits for a free worker, and gives its name. */
  take(): Promise<string>;
  leave(): void;
}

/** Runs a check of input or output when there is room for it, and tells it how many threads to use. */
export type CheckQueue = <T>(check: (threads: number) => Promise<T>) => Promise<T>;

/** `left-short` is for a timeout that the run goes on after, and `refused` for unplaced reads that it may not need. */
export type Fate = 'failed' | 'left-short' | 'refused';

export interface Logs {
  /** The file for the next attempt's stderr. Undefined if nothing could come of it. */
  beginAttempt(): string | undefined;
  /** Keeps the latest attempt's stderr and input, and a script to run it again. */
  keep(fate: Fate, work: Work, failure: ToolFailure, context: TaskContext): Promise<KeptFiles>;
}

/** What the attempts at one chunk share. */
export interface TaskContext {
  /** Those of the outputs that one run of the tool gives. They are fed alike, so `plan` is any of them. */
  readonly outputs: readonly Plan[];
  readonly plan: Plan;
  readonly id: ChunkId;
  /** What `{chunk}` stands for. */
  readonly chunk: number;
  /** The chunk's staging folder, and the folder of the shared files. */
  readonly staging: string;
  readonly root: string;
  readonly logs: Logs;
  readonly slot: Slot;
  readonly launcher: Launcher;
  readonly signal: AbortSignal | undefined;
  readonly queueCheck: CheckQueue;
}
