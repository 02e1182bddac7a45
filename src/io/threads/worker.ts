import { parentPort, workerData } from 'node:worker_threads';
import { deflateBackend } from '../bgzf/backend.js';
import { ExitGate } from './exit-gate.js';
import { loadPortable } from './portable.js';
import { claim, type Reply, type Request, type Runner, type Task } from './task.js';

const sessions = new Map<number, { runner: Runner<unknown, unknown>; claims: Int32Array }>();

async function handle(request: Request): Promise<void> {
  if (request.type === 'open') {
    const prepare = await loadPortable<Task<unknown, unknown, unknown>['run']>(request.task);
    sessions.set(request.session, { runner: await prepare(request.setup), claims: request.claims });
  } else if (request.type === 'close') {
    sessions.delete(request.session);
  } else {
    const session = sessions.get(request.session);
    if (session !== undefined && claim(session.claims, request.job)) run(session.runner, request.job, request.input);
  }
}

function run(runner: Runner<unknown, unknown>, job: number, input: unknown): void {
  try {
    const output = runner(input);
    const moved = output instanceof Uint8Array && output.buffer instanceof ArrayBuffer ? [output.buffer] : [];
    parentPort?.postMessage({ job, failed: false, output } satisfies Reply, moved);
  } catch {
    parentPort?.postMessage({ job, failed: true } satisfies Reply);
  }
}

const gate = new ExitGate(workerData);
let queue: Promise<void> = Promise.resolve();

/** What fails here claims no job, and so leaves the work, and the error, to the main thread. */
function enqueue(work: () => unknown): void {
  queue = queue.then(() => gate.pass(work)).catch(() => {});
}

// Nearly every task needs it, and now there is nothing else to do.
enqueue(deflateBackend);
parentPort?.on('message', (request: Request) => enqueue(() => handle(request)));
