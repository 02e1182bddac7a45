import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { IoError } from '../../model/errors.js';

/** The absolute path of the folder that the tool runs in. */
export function findDirectory(cwd = '.'): string {
  let path: string;
  try {
    path = resolve(cwd);
  } catch (cause) {
    throw new IoError('the current folder', 'it no longer exists. Change to one that does', { cause });
  }
  checkDirectory(path);
  return path;
}

/** The system reports a missing working folder just as it does a missing program. */
export function checkDirectory(path: string): void {
  try {
    if (statSync(path).isDirectory()) return;
  } catch {
    // Whatever the cause, the tool can't start there.
  }
  throw new IoError(path, "the tool's working folder does not exist. It must be there on each host that runs chunks");
}
