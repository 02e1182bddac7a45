import { type PoolThread, pickThread } from './pool.js';
import { nameOf } from './portable.js';
import { claim, type Runner, type Task } from './task.js';

export interface Job<Output> {
  readonly isDone: boolean;
  /** While it waits, the main thread runs jobs that no worker has begun. */
  result(): Promise<Output>;
}

interface Offer {
  readonly claims: Int32Array;
  readonly thread: PoolThread | undefined;
  runHere(): void;
}

// A job or two is done before a worker could even start.
const JOBS_BEFORE_WORKERS = 2;
const JOBS_AHEAD_PER_THREAD = 3;
const CLAIM_SLOTS = 4096;

/** Jobs of all sessions that may be unclaimed still, oldest first. */
const offers = new Map<number, Offer>();
let lastNumber = 0;

export const nextTurn = (): Promise<undefined> => new Promise((resolve) => setImmediate(resolve, undefined));

/** One task, made ready on as many threads as its jobs turn out to need. The main thread is one of them. */
export class Session<Input, Output> {
  /** How many jobs to keep submitted, so that no thread runs dry. */
  readonly window: number;
  private readonly number = ++lastNumber;
  private readonly opened = new Set<PoolThread>();
  private readonly claims = new Int32Array(new SharedArrayBuffer(4 * CLAIM_SLOTS));
  private submitted = 0;

  private constructor(
    private readonly task: Task<never, Input, Output>,
    private readonly setup: unknown,
    private readonly runner: Runner<Input, Output>,
    private readonly threads: number,
  ) {
    this.window = threads === 1 ? 1 : threads * JOBS_AHEAD_PER_THREAD;
  }

  static async open<Setup, Input, Output>(
    task: Task<Setup, Input, Output>,
    setup: Setup,
    threads: number,
  ): Promise<Session<Input, Output>> {
    return new Session(task, setup, await task.run(setup), threads);
  }

  /** `input` is copied to a worker, so bulk data belongs in shared memory. */
  submit(input: Input): Job<Output> {
    const number = this.reserveNumber();
    const thread = this.threads > 1 && ++this.submitted > JOBS_BEFORE_WORKERS ? this.nextThread() : undefined;
    let outcome: (() => Output) | undefined;
    let wake: (() => void) | undefined;
    const settle = (settled: () => Output): void => {
      outcome = settled;
      offers.delete(number);
      wake?.();
    };
    const runHere = (): void => settle(attempt(() => this.runner(input)));
    offers.set(number, { claims: this.claims, thread, runHere });
    thread?.offer({ type: 'job', session: this.number, job: number, input }, (reply) =>
      reply.failed ? runHere() : settle(() => reply.output as Output),
    );
    return {
      get isDone() {
        return outcome !== undefined;
      },
      async result() {
        while (outcome === undefined) {
          // Replies, timers and signals get their turn between jobs.
          await nextTurn();
          if (outcome !== undefined || take(number) || takeOldest()) continue;
          await new Promise<void>((resolve) => {
            wake = resolve;
          });
        }
        return outcome();
      },
    };
  }

  /** Drops the jobs that have not begun. */
  close(): void {
    for (const [number, offer] of offers) {
      if (offer.claims !== this.claims) continue;
      claim(offer.claims, number);
      offer.thread?.withdraw(number);
      offers.delete(number);
    }
    for (const thread of this.opened) thread.send({ type: 'close', session: this.number });
    this.opened.clear();
  }

  private reserveNumber(): number {
    do lastNumber = (lastNumber % 0x7fffffff) + 1;
    while (Atomics.compareExchange(this.claims, lastNumber % CLAIM_SLOTS, 0, lastNumber) !== 0);
    return lastNumber;
  }

  private nextThread(): PoolThread {
    const thread = pickThread(this.threads - 1);
    if (!this.opened.has(thread)) {
      this.opened.add(thread);
      const { number, setup, claims } = this;
      thread.send({ type: 'open', session: number, task: nameOf(this.task), setup, claims });
    }
    return thread;
  }
}

function take(number: number): boolean {
  const offer = offers.get(number);
  offers.delete(number);
  if (offer === undefined || !claim(offer.claims, number)) return false;
  offer.thread?.withdraw(number);
  offer.runHere();
  return true;
}

function takeOldest(): boolean {
  for (const number of offers.keys()) if (take(number)) return true;
  return false;
}

function attempt<T>(act: () => T): () => T {
  try {
    const value = act();
    return () => value;
  } catch (error) {
    return () => {
      throw error;
    };
  }
}
