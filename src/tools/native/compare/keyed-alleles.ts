import type { ByteWriter } from '../../../model/byte-writer.js';
import { KEY_AT, keyEnd } from '../../../streams/sorting/entries.js';
import { isBases, upperCase } from '../normalize/align.js';
import { type CalledAllele, VARIANT_TYPES, type VariantType } from './alleles.js';

// Each called allele of either file becomes an entry of a sort, whose key begins with what identifies it. One sort then
// brings equal alleles together, in bounded memory and whatever order the files have. The key has the contig's rank
// and the position as big-endian numbers, the alleles, a tab, the side and type, the copies, the ploidy and the record.

export type SideName = 'calls' | 'truth';

const PLACE_SIZE = 10;
const TAB = 9;
const SPACE = 32;
const ZERO = 48;

export function writeKeyedAllele(
  contigRank: number,
  { part, end, type, copies, ploidy }: CalledAllele,
  side: SideName,
  line: string,
  output: ByteWriter,
): void {
  const start = output.length;
  const position = part.start + 1;
  const alternate = part.alleles[1];
  output.reserve(KEY_AT + PLACE_SIZE);
  output.view.setInt32(start + KEY_AT, contigRank << 8);
  output.view.setInt32(start + KEY_AT + 3, (position / 2 ** 32) << 8);
  output.view.setInt32(start + KEY_AT + 6, position);
  output.length += KEY_AT + PLACE_SIZE;
  output.text(upperCase(part.alleles[0]));
  output.byte(SPACE);
  output.text(isBases(alternate) ? upperCase(alternate) : `${alternate} ${end}`);
  output.byte(TAB);
  output.byte((side === 'calls' ? 0 : 4) | VARIANT_TYPES.indexOf(type));
  output.decimal(copies);
  output.byte(TAB);
  output.decimal(ploidy);
  output.byte(TAB);
  if (line !== '') output.text(line);
  output.byte(0);
  // The key is all of the entry.
  for (let at = start; at < start + KEY_AT; at += 4) output.view.setInt32(at, output.length - start, true);
}

export interface KeyedAllele {
  /** Whether it is another allele than the one before. */
  readonly isNew: boolean;
  readonly side: SideName;
  readonly type: VariantType;
  readonly copies: number;
  readonly ploidy: number;
  /** The normalized record, where it is to be written. */
  readonly line: Buffer | undefined;
}

/** Reads entries in their sorted order. */
export class KeyedAlleleReader {
  private identity = new Uint8Array(64);
  private at = 0;

  read(bytes: Buffer, entry: number): KeyedAllele {
    const end = keyEnd(bytes, entry) - 1;
    const isNew = this.readIdentity(bytes, entry + KEY_AT, end);
    const kind = bytes[this.at++];
    const copies = this.readNumber(bytes);
    const ploidy = this.readNumber(bytes);
    const line = this.at < end ? Buffer.from(bytes.subarray(this.at, end)) : undefined;
    return { isNew, side: kind < 4 ? 'calls' : 'truth', type: VARIANT_TYPES[kind & 3], copies, ploidy, line };
  }

  /** Returns whether it differs from the last. The tab is kept with it, so neither can be a prefix of the other. */
  private readIdentity(bytes: Buffer, start: number, end: number): boolean {
    if (this.identity.length < end - start) {
      const shorter = this.identity;
      this.identity = new Uint8Array(2 * (end - start));
      this.identity.set(shorter);
    }
    const { identity } = this;
    let difference = 0;
    let size = 0;
    for (let byte = 0; size <= PLACE_SIZE || byte !== TAB; size++) {
      byte = bytes[start + size];
      difference |= byte ^ identity[size];
      identity[size] = byte;
    }
    this.at = start + size;
    return difference !== 0;
  }

  private readNumber(bytes: Buffer): number {
    let value = 0;
    for (let byte = bytes[this.at++]; byte !== TAB; byte = bytes[this.at++]) value = 10 * value + byte - ZERO;
    return value;
  }
}
