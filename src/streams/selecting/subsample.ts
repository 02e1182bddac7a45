import type { Alignment } from '../../model/alignment/alignment.js';
import { NAME_AT } from '../../model/alignment/layout.js';
import type { Line } from '../../model/line/line.js';
import type { GenomicRecord, RecordKind } from '../../model/record.js';
import type { Sequence } from '../../model/sequence/sequence.js';
import { encodeText } from '../../model/text.js';
import type { Test } from './criteria.js';

export const LARGEST_SEED: number = 2 ** 31 - 1;
const STEPS = 2 ** 24;

/** Keeps a record by a hash of its name or place. The hashes are those of `samtools view --subsample`. */
export function createSubsampleTest(kind: RecordKind, fraction: number, seed = 0): Test<GenomicRecord> {
  const hash = chooseHash(kind) as (record: GenomicRecord) => number;
  const salt = seed === 0 ? 0 : firstRandom(seed);
  return (record) => (wangHash(hash(record) ^ salt) & (STEPS - 1)) < fraction * STEPS;
}

function chooseHash(kind: RecordKind): (record: never) => number {
  if (kind === 'alignment') return (read: Alignment) => x31Hash(read.bytes, read.offset + NAME_AT, read.nameLimit - 1);
  if (kind === 'sequence') return (read: Sequence) => x31Hash(read.bytes, read.offset + 1, read.fragmentNameEnd);
  if (kind === 'line') return (line: Line) => x31Hash(line.bytes, line.offset, line.limit);
  // The alleles of one site stay together, whether or not they share a line.
  return ({ contig, start, end }: GenomicRecord) => {
    const place = encodeText(kind === 'variant' ? `${contig}:${start}` : `${contig}:${start}-${end}`);
    return x31Hash(place, 0, place.length);
  };
}

/** Bytes count as signed, as C's `char` does on x86. */
function x31Hash(bytes: Buffer, start: number, end: number): number {
  let hash = 0;
  for (let at = start; at < end; at++) hash = (Math.imul(hash, 31) + ((bytes[at] << 24) >> 24)) | 0;
  return hash;
}

function wangHash(value: number): number {
  let key = (value + ~(value << 15)) | 0;
  key ^= key >>> 10;
  key = (key + (key << 3)) | 0;
  key ^= key >>> 6;
  key = (key + ~(key << 11)) | 0;
  return key ^ (key >>> 16);
}

/** What glibc's `rand` first gives after `srand(seed)`, which is how samtools spreads a seed over 31 bits. */
function firstRandom(seed: number): number {
  const state = [seed];
  for (let at = 1; at < 31; at++) state.push((16807 * state[at - 1]) % LARGEST_SEED);
  for (let at = 31; at < 34; at++) state.push(state[at - 31]);
  for (let at = 34; at <= 344; at++) state.push((state[at - 31] + state[at - 3]) | 0);
  return state[344] >>> 1;
}
