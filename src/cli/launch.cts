// Starts the command line, or one of its workers, from the bundle that scripts/bundle.ts makes.
// Loading the same code as a hundred ES modules takes longer than many a whole command.
import fs = require('node:fs');
import path = require('node:path');
import vm = require('node:vm');

interface Bundle {
  startCommandLine(worker: unknown): void;
  startWorker(): void;
}

const LARGE_INPUT_BYTES = 8 * 1024 * 1024;

/**
 * The cache is V8's compiled code, followed by the source that it was compiled from. V8 itself compares only the
 * source's length. Comparing the bytes is faster than loading a hash function, and file times don't survive packing.
 */
function readCompiledCode(source: Buffer): Buffer | undefined {
  try {
    const cache = fs.readFileSync(path.join(__dirname, 'bundle.cache'));
    return cache.subarray(-source.length).equals(source) ? cache.subarray(0, -source.length) : undefined;
  } catch {
    return undefined;
  }
}

function loadBundle(): Bundle {
  const filename = path.join(__dirname, 'bundle.js');
  const source = fs.readFileSync(filename);
  // V8 sets aside compiled code that is from another of its versions, and compiles afresh.
  const script = new vm.Script(source.toString('latin1'), { filename, cachedData: readCompiledCode(source) });
  return script.runInThisContext()(require, __filename);
}

/** Starting a worker takes as long as a good part of a short run, so it is begun first, on a guess from the words. */
function startCommandLine(words: readonly string[]): void {
  const isSerial = /(?:^| )(?:-j|--jobs)[ =]?1(?: |$)/.test(words.join(' '));
  const needsWorker = !isSerial && words.slice(1, 32).some(isLargeFile);
  const worker = needsWorker ? require('../io/threads/start-worker.cjs')(__filename) : undefined;
  loadBundle().startCommandLine(worker);
}

/** Parquet is read without workers. */
function isLargeFile(word: string): boolean {
  if (word.endsWith('.parquet')) return false;
  try {
    return (fs.statSync(word, { throwIfNoEntry: false })?.size ?? 0) > LARGE_INPUT_BYTES;
  } catch {
    return false;
  }
}

if (require.main === module) loadBundle().startWorker();
// The bundle requires dependencies that are ES modules, which Node 21 and the first releases of 22 can't do.
// And its stack traces name no source files.
else if (process.features.require_module && !process.env.LOCIFLOW_DEBUG) startCommandLine(process.argv.slice(2));
else import('./start.js').then(({ start }) => start());
