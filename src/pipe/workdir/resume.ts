import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { removeAll } from '../../io/small-files.js';
import { UsageError } from '../../model/errors.js';
import type { Warn } from '../../model/warnings.js';
import type { Chunk, Span } from '../spec/chunk.js';
import type { Plan } from '../spec/plan.js';
import type { Outcome } from '../spec/result.js';
import type { Settings } from '../spec/settings.js';
import { compareNamedFiles } from './compare-named-files.js';
import { hasRecords } from './derive-chunk.js';
import { FOLDER_ENTRIES, WorkFolder } from './folder.js';

const SEAM_SETTINGS = ['seams', 'allowsLoss', 'mend', 'ignoreFields'] as const;
/** They decide what happens when a chunk fails or a seam disagrees, and not what a finished one holds. */
const MAY_CHANGE: readonly string[] = [
  'timeout',
  'onTimeout',
  'minChunkSize',
  'retries',
  'logDir',
  'memory',
  'engine',
  'collectTo',
  ...SEAM_SETTINGS,
];

export interface ClaimedFolder {
  readonly folder: WorkFolder;
  /** Whether its chunks can be run as they are, without another pass over the input. */
  readonly isCut: boolean;
}

/** Begins a work folder, or takes up the one that is there if it was made for the same run. */
export function claimFolder(path: string, plan: Plan, resume: boolean, verifies: boolean, warn: Warn): ClaimedFolder {
  const isUsed = existsSync(join(path, 'plan.json'));
  if (!isUsed) {
    const taken = FOLDER_ENTRIES.find((name) => existsSync(join(path, name)));
    if (taken !== undefined) throw new UsageError(`${path} holds ${taken} already. Name an empty folder to work in`);
    return { folder: WorkFolder.create(path, plan), isCut: false };
  }
  if (!resume) throw new UsageError(`${path} holds an earlier run. Go on with it by --resume, or name an empty folder`);
  const earlier = WorkFolder.open(path);
  const change = findChange(earlier.plan, JSON.parse(JSON.stringify(plan)));
  if (change !== undefined) throw refusal(path, change);
  const { changed, namedFiles } = compareNamedFiles(earlier, plan.namedFiles, warn);
  if (changed !== undefined) throw refusal(path, `${changed}, which the command names, has`);
  const isUntouched = plan.inputs.every(({ location, modified }, at) => {
    const before = earlier.plan.inputs[at];
    return modified !== undefined && modified === before.modified && location === before.location;
  });
  // Other seams may be mended this time, and that takes the records of chunks that have finished.
  const mayRerun =
    verifies || SEAM_SETTINGS.some((name) => !isDeepStrictEqual(earlier.plan.settings[name], plan.settings[name]));
  if (!isUntouched || (mayRerun && !hasAllRecords(earlier))) removeAll(earlier.at('count.json'));
  forget(
    earlier,
    hasOtherTimeouts(earlier.plan.settings, plan.settings) ? ['refused', 'partial', 'skipped'] : ['refused'],
  );
  const folder = WorkFolder.create(path, { ...plan, namedFiles });
  folder.removeDeadStaging();
  return { folder, isCut: folder.readChunkCount() !== undefined };
}

/** Times of files change when they are copied, so an input that may have changed is judged by its records. */
export function checkSameChunk(folder: WorkFolder, chunk: Chunk): void {
  if (!folder.hasChunk(chunk.number)) return;
  const fingerprint = ({ spans, bytes, checksums }: Chunk): string =>
    JSON.stringify([spans.map(withoutOwnEnd), bytes, checksums]);
  if (fingerprint(folder.readChunk(chunk.number)) !== fingerprint(chunk)) throw refusal(folder.path, 'the input has');
}

/** Under targets `ownEnd` says nothing of the input, and older folders have it one lower at a target's end. */
function withoutOwnEnd(span: Span): Span {
  return span.targets === undefined ? span : { ...span, ownEnd: span.end };
}

export function checkNoMoreChunks(folder: WorkFolder, count: number): void {
  if (folder.hasChunk(count)) throw refusal(folder.path, 'the input has');
}

function hasAllRecords(folder: WorkFolder): boolean {
  const numbers = Array.from({ length: folder.readChunkCount() ?? 0 }, (_, number) => number);
  return numbers.every((number) => hasRecords(folder.readChunk(number)));
}

function refusal(path: string, change: string): UsageError {
  return new UsageError(`${path} can't be resumed: ${change} changed since it was made. Name an empty folder`);
}

function findChange(before: Plan, now: Plan): string | undefined {
  const names = Object.keys({ ...before.settings, ...now.settings }) as (keyof Settings)[];
  // A script that failed can be mended, since the chunks hold the same for any script.
  const mayChange = before.settings.reduce && now.settings.reduce ? [...MAY_CHANGE, 'reduce'] : MAY_CHANGE;
  const option = names.find(
    (name) => !mayChange.includes(name) && !isDeepStrictEqual(before.settings[name], now.settings[name]),
  );
  if (option === 'command' || option === 'shell') return 'the command has';
  if (option === 'directory') return 'the current folder has';
  if (option !== undefined) return `--${option.replace(/[A-Z]/g, '-$&').toLowerCase().replace('files', 'file')} has`;
  const traits = ({ inputs, feeds, checksums }: Plan): unknown => [
    inputs.map(({ size }) => size),
    feeds,
    checksums.headers,
  ];
  if (!isDeepStrictEqual(traits(before), traits(now))) return 'the input has';
  if (before.checksums.regions !== now.checksums.regions) return 'the regions have';
  const file = now.settings.files.find((_, at) => before.fileStamps[at] !== now.fileStamps[at]);
  return file === undefined ? undefined : `${file} has`;
}

function hasOtherTimeouts(before: Settings, now: Settings): boolean {
  return (
    before.timeout !== now.timeout || before.onTimeout !== now.onTimeout || before.minChunkSize !== now.minChunkSize
  );
}

/** Such chunks may end otherwise this time. */
function forget(folder: WorkFolder, statuses: readonly Outcome['status'][]): void {
  for (const id of folder.listDone()) {
    if (!folder.isFinished(id)) continue;
    const { pieces, collected = [] } = folder.readResult(id);
    if ([pieces, ...collected].flat().some(({ status }) => statuses.includes(status))) {
      // Records that were copied for it may have been deleted, so the input has to be cut again.
      removeAll(folder.at('count.json'));
      removeAll(folder.at('done', id));
    }
  }
}
