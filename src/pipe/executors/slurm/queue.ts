import type { SlurmClient } from './client.js';

/** What squeue says of one task. */
export interface TaskStatus {
  readonly arrayId: string;
  readonly state: string;
  /** Of the batch script. Absent if a signal ended it. */
  readonly exitStatus: number | undefined;
  readonly node: string;
  readonly reason: string;
}

/** By the array's name, then by the task's index. */
export type Queue = ReadonlyMap<string, ReadonlyMap<number, TaskStatus>>;

/** From squeue(1). Any other state, such as SUSPENDED or REQUEUED, may yet lead to a result. */
const FINAL_STATES = /^(?:BOOT_FAIL|CANCELLED|COMPLETED|DEADLINE|FAILED|NODE_FAIL|OUT_OF_MEMORY|PREEMPTED|TIMEOUT)$/;
const FIELDS = ['Name', 'ArrayJobID', 'ArrayTaskID', 'State', 'exit_code', 'NodeList', 'Reason'];

export function isAlive(status: TaskStatus | undefined): status is TaskStatus {
  return status !== undefined && !FINAL_STATES.test(status.state);
}

/** One call for all arrays. It asks by name, since squeue fails on the id of a job that it has forgotten. */
export async function readQueue(client: SlurmClient, names: readonly string[]): Promise<Queue> {
  const format = `--Format=${FIELDS.map((field) => `${field}:|`).join(',')}`;
  // squeue fetches all jobs and filters them itself, unless it is asked for one user's.
  const words = ['--noheader', '--all', '--array', '--states=all', '--me', `--name=${names.join(',')}`, format];
  const queue = new Map(names.map((name) => [name, new Map<number, TaskStatus>()]));
  for (const line of (await client.call('squeue', words)).split('\n')) {
    const [name, arrayId, index, state, code, node, reason] = line.split('|').map((field) => field.trim());
    queue.get(name)?.set(Number(index), { arrayId, state, exitStatus: parseExitStatus(code), node, reason });
  }
  return queue;
}

/** Slurm 22 prints the status as wait(2) gives it, and `STATUS:SIGNAL` is the form of its other commands. */
function parseExitStatus(text: string): number | undefined {
  const [first, second] = text.split(':').map(Number);
  const [status, signal] = second === undefined ? [first >> 8, first & 0xff] : [first, second];
  return signal === 0 ? status : undefined;
}
