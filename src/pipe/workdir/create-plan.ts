import { type Stats, statSync } from 'node:fs';
import { join } from 'node:path';
import { crc32 } from 'node:zlib';
import { resolveFormat } from '../../formatters/registry.js';
import { localPath } from '../../io/location.js';
import { readJson } from '../../io/small-files.js';
import { toIoError } from '../../io/system-errors.js';
import type { Region } from '../../model/region.js';
import { findConversion } from '../../streams/writing/convert.js';
import type { Inputs } from '../plan/inputs.js';
import { ENDLESS } from '../spec/chunk.js';
import type { Plan } from '../spec/plan.js';
import { checksumOfTargets, chooseFeed, INPUT_REVISION, WORK_FOLDER_VERSION } from '../spec/plan.js';
import type { Settings } from '../spec/settings.js';
import { expectedOrder } from '../spec/sort-order.js';

export async function createPlan(
  { descriptions, sources, header, targets, revision, pairCount, indexedContigs }: Inputs,
  settings: Settings,
): Promise<Plan> {
  const feeds = sources.map((_, at) => chooseFeed(descriptions[at].format, settings));
  for (const [at, feed] of feeds.entries()) await findConversion(sources[at].header, resolveFormat(feed), () => {});
  const headers = sources.map((input) => input.header.lines.join('\n'));
  // A folder in which these files followed one another holds reads without their mates, and must not pass for this run.
  if (pairCount > 0 && descriptions.length > 2) headers.push(`${pairCount} pairs`);
  const targetContigs = targets?.listContigs(header.dictionary);
  return {
    version: WORK_FOLDER_VERSION,
    inputRevision: revision,
    settings,
    inputs: descriptions.map((input) => {
      const path = localPath(input.location);
      return { ...input, modified: path === undefined ? undefined : stat(path).mtimeMs };
    }),
    kind: header.kind,
    sortOrder: expectedOrder(header, settings),
    feeds,
    indexedContigs: indexedContigs.some((names) => names.length > 0) ? indexedContigs : undefined,
    checksums: {
      headers: crc32(headers.join('\n\n')),
      regions: checksumOfTargets(targets),
    },
    targetContigs,
    targetBases: targetContigs?.map((contig) =>
      countBases(targets?.on(contig) ?? [], header.dictionary.get(contig)?.length),
    ),
    fileStamps: settings.files.map(stat).map((stats) => (stats.isFile() ? `${stats.size} ${stats.mtimeMs}` : 'folder')),
  };
}

/** That of the run in this folder, or the latest where there is none. */
export function findInputRevision(workDir: string | undefined): number {
  const earlier = workDir === undefined ? undefined : readJson<Plan>(join(workDir, 'plan.json'));
  return earlier === undefined ? INPUT_REVISION : (earlier?.inputRevision ?? 0);
}

function stat(path: string): Stats {
  try {
    return statSync(path);
  } catch (error) {
    throw toIoError(path, error);
  }
}

function countBases(regions: readonly Region[], contigLength = Infinity): number {
  const bases = regions.reduce((sum, { start, end }) => sum + Math.max(0, Math.min(end, contigLength) - start), 0);
  return bases < ENDLESS ? bases : 0;
}
