import { parentPort, workerData } from 'node:worker_threads';
import { deflateBackend } from '../bgzf/backend.js';
import { ExitGate } from './exit-gate.js';
import { loadPortable, type PortableName } from './portable.js';
import { claim, type Reply, type Request, type Runner, type Task } from './task.js';

/** A task's runner, or why there is none. */
type Prepared = { runner: Runner<unknown, unknown> } | { setupError: string };

const sessions = new Map<number, Prepared & { claims: Int32Array }>();

async function handle(request: Request): Promise<void> {
  if (request.type === 'open') {
    sessions.set(request.session, { ...(await prepare(request.task, request.setup)), claims: request.claims });
  } else if (request.type === 'close') {
    sessions.delete(request.session);
  } else {
    const { job, input } = request;
    const session = sessions.get(request.session);
    if (session === undefined || !claim(session.claims, job)) return;
    if ('runner' in session) run(session.runner, job, input);
    else parentPort?.postMessage({ job, failed: true, setupError: session.setupError } satisfies Reply);
  }
}

async function prepare(task: PortableName, setup: unknown): Promise<Prepared> {
  try {
    const createRunner = await loadPortable<Task<unknown, unknown, unknown>['run']>(task);
    return { runner: await createRunner(setup) };
  } catch (error) {
    return { setupError: String(error) };
  }
}

function loadBackendEarly(): void {
  try {
    deflateBackend();
  } catch {
    // A task that needs it meets the same error, and the main thread reports that.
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

/** An error that gets this far ends the worker, which the pool reports. */
function enqueue(work: () => unknown): void {
  queue = queue.then(() => gate.pass(work));
}

// Nearly every task needs it, and now there is nothing else to do.
enqueue(loadBackendEarly);
parentPort?.on('message', (request: Request) => enqueue(() => handle(request)));
