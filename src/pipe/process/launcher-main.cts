// The launcher's program. It is CommonJS, which starts faster.
import childProcess = require('node:child_process');
import fs = require('node:fs');

import type { Ending, LaunchRequest, Message, Reply } from './launcher-messages.js';

/** By id, the process groups that may still have members. */
const groups = new Map<number, number>();

function send(reply: Reply): void {
  process.send?.(reply, undefined, undefined, () => {});
}

function launch(id: number, { argv, env, directory, stdio }: LaunchRequest): void {
  const end = (ending: Ending): void => send({ id, ending });
  const refuse = ({ code, message }: NodeJS.ErrnoException): void => end({ type: 'not-started', code, message });
  const descriptors: number[] = [];
  try {
    for (const path of stdio) descriptors.push(fs.openSync(path, descriptors.length === 0 ? 'r' : 'w'));
    const options = { cwd: directory, env, stdio: descriptors, detached: true };
    const child = childProcess.spawn(argv[0], argv.slice(1), options);
    child.on('error', refuse);
    child.on('exit', (exitCode, signal) =>
      end(signal === null ? { type: 'exited', exitCode: exitCode as number } : { type: 'killed', signal }),
    );
    if (child.pid === undefined) return;
    groups.set(id, child.pid);
    send({ id, pid: child.pid });
  } catch (error) {
    refuse(error as NodeJS.ErrnoException);
  } finally {
    for (const descriptor of descriptors) fs.closeSync(descriptor);
  }
}

/** For when the parent is gone, even by SIGKILL. */
function killAll(): void {
  for (const pid of groups.values()) {
    try {
      process.kill(-pid, 'SIGKILL');
    } catch {
      // That group has ended already.
    }
  }
  process.exit();
}

process.title = 'lociflow launcher';
process.on('message', ({ id, request }: Message) => (request === undefined ? groups.delete(id) : launch(id, request)));
process.on('disconnect', killAll);
