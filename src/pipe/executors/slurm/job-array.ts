import { randomBytes } from 'node:crypto';
import { closeSync, existsSync, fsyncSync, openSync, readdirSync } from 'node:fs';
import { join, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { makeFolder, readJson, removeAll, writeJson } from '../../../io/small-files.js';
import { toIoError } from '../../../io/system-errors.js';
import { quoteWord } from '../../../model/quote-word.js';
import type { ChunkId } from '../../spec/chunk.js';
import type { WorkFolder } from '../../workdir/folder.js';

/** The batch script's status when its node can't see the work folder. */
export const UNSEEN_FOLDER_STATUS = 97;
const NAME = /^lociflow-[0-9a-f]+$/;

interface Stored {
  readonly chunks: readonly ChunkId[];
  readonly throttle: number;
}

/**
 * One submission, with its folder `slurm/NAME`. It is noted there before sbatch is called, under a name that no other
 * job has, so it can be found again whenever the driver or the answer was lost.
 */
export class JobArray {
  /** Absent until Slurm is known to have it. */
  id: string | undefined;
  /** By index, the chunks of the tasks that may be queued or running. */
  readonly tasks: Map<number, ChunkId>;
  /** When Slurm was last known to have those tasks. */
  seenAt = Date.now();

  private constructor(
    private readonly folder: WorkFolder,
    readonly name: string,
    private stored: Stored,
  ) {
    this.tasks = new Map(stored.chunks.entries());
  }

  static create(folder: WorkFolder, chunks: readonly ChunkId[], throttle: number): JobArray {
    const array = new JobArray(folder, `lociflow-${randomBytes(6).toString('hex')}`, { chunks, throttle });
    flushCopies(folder, chunks);
    makeFolder(array.at(''));
    array.setThrottle(throttle);
    return array;
  }

  /** Those of earlier drivers that have chunks without a result. */
  static findEarlier(folder: WorkFolder): JobArray[] {
    const names = existsSync(folder.at('slurm')) ? readdirSync(folder.at('slurm')) : [];
    return names
      .filter((name) => NAME.test(name))
      .flatMap((name) => {
        const stored = readJson<Stored>(folder.at('slurm', name, 'array.json'));
        return stored?.chunks.some((chunk) => !folder.isFinished(chunk)) ? [new JobArray(folder, name, stored)] : [];
      });
  }

  get throttle(): number {
    return this.stored.throttle;
  }

  /** The most of its tasks that can run at once from now on. */
  get share(): number {
    return Math.min(this.throttle, this.tasks.size);
  }

  setThrottle(throttle: number): void {
    this.stored = { ...this.stored, throttle };
    writeJson(this.at('array.json'), this.stored);
  }

  /** For one that sbatch refused. */
  discard(): void {
    this.tasks.clear();
    removeAll(this.at(''));
  }

  at(name: string): string {
    return join(this.folder.at('slurm', this.name), name);
  }

  /** The script opens its own log, since sbatch would read `%` and `\` in a path as a pattern. */
  sbatchWords(): string[] {
    const { chunks, throttle } = this.stored;
    const range = `0-${chunks.length - 1}${throttle < chunks.length ? `%${throttle}` : ''}`;
    return ['--parsable', `--job-name=${this.name}`, `--array=${range}`, '--output=/dev/null'];
  }

  /** Indexes begin at 0 in every array, since MaxArraySize limits their values. */
  script(lateSeconds: number): string {
    const program = fileURLToPath(new URL('../../../../bin/lociflow.js', import.meta.url));
    return `#!/bin/sh
work=${quoteWord(this.folder.path)}
array=${quoteWord(this.at(''))}
set -- ${this.stored.chunks.join(' ')}
shift "$SLURM_ARRAY_TASK_ID"
waited=0
until [ -d "$array" ] && [ -e "$work/chunks/$1.json" ]; do
  [ "$waited" -lt ${Math.ceil(lateSeconds)} ] || exit ${UNSEEN_FOLDER_STATUS}
  waited=$((waited + 1))
  sleep 1
done
exec >>"$array/$1.log" 2>&1
exec ${quoteWord(process.execPath)} ${quoteWord(program)} run-chunk --error-file "$array/$1.json" "$work" "$1"
`;
  }
}

/** The planner may still have such a file open, and NFS shows other hosts only what was flushed. */
function flushCopies(folder: WorkFolder, chunks: readonly ChunkId[]): void {
  const parts = chunks.flatMap((chunk) => folder.readChunk(chunk).feeds.flatMap((feed) => feed.parts));
  for (const file of new Set(parts.map((part) => part.file))) {
    if (!file.startsWith(folder.at('input') + sep)) continue;
    let descriptor: number | undefined;
    try {
      descriptor = openSync(file, 'r+');
      fsyncSync(descriptor);
    } catch (error) {
      throw toIoError(file, error);
    } finally {
      if (descriptor !== undefined) closeSync(descriptor);
    }
  }
}
