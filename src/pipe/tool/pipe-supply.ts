import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { createTemporaryFolder, type TemporaryFolder } from '../../io/cleanup.js';
import { IoError } from '../../model/errors.js';

export interface PipePaths {
  readonly stdin: string;
  readonly stdout: string;
  readonly stderr: string;
}

/**
 * Named pipes for tools. The "pipes" that Node gives a child are sockets,
 * and on Linux a tool that opens /dev/stdin or /dev/stdout fails on those.
 */
export class PipeSupply {
  private folder: TemporaryFolder | undefined;
  private readonly free: PipePaths[] = [];
  private count = 0;

  take(): PipePaths {
    return this.free.pop() ?? this.make();
  }

  /** Only for pipes that no process has open. */
  give(paths: PipePaths): void {
    this.free.push(paths);
  }

  close(): void {
    this.folder?.remove();
    this.folder = undefined;
    this.free.length = 0;
  }

  private make(): PipePaths {
    this.folder ??= createTemporaryFolder();
    const stem = join(this.folder.path, String(this.count++));
    const paths = { stdin: `${stem}.in`, stdout: `${stem}.out`, stderr: `${stem}.err` };
    const env = { PATH: `/usr/bin:/bin:${process.env.PATH}` };
    const { status, error, stderr } = spawnSync('mkfifo', Object.values(paths), { env, encoding: 'utf8' });
    if (status === 0) return paths;
    throw new IoError(
      this.folder.path,
      `can't make pipes here (${error?.message ?? stderr.trim()}). Set TMPDIR to a local disk`,
    );
  }
}
