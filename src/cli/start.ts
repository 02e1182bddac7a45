import type { StartedWorker } from '../io/threads/pool.js';
import { main } from './main.js';
import { limitYoungGeneration } from './young-generation.js';

/** Runs the process's command line, and exits. */
export async function start(worker?: StartedWorker): Promise<void> {
  if (worker !== undefined) (await import('../io/threads/pool.js')).addThread(worker);
  limitYoungGeneration();
  const status = await main(process.argv.slice(2));
  // An open stdin or an idle thread must not keep the process, once its work is done.
  process.exit(status);
}
