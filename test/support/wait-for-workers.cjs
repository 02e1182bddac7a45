// The main thread takes any job that no worker has begun, so who runs one is a race. Once this file is loaded, the main
// thread waits at each job that it offers until the worker has claimed it.
const { writeSync } = require('node:fs');
const { Worker } = require('node:worker_threads');

const LONGEST_WAIT_MILLISECONDS = 60_000;
const jobCounts = { done: 0, failed: 0 };
const claimsBySession = new Map();
const { emit, postMessage } = Worker.prototype;

Worker.prototype.postMessage = function (request, ...rest) {
  postMessage.call(this, request, ...rest);
  if (request.type === 'open') claimsBySession.set(request.session, request.claims);
  if (request.type !== 'job') return;
  const claims = claimsBySession.get(request.session);
  const deadline = Date.now() + LONGEST_WAIT_MILLISECONDS;
  while (Atomics.wait(claims, request.job % claims.length, request.job, 1) !== 'not-equal') {
    if (Date.now() > deadline) throw new Error('no worker took the job');
  }
};

Worker.prototype.emit = function (name, ...values) {
  if (name === 'message') jobCounts[values[0].failed ? 'failed' : 'done']++;
  return emit.call(this, name, ...values);
};

if (process.env.LOCIFLOW_TEST_PRINT_JOBS) process.on('exit', () => writeSync(2, `${JSON.stringify(jobCounts)}\n`));

module.exports = { jobCounts };
