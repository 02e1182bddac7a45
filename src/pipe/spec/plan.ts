import { crc32 } from 'node:zlib';
import type { RecordKind } from '../../model/record.js';
import type { RegionSet } from '../../model/region-set.js';
import type { Settings } from './settings.js';

export interface InputDescription {
  readonly name: string;
  /** An absolute path or a URL, where the input can be read again. */
  readonly location?: string;
  readonly size?: number;
  readonly format: string;
}

/** It goes up whenever an older lociflow would misread a work folder. */
export const WORK_FOLDER_VERSION = 1;

/**
 * How inputs reach the tool. A folder keeps the revision that it began with, so that all its chunks are alike.
 * From 1 on, IDs that merged inputs share are renamed, and a tool's output has the paths that the user gave.
 */
export const INPUT_REVISION = 1;

/** All that the chunks of a run share. */
export interface Plan {
  readonly version: number;
  /** Absent for 0. */
  readonly inputRevision?: number;
  readonly settings: Settings;
  /** In the plan of one collected file, its index in `settings.collect`. It is never stored. */
  readonly collected?: number;
  readonly inputs: readonly (InputDescription & { readonly modified?: number })[];
  readonly kind: RecordKind;
  /** The `SO` that is true of gathered reads, unless the tool reorders them. */
  readonly sortOrder?: string;
  /** The format of each feed, as the tool gets it. */
  readonly feeds: readonly string[];
  /** For each feed, the contigs that only its input's index declares. Absent if there are none. */
  readonly indexedContigs?: readonly (readonly string[])[];
  readonly checksums: { readonly headers: number; readonly regions: number };
  /** Under targets, the contigs that have one, and for each the bases in its targets, or 0 if that is not known. */
  readonly targetContigs?: readonly string[];
  readonly targetBases?: readonly number[];
  /** The size and time of each of `settings.files`. */
  readonly fileStamps: readonly string[];
  /** Absent if the command names none, or if the folder can't be resumed. */
  readonly namedFiles?: readonly NamedFile[];
  /** When the folder is removed as the run ends. Absent for one that the user named. */
  readonly temporary?: 'always' | 'unless-failed';
}

/** A file that the command names. */
export interface NamedFile {
  /** How the command names it. */
  readonly key: string;
  readonly path: string;
  readonly size: number;
  readonly modified: number;
  /** Absent for a large file. */
  readonly hash?: string;
  /** When it was first seen with this content. */
  readonly since: number;
  /** Whether the tool is known to write it. */
  readonly isWritten?: boolean;
}

export function chooseFeed(format: string, { feed = format, alsoReads }: Pick<Settings, 'feed' | 'alsoReads'>): string {
  return alsoReads?.includes(format) ? format : feed;
}

export function hasTargets({ checksums }: Pick<Plan, 'checksums'>): boolean {
  return checksums.regions !== checksumOfTargets(undefined);
}

export function checksumOfTargets(targets: RegionSet | undefined): number {
  const listed = targets?.limitedContigs === undefined ? targets?.regions : [targets.regions, targets.limitedContigs];
  return crc32(JSON.stringify(listed ?? null));
}
