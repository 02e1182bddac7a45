import type { Alignment } from '../../model/alignment/alignment.js';
import {
  CIGAR_OPERATORS,
  CONSUMES_READ,
  CONSUMES_REFERENCE,
  DELETION,
  INSERTION,
  SKIP,
} from '../../model/alignment/cigar.js';
import { Flag } from '../../model/alignment/flags.js';
import { BASES, int32At } from '../../model/alignment/layout.js';

const PADDING = CIGAR_OPERATORS.indexOf('P');
const UNKNOWN_BASE = 15;

/** What a read has between one locus and the next. */
export interface Indel {
  /** With a star for each base of padding. Empty if nothing is inserted. */
  readonly inserted: string;
  readonly deleted: number;
}

/** Follows a read's CIGAR forward along the reference. */
export class ReadCursor {
  readonly start: number;
  readonly end: number;
  readonly bytes: Buffer;
  readonly sequenceOffset: number;
  readonly qualityOffset: number;
  readonly length: number;
  /** `Flag.reverse`, or 0. */
  readonly reverseFlag: number;
  readonly mappingQuality: number;
  private readonly isPaired: boolean;
  private name: string | undefined = undefined;
  /** Where the operation at hand ends on the reference. */
  operationEnd: number;
  /** Within a match, a locus plus this is its place in the read. */
  shift = 0;
  private operator = SKIP;
  /** The place in the read after the operation at hand. */
  private readEnd = 0;
  private cigarAt: number;
  private readonly cigarLimit: number;

  constructor(
    readonly read: Alignment,
    readonly contig: string,
  ) {
    this.start = read.rawStart;
    this.end = read.rawEnd;
    this.bytes = read.bytes;
    this.sequenceOffset = read.sequenceOffset;
    this.qualityOffset = read.qualityOffset;
    this.length = read.sequenceLength;
    this.reverseFlag = read.flags & Flag.reverse;
    this.mappingQuality = read.mappingQuality;
    this.isPaired = read.hasFlag(Flag.paired);
    this.operationEnd = this.start;
    this.cigarAt = read.cigarOffset;
    this.cigarLimit = this.cigarAt + 4 * read.cigarCount;
  }

  get kind(): 'base' | 'deletion' | 'skip' {
    return this.operator === DELETION ? 'deletion' : this.operator === SKIP ? 'skip' : 'base';
  }

  /** The name that it shares with its mate. Absent for a read that is not paired, or has no name. */
  get pairName(): string | undefined {
    if (!this.isPaired) return undefined;
    this.name ??= this.read.name;
    return this.name === '*' ? undefined : this.name;
  }

  /** Moves forward to a locus of the read, and gives its place in the read: in a gap, that of the next base. */
  moveTo(position: number): number {
    while (position >= this.operationEnd && this.cigarAt < this.cigarLimit) {
      const packed = int32At(this.bytes, this.cigarAt);
      this.cigarAt += 4;
      this.operator = packed & 15;
      if ((CONSUMES_READ >> this.operator) & 1) this.readEnd += packed >>> 4;
      if ((CONSUMES_REFERENCE >> this.operator) & 1) this.operationEnd += packed >>> 4;
      this.shift = this.readEnd - this.operationEnd;
    }
    return (CONSUMES_READ >> this.operator) & 1 ? position + this.shift : this.readEnd;
  }

  /** As four bits. */
  codeAt(place: number): number {
    if (place >= this.length) return UNKNOWN_BASE;
    return (this.bytes[this.sequenceOffset + (place >> 1)] >> (place & 1 ? 0 : 4)) & 15;
  }

  /** As a letter, which for `=` is the reference's. */
  baseAt(place: number, referenceBase: string): string {
    const code = this.codeAt(place);
    return code === 0 ? referenceBase : BASES[code];
  }

  /** It is 255 in a read without qualities, and 0 where there is no base, as in htslib. */
  qualityAt(place: number): number {
    return place < this.length ? this.bytes[this.qualityOffset + place] : 0;
  }

  /** The insertion or deletion that follows the locus at hand. */
  indelAfter(position: number): Indel | undefined {
    if (position !== this.operationEnd - 1) return undefined;
    let inserted = '';
    let deleted = 0;
    let place = this.readEnd;
    for (let at = this.cigarAt; at < this.cigarLimit; at += 4) {
      const packed = int32At(this.bytes, at);
      const [operator, length] = [packed & 15, packed >>> 4];
      if (operator === INSERTION) for (let left = length; left > 0; left--) inserted += BASES[this.codeAt(place++)];
      else if (operator === PADDING) inserted += '*'.repeat(length);
      else if (length > 0) {
        if (operator === DELETION) deleted = length;
        break;
      }
    }
    const isPaddingAlone = place === this.readEnd && inserted !== '';
    return isPaddingAlone || (inserted === '' && deleted === 0) ? undefined : { inserted, deleted };
  }
}
