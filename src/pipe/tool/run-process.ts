import { closeSync, openSync, writeSync } from 'node:fs';
import { cleanUpOnExit } from '../../io/cleanup.js';
import { toIoError } from '../../io/system-errors.js';
import { Drain } from './drain.js';
import { Feeder } from './feeder.js';
import { type Ending, isSuccess, type Launched, type Launcher, NOWHERE, type PipePaths } from './launcher.js';
import { findOffspring, sendSignal } from './process-tree.js';
import { StderrTail } from './stderr-tail.js';

export interface ProcessRequest {
  readonly argv: readonly string[];
  readonly env: Readonly<Record<string, string>>;
  readonly directory: string;
  readonly input: AsyncIterable<Uint8Array> | undefined;
  /** Where stdout goes. Without it, stdout is taken for a log, like stderr. */
  readonly outputPath: string | undefined;
  /** Sees what is written there. */
  readonly onOutput?: (bytes: Buffer) => void;
  readonly timeout: number | undefined;
  readonly signal: AbortSignal | undefined;
}

export interface ProcessResult {
  readonly ending: Ending;
  readonly stderr: string;
  readonly leftInputUnread: boolean;
}

/** Between SIGTERM and SIGKILL. */
const GRACE_MILLISECONDS = 500;

/** Runs a tool in a session of its own. However it ends, nothing that it started is left. */
export async function runProcess(request: ProcessRequest, launcher: Launcher): Promise<ProcessResult> {
  const { argv, env, directory, input, outputPath } = request;
  const paths = await launcher.takePipes();
  request.signal?.throwIfAborted();
  const tail = new StderrTail();
  const log = (bytes: Buffer): void => tail.add(bytes);
  const output = outputPath === undefined ? undefined : openOutput(outputPath, request.onOutput);
  const feeder = input && new Feeder(paths[0], input);
  const drains = [new Drain(paths[1], output?.write ?? log, output !== undefined), new Drain(paths[2], log)];
  const stdio = input === undefined ? paths.with(0, NOWHERE) : paths;
  let ending: Ending;
  let leftInputUnread: boolean;
  try {
    const child = await launcher.launch({ argv, env: { ...process.env, ...env }, directory, stdio });
    ending = await supervise(child, request, paths, feeder, drains).finally(child.forget);
  } finally {
    leftInputUnread = feeder?.close() ?? false;
    for (const drain of drains) drain.close();
    output?.close();
  }
  if (isSuccess(ending) && !leftInputUnread) launcher.givePipes(paths);
  return { ending, stderr: tail.toString(), leftInputUnread };
}

async function supervise(
  { pid, exited }: Launched,
  { timeout, signal }: ProcessRequest,
  paths: PipePaths,
  feeder: Feeder | undefined,
  drains: readonly Drain[],
): Promise<Ending> {
  if (pid === undefined) return exited;
  const known = new Set<number>();
  const signalAll = (name: NodeJS.Signals): void => {
    for (const found of findOffspring(pid, paths.slice(1))) known.add(found);
    for (const target of [-pid, ...known]) sendSignal(target, name);
  };
  const callOff = cleanUpOnExit(() => signalAll('SIGKILL'));
  const drained = Promise.all(drains.map((drain) => drain.run()));
  const hurry = (): void => {
    for (const drain of drains) drain.hurry();
  };
  let timer: NodeJS.Timeout | undefined;
  let onAbort = (): void => {};
  let ending: Ending | undefined;
  try {
    ending = await new Promise<Ending>((resolve, reject) => {
      // As in a shell pipeline, the output is whole only when the last process has let go of it.
      exited.then((end) => (isSuccess(end) ? drained.then(() => end) : end)).then(resolve, reject);
      exited.then(hurry, reject);
      drained.catch(reject);
      feeder?.run().catch(reject);
      if (timeout !== undefined) timer = setTimeout(resolve, timeout, { type: 'timed-out' });
      onAbort = () => reject(signal?.reason);
      signal?.addEventListener('abort', onAbort);
      signal?.throwIfAborted();
    });
    return ending;
  } finally {
    hurry();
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

function openOutput(path: string, onOutput: ProcessRequest['onOutput']): { write(bytes: Buffer): void; close(): void } {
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
      onOutput?.(bytes);
      for (let done = 0; done < bytes.length; ) done += attempt(() => writeSync(descriptor, bytes, done));
    },
    close: () => attempt(() => closeSync(descriptor)),
  };
}
