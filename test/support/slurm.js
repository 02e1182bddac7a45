import { spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { chmodSync, existsSync, mkdirSync, mkdtempSync, openSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { hostname, tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import test from 'ava';
import { needing } from './needs.js';
import { output, run } from './run.js';

export const MAX_ARRAY_SIZE = 4;
const NODES = ['n1', 'n2'];

/** `needing`, for a test on a real cluster. Its daemons run only as root. */
export function needingSlurm(...needs) {
  if (process.getuid() === 0) return needing('slurmctld', 'slurmd', 'sbatch:slurm-client', 'munged:munge', ...needs);
  if (process.env.CI === 'true') return (title) => test(title, (t) => t.fail('run as root, to start Slurm'));
  return (title, body) => test.skip(`${title} (run as root, to start Slurm)`, body);
}

/** Gives the first truthy value of `look`. */
export async function until(what, look) {
  for (const deadline = Date.now() + 90_000; Date.now() < deadline; await sleep(150)) {
    const found = await look();
    if (found) return found;
  }
  throw new Error(`gave up waiting until ${what}`);
}

async function findFreePorts(count) {
  const servers = Array.from({ length: count }, () => createServer().listen(0, '127.0.0.1'));
  await Promise.all(servers.map((server) => once(server, 'listening')));
  const ports = servers.map((server) => server.address().port);
  await Promise.all(servers.map((server) => once(server.close(), 'close')));
  return ports;
}

function configure(folder, [controllerPort, ...nodePorts]) {
  const host = hostname().split('.')[0];
  const settings = {
    ClusterName: 'test',
    SlurmctldHost: `${host}(127.0.0.1)`,
    SlurmctldPort: controllerPort,
    // Without these the daemons listen on every interface.
    CommunicationParameters: 'NoCtldInAddrAny,NoInAddrAny',
    AuthInfo: `socket=${folder}/munge.socket`,
    SlurmUser: 'root',
    StateSaveLocation: `${folder}/state`,
    SlurmdSpoolDir: `${folder}/%n`,
    SlurmctldPidFile: `${folder}/controller.pid`,
    SlurmdPidFile: `${folder}/%n.pid`,
    ProctrackType: 'proctrack/linuxproc',
    TaskPlugin: 'task/none',
    MpiDefault: 'none',
    SelectType: 'select/cons_tres',
    ReturnToService: 2,
    MaxArraySize: MAX_ARRAY_SIZE,
    SchedulerParameters: 'batch_sched_delay=0,sched_interval=1',
  };
  return [
    ...Object.entries(settings).map(([name, value]) => `${name}=${value}`),
    ...NODES.map((name, at) => `NodeName=${name} NodeHostname=${host} NodeAddr=127.0.0.1 Port=${nodePorts[at]} CPUs=1`),
    'PartitionName=main Nodes=ALL Default=YES State=UP',
    'PartitionName=hidden Nodes=ALL Hidden=YES State=UP\n',
  ].join('\n');
}

/** Starts two nodes of one core each on loopback, and points this process at them. Gives the way to stop them. */
export async function startCluster() {
  const folder = mkdtempSync(join(tmpdir(), 'lociflow-slurm-'));
  const at = (name) => join(folder, name);
  chmodSync(folder, 0o755);
  for (const name of ['state', ...NODES]) mkdirSync(at(name));
  writeFileSync(at('key'), randomBytes(128), { mode: 0o600 });
  writeFileSync(at('slurm.conf'), configure(folder, await findFreePorts(3)));
  for (const name of Object.keys(process.env))
    if (/^(?:SLURM|SBATCH|SQUEUE|SCANCEL)_/.test(name)) delete process.env[name];
  process.env.SLURM_CONF = at('slurm.conf');

  const log = openSync(at('log'), 'a');
  const daemons = [];
  const start = (program, ...words) => {
    const child = spawn(program, words, { cwd: folder, stdio: ['ignore', log, log] });
    daemons.unshift({ child, exited: once(child, 'exit') });
  };
  const kill = () => {
    for (const { child } of daemons) child.kill('SIGKILL');
  };
  const stop = async () => {
    kill();
    await Promise.all(daemons.map(({ exited }) => exited));
    rmSync(folder, { recursive: true, force: true });
  };
  process.on('exit', kill);

  try {
    const files = Object.entries({ key: 'key', pid: 'munge.pid', seed: 'seed' });
    start(
      'munged',
      '-F',
      '-f',
      `--socket=${at('munge.socket')}`,
      ...files.map(([kind, name]) => `--${kind}-file=${at(name)}`),
    );
    await until('munge is up', () => existsSync(at('munge.socket')));
    start('slurmctld', '-D');
    for (const name of NODES) start('slurmd', '-D', '-N', name);
    await until(
      'both nodes are idle',
      async () => (await run('sinfo', ['-h', '-pmain', '-tidle', '-o%D'])).stdout === '2\n',
    );
  } catch (error) {
    error.message += `\n${readFileSync(at('log'), 'utf8').slice(-2000)}`;
    await stop();
    throw error;
  }
  return stop;
}

/** The tasks in these states, as `ARRAY_INDEX`. By default, those that wait or run. */
export async function listTasks(...states) {
  const words = ['-h', '--all', '--array', '-o%i', ...states.map((state) => `--states=${state}`)];
  return (await output(run('squeue', words))).split('\n').filter(Boolean);
}

export async function emptyQueue() {
  const tasks = await listTasks();
  if (tasks.length > 0) await run('scancel', tasks);
  await until('the queue is empty', async () => (await listTasks()).length === 0);
}
