import { type Stats, statSync } from 'node:fs';
import { crc32 } from 'node:zlib';
import { resolveFormat } from '../../formatters/registry.js';
import { localPath } from '../../io/location.js';
import { toIoError } from '../../io/system-errors.js';
import { findConversion } from '../../streams/writing/convert.js';
import type { Inputs } from '../plan/inputs.js';
import type { Plan } from '../spec/plan.js';
import { checksumOfTargets, chooseFeed, WORK_FOLDER_VERSION } from '../spec/plan.js';
import type { Settings } from '../spec/settings.js';
import { expectedOrder } from '../spec/sort-order.js';

export async function createPlan(
  { descriptions, sources, header, targets }: Inputs,
  settings: Settings,
): Promise<Plan> {
  const feeds = sources.map((_, at) => chooseFeed(descriptions[at].format, settings));
  for (const [at, feed] of feeds.entries()) await findConversion(sources[at].header, resolveFormat(feed), () => {});
  return {
    version: WORK_FOLDER_VERSION,
    settings,
    inputs: descriptions.map((input) => {
      const path = localPath(input.location);
      return { ...input, modified: path === undefined ? undefined : stat(path).mtimeMs };
    }),
    kind: header.kind,
    sortOrder: expectedOrder(header, settings),
    feeds,
    checksums: {
      headers: crc32(sources.map((input) => input.header.lines.join('\n')).join('\n\n')),
      regions: checksumOfTargets(targets),
    },
    fileStamps: settings.files.map(stat).map((stats) => (stats.isFile() ? `${stats.size} ${stats.mtimeMs}` : 'folder')),
  };
}

function stat(path: string): Stats {
  try {
    return statSync(path);
  } catch (error) {
    throw toIoError(path, error);
  }
}
