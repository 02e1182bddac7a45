import { viewOf } from '../../model/byte-writer.js';
import { DataError, quote } from '../../model/errors.js';
import { SequenceBuilder } from '../../model/sequence/build.js';
import { Sequence, type SequenceHeader } from '../../model/sequence/sequence.js';
import type { DecodeContext, Decoder } from '../format.js';
import { CARRIAGE_RETURN, findLineEnd, guessLineStart, NEWLINE, trimLineEnd } from '../text-lines.js';
import { areLetters, arePrintable, checkRead } from './check.js';
import { AT_SIGN, findRecordEnd, findRecordStart, PLUS, skipBlankLines, trimSpace } from './frame.js';

export class FastqDecoder implements Decoder<Sequence> {
  private readonly builder: SequenceBuilder;
  private readonly isStrict: boolean;
  private bytes: Buffer = Buffer.alloc(0);
  private view: DataView = viewOf(this.bytes);
  /** The record that `findEnd` met last, if it was plain, so that `decode` need not look at it again. */
  private plain: Sequence | undefined;

  constructor(
    private readonly header: SequenceHeader,
    context: DecodeContext,
  ) {
    this.builder = new SequenceBuilder(header);
    this.isStrict = context.checking === 'strict';
  }

  findEnd(bytes: Buffer, start: number, atEnd: boolean): number {
    this.plain = this.isStrict ? undefined : this.viewPlain(bytes, start);
    return this.plain === undefined ? findRecordEnd(bytes, start, atEnd) : this.plain.limit + 1;
  }

  decode(bytes: Buffer, start: number, end: number): Sequence | undefined {
    const { plain } = this;
    return plain?.offset === start && plain.bytes === bytes ? plain : this.unwrap(bytes, start, end);
  }

  guessStart(bytes: Buffer): number {
    return findRecordStart(bytes, guessLineStart(bytes)) ?? -1;
  }

  /** The record here, if it is four good lines that end in LF. */
  private viewPlain(bytes: Buffer, start: number): Sequence | undefined {
    if (bytes[start] !== AT_SIGN) return undefined;
    if (bytes !== this.bytes) [this.bytes, this.view] = [bytes, viewOf(bytes)];
    const { view } = this;
    const titleEnd = findNewline(view, start, bytes.length);
    const basesEnd = findNewline(view, titleEnd + 1, bytes.length);
    if (basesEnd + 2 >= bytes.length || bytes[basesEnd + 1] !== PLUS) return undefined;
    const qualityOffset =
      (bytes[basesEnd + 2] === NEWLINE ? basesEnd + 2 : findNewline(view, basesEnd + 2, bytes.length)) + 1;
    const limit = qualityOffset + basesEnd - titleEnd - 1;
    const isPlain =
      limit < bytes.length &&
      bytes[limit] === NEWLINE &&
      bytes[titleEnd - 1] !== CARRIAGE_RETURN &&
      bytes[titleEnd + 1] !== AT_SIGN &&
      areLetters(view, titleEnd + 1, basesEnd) &&
      arePrintable(view, qualityOffset, limit);
    return isPlain ? new Sequence(this.header, bytes, start, limit, titleEnd, basesEnd, qualityOffset) : undefined;
  }

  private unwrap(bytes: Buffer, start: number, end: number): Sequence | undefined {
    const first = skipBlankLines(bytes, start);
    if (trimSpace(bytes, start, end) === start) return undefined;
    let at = findLineEnd(bytes, first, true);
    const line = bytes.subarray(first, trimLineEnd(bytes, first, at));
    if (line[0] !== AT_SIGN) throw new DataError(`a FASTQ record must begin with "@", not ${quote(line.toString())}`);
    const title = line.subarray(1);
    const lines: Buffer[] = [];
    for (let next = at; at < end; at = next) {
      next = findLineEnd(bytes, at, true);
      lines.push(bytes.subarray(at, trimSpace(bytes, at, next)));
    }
    const plus = lines.findIndex((text) => text[0] === PLUS);
    if (plus < 0) throw new DataError(`read ${quote(title.toString())} has no "+" line: it is truncated or malformed`);
    if (this.isStrict && lines[plus].length > 1 && !lines[plus].subarray(1).equals(title)) {
      throw new DataError(`the "+" line of read ${quote(title.toString())} has another title`);
    }
    const [bases, qualities] = [join(lines.slice(0, plus)), join(lines.slice(plus + 1))];
    checkRead(title, bases, qualities, this.isStrict);
    return this.builder.build(title, bases, qualities);
  }
}

function join(lines: readonly Buffer[]): Buffer {
  return lines.length === 1 ? lines[0] : Buffer.concat(lines);
}

/** The offset of the next LF, or `end` or more. On short lines this beats `indexOf`, which calls into the runtime. */
function findNewline(view: DataView, start: number, end: number): number {
  let at = start;
  for (; at + 4 <= end; at += 4) {
    const word = view.getInt32(at, true) ^ 0x0a0a0a0a;
    if (((word - 0x01010101) & ~word & 0x80808080) !== 0) break;
  }
  while (at < end && view.getUint8(at) !== NEWLINE) at++;
  return at;
}
