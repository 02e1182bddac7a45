import { constants } from 'node:fs';
import { hasCleanups } from '../io/cleanup.js';
import { loadLinuxCalls, type NativeLibrary } from '../io/native-library.js';

const F_GETFL = 3;

/**
 * Ends a process that has done its work on threads. Node would first take each worker apart, which is a thirtieth of a
 * short run. So it is passed over where it has nothing else to do: no clean-up, and no stream to make blocking again.
 */
export function exitPromptly(status: number): never {
  // Profiles and coverage are written at the exit.
  const isObserved = process.execArgv.length > 0 || Boolean(process.env.NODE_OPTIONS || process.env.NODE_V8_COVERAGE);
  const exit = status !== 0 || isObserved || hasCleanups() ? undefined : loadLinuxCalls(bindExit);
  if (exit !== undefined) process.once('exit', exit);
  process.exit(status);
}

function bindExit(library: NativeLibrary): (() => void) | undefined {
  const fcntl = library.func('fcntl', 'int', ['int', 'int']);
  const exit = library.func('_exit', 'void', ['int']);
  const isBlocking = (descriptor: number): boolean => (Number(fcntl(descriptor, F_GETFL)) & constants.O_NONBLOCK) === 0;
  return [0, 1, 2].every(isBlocking) ? () => void exit(0) : undefined;
}
