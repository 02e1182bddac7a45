import { mkdtempSync } from 'node:fs';
import { basename, join } from 'node:path';
import { createTemporaryFolder, type TemporaryFolder } from '../../io/cleanup.js';
import type { Input } from '../../io/open-source.js';
import { UsageError } from '../../model/errors.js';
import type { Inputs } from '../plan/inputs.js';
import { openInputs } from '../plan/inputs.js';
import { Planner } from '../plan/planner.js';
import type { Chunk } from '../spec/chunk.js';
import { toCutSettings } from '../spec/collect.js';
import { resolveSlice } from '../spec/file-slice.js';
import type { Plan } from '../spec/plan.js';
import { hasSeams } from '../spec/settings.js';
import { checksum } from '../store/read-slice.js';
import { checkPlaceholders } from '../task/invocation.js';
import { createPlan, findInputRevision } from '../workdir/create-plan.js';
import { WorkFolder } from '../workdir/folder.js';
import { stampNamedFiles } from '../workdir/named-files.js';
import { checkNoMoreChunks, checkSameChunk, claimFolder } from '../workdir/resume.js';
import { linkSharedFiles } from '../workdir/shared-files.js';
import { fitToInputs } from './fit-to-inputs.js';
import type { PipeProgress } from './options.js';
import type { RunSetup } from './resolve-options.js';

/** A work folder, and the pass over the inputs that fills it with chunks. Call `close` however it ends. */
export class PlanWriter {
  private planner: Planner | undefined;
  /** By chunk, the files that it is fed from, until it is released. */
  private readonly pinned = new Map<number, ReadonlySet<string>>();

  private constructor(
    readonly inputs: Inputs,
    readonly folder: WorkFolder,
    private isCut: boolean,
    private temporary: TemporaryFolder | undefined,
  ) {}

  static async openFiles(inputs: Input | readonly Input[], setup: RunSetup): Promise<PlanWriter> {
    const list = (Array.isArray(inputs) ? inputs : [inputs]) as readonly Input[];
    if (list.length === 0) throw new UsageError('pipe needs an input');
    return PlanWriter.open(
      await openInputs(list, setup.reading, toCutSettings(setup.settingsFor()), findInputRevision(setup.workDir)),
      setup,
    );
  }

  /** It takes over the inputs. Without a `workDir` the folder is temporary. */
  static async open(
    inputs: Inputs,
    { settingsFor, workDir, resume, verify, executorKind, keepGoing, warn }: RunSetup,
  ): Promise<PlanWriter> {
    let temporary: TemporaryFolder | undefined;
    try {
      const bare = await createPlan(
        inputs,
        fitToInputs(settingsFor(inputs.header), inputs, resume ? workDir : undefined),
      );
      checkPlaceholders(bare);
      const plan: Plan = {
        ...bare,
        namedFiles: workDir !== undefined || keepGoing ? await stampNamedFiles(bare) : undefined,
        temporary: workDir !== undefined ? undefined : keepGoing ? 'unless-failed' : 'always',
      };
      const parent = executorKind.isCluster ? process.cwd() : undefined;
      temporary = workDir === undefined ? createTemporaryFolder(parent) : undefined;
      const { folder, isCut } = temporary
        ? { folder: WorkFolder.create(temporary.path, plan), isCut: false }
        : claimFolder(workDir as string, plan, resume, verify !== undefined, warn);
      linkSharedFiles(plan.settings.files, folder.at('files'));
      return new PlanWriter(inputs, folder, isCut, temporary);
    } catch (error) {
      inputs.close();
      temporary?.remove();
      throw error;
    }
  }

  /** Whether the folder can never be resumed. */
  get isTemporary(): boolean {
    return this.folder.plan.temporary === 'always';
  }

  /** Lets a temporary folder stay, to be resumed. */
  keepFolder(): void {
    this.temporary?.keep();
    this.temporary = undefined;
  }

  /** Whether a chunk's records may be needed after it has finished, to mend a seam. */
  get mayRerun(): boolean {
    return hasSeams(toCutSettings(this.folder.plan.settings));
  }

  /** How much of the inputs has been read, and their size if all have one. */
  countBytes(): Pick<PipeProgress, 'bytes' | 'totalBytes'> {
    const { bytesRead, descriptions } = this.inputs;
    const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);
    return { bytes: sum(bytesRead), totalBytes: sum(descriptions.map(({ size = Number.NaN }) => size)) || undefined };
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
    this.planner = await Planner.open(this.inputs, toCutSettings(folder.plan.settings), options);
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
    this.isCut = true;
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
      checksums.push(await checksum(resolveSlice(this.folder.path, feed), scans[at].store.isInPlace));
    }
    return { ...chunk, checksums };
  }
}
