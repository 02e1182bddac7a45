import { closeSync, fchmodSync, openSync, realpathSync, renameSync, rmSync, type Stats, writeSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import type { ByteSink } from './byte-sink.js';
import { cleanUpOnExit } from './cleanup.js';
import { toIoError } from './system-errors.js';

/** A hidden name in the same folder, since only a rename within one file system is atomic. */
export function temporaryNameBeside(path: string): string {
  const unique = `${process.pid}-${Math.random().toString(36).slice(2, 10)}`;
  return join(dirname(path), `.${basename(path).slice(0, 48)}.${unique}.tmp`);
}

/** A file that appears whole or not at all. A link is followed, and a replaced file's permissions are kept. */
export function atomicFileSink(path: string, replaced: Stats | undefined): ByteSink {
  const finalPath = replaced === undefined ? path : realpathSync(path);
  const temporaryPath = temporaryNameBeside(finalPath);
  let descriptor: number | undefined;

  function close(): void {
    const open = descriptor;
    descriptor = undefined;
    if (open !== undefined) closeSync(open);
  }

  function abort(): void {
    cancelCleanUp();
    if (descriptor === undefined) return;
    rmSync(temporaryPath, { force: true });
    close();
  }

  const cancelCleanUp = cleanUpOnExit(abort);
  try {
    descriptor = openSync(temporaryPath, 'wx');
    if (replaced !== undefined) fchmodSync(descriptor, replaced.mode & 0o777);
  } catch (error) {
    abort();
    throw error;
  }

  async function commit(): Promise<void> {
    try {
      close();
      renameSync(temporaryPath, finalPath);
    } catch (error) {
      rmSync(temporaryPath, { force: true });
      throw toIoError(path, error);
    } finally {
      cancelCleanUp();
    }
  }

  const write = async (bytes: Uint8Array): Promise<void> => writeAll(descriptor ?? -1, bytes, path);
  return { name: path, path, stagingPath: temporaryPath, write, commit, abort };
}

/** For a descriptor that someone else opened, and whose writes never wait on a reader. */
export function descriptorSink(descriptor: number, name: string): ByteSink {
  return {
    name,
    path: undefined,
    write: async (bytes) => writeAll(descriptor, bytes, name),
    commit: async () => {},
    abort: () => {},
  };
}

function writeAll(descriptor: number, bytes: Uint8Array, name: string): void {
  try {
    for (let done = 0; done < bytes.length; ) done += writeSync(descriptor, bytes, done);
  } catch (error) {
    throw toIoError(name, error);
  }
}
