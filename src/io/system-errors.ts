import { getSystemErrorMap } from 'node:util';
import { IoError, LociflowError } from '../model/errors.js';

/** Gives a failed system call the user's name for the file, and plain words. */
export function toIoError(file: string, error: unknown): unknown {
  if (error instanceof LociflowError || !(error instanceof Error) || error.name === 'AbortError') return error;
  const { errno } = error as NodeJS.ErrnoException;
  return new IoError(file, getSystemErrorMap().get(errno ?? 0)?.[1] ?? error.message, { cause: error });
}

export function systemCode(error: unknown): string | undefined {
  return ((error instanceof IoError ? error.cause : error) as NodeJS.ErrnoException | undefined)?.code;
}
