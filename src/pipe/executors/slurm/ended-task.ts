import { readFileSync } from 'node:fs';
import { IoError, type LociflowError } from '../../../model/errors.js';
import type { ChunkId } from '../../spec/chunk.js';
import { describeWork } from '../../spec/chunk.js';
import { ToolError } from '../../spec/errors.js';
import { describeTool } from '../../spec/placeholders.js';
import type { Attempt } from '../../spec/result.js';
import type { WorkFolder } from '../../workdir/folder.js';
import { readErrorFile } from '../error-file.js';
import { type JobArray, UNSEEN_FOLDER_STATUS } from './job-array.js';
import type { TaskStatus } from './queue.js';

/** A task that Slurm is done with, and whose chunk has no result yet. */
export interface EndedTask {
  readonly array: JobArray;
  readonly index: number;
  readonly chunk: ChunkId;
  /** Absent if squeue no longer lists it. */
  readonly status: TaskStatus | undefined;
  /** Until then a file that it wrote may yet appear. */
  readonly deadline: number;
}

export interface Verdict {
  readonly error: LociflowError;
  readonly isRepeatable: boolean;
}

/** The statuses with which run-chunk leaves a result or an error file. */
const OWN_STATUSES: readonly (number | undefined)[] = [0, 1, 2, 3, 124];
const LOG_TAIL = 4096;
const END_REASONS: Readonly<Record<string, string>> = {
  CANCELLED: 'was cancelled',
  OUT_OF_MEMORY: 'ran out of memory. Ask for more, as in --memory 8G, or raise the --mem in --sbatch if you gave one',
  TIMEOUT: "reached Slurm's time limit. Ask for more, as in --sbatch '--time=4:00:00'",
  NODE_FAIL: 'was lost with its node',
  BOOT_FAIL: 'was lost with its node',
  PREEMPTED: 'was preempted',
  DEADLINE: 'missed its deadline',
  COMPLETED: 'ended well, but its result never appeared. Check the shared file system',
};

export function leavesFile({ state, exitStatus }: TaskStatus): boolean {
  return state === 'COMPLETED' || (state === 'FAILED' && OWN_STATUSES.includes(exitStatus));
}

/** Undefined while it is too early to say. A task that was lost is noted as a failed attempt. */
export function explainEnd(folder: WorkFolder, task: EndedTask): Verdict | undefined {
  const { array, index, chunk, status } = task;
  const name = `Slurm task ${array.id}_${index}${status?.node ? ` on ${status.node}` : ''}`;
  const fault = readErrorFile(array.at(`${chunk}.json`));
  // A task that reports a tool's failure has used up the retries itself.
  if (fault instanceof ToolError && status?.state === 'OUT_OF_MEMORY') {
    const reason = `${fault.reason}. ${name} ${describeEnd(status)}`;
    return { error: new ToolError({ ...fault, reason }), isRepeatable: false };
  }
  if (fault !== undefined && (status === undefined || leavesFile(status))) {
    return { error: fault, isRepeatable: fault instanceof IoError };
  }
  if (Date.now() < task.deadline) return undefined;
  const region = describeWork(folder.readChunk(chunk));
  const failure = {
    reason: `${name} ${describeEnd(status)}`,
    command: describeTool(folder.plan.settings),
    stderr: readLog(array.at(`${chunk}.log`)),
  };
  const now = Date.now();
  const worker = status?.node || 'queue';
  const attempt: Attempt = { worker, startedAt: now, endedAt: now, region, status: 'failed', ...failure };
  folder.addFailedAttempts(chunk, [attempt]);
  return { error: new ToolError({ place: `chunk ${chunk} (${region})`, ...failure }), isRepeatable: true };
}

function describeEnd(status: TaskStatus | undefined): string {
  if (status === undefined) return 'was cancelled, or left the queue without a result';
  const { state, exitStatus } = status;
  if (state !== 'FAILED') return END_REASONS[state] ?? `ended as ${state}`;
  if (exitStatus === undefined) return 'was killed by a signal';
  if (exitStatus === UNSEEN_FOLDER_STATUS) return "can't see the work folder. Put --work-dir on a shared file system";
  const advice =
    exitStatus === 126 || exitStatus === 127 ? '. Node and lociflow need the same paths on every node' : '';
  return `exited with status ${exitStatus}${advice}`;
}

function readLog(path: string): string {
  try {
    return readFileSync(path).subarray(-LOG_TAIL).toString();
  } catch {
    return '';
  }
}
