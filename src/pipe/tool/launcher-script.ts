/**
 * The launcher's program, for `node -e`. It is text so that it needs no file of its own, in a bundle too.
 * When its parent is gone, even by SIGKILL, it ends the tools that still run.
 */
export const LAUNCHER_SCRIPT = `
const { spawn } = require('node:child_process');
const { closeSync, openSync } = require('node:fs');
const groups = new Map();
process.title = 'lociflow launcher';
const send = (reply) => process.send(reply, () => {});
process.on('message', ({ id, argv, env, directory, stdio }) => {
  if (argv === undefined) return groups.delete(id);
  const refuse = ({ code, message }) => send({ id, ending: { type: 'not-started', code, message } });
  const descriptors = [];
  try {
    for (const path of stdio) descriptors.push(openSync(path, descriptors.length === 0 ? 'r' : 'w'));
    const child = spawn(argv[0], argv.slice(1), { cwd: directory, env, stdio: descriptors, detached: true });
    child.on('error', refuse);
    child.on('exit', (exitCode, signal) => send({ id, ending: { type: signal ? 'killed' : 'exited', exitCode, signal } }));
    if (child.pid === undefined) return;
    groups.set(id, child.pid);
    send({ id, pid: child.pid });
  } catch (error) {
    refuse(error);
  } finally {
    for (const descriptor of descriptors) closeSync(descriptor);
  }
});
process.on('disconnect', () => {
  for (const pid of groups.values()) try { process.kill(-pid, 'SIGKILL'); } catch {}
  process.exit();
});
`;
