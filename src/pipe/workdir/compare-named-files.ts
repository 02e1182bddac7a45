import type { Warn } from '../../model/warnings.js';
import type { NamedFile } from '../spec/plan.js';
import type { ChunkResult } from '../spec/result.js';
import type { WorkFolder } from './folder.js';
import { isScript } from './named-files.js';

const SCRIPT_EXTENSION = /\.(?:sh|bash|py|pl|rb|r|awk|[cm]?js|jar|lua|jl)$/i;

export interface NamedFilesVerdict {
  /** The first file whose change makes finished chunks stale. */
  readonly changed?: string;
  /** The stamps to go on with. */
  readonly namedFiles?: readonly NamedFile[];
}

/** A file that is gone keeps its stamp and is no obstacle: a tool that needs it fails by itself. */
export function compareNamedFiles(earlier: WorkFolder, now: readonly NamedFile[] = [], warn: Warn): NamedFilesVerdict {
  const stamps = new Map(earlier.plan.namedFiles?.map((file) => [file.key, file]));
  for (const file of now) {
    const before = stamps.get(file.key) ?? file;
    const isSame = haveSameContent(before, file);
    const results = isSame || before.isWritten ? [] : readResultsSince(earlier, before.since);
    if (results.length > 0 && !isWrittenByTool(file, results, warn)) return { changed: file.path };
    const isWritten = before.isWritten || results.length > 0 || undefined;
    stamps.set(file.key, { ...file, since: isSame ? before.since : file.since, isWritten });
  }
  return { namedFiles: stamps.size > 0 ? [...stamps.values()] : undefined };
}

function haveSameContent(before: NamedFile, now: NamedFile): boolean {
  if (before.size !== now.size) return false;
  return before.hash && now.hash ? before.hash === now.hash : before.modified === now.modified;
}

/** Hosts' clocks differ, so chunks are told by the stamps that they ran under, and not by their own times. */
function readResultsSince(folder: WorkFolder, since: number): ChunkResult[] {
  const results = folder.listDone().flatMap((id) => (folder.isFinished(id) ? folder.readResult(id) : []));
  return results.filter(({ stampedAt = -Infinity }) => stampedAt >= since);
}

/** One edit by the user falls only into chunks that ran at the same time. */
function isWrittenByTool({ key, path }: NamedFile, results: readonly ChunkResult[], warn: Warn): boolean {
  const writers = results.filter(({ changedFiles }) => changedFiles?.includes(key));
  if (writers.length === 0 || SCRIPT_EXTENSION.test(path) || isScript(path)) return false;
  const lastStart = writers.reduce((last, { tries }) => Math.max(last, tries[0]?.startedAt ?? 0), 0);
  const isRepeated = writers.some(({ tries }) => (tries.at(-1)?.endedAt ?? Infinity) <= lastStart);
  const isAlways = writers.length === results.length;
  if (isRepeated === isAlways) return isAlways;
  warn(`${path} changed while the tool ran, so it is taken for one that the tool writes. If it reads it, start afresh`);
  return true;
}
