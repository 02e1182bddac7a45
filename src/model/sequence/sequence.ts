// A record has its header, and a header views bytes as its records, so the two are declared together.
import { SequenceDictionary } from '../dictionary.js';
import type { GenomicRecord, Header } from '../record.js';
import { decodeText } from '../text.js';
import { encodeFields, parseMarks, QUALITY_BASE, type SequenceFields, type SequenceMarks } from './fields.js';

const NO_MARKS: SequenceMarks = {};
const SLASH = 47;

/** Sequence files have no header of their own, so this says little more than which format they came in. */
export class SequenceHeader implements Header<Sequence> {
  readonly kind = 'sequence';
  readonly dictionary: SequenceDictionary = SequenceDictionary.empty;

  /** `textFormat` is `fasta`, `fastq`, `tab5` or `tab6`. */
  constructor(
    readonly textFormat: string = 'fastq',
    readonly lines: readonly string[] = [],
  ) {}

  withLines(lines: readonly string[]): SequenceHeader {
    return new SequenceHeader(this.textFormat, lines);
  }

  /** @internal */
  withProvenance(): SequenceHeader {
    return this;
  }

  merge(other: Header<Sequence>): SequenceHeader {
    const lines = [...new Set([...this.lines, ...other.lines])];
    return lines.length === this.lines.length ? this : this.withLines(lines);
  }

  view(bytes: Buffer, offset: number, limit: number): Sequence {
    const lineEnd = (start: number): number => {
      const newline = bytes.indexOf(10, start);
      return newline < 0 || newline > limit ? limit : newline;
    };
    const titleEnd = lineEnd(offset);
    const basesEnd = lineEnd(titleEnd + 1);
    const qualityOffset = bytes[offset] === 64 ? lineEnd(basesEnd + 1) + 1 : -1;
    return new Sequence(this, bytes, offset, limit, titleEnd, basesEnd, qualityOffset);
  }
}

/**
 * A read or sequence without a position. Whatever its file's format, its bytes are unwrapped FASTQ,
 * or FASTA if it has no qualities, and then perhaps a line of marks.
 */
export class Sequence implements GenomicRecord {
  /** @internal The offset of the line end after the title. */
  readonly titleEnd: number;
  /** @internal */
  readonly basesEnd: number;
  /** @internal -1 without qualities. */
  readonly qualityOffset: number;

  /** @internal */
  constructor(
    readonly header: SequenceHeader,
    readonly bytes: Buffer,
    readonly offset: number,
    readonly limit: number,
    titleEnd: number,
    basesEnd: number,
    qualityOffset: number,
  ) {
    this.titleEnd = titleEnd;
    this.basesEnd = basesEnd;
    this.qualityOffset = qualityOffset;
  }

  static create(header: SequenceHeader, fields: SequenceFields): Sequence {
    const bytes = encodeFields(fields);
    return header.view(bytes, 0, bytes.length);
  }

  get kind(): 'sequence' {
    return 'sequence';
  }

  get contig(): undefined {
    return undefined;
  }

  get start(): undefined {
    return undefined;
  }

  get end(): undefined {
    return undefined;
  }

  /** The first word of the title, with any `/1` or `/2`. */
  get name(): string {
    return decodeText(this.bytes, this.offset + 1, this.nameEnd);
  }

  /** The name without `/1` or `/2`, which both reads of a pair share. */
  get fragmentName(): string {
    return decodeText(this.bytes, this.offset + 1, this.fragmentNameEnd);
  }

  /** What follows the name and one space. If a tab follows the name, this begins with it. */
  get description(): string | undefined {
    const { bytes, nameEnd, titleEnd } = this;
    if (nameEnd === titleEnd) return undefined;
    return decodeText(bytes, bytes[nameEnd] === 32 ? nameEnd + 1 : nameEnd, titleEnd);
  }

  get sequenceLength(): number {
    return this.basesEnd - this.titleEnd - 1;
  }

  get sequence(): string {
    return this.bytes.toString('latin1', this.titleEnd + 1, this.basesEnd);
  }

  /** Phred values, one for each base. */
  get qualities(): Uint8Array | undefined {
    const letters = this.qualityLetters;
    return letters && new Uint8Array(letters).map((letter) => letter - QUALITY_BASE);
  }

  /** Which read of a pair it is: by the way it was read, or else by the end of its name. */
  get mate(): 1 | 2 | undefined {
    const { textEnd, bytes } = this;
    const marked = textEnd < this.limit ? bytes[textEnd + 1] - 48 : 0;
    if (marked !== 0) return marked as 1 | 2;
    const end = this.fragmentNameEnd;
    return end < this.titleEnd && bytes[end] === SLASH ? ((bytes[end + 1] - 48) as 1 | 2) : undefined;
  }

  /** The bases on each line of FASTA. Absent for all on one line. */
  get lineWidth(): number | undefined {
    return this.marks.lineWidth;
  }

  /** For a part of a long sequence: how many of its bases came before. Otherwise 0. */
  get partStart(): number {
    return this.marks.partStart ?? 0;
  }

  /** Whether the next record is the next part of the same sequence. */
  get isContinued(): boolean {
    return this.textEnd < this.limit && this.bytes[this.textEnd + 2] === 49;
  }

  /** All fields as plain values, in the shape that `Sequence.create` takes. */
  toFields(): SequenceFields {
    const { name, description, sequence, qualities } = this;
    return { name, description, sequence, qualities, ...this.marks };
  }

  /** A new record with some fields changed. */
  with(changes: Partial<SequenceFields>): Sequence {
    return Sequence.create(this.header, { ...this.toFields(), ...changes });
  }

  detach(): Sequence {
    const bytes = Buffer.from(this.bytes.subarray(this.offset, this.limit));
    return this.header.view(bytes, 0, bytes.length);
  }

  /** @internal */
  get nameEnd(): number {
    return findNameEnd(this.bytes, this.offset + 1, this.titleEnd);
  }

  /** @internal */
  get fragmentNameEnd(): number {
    return withoutMateSuffix(this.bytes, this.offset + 1, this.nameEnd);
  }

  /** @internal */
  get title(): Buffer {
    return this.bytes.subarray(this.offset + 1, this.titleEnd);
  }

  /** @internal */
  get bases(): Buffer {
    return this.bytes.subarray(this.titleEnd + 1, this.basesEnd);
  }

  /** @internal */
  get qualityLetters(): Buffer | undefined {
    return this.qualityOffset < 0 ? undefined : this.bytes.subarray(this.qualityOffset, this.textEnd);
  }

  /** @internal Where the FASTQ or FASTA text ends. */
  get textEnd(): number {
    return this.qualityOffset < 0 ? this.basesEnd : this.qualityOffset + this.sequenceLength;
  }

  /** @internal */
  get marks(): SequenceMarks {
    return this.textEnd < this.limit ? parseMarks(this.bytes, this.textEnd + 1, this.limit) : NO_MARKS;
  }
}

/** Where the first word of a title ends. */
export function findNameEnd(bytes: Uint8Array, start: number, end: number): number {
  let at = start;
  while (at < end && bytes[at] !== 32 && bytes[at] !== 9) at++;
  return at;
}

/** Where a name ends without its `/1` or `/2`. */
export function withoutMateSuffix(bytes: Uint8Array, start: number, end: number): number {
  const hasSuffix = end - start > 2 && bytes[end - 2] === SLASH && (bytes[end - 1] === 49 || bytes[end - 1] === 50);
  return hasSuffix ? end - 2 : end;
}

/** Whether two reads have one name, but for `/1` and `/2`. */
export function shareName(first: Sequence, second: Sequence): boolean {
  const size = first.fragmentNameEnd - first.offset;
  if (second.fragmentNameEnd - second.offset !== size) return false;
  for (let at = size - 1; at > 0; at--)
    if (first.bytes[first.offset + at] !== second.bytes[second.offset + at]) return false;
  return true;
}
