import { viewOf } from '../../model/byte-writer.js';
import { Feature } from '../../model/feature/feature.js';
import type { FeatureHeader } from '../../model/feature/header.js';
import { decodeText } from '../../model/text.js';
import { requireColumns } from '../features/positions.js';
import { refuseBareReturns, tidyFeature } from '../features/tidy-line.js';
import type { Decoder } from '../format.js';
import { findLineEnd, guessLineStart, isBlank, NEWLINE, TAB, trimLineEnd } from '../text-lines.js';
import { isColumnNames, isHeaderLine, splitColumns } from './lines.js';

const SPACE = 32;
const ZERO = 48;
const MOST_DIGITS = 15;
// Past this many bytes the runtime's search is faster than a loop.
const SHORT_LINE = 96;

/** Decodes BED and its relatives. A tidy line on the same contig as the last takes the short way. */
export class BedDecoder implements Decoder<Feature> {
  readonly guessStart = guessLineStart;
  private contig = '';
  /** The last contig's name and a tab. At first it is what no line begins with. */
  private prefix: Uint8Array = Uint8Array.of(NEWLINE, NEWLINE);
  private searched: Buffer = Buffer.alloc(0);
  private words: DataView = viewOf(this.searched);

  constructor(private readonly header: FeatureHeader) {}

  findEnd(bytes: Buffer, start: number, atEnd: boolean): number {
    if (bytes !== this.searched) {
      this.searched = bytes;
      this.words = viewOf(bytes);
    }
    const { words } = this;
    const last = Math.min(bytes.length - 4, start + SHORT_LINE);
    let at = start;
    for (; at <= last; at += 4) {
      // Newlines become zero bytes, and the lowest bit that is set then marks the first of them.
      const word = words.getInt32(at, true) ^ 0x0a0a0a0a;
      const zeros = (word - 0x01010101) & ~word & 0x80808080;
      if (zeros !== 0) return at + 4 - (Math.clz32(zeros & -zeros) >> 3);
    }
    return findLineEnd(bytes, start, atEnd);
  }

  decode(bytes: Buffer, offset: number, frameEnd: number): Feature | undefined {
    const { prefix } = this;
    let limit = frameEnd;
    while (limit > offset && bytes[limit - 1] <= SPACE && isPadding(bytes[limit - 1])) limit--;
    let at = offset;
    if (limit - offset < prefix.length) return this.decodeAny(bytes, offset, frameEnd);
    for (let index = 0; index < prefix.length; index++) {
      if (bytes[at++] !== prefix[index]) return this.decodeAny(bytes, offset, frameEnd);
    }
    const startAt = at;
    let start = 0;
    for (; at < limit; at++) {
      const digit = bytes[at] - ZERO;
      if (digit >>> 0 > 9) break;
      start = start * 10 + digit;
    }
    const endAt = at + 1;
    if (at === startAt || at === limit || bytes[at++] !== TAB) return this.decodeAny(bytes, offset, frameEnd);
    let end = 0;
    for (; at < limit; at++) {
      const digit = bytes[at] - ZERO;
      if (digit >>> 0 > 9) break;
      end = end * 10 + digit;
    }
    const isTidy = at > endAt && at - endAt <= MOST_DIGITS && start <= end && (at === limit || bytes[at] === TAB);
    if (!isTidy) return this.decodeAny(bytes, offset, frameEnd);
    return new Feature(this.header, bytes, offset, limit, this.contig, start, end);
  }

  private decodeAny(bytes: Buffer, offset: number, frameEnd: number): Feature | undefined {
    const limit = trimLineEnd(bytes, offset, frameEnd);
    if (isBlank(bytes, offset, limit)) return undefined;
    const line = decodeText(bytes, offset, limit);
    refuseBareReturns(line);
    if (isHeaderLine(line) || isColumnNames(line)) return undefined;
    const columns = splitColumns(line);
    requireColumns(columns, 3, 'BED');
    const feature = tidyFeature(this.header, columns);
    this.contig = feature.contig;
    this.prefix = feature.bytes.subarray(0, feature.bytes.indexOf(TAB) + 1);
    return feature;
  }
}

function isPadding(byte: number): boolean {
  return byte === NEWLINE || byte === TAB || byte === SPACE || byte === 13;
}
