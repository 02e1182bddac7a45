import { statSync } from 'node:fs';
import { warmUp } from '../io/threads/pool.js';

const LARGE_INPUT_BYTES = 8 * 1024 * 1024;

/** Runs the process's command line, and exits. */
export async function start(): Promise<void> {
  const words = process.argv.slice(2);
  if (willUseThreads(words)) warmUp();
  const { main } = await import('./main.js');
  // An open stdin or an idle thread must not keep the process, once its work is done.
  process.exit(await main(words));
}

/** A guess made before the options are parsed, so that a worker starts while the command loads. */
function willUseThreads(words: readonly string[]): boolean {
  return !/(?:^| )(?:-j|--jobs)[ =]?1(?: |$)/.test(words.join(' ')) && words.slice(1, 32).some(isLargeFile);
}

/** Parquet is read without workers. */
function isLargeFile(word: string): boolean {
  if (word.endsWith('.parquet')) return false;
  try {
    return (statSync(word, { throwIfNoEntry: false })?.size ?? 0) > LARGE_INPUT_BYTES;
  } catch {
    return false;
  }
}
