import { mkdtempSync } from 'node:fs';
import { basename, join } from 'node:path';
import { createTemporaryFolder, type TemporaryFolder } from '../io/cleanup.js';
import { UsageError } from '../model/errors.js';
import { checkExecutor } from './check-executor.js';
import type { Inputs } from './inputs.js';
import type { PipeOptions, PipeRunOptions } from './options.js';
import type { Chunk } from './plan/chunk.js';
import { Planner } from './plan/planner.js';
import { resolveSettings } from './settings.js';
import { resolveExcerpt } from './store/excerpt.js';
import { InPlace } from './store/in-place.js';
import { checksum } from './store/read-excerpt.js';
import { checkPlaceholders } from './tool/invocation.js';
import { WorkFolder } from './work/folder.js';
import { createPlan } from './work/plan.js';
import { checkNoMoreChunks, checkSameChunk, claimFolder } from './work/resume.js';
import { linkSharedFiles } from './work/shared-files.js';

/** A work folder, and the pass over the inputs that fills it with chunks. Call `close` however it ends. */
export class Job {
  private planner: Planner | undefined;
  /** By chunk, the files that it is fed from, until it is released. */
  private readonly pinned = new Map<number, ReadonlySet<string>>();

  private constructor(
    readonly inputs: Inputs,
    readonly folder: WorkFolder,
    private readonly isCut: boolean,
    private readonly temporary: TemporaryFolder | undefined,
  ) {}

  /** It takes over the inputs. Without a `workDir` the folder is temporary. */
  static async open(inputs: Inputs, options: PipeOptions & PipeRunOptions): Promise<Job> {
    const { workDir, resume = false } = options;
    let temporary: TemporaryFolder | undefined;
    try {
      if (resume && workDir === undefined) throw new UsageError('--resume needs the --work-dir of the earlier run');
      checkExecutor(options);
      const plan = await createPlan(inputs, resolveSettings(options, inputs.header));
      checkPlaceholders(plan, inputs.lanes.length);
      // Other hosts don't see this one's TMPDIR.
      const parent = options.executor === 'slurm' ? process.cwd() : undefined;
      temporary = workDir === undefined ? createTemporaryFolder(parent) : undefined;
      const { folder, isCut } = temporary
        ? { folder: WorkFolder.create(temporary.path, plan), isCut: false }
        : claimFolder(workDir as string, plan, resume);
      linkSharedFiles(plan.settings.files, folder.at('files'));
      return new Job(inputs, folder, isCut, temporary);
    } catch (error) {
      inputs.close();
      temporary?.remove();
      throw error;
    }
  }

  get isTemporary(): boolean {
    return this.temporary !== undefined;
  }

  /** Each chunk, once the folder holds all that it needs to run. */
  async *chunks(signal?: AbortSignal): AsyncGenerator<Chunk> {
    const { folder } = this;
    if (this.isCut) {
      const count = folder.readChunkCount() as number;
      for (let number = 0; number < count; number++) yield folder.readChunk(number);
      return;
    }
    // Chunks of an earlier pass may be running still, so each pass copies records to a place of its own.
    const name = join('input', basename(mkdtempSync(folder.at('input', 'pass-'))), 'input');
    const options = { folder: folder.path, name, level: this.isTemporary ? 0 : 1, signal };
    this.planner = await Planner.open(this.inputs, folder.plan.settings, options);
    let count = 0;
    for await (const planned of this.planner.chunks()) {
      const chunk = this.isTemporary ? planned : await this.withChecksums(planned, this.planner);
      checkSameChunk(folder, chunk);
      folder.writeChunk(chunk);
      this.pinned.set(count++, new Set(chunk.feeds.flatMap(({ parts }) => parts.map(({ file }) => file))));
      yield chunk;
    }
    checkNoMoreChunks(folder, count);
    folder.writeChunkCount(count);
  }

  /** Says that a chunk will not run again, so that records which were copied for it can be deleted. */
  release(number: number): void {
    this.pinned.delete(number);
    const pinned = [...this.pinned.values()];
    this.planner?.discard((file) => pinned.some((files) => files.has(file)));
  }

  close(): void {
    this.planner?.close();
    this.inputs.close();
    this.temporary?.remove();
  }

  private async withChecksums(chunk: Chunk, { scans }: Planner): Promise<Chunk> {
    const checksums: number[] = [];
    for (const [at, feed] of chunk.feeds.entries()) {
      checksums.push(await checksum(resolveExcerpt(this.folder.path, feed), scans[at].store instanceof InPlace));
    }
    return { ...chunk, checksums };
  }
}
