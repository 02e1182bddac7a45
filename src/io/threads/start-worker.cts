// CommonJS, so that the command line can call it before it loads anything else.
import threads = require('node:worker_threads');

/** The result must go to `addThread` in the same turn of the event loop, or the worker's errors have no listener. */
function startWorker(script: string | URL): { worker: threads.Worker; gateFlags: Int32Array } {
  const gateFlags = new Int32Array(new SharedArrayBuffer(8));
  const worker = new threads.Worker(script, {
    workerData: gateFlags,
    // The parent's flags, such as --input-type, are not all valid for a worker.
    execArgv: [],
    // Workers print nothing, and joining their streams to the process's would load and open those.
    stdout: true,
    stderr: true,
    // Left alone, V8 lets this grow to 48 MB in a long run. Little outlives a job, so more would gain nothing.
    resourceLimits: { maxYoungGenerationSizeMb: 6 },
  });
  worker.unref();
  return { worker, gateFlags };
}

export = startWorker;
