import { type ChildProcess, spawn } from 'node:child_process';
import { closeSync, openSync, writeSync } from 'node:fs';
import { cleanUpOnExit } from '../../io/cleanup.js';
import { toIoError } from '../../io/system-errors.js';
import { Drain, Feeder } from './pipe-ends.js';
import type { PipePaths, PipeSupply } from './pipe-supply.js';
import { findOffspring, sendSignal } from './process-tree.js';
import { StderrTail } from './stderr-tail.js';

export interface ProcessRequest {
  readonly argv: readonly string[];
  readonly env: Readonly<Record<string, string>>;
  readonly directory: string;
  readonly input: AsyncIterable<Uint8Array> | undefined;
  /** Where stdout goes. Without it, stdout is taken for a log, like stderr. */
  readonly outputPath: string | undefined;
  readonly timeout: number | undefined;
  readonly signal: AbortSignal | undefined;
}

export interface ProcessResult {
  readonly ending: Ending;
  readonly stderr: string;
  readonly leftInputUnread: boolean;
}

export type Ending =
  | { readonly type: 'exited'; readonly exitCode: number }
  | { readonly type: 'killed'; readonly signal: NodeJS.Signals }
  | { readonly type: 'not-started'; readonly error: NodeJS.ErrnoException }
  | { readonly type: 'timed-out' };

/** Between SIGTERM and SIGKILL. */
const GRACE_MILLISECONDS = 500;

/** Runs a tool in a session of its own. However it ends, nothing that it started is left. */
export async function runProcess(request: ProcessRequest, supply: PipeSupply): Promise<ProcessResult> {
  request.signal?.throwIfAborted();
  const paths = supply.take();
  const tail = new StderrTail();
  const output = request.outputPath === undefined ? undefined : openOutput(request.outputPath);
  const feeder = request.input && new Feeder(paths.stdin);
  const drains = [
    new Drain(paths.stdout, output?.write ?? ((bytes) => tail.add(bytes))),
    new Drain(paths.stderr, (bytes) => tail.add(bytes)),
  ];
  let ending: Ending;
  let leftInputUnread: boolean;
  try {
    ending = await supervise(start(request, feeder, drains), request, paths, feeder, drains);
  } finally {
    leftInputUnread = feeder?.close() ?? false;
    for (const drain of drains) drain.close();
    output?.close();
  }
  if (isSuccess(ending) && !leftInputUnread) supply.give(paths);
  return { ending, stderr: tail.toString(), leftInputUnread };
}

export function isSuccess(ending: Ending | undefined): boolean {
  return ending?.type === 'exited' && ending.exitCode === 0;
}

function start({ argv, env, directory }: ProcessRequest, feeder: Feeder | undefined, drains: Drain[]): ChildProcess {
  const stdio = [feeder?.theirs ?? ('ignore' as const), ...drains.map(({ theirs }) => theirs)];
  try {
    return spawn(argv[0], argv.slice(1), { cwd: directory, env: { ...process.env, ...env }, stdio, detached: true });
  } finally {
    for (const descriptor of stdio) if (descriptor !== 'ignore') closeSync(descriptor);
  }
}

async function supervise(
  child: ChildProcess,
  { input, timeout, signal }: ProcessRequest,
  paths: PipePaths,
  feeder: Feeder | undefined,
  drains: Drain[],
): Promise<Ending> {
  const exited = new Promise<Ending>((resolve) => {
    child.on('error', (error) => resolve({ type: 'not-started', error }));
    child.on('exit', (exitCode, name) =>
      resolve(name ? { type: 'killed', signal: name } : { type: 'exited', exitCode: exitCode ?? 0 }),
    );
  });
  const { pid } = child;
  if (pid === undefined) return exited;
  const known = new Set<number>();
  const signalAll = (name: NodeJS.Signals): void => {
    for (const found of findOffspring(pid, [paths.stdout, paths.stderr])) known.add(found);
    for (const target of [-pid, ...known]) sendSignal(target, name);
  };
  const callOff = cleanUpOnExit(() => signalAll('SIGKILL'));
  const drained = Promise.all(drains.map(({ ended }) => ended));
  let timer: NodeJS.Timeout | undefined;
  let onAbort = (): void => {};
  let ending: Ending | undefined;
  try {
    ending = await new Promise<Ending>((resolve, reject) => {
      // As in a shell pipeline, the output is whole only when the last process has let go of it.
      exited.then((end) => (isSuccess(end) ? drained.then(() => end) : end)).then(resolve, reject);
      drained.catch(reject);
      if (input !== undefined) feeder?.feed(input).catch(reject);
      if (timeout !== undefined) timer = setTimeout(resolve, timeout, { type: 'timed-out' });
      onAbort = () => reject(signal?.reason);
      signal?.addEventListener('abort', onAbort);
    });
    return ending;
  } finally {
    clearTimeout(timer);
    signal?.removeEventListener('abort', onAbort);
    if (isSuccess(ending)) sendSignal(-pid, 'SIGKILL');
    else await terminate(signalAll, Promise.allSettled([exited, drained]));
    callOff();
  }
}

async function terminate(signalAll: (name: NodeJS.Signals) => void, gone: Promise<unknown>): Promise<void> {
  for (const name of ['SIGTERM', 'SIGKILL'] as const) {
    signalAll(name);
    await new Promise((resolve) => {
      const timer = setTimeout(resolve, GRACE_MILLISECONDS);
      gone.then(() => resolve(clearTimeout(timer)));
    });
  }
}

function openOutput(path: string): { write(bytes: Buffer): void; close(): void } {
  const attempt = <T>(act: () => T): T => {
    try {
      return act();
    } catch (error) {
      throw toIoError(path, error);
    }
  };
  const descriptor = attempt(() => openSync(path, 'w'));
  return {
    write(bytes) {
      for (let done = 0; done < bytes.length; ) done += attempt(() => writeSync(descriptor, bytes, done));
    },
    close: () => attempt(() => closeSync(descriptor)),
  };
}
