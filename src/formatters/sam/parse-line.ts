import { sealAlignment } from '../../model/alignment/build.js';
import { Flag } from '../../model/alignment/flags.js';
import * as layout from '../../model/alignment/layout.js';
import { type ByteWriter, viewOf } from '../../model/byte-writer.js';
import type { SequenceDictionary } from '../../model/dictionary.js';
import { DataError, quote } from '../../model/errors.js';
import { parseInteger } from '../../model/numbers.js';
import { decodeText, RepeatedText } from '../../model/text.js';
import type { DecodeContext } from '../format.js';
import { findTab, TAB } from '../text-lines.js';
import { packCigar, packQualities, packSequence } from './pack-fields.js';
import { parseTags } from './parse-tags.js';

const STAR = 42;
const EQUALS = 61;
const MAX_INT32 = 2 ** 31 - 1;

/** Turns SAM lines into BAM records. It mends what htslib mends, with a warning. */
export class SamLineParser {
  private readonly contigNames = new RepeatedText();
  private bytes: Buffer = Buffer.alloc(0);
  private view: DataView = viewOf(this.bytes);
  private lastName = '';
  private lastNumber = -1;
  private limit = 0;
  /** The bounds of the field in hand. */
  private start = 0;
  private end = 0;
  private isAsSpelled = true;

  constructor(
    private readonly dictionary: SequenceDictionary,
    private readonly context: DecodeContext,
  ) {}

  /** Appends the record to `output`, which has room for it. Returns false if the record had to be mended. */
  parse(bytes: Buffer, start: number, limit: number, output: ByteWriter): boolean {
    if (bytes !== this.bytes) {
      this.bytes = bytes;
      this.view = viewOf(bytes);
    }
    this.limit = limit;
    this.end = start - 1;
    this.isAsSpelled = true;
    const record = output.length;
    const { view } = output;
    this.parseName(record, output);
    let flags = this.parseFlags();
    this.nextField('RNAME');
    let contig = this.parseContig('RNAME');
    const position = this.nextInteger('POS', 0, MAX_INT32) - 1;
    if (position < 0 && contig >= 0) contig = this.mend('a read with RNAME but POS 0 is taken as unmapped');
    view.setUint8(record + layout.MAPPING_QUALITY_AT, this.nextInteger('MAPQ', 0, 255));
    this.nextField('CIGAR');
    const cigarCount = this.isStar() ? 0 : packCigar(bytes, this.start, this.end, output);
    if ((contig < 0 || cigarCount === 0) && (flags & Flag.unmapped) === 0) {
      this.mend('a mapped read without RNAME or CIGAR is taken as unmapped');
      flags |= Flag.unmapped;
    }
    view.setInt32(record + layout.CONTIG_AT, contig, true);
    view.setInt32(record + layout.POSITION_AT, position, true);
    view.setUint16(record + layout.FLAGS_AT, flags, true);
    this.parseMate(record, contig, view);
    this.parseBases(record, output);
    parseTags(bytes, this.view, this.end + 1, limit, output);
    sealAlignment(output, record, cigarCount);
    return this.isAsSpelled;
  }

  private parseName(record: number, output: ByteWriter): void {
    this.nextField('QNAME');
    const length = this.end - this.start;
    if (this.bytes[this.start] === 64) throw new DataError('a header line comes after the first record');
    if (length > layout.MAX_NAME_LENGTH)
      throw this.invalid('QNAME', `is over ${layout.MAX_NAME_LENGTH} characters long`);
    output.bytes[record + layout.NAME_SIZE_AT] = length + 1;
    output.length = record + layout.NAME_AT;
    output.copy(this.bytes, this.start, this.end);
    output.byte(0);
  }

  private parseFlags(): number {
    this.nextField('FLAG');
    // htslib reads it as C does: 0x is hexadecimal, and a leading 0 is octal.
    if (this.bytes[this.start] !== 48 || this.end - this.start === 1) return this.integer('FLAG', 0, 0xffff);
    const text = this.bytes.toString('latin1', this.start, this.end);
    const flags = Number(/^0x/i.test(text) ? text : `0o${text}`);
    if (!(flags <= 0xffff)) throw this.invalid('FLAG', 'is not a whole number from 0 to 65535');
    return flags;
  }

  private parseContig(field: string): number {
    if (this.isStar()) return -1;
    const name = this.contigNames.decode(this.bytes, this.start, this.end);
    if (name === this.lastName) return this.lastNumber;
    const number = this.dictionary.numberOf(name);
    if (number !== undefined) {
      this.lastName = name;
      this.lastNumber = number;
      return number;
    }
    if (this.dictionary.size === 0) {
      throw this.invalid(field, 'has no @SQ header line. Keep the header, as `samtools view -h` does');
    }
    return this.mend(`${field} ${quote(name)} is not in the header, and is taken as unmapped`);
  }

  private parseMate(record: number, contig: number, view: DataView): void {
    this.nextField('RNEXT');
    const isSame = this.end - this.start === 1 && this.bytes[this.start] === EQUALS;
    let mateContig = isSame ? contig : this.parseContig('RNEXT');
    const position = this.nextInteger('PNEXT', 0, MAX_INT32) - 1;
    if (position < 0 && mateContig >= 0) mateContig = this.mend('a mate with RNEXT but PNEXT 0 is taken as unmapped');
    view.setInt32(record + layout.MATE_CONTIG_AT, mateContig, true);
    view.setInt32(record + layout.MATE_POSITION_AT, position, true);
    view.setInt32(record + layout.TEMPLATE_LENGTH_AT, this.nextInteger('TLEN', -MAX_INT32 - 1, MAX_INT32), true);
  }

  private parseBases(record: number, output: ByteWriter): void {
    const { bytes, limit } = this;
    if (this.end >= limit) throw missing('SEQ');
    this.start = this.end + 1;
    const packedAt = output.length;
    this.end = packSequence(bytes, this.view, this.start, limit, output);
    const length = this.isStar() ? 0 : this.end - this.start;
    if (length === 0) output.length = packedAt;
    output.view.setInt32(record + layout.SEQUENCE_LENGTH_AT, length, true);
    if (this.end >= limit) throw missing('QUAL');
    this.start = this.end + 1;
    this.end = packQualities(bytes, this.view, this.start, limit, length, output);
  }

  private nextField(field: string): void {
    if (this.end >= this.limit) throw missing(field);
    this.start = this.end + 1;
    this.end = findTab(this.bytes, this.start, this.limit);
    if (this.start === this.end) throw new DataError(`${field} is empty`);
  }

  private nextInteger(field: string, least: number, most: number): number {
    const { view, limit } = this;
    const start = this.end + 1;
    // Up to nine plain digits are read on the way to the tab. Anything else takes the long way.
    let value = 0;
    for (let at = start; at < limit && at < start + 10; at++) {
      const digit = view.getUint8(at) - 48;
      if (digit === TAB - 48 && at > start && value <= most) {
        this.end = at;
        return value;
      }
      if (digit < 0 || digit > 9) break;
      value = (value * 10 + digit) | 0;
    }
    this.nextField(field);
    return this.integer(field, least, most);
  }

  private integer(field: string, least: number, most: number): number {
    const value = parseInteger(this.bytes, this.start, this.end);
    if (value >= least && value <= most) return value | 0;
    throw this.invalid(field, `is not a whole number from ${least} to ${most}`);
  }

  private isStar(): boolean {
    return this.end - this.start === 1 && this.bytes[this.start] === STAR;
  }

  /** Returns the number for "no contig". */
  private mend(warning: string): number {
    this.context.warn(`${this.context.file}: ${warning}`);
    this.isAsSpelled = false;
    return -1;
  }

  private invalid(field: string, reason: string): DataError {
    return new DataError(`${field} ${quote(decodeText(this.bytes, this.start, this.end))} ${reason}`);
  }
}

function missing(field: string): DataError {
  return new DataError(`${field} is missing: a SAM record has 11 fields, separated by tabs`);
}
