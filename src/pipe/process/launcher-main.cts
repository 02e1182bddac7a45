// The launcher's program. It is CommonJS, which starts faster.
import childProcess = require('node:child_process');
import fs = require('node:fs');
import UsageMeter = require('./usage-meter.cjs');

import type { Ending, LaunchRequest, Message, Reply, Usage } from './launcher-messages.js';

/** By id, the process groups that may still have members. */
const groups = new Map<number, { pid: number; request: LaunchRequest }>();

function send(reply: Reply): void {
  process.send?.(reply, undefined, undefined, () => {});
}

function launch(id: number, request: LaunchRequest): void {
  const { argv, env, directory, stdio } = request;
  const end = (ending: Ending, usage?: Usage): void => send({ id, ending, usage });
  const refuse = ({ code, message }: NodeJS.ErrnoException): void => end({ type: 'not-started', code, message });
  const descriptors: number[] = [];
  try {
    for (const path of stdio) descriptors.push(fs.openSync(path, descriptors.length === 0 ? 'r' : 'w'));
    const options = { cwd: directory, env, stdio: descriptors, detached: true };
    const child = childProcess.spawn(argv[0], argv.slice(1), options);
    child.on('error', refuse);
    if (child.pid === undefined) return;
    const meter = new UsageMeter(child.pid);
    child.on('exit', (exitCode, signal) => {
      const ending: Ending =
        signal === null ? { type: 'exited', exitCode: exitCode as number } : { type: 'killed', signal };
      meter.end((usage) => end(ending, usage));
    });
    groups.set(id, { pid: child.pid, request });
    send({ id, pid: child.pid });
  } catch (error) {
    refuse(error as NodeJS.ErrnoException);
  } finally {
    for (const descriptor of descriptors) fs.closeSync(descriptor);
  }
}

/** For when the parent is gone, even by SIGKILL. */
function killAll(): void {
  for (const { pid, request } of groups.values()) {
    try {
      process.kill(-pid, 'SIGKILL');
    } catch {
      // That group has ended already.
    }
    const { stop, env } = request;
    if (stop !== undefined) childProcess.spawn(stop[0], stop.slice(1), { env, stdio: 'ignore', detached: true });
  }
  process.exit();
}

process.title = 'lociflow launcher';
process.on('message', ({ id, request }: Message) => (request === undefined ? groups.delete(id) : launch(id, request)));
process.on('disconnect', killAll);
