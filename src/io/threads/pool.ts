import type { Worker } from 'node:worker_threads';
import { ExitGate } from './exit-gate.js';
import { WORKER_URL } from './modules.js';
import startWorker from './start-worker.cjs';
import type { Reply, Request } from './task.js';
import { reportWorkerFailure } from './worker-failure.js';

export type StartedWorker = ReturnType<typeof startWorker>;

/** One worker thread. It keeps the process alive only while it has jobs. */
export class PoolThread {
  readonly gate: ExitGate;
  /** By job number, what to call with the reply. */
  private readonly waiting = new Map<number, (reply: Reply) => void>();
  private worker: Worker | undefined;

  constructor({ worker, gateFlags }: StartedWorker) {
    this.gate = new ExitGate(gateFlags);
    worker.on('message', (reply: Reply) => this.settle(reply));
    worker.on('error', (error: unknown) => reportWorkerFailure(String(error)));
    worker.on('exit', () => {
      this.worker = undefined;
      for (const job of [...this.waiting.keys()]) this.settle({ job, failed: true });
    });
    // Listening for messages makes a worker keep the process alive again.
    worker.unref();
    this.worker = worker;
  }

  get load(): number {
    return this.waiting.size;
  }

  send(request: Request): void {
    this.worker?.postMessage(request);
  }

  offer(request: Request & { type: 'job' }, onReply: (reply: Reply) => void): void {
    if (this.waiting.size === 0) this.worker?.ref();
    this.waiting.set(request.job, onReply);
    this.send(request);
  }

  withdraw(job: number): void {
    if (this.waiting.delete(job) && this.waiting.size === 0) this.worker?.unref();
  }

  private settle(reply: Reply): void {
    const onReply = this.waiting.get(reply.job);
    this.withdraw(reply.job);
    // A task whose session has closed may rightly find its files gone.
    if (onReply === undefined) return;
    if (reply.setupError !== undefined) reportWorkerFailure(reply.setupError);
    onReply(reply);
  }
}

const pool: PoolThread[] = [];

export function addThread(started: StartedWorker = startWorker(WORKER_URL)): PoolThread {
  if (pool.length === 0) {
    process.on('exit', () => {
      for (const { gate } of pool) gate.shut();
    });
  }
  const thread = new PoolThread(started);
  pool.push(thread);
  return thread;
}

/** The least busy of the first `count` workers. One more is started only when all that run have work queued. */
export function pickThread(count: number): PoolThread {
  let best: PoolThread | undefined;
  for (const thread of pool.slice(0, count)) if (best === undefined || thread.load < best.load) best = thread;
  if (best === undefined || (best.load > 1 && pool.length < count)) return addThread();
  return best;
}
