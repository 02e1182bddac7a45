import { int32At, uint16At } from '../../alignment/layout.js';
import type { ByteWriter } from '../../byte-writer.js';
import type { Declarations } from '../declarations.js';
import * as layout from './layout.js';
import { Cursor, integerAt, Type } from './layout.js';
import type { NameTable } from './numbering.js';

const [TAB, COMMA, DOT, SLASH, COLON, SEMICOLON, EQUALS, BAR] = Buffer.from('\t,./:;=|');
const MISSING_CHARACTER = 7;
const floatBits = new Int32Array(1);
const floatValue = new Float32Array(floatBits.buffer);

/** Writes BCF records, which have been checked, as VCF lines. */
export class Unpacker {
  private readonly cursor = new Cursor();
  /** Four numbers for each FORMAT field: where its values begin, their type, their count, and one sample's bytes. */
  private readonly fields = new Int32Array(4 * 255);

  constructor(private readonly writeFloat: (value: number, output: ByteWriter) => void) {}

  unpack(header: Declarations, bytes: Buffer, offset: number, output: ByteWriter): void {
    const { contigs, keys } = header.numbering;
    const cursor = this.cursor.moveTo(bytes, offset + layout.ID_AT);
    output.copy(contigs.bytesOf(int32At(bytes, offset + layout.CONTIG_AT)));
    output.byte(TAB);
    output.decimal(int32At(bytes, offset + layout.POSITION_AT) + 1);
    const alleleCount = uint16At(bytes, offset + layout.ALLELE_COUNT_AT);
    // ID, REF and the first ALT each begin a column.
    for (let index = 0; index <= alleleCount; index++) {
      output.byte(index < 3 ? TAB : COMMA);
      cursor.open();
      this.writeNext(output);
    }
    output.text(alleleCount < 2 ? '\t.\t' : '\t');
    this.writeFloats(offset + layout.QUALITY_AT, 1, output);
    this.writeFilters(keys, output);
    this.writeInfo(keys, uint16At(bytes, offset + layout.INFO_COUNT_AT), output);
    if (header.samples.length === 0) return;
    cursor.at = offset + layout.CONTIG_AT + int32At(bytes, offset);
    this.writeSamples(header, bytes[offset + layout.FORMAT_COUNT_AT], output);
  }

  private writeFilters(keys: NameTable, output: ByteWriter): void {
    const { cursor } = this;
    cursor.open();
    if (cursor.count === 0) output.text('\t.');
    for (let index = 0; index < cursor.count; index++, cursor.at += layout.TYPE_SIZES[cursor.type]) {
      output.byte(index === 0 ? TAB : SEMICOLON);
      output.copy(keys.bytesOf(integerAt(cursor.bytes, cursor.at, cursor.type)));
    }
  }

  private writeInfo(keys: NameTable, count: number, output: ByteWriter): void {
    const { cursor } = this;
    if (count === 0) output.text('\t.');
    for (let index = 0; index < count; index++) {
      output.byte(index === 0 ? TAB : SEMICOLON);
      output.copy(keys.bytesOf(cursor.integer()));
      cursor.open();
      if (cursor.size === 0) continue;
      output.byte(EQUALS);
      this.writeNext(output);
    }
  }

  private writeSamples(header: Declarations, fieldCount: number, output: ByteWriter): void {
    const { cursor, fields } = this;
    const { keys } = header.numbering;
    const sampleCount = header.samples.length;
    let genotypeAt = -1;
    if (fieldCount === 0) output.text('\t.'.repeat(sampleCount + 1));
    for (let at = 0; at < 4 * fieldCount; at += 4) {
      const key = cursor.integer();
      output.byte(at === 0 ? TAB : COLON);
      output.copy(keys.bytesOf(key));
      cursor.open();
      if (keys.names[key] === 'GT' && layout.isIntegerType(cursor.type)) genotypeAt = at;
      fields[at] = cursor.at;
      fields[at + 1] = cursor.type;
      fields[at + 2] = cursor.count;
      fields[at + 3] = cursor.size;
      cursor.at += cursor.size * sampleCount;
    }
    for (let sample = 0; sample < sampleCount; sample++) {
      for (let at = 0; at < 4 * fieldCount; at += 4) {
        output.byte(at === 0 ? TAB : COLON);
        const start = fields[at] + sample * fields[at + 3];
        if (at === genotypeAt) this.writeGenotype(start, fields[at + 1], fields[at + 2], header.version, output);
        else this.writeValues(start, fields[at + 1], fields[at + 2], output);
      }
    }
  }

  private writeGenotype(start: number, type: number, count: number, version: number, output: ByteWriter): void {
    const { bytes } = this.cursor;
    const size = layout.TYPE_SIZES[type];
    if (version >= 4.4 && hasLonePhaseMark(bytes, start, type, count)) output.byte(BAR);
    let index = 0;
    for (; index < count; index++) {
      const value = integerAt(bytes, start + index * size, type);
      if (value === layout.END_OF_INTEGERS) break;
      if (index > 0) output.byte(value & 1 ? BAR : SLASH);
      if (value < 2) output.byte(DOT);
      else output.decimal((value >> 1) - 1);
    }
    if (index === 0) output.byte(DOT);
  }

  private writeNext(output: ByteWriter): void {
    const { cursor } = this;
    this.writeValues(cursor.at, cursor.type, cursor.count, output);
    cursor.at += cursor.size;
  }

  private writeValues(start: number, type: number, count: number, output: ByteWriter): void {
    if (count === 0 || type === Type.none) output.byte(DOT);
    else if (type === Type.float) this.writeFloats(start, count, output);
    else if (type === Type.character) this.writeCharacters(start, count, output);
    else this.writeIntegers(start, type, count, output);
  }

  private writeIntegers(start: number, type: number, count: number, output: ByteWriter): void {
    const size = layout.TYPE_SIZES[type];
    for (let index = 0; index < count; index++) {
      const value = integerAt(this.cursor.bytes, start + index * size, type);
      if (value === layout.END_OF_INTEGERS) return;
      if (index > 0) output.byte(COMMA);
      if (value === layout.MISSING_INTEGER) output.byte(DOT);
      else output.decimal(value);
    }
  }

  private writeFloats(start: number, count: number, output: ByteWriter): void {
    for (let index = 0; index < count; index++) {
      floatBits[0] = int32At(this.cursor.bytes, start + 4 * index);
      if (floatBits[0] === layout.END_OF_FLOATS) return;
      if (index > 0) output.byte(COMMA);
      if (floatBits[0] === layout.MISSING_FLOAT) output.byte(DOT);
      else this.writeFloat(floatValue[0], output);
    }
  }

  private writeCharacters(start: number, count: number, output: ByteWriter): void {
    const { bytes } = this.cursor;
    output.reserve(count);
    for (let at = start; at < start + count && bytes[at] !== 0; at++) {
      const byte = bytes[at];
      if (byte > 13) output.bytes[output.length++] = byte;
      else writeControlCharacter(byte, output, count);
    }
  }
}

/** A tab or line end in a string would break the line apart, so it is escaped as VCF has it. */
function writeControlCharacter(byte: number, output: ByteWriter, room: number): void {
  if (byte === TAB || byte === 10 || byte === 13) output.text(`%0${byte.toString(16).toUpperCase()}`);
  else output.byte(byte === MISSING_CHARACTER ? DOT : byte);
  output.reserve(room);
}

/**
 * Whether the first allele is phased though a later one is not, as in `|0/1`. The reverse, `/0|1`, can't be told
 * from `0|1` as htslib 1.16 stores it.
 */
function hasLonePhaseMark(bytes: Buffer, start: number, type: number, count: number): boolean {
  const size = layout.TYPE_SIZES[type];
  for (let index = 1; index < count && bytes[start] & 1; index++) {
    if ((bytes[start + index * size] & 1) === 0) return true;
  }
  return false;
}
