import { readJson, writeJson } from '../../io/small-files.js';
import { DataError, IoError, LociflowError, UsageError } from '../../model/errors.js';
import { TimeoutError, ToolError, type ToolFailure } from '../spec/errors.js';

/** An error on its way from the process that ran a chunk to the one that waits for it. */
type StoredError = { readonly code: string; readonly message: string; readonly file?: string } & Partial<ToolFailure>;

export function writeErrorFile(path: string, error: unknown): void {
  const fields = error instanceof LociflowError ? error : { code: 'UNEXPECTED' };
  writeJson(path, { ...fields, message: error instanceof Error ? error.message : String(error) });
}

/** Undefined if there is no such file. */
export function readErrorFile(path: string): LociflowError | undefined {
  const fault = readJson<StoredError>(path);
  if (fault === undefined) return undefined;
  const { code, message, file = path, place, reason } = fault;
  if (code === 'TOOL_FAILED') return new ToolError(fault as ToolFailure);
  if (code === 'TIMED_OUT') return new TimeoutError(fault as ToolFailure);
  if (code === 'USAGE') return new UsageError(message);
  if (reason !== undefined) return new DataError(reason, { file: fault.file, place });
  return new IoError(file, message.replace(`${file}: `, ''));
}
