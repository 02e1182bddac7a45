import { basename, dirname, join, parse } from 'node:path';
import { resolveFormat } from '../../formatters/registry.js';
import { localPath } from '../../io/location.js';
import type { InputDescription } from '../spec/plan.js';
import { hasPositions } from '../spec/settings.js';

/** The path by which a tool gets an input, and what stands for it in the tool's output. */
export interface InputPath {
  readonly given: string;
  readonly shown: string;
}

/** A script may use the variable without quotes, and the name must leave room for an index's extension. */
const PLAIN_NAME = /^[\p{L}\p{N}_][\p{L}\p{N}_.+-]*$/u;
const LONGEST_NAME = 180;

/** How the folders of a chunk's files begin. */
export function chunkFolder(scratch: string, feed: number | '' = ''): string {
  return join(scratch, `input-${feed}`);
}

/**
 * A chunk's file has the name of the user's as far as its format allows, since tools name samples after that.
 * `input` is absent for inputs that are merged.
 */
export function toChunkPath(
  folder: string,
  input: InputDescription | undefined,
  feed: string,
  isSorted: boolean,
): InputPath {
  const { extensions, encoding, kind } = resolveFormat(feed);
  const own = input === undefined ? 'merged' : basename(input.name).replace(/\.b?gz$/i, '');
  const { name, ext } = parse(PLAIN_NAME.test(own) && Buffer.byteLength(own) <= LONGEST_NAME ? own : 'input');
  // Text that can be indexed has to be compressed for that.
  const isIndexedText = isSorted && encoding === 'text' && hasPositions(kind) && kind !== 'any' && kind !== 'alignment';
  const extension = extensions.includes(ext.toLowerCase()) ? ext : extensions[0];
  const file = `${name}${extension}${isIndexedText && feed !== 'interval-list' ? '.gz' : ''}`;
  const shown = input === undefined ? `${name}${extension}` : input.name === 'stdin' ? '-' : input.name;
  return { given: join(folder, file), shown };
}

export const SOURCE_MARK = '/./';

/**
 * The tool gets an absolute path, which holds wherever it goes. The `/./` in it tells the tool's mentions of it
 * from those that the data had already, as in an `@PG` line. Undefined where the location is what the user gave.
 */
export function toSourcePath({ name, location }: InputDescription): InputPath | undefined {
  const path = localPath(location);
  if (path === undefined || path === name) return undefined;
  return { given: `${dirname(path)}${SOURCE_MARK}${basename(path)}`, shown: name };
}
