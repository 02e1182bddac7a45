import { dirname, join } from 'node:path';
import { makeFolder } from '../../io/small-files.js';
import type { Warn } from '../../model/warnings.js';
import { isSortedByRegion, type Work } from '../spec/chunk.js';
import { findUses } from '../spec/placeholders.js';
import type { TaskContext } from './context.js';
import { declareContigs, feedBytes, writeBedFile, writeInputFile } from './feed.js';
import type { Invocation } from './invocation.js';

/** Writes the files that an invocation's placeholders name, and gives the bytes for its stdin, if it gets any. */
export async function stageInputs(
  work: Work,
  { values }: Invocation,
  scratch: string,
  { plan, signal }: TaskContext,
  onWarning: Warn,
): Promise<AsyncIterable<Uint8Array> | undefined> {
  const { spans, feeds: stored, isUnplaced = false } = work;
  const { settings, feeds: formats } = plan;
  const { reference, feedTags, tagsLeftOut } = settings;
  const uses = findUses(settings);
  const feeds = stored.map((feed, at) =>
    declareContigs(feed, plan.indexedContigs?.[at] ?? [], join(scratch, `header-${at}`)),
  );
  const feeding = formats.map((format) => ({ format, reference, signal, onWarning, feedTags, tagsLeftOut }));
  makeFolder(values.scratch as string);
  writeBedFile(spans, settings.flank, values.bed as string);
  for (const [at, feed] of uses.inputFiles ? feeds.entries() : []) {
    const path = values[`input${at}`] as string;
    makeFolder(dirname(path));
    await writeInputFile(feed, path, isSortedByRegion(work, settings) || isUnplaced, feeding[at]);
  }
  return uses.stdin && feeds.length === 1 ? feedBytes(feeds[0], feeding[0]) : undefined;
}
