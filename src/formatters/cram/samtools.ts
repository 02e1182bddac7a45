import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import type { ByteSink } from '../../io/byte-sink.js';
import { cleanUpOnExit, type TemporaryFolder } from '../../io/cleanup.js';
import { IoError } from '../../model/errors.js';
import type { Warn } from '../../model/warnings.js';

const KEPT_STDERR = 2000;

/** One run of samtools, whose output goes to a sink. */
export class Samtools {
  private stderr = '';
  private readonly ended: Promise<void>;
  private readonly cancelCleanUp: () => void;

  private constructor(
    private readonly child: ChildProcessWithoutNullStreams,
    private readonly sink: ByteSink,
  ) {
    this.cancelCleanUp = cleanUpOnExit(() => child.kill('SIGKILL'));
    // A write that fails is explained by the exit that follows it.
    child.stdin.on('error', () => {});
    child.stderr.setEncoding('utf8').on('data', (text: string) => {
      this.stderr = (this.stderr + text).slice(-KEPT_STDERR);
    });
    this.ended = this.pump();
    this.ended.catch(() => {});
  }

  /** htslib downloads a reference that it lacks, unless it is given places to look. So it is given an empty one. */
  static async start(words: readonly string[], sink: ByteSink, folder: TemporaryFolder): Promise<Samtools> {
    const env = { ...process.env, REF_PATH: join('none', '%s'), REF_CACHE: join('none', '%s') };
    const child = spawn('samtools', words, { env, cwd: folder.path });
    try {
      await once(child, 'spawn');
    } catch (cause) {
      const reason = 'writing CRAM needs samtools on the PATH, and it could not be run. Install it, or write BAM';
      throw new IoError(sink.name, reason, { cause });
    }
    return new Samtools(child, sink);
  }

  async write(bytes: Uint8Array): Promise<void> {
    const failure = await new Promise((resolve) => this.child.stdin.write(bytes, resolve));
    if (!failure) return;
    await this.ended;
    throw this.failed('stopped reading');
  }

  async finish(warn: Warn): Promise<void> {
    this.child.stdin.end();
    await this.ended;
    for (const line of this.stderr.split('\n')) if (line !== '') warn(`${this.sink.name}: samtools: ${line}`);
  }

  async abort(): Promise<void> {
    this.child.kill('SIGKILL');
    this.child.stdout.destroy();
    this.cancelCleanUp();
  }

  private async pump(): Promise<void> {
    const { child } = this;
    const closed = new Promise((resolve) => child.on('close', (status, signal) => resolve(status ?? signal)));
    try {
      for await (const bytes of child.stdout) await this.sink.write(bytes);
      const status = await closed;
      if (status !== 0) throw this.failed(`ended with ${typeof status === 'number' ? 'status ' : ''}${status}`);
    } finally {
      await this.abort();
    }
  }

  private failed(how: string): IoError {
    const said = this.stderr.trim().split('\n').slice(-3).join('; ');
    return new IoError(this.sink.name, `samtools, which writes CRAM, ${how}${said && `: ${said}`}`);
  }
}
