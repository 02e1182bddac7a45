import type { StartedWorker } from '../io/threads/pool.js';
import { main } from './main.js';

/** Runs the process's command line, and exits. */
export async function start(worker?: StartedWorker): Promise<void> {
  if (worker !== undefined) (await import('../io/threads/pool.js')).addThread(worker);
  // An open stdin or an idle thread must not keep the process, once its work is done.
  process.exit(await main(process.argv.slice(2)));
}
