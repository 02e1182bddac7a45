import { DataError, quote } from '../errors.js';
import type { Declarations, FieldDefinition } from './declarations.js';
import { parseHeaderLine, withoutIndex } from './header-line.js';

// What a tool says about one run of itself differs from chunk to chunk.
const PROVENANCE_KEY = /command|cmd|date$|time$/i;

/** New lines go last, so that names keep the numbers that BCF records know them by. */
export function mergeHeaderLines(first: Declarations, second: Declarations): readonly string[] {
  checkSamples(first.samples, second.samples);
  first.dictionary.merge(second.dictionary);
  checkDefinitions('INFO', first.info, second.info);
  checkDefinitions('FORMAT', first.format, second.format);
  const known = new Set(first.lines.map(identify));
  const added = [...new Set(second.lines.slice(1, -1))].filter((line) => !known.has(identify(line)));
  const isNewer = second.version > first.version;
  if (added.length === 0 && !isNewer) return first.lines;
  const [fileFormat] = (isNewer ? second : first).lines;
  return [fileFormat, ...first.lines.slice(1, -1), ...added.map(withoutIndex), ...first.lines.slice(-1)];
}

function identify(line: string): string {
  const parsed = parseHeaderLine(line);
  if (parsed === undefined) return line;
  const id = parsed.fields?.get('ID');
  if (id !== undefined) return `${parsed.key}\t${id}`;
  return PROVENANCE_KEY.test(parsed.key) ? parsed.key : line;
}

function checkSamples(first: readonly string[], second: readonly string[]): void {
  if (first.length === second.length && first.every((name, index) => name === second[index])) return;
  const [one, other] = [first, second].map((names) => (names.length === 0 ? 'none' : quote(names.join(','))));
  throw new DataError(`the samples differ: ${one} in one input, and ${other} in another. They must match, in order`);
}

type Definitions = ReadonlyMap<string, FieldDefinition>;

function checkDefinitions(column: string, first: Definitions, second: Definitions): void {
  for (const theirs of second.values()) {
    const ours = first.get(theirs.id) ?? theirs;
    const countsAgree = ours.number === theirs.number || ours.number === '.' || theirs.number === '.';
    if (countsAgree && ours.type === theirs.type) continue;
    const [one, other] = [ours, theirs].map(({ number, type }) => `Number=${number},Type=${type}`);
    throw new DataError(
      `${column}/${theirs.id} is ${one} in one input and ${other} in another. Make the headers agree`,
    );
  }
}
