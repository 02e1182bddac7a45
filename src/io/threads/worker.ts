import { parentPort } from 'node:worker_threads';
import { deflateBackend } from '../bgzf/backend.js';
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

// Nearly every task needs it, and now there is nothing else to do. If it fails, the main thread will say why.
try {
  deflateBackend();
} catch {}

// A session that fails to open here claims no job, and so leaves them all to the main thread.
let queue: Promise<void> = Promise.resolve();
parentPort?.on('message', (request: Request) => {
  queue = queue.then(() => handle(request)).catch(() => {});
});
