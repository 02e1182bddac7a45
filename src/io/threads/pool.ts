import { Worker, type WorkerOptions } from 'node:worker_threads';
import { ExitGate } from './exit-gate.js';
import { WORKER_URL } from './modules.js';
import type { Reply, Request } from './task.js';

const WORKER_OPTIONS: WorkerOptions = {
  // The parent's flags, such as --input-type, are not all valid for a worker.
  execArgv: [],
  // Workers print nothing, and joining their streams to the process's would load and open those.
  stdout: true,
  stderr: true,
};

/** One worker thread. It keeps the process alive only while it has jobs. */
export class PoolThread {
  readonly gate = new ExitGate();
  /** By job number, what to call with the reply. */
  private readonly waiting = new Map<number, (reply: Reply) => void>();
  private worker: Worker | undefined;

  constructor() {
    const worker = new Worker(WORKER_URL, { ...WORKER_OPTIONS, workerData: this.gate.flags });
    worker.on('message', (reply: Reply) => this.settle(reply));
    worker.on('error', () => {});
    worker.on('exit', () => {
      this.worker = undefined;
      for (const job of [...this.waiting.keys()]) this.settle({ job, failed: true });
    });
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
    onReply?.(reply);
  }
}

const pool: PoolThread[] = [];

function startThread(): PoolThread {
  if (pool.length === 0) {
    process.on('exit', () => {
      for (const { gate } of pool) gate.shut();
    });
  }
  const thread = new PoolThread();
  pool.push(thread);
  return thread;
}

/** Starts the first worker ahead of its jobs, since that takes as long as a good part of a short run. */
export function warmUp(): void {
  if (pool.length === 0) startThread();
}

/** The least busy of the first `count` workers. One more is started only when all that run have work queued. */
export function pickThread(count: number): PoolThread {
  let best: PoolThread | undefined;
  for (const thread of pool.slice(0, count)) if (best === undefined || thread.load < best.load) best = thread;
  if (best === undefined || (best.load > 1 && pool.length < count)) return startThread();
  return best;
}
