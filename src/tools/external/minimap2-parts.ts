import { closeSync, existsSync, openSync, readSync, statSync } from 'node:fs';
import { readLines } from '../../io/read-lines.js';
import { parseFai } from '../../io/reference/fai.js';
import type { Tool } from '../../pipe/spec/placeholders.js';
import { readSequences } from '../../streams/reading/read-sequences.js';
import { MINIMAP2 } from './built-in/arguments.js';
import { parseArguments } from './parse-arguments.js';

/** The default of `-I` up to version 2.24. Later ones have a larger one. */
const PART_BASES = 4e9;
/** minimap2 reads the reference in batches of this many bases, and ends a part only between them. */
const BATCH_BASES = 50e6;
const HIGHEST_GZIP_RATIO = 1032;
const INDEX_MAGIC = 'MMI\x02';
const WITHOUT_SEQUENCES = 2;

/**
 * Against an index of several parts, minimap2 writes no `@SQ` lines, and each read once for each part, unless it has
 * `--split-prefix`. Then it reads its input once more, so that has to be a file. With one part the option changes tags.
 */
export async function withSplitPrefix(tool: Tool, reference: string | undefined): Promise<Tool> {
  const { command = [] } = tool;
  if (command[0] !== 'minimap2' || command.at(-1) !== '-' || reference === undefined) return tool;
  const given = parseArguments(command.slice(1), MINIMAP2);
  const lastOf = (option: string): string | undefined => given.findLast(({ name }) => name === option)?.value;
  if (lastOf('--split-prefix') === undefined && !(await hasParts(reference, parseBases(lastOf('-I'))))) return tool;
  // The last prefix counts, and this one is in the chunk's own folder.
  return { command: [...command.slice(0, -1), '--split-prefix', '{input}.part', '{input}'] };
}

function parseBases(text: string | undefined): number {
  if (text === undefined) return PART_BASES;
  const unit = /^[\d.e+]*([kmg])/i.exec(text)?.[1].toLowerCase();
  return Math.round(Number.parseFloat(text) * 1000 ** (unit === undefined ? 0 : 'kmg'.indexOf(unit) + 1));
}

async function hasParts(path: string, partBases: number): Promise<boolean> {
  const stats = statSync(path);
  if (!stats.isFile()) return false;
  const file = openSync(path, 'r');
  try {
    const start = readAt(file, 0, 4).toString('latin1');
    if (start === INDEX_MAGIC) return measureFirstPart(file, stats.size) < stats.size;
    if (stats.size * (start.startsWith('\x1f\x8b') ? HIGHEST_GZIP_RATIO : 1) <= partBases) return false;
  } finally {
    closeSync(file);
  }
  let [bases, batch] = [0, 0];
  for await (const length of sequenceLengths(path)) {
    if (batch === 0 && bases > partBases) return true;
    bases += length;
    batch = batch + length >= Math.min(BATCH_BASES, partBases) ? 0 : batch + length;
  }
  return false;
}

async function* sequenceLengths(path: string): AsyncGenerator<number> {
  const index = `${path}.fai`;
  if (existsSync(index) && statSync(index).mtimeMs >= statSync(path).mtimeMs) {
    for (const { length } of parseFai(await readLines(index))) yield length;
    return;
  }
  for await (const { records } of readSequences(path, { onWarning: () => {} })) {
    for (const part of records) if (!part.isContinued) yield part.partStart + part.sequenceLength;
  }
}

/** A part is a heading, each sequence's name and length, the buckets of its hash table, and the bases. */
function measureFirstPart(file: number, size: number): number {
  const numberAt = (at: number): number => readAt(file, at, 4).readUInt32LE();
  const [bucketBits, sequences, flags] = [12, 16, 20].map(numberAt);
  let [at, bases] = [24, 0];
  for (let count = 0; count < sequences && at < size; count++) {
    at += 1 + readAt(file, at, 1)[0];
    bases += numberAt(at);
    at += 4;
  }
  for (let count = 0; count < 2 ** bucketBits && at < size; count++) {
    at += 4 + 8 * numberAt(at);
    at += 4 + 16 * numberAt(at);
  }
  return at + (flags & WITHOUT_SEQUENCES ? 0 : 4 * Math.ceil(bases / 8));
}

/** Zeros stand for what is past the end. */
function readAt(file: number, position: number, length: number): Buffer {
  const bytes = Buffer.alloc(length);
  readSync(file, bytes, 0, length, position);
  return bytes;
}
