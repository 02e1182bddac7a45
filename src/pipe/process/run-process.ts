import { closeSync, openSync, writeSync } from 'node:fs';
import { cleanUpOnExit } from '../../io/cleanup.js';
import { toIoError } from '../../io/system-errors.js';
import { InputPipe } from './input-pipe.js';
import { isSuccess, type Launched, type Launcher, NOWHERE, type PipePaths } from './launcher.js';
import type { Ending, LaunchRequest, Usage } from './launcher-messages.js';
import { type MemoryScope, watchMemoryKills } from './memory-limits.js';
import { OutputPipe } from './output-pipe.js';
import { findDescendants, sendSignal } from './process-tree.js';
import { StderrTail } from './stderr-tail.js';

export interface ProcessRequest {
  readonly argv: readonly string[];
  readonly env: Readonly<Record<string, string>>;
  readonly stop?: LaunchRequest['stop'];
  readonly directory: string;
  readonly input: AsyncIterable<Uint8Array> | undefined;
  /** Where stdout goes. Without it, stdout is taken for a log, like stderr. */
  readonly outputPath: string | undefined;
  /** Hears all of the log. The bytes last only for the call. */
  readonly onLog?: (bytes: Buffer) => void;
  readonly timeout: number | undefined;
  readonly signal: AbortSignal | undefined;
}

export interface ProcessResult {
  readonly ending: Ending;
  readonly stderr: string;
  readonly leftInputUnread: boolean;
  readonly usage: Usage | undefined;
  /** After a failure: where the kernel counted a kill for lack of memory while the tool ran. */
  readonly memoryKill: MemoryScope | undefined;
}

/** Between SIGTERM and SIGKILL. */
const GRACE_MILLISECONDS = 500;
const STOP_MILLISECONDS = 30_000;

/** Runs a tool in a session of its own. However it ends, nothing that it started is left. */
export async function runProcess(request: ProcessRequest, launcher: Launcher): Promise<ProcessResult> {
  const { argv, env, stop, directory, input, outputPath } = request;
  const paths = await launcher.takePipes();
  request.signal?.throwIfAborted();
  const tail = new StderrTail();
  const log = (bytes: Buffer): void => {
    tail.add(bytes);
    request.onLog?.(bytes);
  };
  const output = outputPath === undefined ? undefined : openOutput(outputPath);
  const inputPipe = input && new InputPipe(paths[0], input);
  const outputPipes = [
    new OutputPipe(paths[1], output?.write ?? log, output !== undefined),
    new OutputPipe(paths[2], log),
  ];
  const stdio = input === undefined ? paths.with(0, NOWHERE) : paths;
  const findMemoryKill = watchMemoryKills(stop !== undefined);
  let ending: Ending | undefined;
  let usage: Usage | undefined;
  let leftInputUnread: boolean;
  try {
    const launch = { argv, env: { ...process.env, ...env }, directory, stdio, stop };
    const child = await launcher.launch(launch);
    try {
      ending = await supervise(child, request, paths, inputPipe, outputPipes);
    } finally {
      if (!isSuccess(ending)) await runStop(launch, launcher);
      child.forget();
    }
    // What could be measured of a tool that runs elsewhere is only its client.
    usage = stop === undefined ? child.usage() : undefined;
  } finally {
    leftInputUnread = inputPipe?.close() ?? false;
    for (const pipe of outputPipes) pipe.close();
    output?.close();
  }
  if (isSuccess(ending) && !leftInputUnread) launcher.givePipes(paths);
  return {
    ending,
    stderr: tail.toString(),
    leftInputUnread,
    usage,
    memoryKill: isSuccess(ending) ? undefined : findMemoryKill(),
  };
}

/** It fails if the tool has ended already, which is no fault. */
async function runStop({ stop, env }: LaunchRequest, launcher: Launcher): Promise<void> {
  if (stop === undefined) return;
  const stdio = [NOWHERE, NOWHERE, NOWHERE];
  const { pid, exited, forget } = await launcher.launch({ argv: stop, env, directory: '/', stdio });
  const timer = setTimeout(() => pid && sendSignal(-pid, 'SIGKILL'), STOP_MILLISECONDS);
  await exited.finally(() => clearTimeout(timer));
  forget();
}

async function supervise(
  { pid, exited }: Launched,
  { timeout, signal }: ProcessRequest,
  paths: PipePaths,
  inputPipe: InputPipe | undefined,
  outputPipes: readonly OutputPipe[],
): Promise<Ending> {
  if (pid === undefined) return exited;
  const known = new Set<number>();
  const signalAll = (name: NodeJS.Signals): void => {
    for (const found of findDescendants(pid, paths.slice(1))) known.add(found);
    for (const target of [-pid, ...known]) sendSignal(target, name);
  };
  const cancelCleanUp = cleanUpOnExit(() => signalAll('SIGKILL'));
  const drained = Promise.all(outputPipes.map((pipe) => pipe.run()));
  let timer: NodeJS.Timeout | undefined;
  let onAbort = (): void => {};
  let ending: Ending | undefined;
  try {
    ending = await new Promise<Ending>((resolve, reject) => {
      // As in a shell pipeline, the output is whole only when the last process has let go of it.
      exited.then((end) => (isSuccess(end) ? drained.then(() => end) : end)).then(resolve, reject);
      drained.catch(reject);
      inputPipe?.run().catch(reject);
      if (timeout !== undefined) timer = setTimeout(resolve, timeout, { type: 'timed-out' });
      onAbort = () => reject(signal?.reason);
      signal?.addEventListener('abort', onAbort);
      signal?.throwIfAborted();
    });
    return ending;
  } finally {
    clearTimeout(timer);
    signal?.removeEventListener('abort', onAbort);
    if (isSuccess(ending)) sendSignal(-pid, 'SIGKILL');
    else await terminate(signalAll, Promise.allSettled([exited, drained]));
    cancelCleanUp();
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
  const onFile = <T>(act: () => T): T => {
    try {
      return act();
    } catch (error) {
      throw toIoError(path, error);
    }
  };
  const descriptor = onFile(() => openSync(path, 'w'));
  return {
    write(bytes) {
      for (let done = 0; done < bytes.length; ) done += onFile(() => writeSync(descriptor, bytes, done));
    },
    close: () => onFile(() => closeSync(descriptor)),
  };
}
