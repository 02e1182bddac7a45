// A record has its header, and a header views bytes as its records, so the two are declared together.
import { ByteWriter } from '../byte-writer.js';
import type { SequenceDictionary } from '../dictionary.js';
import type { GenomicRecord, Header, HeaderFields, Provenance } from '../record.js';
import { decodeText } from '../text.js';
import { type AlignmentFields, buildAlignment } from './build.js';
import { type CigarOperation, CONSUMES_REFERENCE, SOFT_CLIP, sumOperations, unpackCigar } from './cigar.js';
import { Flag } from './flags.js';
import { isContigLine, mergeHeaderLines, parseHeaderFields, toDictionary } from './header-lines.js';
import {
  BASES,
  CIGAR_COUNT_AT,
  CONTIG_AT,
  FLAGS_AT,
  int32At,
  MAPPING_QUALITY_AT,
  MATE_CONTIG_AT,
  MATE_POSITION_AT,
  MISSING_QUALITY,
  NAME_AT,
  NAME_SIZE_AT,
  POSITION_AT,
  SEQUENCE_LENGTH_AT,
  TEMPLATE_LENGTH_AT,
  uint16At,
} from './layout.js';
import { findTag, readTag, skipTag, type Tag } from './tags.js';

export class AlignmentHeader implements Header<Alignment> {
  readonly kind = 'alignment';
  readonly textFormat = 'sam';
  readonly lines: readonly string[];
  readonly dictionary: SequenceDictionary;

  /** From the lines of a SAM header. */
  constructor(lines: readonly string[] = []) {
    this.lines = lines;
    this.dictionary = toDictionary(lines.filter(isContigLine));
  }

  /** The fields of each line of one type, such as `RG`. */
  entries(type: string): HeaderFields[] {
    return this.lines.filter((line) => line.startsWith(`@${type}\t`)).map(parseHeaderFields);
  }

  withLines(lines: readonly string[]): AlignmentHeader {
    return new AlignmentHeader(lines);
  }

  /** Sets `SO`, and drops what the header said about any earlier order. */
  withSortOrder(order: 'coordinate' | 'queryname' | 'unsorted' | 'unknown'): AlignmentHeader {
    const isFirstLine = (line: string): boolean => line.startsWith('@HD\t');
    const kept = (this.lines.find(isFirstLine) ?? '@HD\tVN:1.6').replace(/\t(?:SO|GO|SS):[^\t]*/g, '');
    return this.withLines([`${kept}\tSO:${order}`, ...this.lines.filter((line) => !isFirstLine(line))]);
  }

  /** @internal */
  withProvenance({ version, commandLine }: Provenance): AlignmentHeader {
    const programs = this.entries('PG');
    const taken = new Set(programs.map(({ ID }) => ID));
    let id = 'lociflow';
    for (let count = 1; taken.has(id); count++) id = `lociflow.${count}`;
    const previous = programs.at(-1)?.ID;
    const fields = [`ID:${id}`, 'PN:lociflow', ...(previous ? [`PP:${previous}`] : []), `VN:${version}`];
    return this.withLines([...this.lines, ['@PG', ...fields, `CL:${commandLine.replace(/\p{Cc}/gu, ' ')}`].join('\t')]);
  }

  /** Contigs keep their numbers. Of two read groups or programs with one ID, the first stands. */
  merge(other: Header<Alignment>): AlignmentHeader {
    const lines = mergeHeaderLines(this, other);
    return lines === this.lines ? this : this.withLines(lines);
  }

  view(bytes: Buffer, offset: number, limit: number): Alignment {
    return new Alignment(this, bytes, offset, limit);
  }
}

/** @internal The SAM line that a record was read from, without its line end. */
export interface SamLine {
  readonly bytes: Buffer;
  readonly offset: number;
  readonly limit: number;
}

/** A read, aligned or not. Whatever its file's format, its bytes are a BAM record, leading size included. */
export class Alignment implements GenomicRecord {
  readonly header: AlignmentHeader;
  readonly bytes: Buffer;
  readonly offset: number;
  readonly limit: number;
  /** @internal Lets an untouched record go back to SAM as it was spelled. */
  samLine: SamLine | undefined = undefined;

  /** @internal */
  constructor(header: AlignmentHeader, bytes: Buffer, offset: number, limit: number) {
    this.header = header;
    this.bytes = bytes;
    this.offset = offset;
    this.limit = limit;
  }

  static create(header: AlignmentHeader, fields: AlignmentFields): Alignment {
    const output = new ByteWriter(512);
    buildAlignment(output, header.dictionary, fields);
    return new Alignment(header, output.bytes, 0, output.length);
  }

  get kind(): 'alignment' {
    return 'alignment';
  }

  get name(): string {
    return decodeText(this.bytes, this.offset + NAME_AT, this.nameLimit - 1);
  }

  get flags(): number {
    return uint16At(this.bytes, this.offset + FLAGS_AT);
  }

  /** Whether any of these `Flag` bits is set. */
  hasFlag(bits: number): boolean {
    return (this.flags & bits) !== 0;
  }

  get contig(): string | undefined {
    const number = this.rawContig;
    return number < 0 ? undefined : this.header.dictionary.contigs[number].name;
  }

  get start(): number | undefined {
    return this.rawContig < 0 ? undefined : this.rawStart;
  }

  /** A read that is placed but covers no reference, such as an unmapped mate, counts as one base long. */
  get end(): number | undefined {
    return this.rawContig < 0 ? undefined : this.rawEnd;
  }

  get strand(): '+' | '-' {
    return this.flags & Flag.reverse ? '-' : '+';
  }

  /** 255 means "not available", and compares as samtools compares it. */
  get mappingQuality(): number {
    return this.bytes[this.offset + MAPPING_QUALITY_AT];
  }

  get cigar(): CigarOperation[] {
    return unpackCigar(this.bytes, this.cigarOffset, this.cigarCount);
  }

  get mateContig(): string | undefined {
    return this.header.dictionary.get(this.rawMateContig)?.name;
  }

  get mateStart(): number | undefined {
    return this.rawMateStart < 0 ? undefined : this.rawMateStart;
  }

  get templateLength(): number {
    return int32At(this.bytes, this.offset + TEMPLATE_LENGTH_AT);
  }

  get sequenceLength(): number {
    return int32At(this.bytes, this.offset + SEQUENCE_LENGTH_AT);
  }

  get sequence(): string | undefined {
    const { bytes, sequenceOffset, sequenceLength } = this;
    if (sequenceLength === 0) return undefined;
    const letters = Buffer.allocUnsafe(sequenceLength);
    for (let index = 0; index < sequenceLength; index++) {
      letters[index] = BASES.charCodeAt((bytes[sequenceOffset + (index >> 1)] >> (index & 1 ? 0 : 4)) & 15);
    }
    return letters.toString('latin1');
  }

  /** Phred values, one for each base. */
  get qualities(): Uint8Array | undefined {
    const { bytes, qualityOffset, sequenceLength } = this;
    if (sequenceLength === 0 || bytes[qualityOffset] === MISSING_QUALITY) return undefined;
    return new Uint8Array(bytes.buffer, bytes.byteOffset + qualityOffset, sequenceLength);
  }

  get tags(): Tag[] {
    const { bytes, limit, longCigarTag } = this;
    const tags: Tag[] = [];
    for (let at = this.tagsOffset; at < limit; at = skipTag(bytes, at, limit)) {
      if (at !== longCigarTag) tags.push(readTag(bytes, at, limit));
    }
    return tags;
  }

  tag(name: string): Tag['value'] | undefined {
    const at = name.length === 2 ? findTag(this.bytes, this.tagsOffset, this.limit, name) : -1;
    return at < 0 ? undefined : readTag(this.bytes, at, this.limit).value;
  }

  /** All fields as plain values, in the shape that `Alignment.create` takes. */
  toFields(): AlignmentFields {
    const { name, flags, contig, mappingQuality, cigar, mateContig, mateStart, templateLength } = this;
    const { sequence, qualities, tags } = this;
    const start = this.rawStart < 0 ? undefined : this.rawStart;
    const mate = { mateContig, mateStart, templateLength };
    return { name, flags, contig, start, mappingQuality, cigar, ...mate, sequence, qualities, tags };
  }

  /** A new record with some fields changed. */
  with(changes: Partial<AlignmentFields>): Alignment {
    return Alignment.create(this.header, { ...this.toFields(), ...changes });
  }

  detach(): Alignment {
    const bytes = Buffer.from(this.bytes.subarray(this.offset, this.limit));
    const copy = new Alignment(this.header, bytes, 0, bytes.length);
    if (this.samLine !== undefined) {
      const line = Buffer.from(this.samLine.bytes.subarray(this.samLine.offset, this.samLine.limit));
      copy.samLine = { bytes: line, offset: 0, limit: line.length };
    }
    return copy;
  }

  // The rest is for inner loops. A raw field is as BAM stores it, with -1 for "none".

  /** @internal */
  get rawContig(): number {
    return int32At(this.bytes, this.offset + CONTIG_AT);
  }

  /** @internal */
  get rawStart(): number {
    return int32At(this.bytes, this.offset + POSITION_AT);
  }

  /** @internal */
  get rawEnd(): number {
    if (this.flags & Flag.unmapped) return this.rawStart + 1;
    return this.rawStart + (sumOperations(this.bytes, this.cigarOffset, this.cigarCount, CONSUMES_REFERENCE) || 1);
  }

  /** @internal */
  get rawMateContig(): number {
    return int32At(this.bytes, this.offset + MATE_CONTIG_AT);
  }

  /** @internal */
  get rawMateStart(): number {
    return int32At(this.bytes, this.offset + MATE_POSITION_AT);
  }

  /** @internal The offset after the name's closing zero. */
  get nameLimit(): number {
    return this.offset + NAME_AT + this.bytes[this.offset + NAME_SIZE_AT];
  }

  /** @internal Where the packed operations are, in the `CG` tag if need be. */
  get cigarOffset(): number {
    const tag = this.longCigarTag;
    return tag < 0 ? this.nameLimit : tag + 8;
  }

  /** @internal */
  get cigarCount(): number {
    const tag = this.longCigarTag;
    return tag < 0 ? uint16At(this.bytes, this.offset + CIGAR_COUNT_AT) : int32At(this.bytes, tag + 4);
  }

  /** @internal */
  get sequenceOffset(): number {
    return this.nameLimit + 4 * uint16At(this.bytes, this.offset + CIGAR_COUNT_AT);
  }

  /** @internal */
  get qualityOffset(): number {
    return this.sequenceOffset + ((this.sequenceLength + 1) >> 1);
  }

  /** @internal */
  get tagsOffset(): number {
    return this.qualityOffset + this.sequenceLength;
  }

  /** @internal Past 65,535 operations the CIGAR moves to a `CG` tag, and its place says "all soft-clipped". */
  get longCigarTag(): number {
    return uint16At(this.bytes, this.offset + CIGAR_COUNT_AT) === 2 ? this.findLongCigarTag() : -1;
  }

  private findLongCigarTag(): number {
    const { bytes, limit } = this;
    if (int32At(bytes, this.nameLimit) !== ((this.sequenceLength << 4) | SOFT_CLIP)) return -1;
    const at = findTag(bytes, this.tagsOffset, limit, 'CG');
    if (at < 0 || !/^B[Ii]$/.test(bytes.toString('latin1', at + 2, at + 4))) return -1;
    skipTag(bytes, at, limit);
    return at;
  }
}
