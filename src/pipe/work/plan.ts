import { type Stats, statSync } from 'node:fs';
import { crc32 } from 'node:zlib';
import { resolveFormat } from '../../formatters/registry.js';
import { isUrl } from '../../io/open-source.js';
import { toIoError } from '../../io/system-errors.js';
import type { RecordKind } from '../../model/record.js';
import type { RegionSet } from '../../model/region-set.js';
import { findConversion } from '../../streams/writing/convert.js';
import { expectedOrder } from '../gather/sort-order.js';
import type { InputDescription, Inputs } from '../inputs.js';
import type { Settings } from '../settings.js';

/** It goes up whenever an older lociflow would misread a work folder. */
export const WORK_FOLDER_VERSION = 1;

/** All that the chunks of a run share. */
export interface Plan {
  readonly version: number;
  readonly settings: Settings;
  readonly inputs: readonly (InputDescription & { readonly modified?: number })[];
  readonly kind: RecordKind;
  /** The `SO` that is true of gathered reads, unless the tool reorders them. */
  readonly sortOrder?: string;
  /** The format of each feed, as the tool gets it. */
  readonly feeds: readonly string[];
  readonly checksums: { readonly headers: number; readonly regions: number };
  /** The size and time of each of `settings.files`. */
  readonly fileStamps: readonly string[];
}

export async function createPlan({ descriptions, lanes, header, targets }: Inputs, settings: Settings): Promise<Plan> {
  const feeds = lanes.map((_, at) => chooseFeed(descriptions[at].format, settings));
  for (const [at, feed] of feeds.entries()) await findConversion(lanes[at].header, resolveFormat(feed), () => {});
  return {
    version: WORK_FOLDER_VERSION,
    settings,
    inputs: descriptions.map((input) => {
      const { location } = input;
      return { ...input, modified: location === undefined || isUrl(location) ? undefined : stat(location).mtimeMs };
    }),
    kind: header.kind,
    sortOrder: expectedOrder(header, settings),
    feeds,
    checksums: {
      headers: crc32(lanes.map((lane) => lane.header.lines.join('\n')).join('\n\n')),
      regions: checksumOf(targets),
    },
    fileStamps: settings.files.map(stat).map((stats) => (stats.isFile() ? `${stats.size} ${stats.mtimeMs}` : 'folder')),
  };
}

export function chooseFeed(format: string, { feed = format, alsoReads }: Settings): string {
  return alsoReads?.includes(format) ? format : feed;
}

export function hasTargets({ checksums }: Plan): boolean {
  return checksums.regions !== checksumOf(undefined);
}

function checksumOf(targets: RegionSet | undefined): number {
  return crc32(JSON.stringify(targets?.regions ?? null));
}

function stat(path: string): Stats {
  try {
    return statSync(path);
  } catch (error) {
    throw toIoError(path, error);
  }
}
