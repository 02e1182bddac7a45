import type { Launcher } from '../process/launcher.js';
import type { ChunkId } from '../spec/chunk.js';
import type { Plan } from '../spec/plan.js';

/** A claim on one of the workers. Taking it again while it is held, or leaving it twice, changes nothing. */
export interface Slot {
  /** Waits for a free worker, and gives its name. */
  take(): Promise<string>;
  leave(): void;
}

/** Runs a check of input or output when there is room for it, and tells it how many threads to use. */
export type CheckQueue = <T>(check: (threads: number) => Promise<T>) => Promise<T>;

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
  readonly slot: Slot;
  readonly launcher: Launcher;
  readonly signal: AbortSignal | undefined;
  readonly queueCheck: CheckQueue;
}
