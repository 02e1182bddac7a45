import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { createTemporaryFolder, type TemporaryFolder } from '../../io/cleanup.js';
import { IoError } from '../../model/errors.js';
import type { Ending, LaunchRequest, Message, Reply, Usage } from './launcher-messages.js';

export interface Launched {
  /** Also that of its group and its session. Absent if it could not be started. */
  readonly pid: number | undefined;
  readonly exited: Promise<Ending>;
  /** Known once it has exited. */
  usage(): Usage | undefined;
  /** Call when nothing of its group is left. */
  forget(): void;
}

export type PipePaths = readonly [stdin: string, stdout: string, stderr: string];

export const NOWHERE = '/dev/null';
const IDLE_MILLISECONDS = 1000;

let shared: Launcher | undefined;

export function isSuccess(ending: Ending | undefined): boolean {
  return ending?.type === 'exited' && ending.exitCode === 0;
}

/**
 * Starts tools from a small process of its own. After a fork of this one, each page that any of
 * its threads writes would fault again, which costs more than all the rest of a chunk's handling.
 */
export class Launcher {
  private readonly child: ChildProcess;

  private readonly listeners = new Map<number, (reply: Reply | IoError) => void>();
  private readonly freePipes: PipePaths[] = [];
  private loss: IoError | undefined;
  private folder: TemporaryFolder | undefined;
  private count = 0;
  private users = 0;
  private idleTimer: NodeJS.Timeout | undefined;
  private readonly end = (): void => {
    if (shared === this) shared = undefined;
    process.off('exit', this.end);
    this.child.kill('SIGKILL');
  };

  private constructor() {
    const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith('NODE_')));
    const words = ['--max-semi-space-size=1', fileURLToPath(new URL('./launcher-main.cjs', import.meta.url))];
    this.child = spawn(process.execPath, words, { env, stdio: ['ignore', 'ignore', 'ignore', 'ipc'], detached: true });
    this.child.on('message', (reply: Reply) => this.listeners.get(reply.id)?.(reply));
    this.child.on('error', ({ message }) => this.lose(`failed: ${message}`));
    this.child.on('exit', (status, signal) => this.lose(`ended early, by ${signal ?? `status ${status}`}`));
  }

  /** Runs share one, and it stays a moment for the next. Call `release` when no tool of yours runs any more. */
  static acquire(): Launcher {
    shared ??= new Launcher();
    shared.users++;
    clearTimeout(shared.idleTimer);
    process.off('exit', shared.end);
    shared.child.ref();
    shared.child.channel?.ref();
    return shared;
  }

  /** For a process that is about to exit. Only once the launcher is waited for do `time` and its like count the tools. */
  static async reap(): Promise<void> {
    if (shared === undefined || shared.users > 0) return;
    const { child, end } = shared;
    child.ref();
    end();
    await once(child, 'exit');
  }

  launch(request: LaunchRequest): Promise<Launched> {
    if (this.loss !== undefined) return Promise.reject(this.loss);
    const id = this.count++;
    let usage: Usage | undefined;
    const forget = (): void => {
      this.listeners.delete(id);
      this.child.send({ id } satisfies Message, () => {});
    };
    return new Promise((onStart, onNoStart) => {
      const exited = new Promise<Ending>((onExit, onLoss) => {
        this.listeners.set(id, (reply) => {
          if (reply instanceof IoError) {
            onNoStart(reply);
            onLoss(reply);
            return;
          }
          usage = reply.usage;
          onStart({ pid: reply.pid, exited, usage: () => usage, forget });
          if (reply.ending !== undefined) onExit(reply.ending);
        });
      });
      exited.catch(() => {});
      this.child.send({ id, request } satisfies Message, () => {});
    });
  }

  /** Named pipes. Those that Node gives a child are sockets, on which a tool that opens /dev/stdin fails on Linux. */
  async takePipes(): Promise<PipePaths> {
    const free = this.freePipes.pop();
    if (free !== undefined) return free;
    this.folder ??= createTemporaryFolder();
    const { path } = this.folder;
    const stem = join(path, String(this.count++));
    const paths = [`${stem}.in`, `${stem}.out`, `${stem}.err`] as const;
    const env = { PATH: `/usr/bin:/bin:${process.env.PATH}` };
    const stdio = [NOWHERE, NOWHERE, NOWHERE];
    const { exited, forget } = await this.launch({ argv: ['mkfifo', ...paths], env, directory: '/', stdio });
    if (isSuccess(await exited.finally(forget))) return paths;
    throw new IoError(path, "mkfifo can't make pipes here. Set TMPDIR to a local disk with room");
  }

  /** Only for pipes that no process has open. */
  givePipes(paths: PipePaths): void {
    this.freePipes.push(paths);
  }

  release(): void {
    if (--this.users > 0) return;
    this.folder?.remove();
    this.folder = undefined;
    this.freePipes.length = 0;
    this.child.unref();
    this.child.channel?.unref();
    this.idleTimer = setTimeout(this.end, IDLE_MILLISECONDS).unref();
    process.on('exit', this.end);
  }

  private lose(reason: string): void {
    if (shared === this) shared = undefined;
    this.loss ??= new IoError('the process that starts tools', reason);
    for (const listener of this.listeners.values()) listener(this.loss);
  }
}
