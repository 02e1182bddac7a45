import type { Derivation, RunChunk } from './derive-chunk.js';
import { deriveChunk } from './derive-chunk.js';
import type { WorkFolder } from './folder.js';

/** Those that are on their way, since several outputs or samples may ask for one at once. */
const started = new WeakMap<WorkFolder, Map<string, Promise<void>>>();

/** Puts a derived chunk into the folder and runs it, unless it has finished. */
export async function runDerived(folder: WorkFolder, derivation: Derivation, runChunk: RunChunk): Promise<void> {
  const { name } = derivation;
  if (folder.isFinished(name)) return;
  const runs = started.get(folder) ?? new Map<string, Promise<void>>();
  started.set(folder, runs);
  const run = runs.get(name) ?? deriveChunk(folder, derivation).then(() => runChunk(name));
  runs.set(name, run);
  await run;
}
