import { type Aliases, createContigKey } from '../../model/aliases.js';
import type { Alignment } from '../../model/alignment/alignment.js';
import { Flag } from '../../model/alignment/flags.js';
import { NAME_AT } from '../../model/alignment/layout.js';
import { ByteWriter } from '../../model/byte-writer.js';
import type { GenomicRecord, Header } from '../../model/record.js';
import { encodeText } from '../../model/text.js';
import type { Variant } from '../../model/variant/variant.js';

// Every order is that of keys compared byte by byte, so one sort and one merge serve them all.
// No key is the beginning of another.

export type KeyWriter = (record: GenomicRecord, output: ByteWriter) => void;

export interface KeyOptions {
  readonly by: 'position' | 'name';
  readonly lexicographic: boolean;
  /** These contigs come first, in this order. The others follow by name. */
  readonly contigs: readonly string[];
  readonly aliases?: Aliases;
}

const UNLISTED = 0xfffffe;
const UNPLACED = 0xffffff;
const ZERO = 48;
const LONGEST_NUMBER = 255;

export function createKeyWriter(header: Header, options: KeyOptions): KeyWriter {
  return options.by === 'name' ? nameKeys(header, options.lexicographic) : positionKeys(header, options);
}

/** A record's place on its contig. As in samtools, of two reads at one position the forward one is first. */
export function createPlacer({ kind }: Header): (record: GenomicRecord) => number {
  if (kind === 'variant') return (record) => (record as Variant).position;
  if (kind !== 'alignment') return (record) => (record.start ?? -1) + 1;
  return (record) => {
    const read = record as Alignment;
    return 2 * ((read.rawStart + 1) >>> 0) + (read.flags & Flag.reverse ? 1 : 0);
  };
}

function positionKeys(header: Header, { contigs, aliases }: KeyOptions): KeyWriter {
  const keyOf = createContigKey(aliases);
  const ranks = new Map<string, number>();
  for (let rank = contigs.length - 1; rank >= 0; rank--) ranks.set(keyOf(contigs[rank]), rank);
  const placeOf = createPlacer(header);
  return (record, output) => {
    const { contig } = record;
    const rank = contig === undefined ? UNPLACED : (ranks.get(keyOf(contig)) ?? UNLISTED);
    writeBigEndian(output, rank, 3);
    if (rank === UNLISTED) {
      output.text(contig as string);
      output.byte(0);
    }
    const place = placeOf(record);
    writeBigEndian(output, Math.floor(place / 2 ** 32), 3);
    writeBigEndian(output, place >>> 0, 4);
  };
}

function writeBigEndian(output: ByteWriter, value: number, size: number): void {
  output.reserve(4);
  output.view.setUint32(output.length, value << (32 - 8 * size));
  output.length += size;
}

function nameKeys({ kind }: Header, lexicographic: boolean): KeyWriter {
  const writeName = lexicographic ? writePlainName : writeNaturalName;
  if (kind === 'alignment') {
    return (record, output) => {
      const read = record as Alignment;
      writeName(read.bytes, read.offset + NAME_AT, read.nameLimit - 1, output);
      output.byte(read.flags & MATE_FLAGS);
    };
  }
  return (record, output) => {
    const name = encodeText(nameOf(record));
    writeName(name, 0, name.length, output);
    output.byte(0);
  };
}

const MATE_FLAGS = 0xc0;

export function nameOf(record: GenomicRecord): string {
  const { name, ids, text } = record as { name?: string; ids?: string[]; text?: string };
  return (record.kind === 'line' ? text : (name ?? ids?.join(';'))) ?? '';
}

/** A zero byte ends the name, so one inside it counts as 1. */
function writePlainName(bytes: Buffer, start: number, end: number, output: ByteWriter): void {
  for (let at = start; at < end; at++) output.byte(bytes[at] || 1);
  output.byte(0);
}

/** Runs of digits compare as numbers: by their length, then their digits. Of equal ones, 007 comes before 7. */
function writeNaturalName(bytes: Buffer, start: number, end: number, output: ByteWriter): void {
  output.reserve(4 * (end - start) + 1);
  const target = output.bytes;
  let to = output.length;
  for (let at = start; at < end; ) {
    if (!isDigit(bytes[at])) {
      target[to++] = bytes[at++] || 1;
      continue;
    }
    const first = at;
    while (at < end && bytes[at] === ZERO) at++;
    const zeros = at - first;
    const lengthAt = to + 1;
    target[to] = ZERO;
    for (to += 2; at < end && isDigit(bytes[at]) && to - lengthAt <= LONGEST_NUMBER; ) target[to++] = bytes[at++];
    target[lengthAt] = to - lengthAt - 1;
    target[to++] = Math.max(0, 255 - zeros);
  }
  target[to] = 0;
  output.length = to + 1;
}

function isDigit(byte: number): boolean {
  return byte >= ZERO && byte <= ZERO + 9;
}

/** Orders names as `sort -n` orders reads: chr2 before chr10. */
export function compareNaturally(first: string, second: string): number {
  const [one, other] = [first, second].map((name) => {
    const [bytes, key] = [encodeText(name), new ByteWriter(64)];
    writeNaturalName(bytes, 0, bytes.length, key);
    return key.written();
  });
  return one.compare(other);
}

export function compareBytewise(first: string, second: string): number {
  return encodeText(first).compare(encodeText(second));
}
