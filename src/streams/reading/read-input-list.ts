import { existsSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { localPath } from '../../io/location.js';
import { openSource } from '../../io/open-source.js';
import { readLines } from '../../io/read-lines.js';
import { DataError, quote } from '../../model/errors.js';

/** The paths and URLs in a file, one on each line. Paths count from the current folder, and must exist. */
export async function readInputList(location: string): Promise<string[]> {
  const file = await nameOf(location);
  const lines = (await readLines(location)).flatMap((line) => line.split('\r'));
  if (lines.some((line) => line.includes('\0')))
    throw new DataError('is not text. A list of inputs has one path or URL on each line', { file });
  const inputs = lines.flatMap((line, number) => {
    // A name that exists is taken as it is, whatever it begins or ends with.
    if (existsSync(line)) return [line];
    if (/^\s*(?:#|$)/.test(line)) return [];
    const input = line.trim().replace(/^"(.+)"$/, '$1');
    if (localPath(input) === undefined || existsSync(input)) return [input];
    throw new DataError(describeMissing(input, location), { file, place: `line ${number + 1}` });
  });
  if (inputs.length === 0) throw new DataError('lists no inputs. Put one path or URL on each line', { file });
  return inputs;
}

/** A URL's name in messages lacks its credentials. A path may be a pipe, which can be opened only once. */
async function nameOf(location: string): Promise<string> {
  if (localPath(location) !== undefined) return location === '-' ? 'stdin' : location;
  const source = await openSource(location);
  source.close();
  return source.name;
}

function describeMissing(input: string, list: string): string {
  const advice = existsSync(resolve(dirname(list), input))
    ? 'It is beside the list, but paths count from the current folder'
    : 'Put one path or URL on each line, and nothing else';
  return `there is no file ${quote(input)}. ${advice}`;
}
