import { ByteWriter, viewOf } from '../../model/byte-writer.js';
import { DataError, locate, quote } from '../../model/errors.js';
import { checkLimit } from '../../model/limits.js';
import { decodeText } from '../../model/text.js';

export const MAX_TITLE_BYTES = 16 * 1024 * 1024;
const NEWLINE = 10;
const SPACE = 32;
const SEMICOLON = 59;
const TITLE_MARK = 62;

/** One sequence of a FASTA file, as far as it has been read. */
export interface FastaLayout {
  /** The line after its `>`. */
  readonly title: Buffer;
  readonly titleLine: number;
  length: number;
  /** Where its first line begins in the bytes. */
  offset: number;
  /** Those of its first line, once that has ended. */
  lineBases: number;
  lineBytes: number;
  /** The first line whose bases are not where arithmetic on the above would put them. */
  raggedLine: number | undefined;
}

export interface FastaHandler {
  /** The bytes last only for the call. */
  bases?(bases: Buffer, sequence: FastaLayout): void;
  end(sequence: FastaLayout): void;
  /** If this returns, the sequence is dropped and scanning goes on at the next. */
  fault?(error: DataError, sequence: FastaLayout | undefined): void;
}

/** Reads FASTA that arrives in chunks cut anywhere. It holds no more than a chunk and a title. */
export class FastaScanner {
  private state: 'bases' | 'title' | 'comment' = 'bases';
  private isSkipping = false;
  private sequence: FastaLayout | undefined;
  private readonly title = new ByteWriter();
  private readonly bases = new ByteWriter();
  private line = 1;
  private lineStart: number;
  private basesInLine = 0;
  /** The line that was shorter or longer than the first, after which no bases may follow. */
  private oddLine: number | undefined;

  /** `position` is the offset of the first chunk. */
  constructor(
    private readonly handler: FastaHandler,
    private position = 0,
  ) {
    this.lineStart = position;
  }

  push(chunk: Buffer): void {
    const view = viewOf(chunk);
    this.bases.reserve(chunk.length);
    try {
      for (let at = 0; at < chunk.length; ) {
        at = this.state === 'bases' ? this.scanBases(chunk, view, at) : this.scanToLineEnd(chunk, at);
      }
      this.flush();
    } catch (error) {
      throw locate(error, { place: `line ${this.line}` });
    }
    this.position += chunk.length;
  }

  finish(): void {
    if (this.position > this.lineStart) this.push(Buffer.of(NEWLINE));
    this.endSequence();
  }

  /** Takes a run of bases, and then the byte that ends it. */
  private scanBases(chunk: Buffer, view: DataView, start: number): number {
    let at = start;
    if (this.sequence !== undefined && !(chunk[at] === SEMICOLON && this.position + at === this.lineStart)) {
      at = copyBases(view, start, chunk.length, this.bases);
      const hasGap = this.position + start !== this.lineStart + this.basesInLine;
      if (at > start && hasGap) this.sequence.raggedLine ??= this.line;
      this.basesInLine += at - start;
      if (at === chunk.length) return at;
    }
    const byte = chunk[at];
    if (byte === NEWLINE) this.endLine(at);
    else if (byte !== SPACE && byte !== 9 && byte !== 13) this.meetMark(byte, this.position + at === this.lineStart);
    return at + 1;
  }

  private meetMark(byte: number, isFirstInLine: boolean): void {
    if (byte === TITLE_MARK && isFirstInLine) {
      this.endSequence();
      this.state = 'title';
      this.isSkipping = false;
      return;
    }
    this.state = 'comment';
    if (this.isSkipping || (byte === SEMICOLON && isFirstInLine)) return;
    if (this.sequence === undefined) this.fail('a FASTA record must begin with ">"');
    else if (byte === TITLE_MARK) this.fail('">" inside a line of bases. Were files joined without a last line end?');
    else this.fail(`${quote(String.fromCharCode(byte))} (byte ${byte}) is not a base`);
  }

  private scanToLineEnd(chunk: Buffer, start: number): number {
    const newline = chunk.indexOf(NEWLINE, start);
    const end = newline < 0 ? chunk.length : newline;
    if (this.state === 'title') {
      checkLimit('the size of the title', this.title.length + end - start, MAX_TITLE_BYTES);
      this.title.copy(chunk, start, end);
    }
    if (newline < 0) return end;
    if (this.state === 'title') this.beginSequence();
    this.state = 'bases';
    this.endLine(newline);
    return newline + 1;
  }

  private beginSequence(): void {
    const { title, line } = this;
    while (title.length > 0 && title.bytes[title.length - 1] === 13) title.length--;
    const layout = { length: 0, offset: 0, lineBases: 0, lineBytes: 0, raggedLine: undefined };
    this.sequence = { title: Buffer.from(title.written()), titleLine: line, ...layout };
    this.oddLine = undefined;
    title.clear();
  }

  private endLine(newline: number): void {
    const { sequence, basesInLine: count } = this;
    const next = this.position + newline + 1;
    const size = next - this.lineStart;
    if (sequence?.lineBases === 0) {
      if (count === 0) sequence.offset = next;
      else [sequence.lineBases, sequence.lineBytes] = [count, size];
    } else if (sequence !== undefined) {
      if (count > 0 && (this.oddLine !== undefined || count > sequence.lineBases)) {
        sequence.raggedLine ??= this.oddLine ?? this.line;
      }
      if (count !== sequence.lineBases || size !== sequence.lineBytes) this.oddLine ??= this.line;
    }
    this.line++;
    this.lineStart = next;
    this.basesInLine = 0;
  }

  private flush(): void {
    const { bases, sequence } = this;
    if (sequence !== undefined && bases.length > 0) {
      sequence.length += bases.length;
      this.handler.bases?.(bases.written(), sequence);
    }
    bases.clear();
  }

  private endSequence(): void {
    this.flush();
    if (this.sequence !== undefined) this.handler.end(this.sequence);
    this.sequence = undefined;
  }

  private fail(reason: string): void {
    const error = new DataError(reason, { place: `line ${this.line}` });
    if (this.handler.fault === undefined) throw error;
    this.handler.fault(error, this.sequence);
    this.sequence = undefined;
    this.isSkipping = true;
    this.bases.clear();
  }
}

/** Appends printable characters other than `>` to an output that has room, and returns the offset of the first other. */
export function copyBases(from: DataView, start: number, end: number, output: ByteWriter): number {
  const { view } = output;
  const shift = output.length - start;
  let at = start;
  for (; at + 4 <= end; at += 4) {
    const word = from.getInt32(at, true);
    // All letters have the same top two bits.
    if ((word & 0xc0c0c0c0) !== 0x40404040) break;
    view.setInt32(at + shift, word, true);
  }
  for (; at < end; at++) {
    const byte = from.getUint8(at);
    if (byte <= SPACE || byte === TITLE_MARK || byte > 127) break;
    view.setUint8(at + shift, byte);
  }
  output.length = at + shift;
  return at;
}

/** The first word of a title. */
export function nameOfTitle(title: Buffer | string): string {
  return /^[ \t]*([^ \t\r]*)/.exec(typeof title === 'string' ? title : decodeText(title))?.[1] ?? '';
}
