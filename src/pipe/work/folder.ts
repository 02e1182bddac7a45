import { existsSync, mkdtempSync, readdirSync, renameSync } from 'node:fs';
import { hostname } from 'node:os';
import { join, resolve } from 'node:path';
import { cleanUpOnExit } from '../../io/cleanup.js';
import { systemCode, toIoError } from '../../io/system-errors.js';
import { DataError, UsageError } from '../../model/errors.js';
import type { ChunkResult, Try } from '../chunk/result.js';
import type { Chunk } from '../plan/chunk.js';
import { resolveExcerpt } from '../store/excerpt.js';
import { type Plan, WORK_FOLDER_VERSION } from './plan.js';
import { makeFolder, readJson, removeAll, writeJson, writeSmallFile } from './small-files.js';

export const FOLDER_ENTRIES = ['plan.json', 'count.json', 'chunks', 'input', 'files', 'drafts', 'done', 'failed'];

/** A folder for one try at a chunk, that no other process knows of. */
export interface Draft {
  readonly path: string;
  remove(): void;
}

/**
 * The plan of a run and its finished chunks, laid out as docs/pipe.md describes. Everything appears by a rename,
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
    writeJson(folder.at('plan.json'), plan);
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

  hasChunk(number: number): boolean {
    return existsSync(this.at('chunks', `${number}.json`));
  }

  writeChunk(chunk: Chunk): void {
    writeJson(this.at('chunks', `${chunk.number}.json`), chunk);
  }

  /** Its paths are absolute. */
  readChunk(number: number): Chunk {
    const chunk = readJson<Chunk>(this.at('chunks', `${number}.json`));
    if (chunk === undefined) throw new UsageError(`${this.path} has no chunk ${number}`);
    return { ...chunk, feeds: chunk.feeds.map((feed) => resolveExcerpt(this.path, feed)) };
  }

  isFinished(number: number): boolean {
    return existsSync(this.at('done', number, 'result.json'));
  }

  /** Its paths are relative to `at('done', number)`. */
  readResult(number: number): ChunkResult {
    const result = readJson<ChunkResult>(this.at('done', number, 'result.json'));
    if (result === undefined) throw new DataError(`chunk ${number} has not finished`, { file: this.path });
    return result;
  }

  beginDraft(number: number): Draft {
    try {
      const path = mkdtempSync(this.at('drafts', `${hostname()}+${process.pid}+${number}+`));
      const remove = (): void => {
        callOff();
        removeAll(path);
      };
      const callOff = cleanUpOnExit(remove);
      return { path, remove };
    } catch (error) {
      throw toIoError(this.at('drafts'), error);
    }
  }

  commit(draft: Draft, result: ChunkResult): void {
    writeSmallFile(join(draft.path, 'result.json'), JSON.stringify(result));
    try {
      renameSync(draft.path, this.at('done', result.number));
    } catch (error) {
      if (!/^(?:ENOTEMPTY|EEXIST)$/.test(systemCode(error) ?? '')) throw toIoError(this.at('done'), error);
    }
  }

  /** The tries of the runs of a chunk that failed. */
  readFailedTries(number: number): Try[] {
    return readJson<Try[]>(this.at('failed', `${number}.json`)) ?? [];
  }

  addFailedTries(number: number, tries: readonly Try[]): void {
    writeJson(this.at('failed', `${number}.json`), [...this.readFailedTries(number), ...tries]);
  }

  /** Frees the disk that a gathered chunk's records take. What the report needs stays. */
  discardRecords(number: number): void {
    const path = this.at('done', number);
    for (const name of readdirSync(path)) if (name !== 'result.json') removeAll(join(path, name));
  }

  /** Removes what killed processes of this host left. */
  removeDeadDrafts(): void {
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
