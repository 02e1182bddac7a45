import { viewOf } from '../../model/byte-writer.js';
import { Feature, type FeatureHeader } from '../../model/feature/feature.js';
import { decodeText } from '../../model/text.js';
import { normalizeFeature } from '../features/normalize-line.js';
import { requireColumns } from '../features/positions.js';
import type { Decoder } from '../format.js';
import { CARRIAGE_RETURN, findLineEnd, guessLineStart, NEWLINE, TAB } from '../text-lines.js';
import { isColumnNames, isHeaderLine, splitColumns } from './lines.js';

const SPACE = 32;
const PADDING = [SPACE, TAB, CARRIAGE_RETURN, NEWLINE];
const ZERO = 48;
const MOST_DIGITS = 12;
const POSITIONS_ROOM = 2 * MOST_DIGITS + 2;
const POWERS_OF_TEN = [1, 10, 100, 1000];
// Past this many bytes the runtime's search is faster than a loop.
const SHORT_LINE = 96;

/** Decodes BED and its relatives. A tidy line on the same contig as the last takes the short way. */
export class BedDecoder implements Decoder<Feature> {
  readonly guessStart = guessLineStart;
  private contig = '';
  /** The last contig's name and a tab. Empty at first. */
  private prefix: Uint8Array = Buffer.alloc(0);
  private searched: Buffer = Buffer.alloc(0);
  private words: DataView = viewOf(this.searched);
  private numberEnd = 0;
  private lineEnd = 0;

  constructor(private readonly header: FeatureHeader) {}

  findEnd(bytes: Buffer, start: number, atEnd: boolean): number {
    const words = this.wordsOf(bytes);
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
    return this.decodeTidy(bytes, this.wordsOf(bytes), offset) ?? this.decodeAny(bytes, offset, frameEnd);
  }

  decodeRun(bytes: Buffer, start: number): { records: Feature[]; end: number } {
    const words = this.wordsOf(bytes);
    const records: Feature[] = [];
    for (let offset = start; ; offset = this.lineEnd) {
      const feature = this.decodeTidy(bytes, words, offset);
      if (feature === undefined) return { records, end: offset };
      records.push(feature);
    }
  }

  /** It sets `lineEnd`. */
  private decodeTidy(bytes: Buffer, words: DataView, offset: number): Feature | undefined {
    const { prefix } = this;
    const startAt = offset + prefix.length;
    if (startAt === offset || startAt + POSITIONS_ROOM > bytes.length) return undefined;
    for (let index = 0; index < prefix.length; index++) if (bytes[offset + index] !== prefix[index]) return undefined;
    const start = this.readNumber(words, startAt);
    if (start < 0 || bytes[this.numberEnd] !== TAB) return undefined;
    const end = this.readNumber(words, this.numberEnd + 1);
    if (end < start) return undefined;
    const { numberEnd } = this;
    this.lineEnd = this.findEnd(bytes, numberEnd, false);
    if (this.lineEnd < 0) return undefined;
    const limit = this.lineEnd - (bytes[this.lineEnd - 2] === CARRIAGE_RETURN ? 2 : 1);
    if (bytes[limit - 1] <= SPACE || (numberEnd !== limit && bytes[numberEnd] !== TAB)) return undefined;
    return new Feature(this.header, bytes, offset, limit, this.contig, start, end);
  }

  /** Reads four digits at a time, and sets `numberEnd`. It gives -1 where there are none, or too many. */
  private readNumber(words: DataView, start: number): number {
    // The long way drops leading zeros, and both ways must give one line.
    if (words.getUint8(start) === ZERO && words.getUint8(start + 1) >= ZERO) return -1;
    let value = 0;
    for (let at = start; at < start + MOST_DIGITS; at += 4) {
      const digits = words.getInt32(at, true) ^ 0x30303030;
      const others = ((digits + 0x76767676) | digits) & 0x80808080;
      if (others === 0) {
        value = value * 10_000 + valueOfDigits(digits);
        continue;
      }
      const count = 3 - (Math.clz32(others & -others) >> 3);
      this.numberEnd = at + count;
      if (count > 0) return value * POWERS_OF_TEN[count] + valueOfDigits(digits << (32 - 8 * count));
      return at === start ? -1 : value;
    }
    return -1;
  }

  private wordsOf(bytes: Buffer): DataView {
    if (bytes !== this.searched) {
      this.searched = bytes;
      this.words = viewOf(bytes);
    }
    return this.words;
  }

  private decodeAny(bytes: Buffer, offset: number, frameEnd: number): Feature | undefined {
    let limit = frameEnd;
    while (limit > offset && PADDING.includes(bytes[limit - 1])) limit--;
    if (limit === offset) return undefined;
    const line = decodeText(bytes, offset, limit);
    if (isHeaderLine(line) || isColumnNames(line)) return undefined;
    const columns = splitColumns(line);
    requireColumns(columns, 3, 'BED');
    const feature = normalizeFeature(this.header, columns);
    this.contig = feature.contig;
    this.prefix = feature.bytes.subarray(0, feature.bytes.indexOf(TAB) + 1);
    return feature;
  }
}

/** Of four bytes from 0 to 9, the first of them lowest. */
function valueOfDigits(digits: number): number {
  const pairs = (Math.imul(digits, 10) + (digits >>> 8)) & 0x00ff00ff;
  return (pairs & 0xff) * 100 + (pairs >>> 16);
}
