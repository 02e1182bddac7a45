import { existsSync, mkdtempSync, readdirSync, renameSync } from 'node:fs';
import { hostname } from 'node:os';
import { join, resolve } from 'node:path';
import { cleanUpOnExit } from '../../io/cleanup.js';
import { makeFolder, readJson, removeAll, writeJson, writeSmallFile } from '../../io/small-files.js';
import { systemCode, toIoError } from '../../io/system-errors.js';
import { DataError, UsageError } from '../../model/errors.js';
import type { Chunk, ChunkId } from '../spec/chunk.js';
import { resolveSlice } from '../spec/file-slice.js';
import type { Plan } from '../spec/plan.js';
import { WORK_FOLDER_VERSION } from '../spec/plan.js';
import type { Verification } from '../spec/report.js';
import type { Attempt, ChunkResult } from '../spec/result.js';

export const FOLDER_ENTRIES = ['plan.json', 'count.json', 'chunks', 'input', 'files', 'drafts', 'done', 'failed'];

/** A folder in which one process works on a chunk. No other process knows of it. */
export interface StagingFolder {
  readonly path: string;
  remove(): void;
}

/**
 * The plan of a run and its finished chunks, laid out as docs/pipe-reference.md describes. Everything appears by a rename,
 * so any process on any host can run any chunk at any time, and the first to finish it stands.
 */
export class WorkFolder {
  private constructor(
    readonly path: string,
    readonly plan: Plan,
  ) {}

  /** It replaces the plan, and keeps all else. */
  static create(path: string, plan: Plan): WorkFolder {
    const folder = new WorkFolder(resolve(path), plan);
    for (const name of FOLDER_ENTRIES) if (!name.endsWith('.json')) makeFolder(folder.at(name));
    // The values of variables may be secret.
    writeJson(folder.at('plan.json'), plan, Object.keys(plan.settings.env).length > 0 ? 0o660 : undefined);
    return folder;
  }

  static open(path: string): WorkFolder {
    const plan = readJson<Plan>(join(path, 'plan.json'));
    if (plan === undefined) throw new UsageError(`${path} is not a work folder: it has no plan.json`);
    if (plan.version === WORK_FOLDER_VERSION) return new WorkFolder(resolve(path), plan);
    const versions = `version ${plan.version}, and this lociflow reads version ${WORK_FOLDER_VERSION}`;
    throw new UsageError(`${path} is a work folder of ${versions}. Start again in an empty folder`);
  }

  at(...names: (string | number)[]): string {
    return join(this.path, ...names.map(String));
  }

  /** Undefined until the whole input has been cut. */
  readChunkCount(): number | undefined {
    return readJson<number>(this.at('count.json'));
  }

  writeChunkCount(count: number): void {
    writeJson(this.at('count.json'), count);
  }

  hasChunk(id: ChunkId): boolean {
    return existsSync(this.at('chunks', `${id}.json`));
  }

  writeChunk(chunk: Chunk): void {
    writeJson(this.at('chunks', `${chunk.name ?? chunk.number}.json`), chunk);
  }

  /** Its paths are absolute. */
  readChunk(id: ChunkId): Chunk {
    const chunk = readJson<Chunk>(this.at('chunks', `${id}.json`));
    if (chunk === undefined) throw new UsageError(`${this.path} has no chunk ${id}`);
    return { ...chunk, feeds: chunk.feeds.map((feed) => resolveSlice(this.path, feed)) };
  }

  isFinished(id: ChunkId): boolean {
    return existsSync(this.at('done', id, 'result.json'));
  }

  /** Its paths are relative to `at('done', id)`. */
  readResult(id: ChunkId): ChunkResult {
    const result = readJson<ChunkResult>(this.at('done', id, 'result.json'));
    if (result === undefined) throw new DataError(`chunk ${id} has not finished`, { file: this.path });
    return result;
  }

  beginStaging(id: ChunkId): StagingFolder {
    try {
      const path = mkdtempSync(this.at('drafts', `${hostname()}+${process.pid}+${id}+`));
      const remove = (): void => {
        cancelCleanUp();
        removeAll(path);
      };
      const cancelCleanUp = cleanUpOnExit(remove);
      return { path, remove };
    } catch (error) {
      throw toIoError(this.at('drafts'), error);
    }
  }

  commit(staging: StagingFolder, id: ChunkId, result: ChunkResult): void {
    writeSmallFile(join(staging.path, 'result.json'), JSON.stringify(result));
    try {
      renameSync(staging.path, this.at('done', id));
    } catch (error) {
      if (!/^(?:ENOTEMPTY|EEXIST)$/.test(systemCode(error) ?? '')) throw toIoError(this.at('done'), error);
    }
  }

  /** The attempts of the runs of a chunk that failed. */
  readFailedAttempts(id: ChunkId): Attempt[] {
    return readJson<Attempt[]>(this.at('failed', `${id}.json`)) ?? [];
  }

  addFailedAttempts(id: ChunkId, attempts: readonly Attempt[]): void {
    writeJson(this.at('failed', `${id}.json`), [...this.readFailedAttempts(id), ...attempts]);
  }

  /** The finished chunks, planned or derived. */
  listDone(): ChunkId[] {
    return readdirSync(this.at('done')).map((name) => (/^\d+$/.test(name) ? Number(name) : name));
  }

  readVerification(): Verification | undefined {
    return readJson<Verification>(this.at('verification.json'));
  }

  writeVerification(verification: Verification): void {
    writeJson(this.at('verification.json'), verification);
  }

  /** Frees the disk that a gathered chunk's records take. What the report needs stays. */
  discardRecords(id: ChunkId): void {
    const path = this.at('done', id);
    for (const name of readdirSync(path)) if (name !== 'result.json') removeAll(join(path, name));
  }

  /** Removes what killed processes of this host left. */
  removeDeadStaging(): void {
    for (const name of readdirSync(this.at('drafts'))) {
      const [host, pid] = name.split('+');
      if (host === hostname() && !isAlive(Number(pid))) removeAll(this.at('drafts', name));
    }
  }
}

function isAlive(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return systemCode(error) === 'EPERM';
  }
}
