import { type Portable, type PortableName, portable } from './portable.js';

/**
 * Work for the thread pool. Each thread turns `setup` into a runner once, and then runs jobs with it.
 * A job must be safe to run twice: one that throws on a worker is run again on the main thread,
 * so that its error keeps its type. An output that is a `Uint8Array` with memory of its own is moved, not copied.
 */
export type Task<Setup, Input, Output> = Portable<
  (setup: Setup) => Runner<Input, Output> | Promise<Runner<Input, Output>>
>;
export type Runner<Input, Output> = (input: Input) => Output;

export function defineTask<Setup, Input, Output>(
  url: string,
  name: string,
  prepare: Task<Setup, Input, Output>['run'],
): Task<Setup, Input, Output> {
  return portable(url, name, prepare);
}

export type Request =
  | { type: 'open'; session: number; task: PortableName; setup: unknown; claims: Int32Array }
  | { type: 'job'; session: number; job: number; input: unknown }
  | { type: 'close'; session: number };

export interface Reply {
  readonly job: number;
  readonly failed: boolean;
  readonly output?: unknown;
  /** Why the worker could not load or prepare the task, which the main thread could. */
  readonly setupError?: string;
}

/** Each job is offered to a worker and stays open to the main thread. The first to clear its number has it. */
export function claim(claims: Int32Array, job: number): boolean {
  return Atomics.compareExchange(claims, job % claims.length, job, 0) === job;
}
