import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onExit } from 'signal-exit';
import { toIoError } from './system-errors.js';

const cleanups = new Set<() => void>();
let unhook: (() => void) | undefined;

/** Runs `cleanup` if the process exits or is signalled first, latest first. Returns the way to call it off. */
export function cleanUpOnExit(cleanup: () => void): () => void {
  unhook ??= onExit(() => {
    for (const pending of [...cleanups].reverse()) pending();
  });
  cleanups.add(cleanup);
  return () => {
    cleanups.delete(cleanup);
    if (cleanups.size > 0) return;
    unhook?.();
    unhook = undefined;
  };
}

export interface TemporaryFolder {
  readonly path: string;
  remove(): void;
  /** Lets it outlast the process, unless it is removed. */
  keep(): void;
}

/** A private folder that is removed however the process ends, short of SIGKILL. */
export function createTemporaryFolder(parent: string = tmpdir()): TemporaryFolder {
  let path: string | undefined;
  const remove = (): void => {
    if (path !== undefined) rmSync(path, { recursive: true, force: true, maxRetries: 3 });
    cancelCleanUp();
  };
  const cancelCleanUp = cleanUpOnExit(remove);
  try {
    path = mkdtempSync(join(parent, 'lociflow-'));
  } catch (error) {
    cancelCleanUp();
    throw toIoError(parent, error);
  }
  return { path, remove, keep: cancelCleanUp };
}
