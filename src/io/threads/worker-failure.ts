import { emitWarning, type Warn } from '../../model/warnings.js';

let warn: Warn = emitWarning;
let hasWarned = false;

/** Workers serve all the streams of a process, so their failure is no one stream's `onWarning` to hear. */
export function onWorkerFailure(listener: Warn): void {
  warn = listener;
}

/** The main thread takes over the jobs, so only speed is lost. Workers tend to fail alike, so it is said once. */
export function reportWorkerFailure(cause: string): void {
  if (hasWarned) return;
  hasWarned = true;
  warn(`a worker thread failed, so the work goes on with fewer threads: ${cause.split('\n')[0]}`);
}
