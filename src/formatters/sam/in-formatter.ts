import type { Alignment } from '../../model/alignment/alignment.js';
import { CIGAR_OPERATORS } from '../../model/alignment/cigar.js';
import type { AlignmentHeader } from '../../model/alignment/header.js';
import * as layout from '../../model/alignment/layout.js';
import { skipTag } from '../../model/alignment/tags.js';
import { type ByteWriter, putDecimal, viewOf } from '../../model/byte-writer.js';
import { locate, quote } from '../../model/errors.js';
import { encodeText } from '../../model/text.js';
import type { Encoder, FramedInFormatter } from '../format.js';
import { NEWLINE, TAB } from '../text-lines.js';
import { formatTags } from './format-tags.js';

const STAR = 42;
const EQUALS = 61;
const OPERATOR_LETTERS = Buffer.from(CIGAR_OPERATORS.padEnd(16, '?'));
/** The two letters of each packed byte, as a little-endian pair. */
const BASE_PAIRS = Uint16Array.from(
  { length: 256 },
  (_, packed) => layout.BASES.charCodeAt(packed >> 4) | (layout.BASES.charCodeAt(packed & 15) << 8),
);
// An array of signed bytes grows most as text: one byte becomes ",-128".
const MOST_TEXT_PER_BYTE = 5;
const NO_NAME = Buffer.of(STAR);

class SamEncoder implements Encoder<Alignment> {
  private source: Buffer = Buffer.alloc(0);
  private sourceView: DataView = viewOf(this.source);
  private header: AlignmentHeader | undefined;
  private contig = -1;
  private name: Buffer = NO_NAME;
  private names = new Map<number, Buffer>();

  encode(record: Alignment, output: ByteWriter): void {
    const { samLine } = record;
    if (samLine !== undefined) {
      output.copy(samLine.bytes, samLine.offset, samLine.limit);
      output.byte(NEWLINE);
      return;
    }
    if (record.bytes !== this.source) {
      this.source = record.bytes;
      this.sourceView = viewOf(record.bytes);
    }
    try {
      this.format(record, output);
    } catch (error) {
      throw locate(error, { place: `read ${quote(record.name)}` });
    }
  }

  private format(record: Alignment, output: ByteWriter): void {
    const { offset, limit, longCigarTag } = record;
    const from = this.sourceView;
    const contig = from.getInt32(offset + layout.CONTIG_AT, true);
    const mateContig = from.getInt32(offset + layout.MATE_CONTIG_AT, true);
    if (contig !== this.contig || record.header !== this.header) {
      this.name = this.contigName(record.header, contig);
      this.contig = contig;
    }
    const { name } = this;
    const mateName = mateContig === contig ? name : this.contigName(record.header, mateContig);
    output.reserve((limit - offset) * MOST_TEXT_PER_BYTE + name.length + mateName.length);
    const { view } = output;
    const count = longCigarTag < 0 ? from.getUint16(offset + layout.CIGAR_COUNT_AT, true) : record.cigarCount;
    const nameLimit = offset + layout.NAME_AT + from.getUint8(offset + layout.NAME_SIZE_AT);
    let at = copyWords(from, offset + layout.NAME_AT, nameLimit - 1, view, output.length);
    at = putField(view, at, from.getUint16(offset + layout.FLAGS_AT, true));
    at = putName(view, at, name);
    at = putField(view, at, (from.getInt32(offset + layout.POSITION_AT, true) + 1) | 0);
    at = putField(view, at, from.getUint8(offset + layout.MAPPING_QUALITY_AT));
    at = putCigar(from, longCigarTag < 0 ? nameLimit : record.cigarOffset, count, view, at);
    if (mateContig === contig && contig >= 0) {
      view.setUint16(at, TAB | (EQUALS << 8), true);
      at += 2;
    } else {
      at = putName(view, at, mateName);
    }
    at = putField(view, at, (from.getInt32(offset + layout.MATE_POSITION_AT, true) + 1) | 0);
    at = putField(view, at, from.getInt32(offset + layout.TEMPLATE_LENGTH_AT, true));
    const length = from.getInt32(offset + layout.SEQUENCE_LENGTH_AT, true);
    const sequenceAt = longCigarTag < 0 ? nameLimit + 4 * count : record.sequenceOffset;
    const qualityAt = sequenceAt + ((length + 1) >> 1);
    at = putSequence(from, sequenceAt, length, view, at);
    output.length = putQualities(from, qualityAt, length, view, at);
    formatTags(this.source, from, qualityAt + length, longCigarTag < 0 ? limit : longCigarTag, output);
    if (longCigarTag >= 0) formatTags(this.source, from, skipTag(this.source, longCigarTag, limit), limit, output);
    output.byte(NEWLINE);
  }

  private contigName(header: AlignmentHeader, number: number): Buffer {
    if (header !== this.header) {
      this.header = header;
      this.names = new Map();
    }
    if (number < 0) return NO_NAME;
    let name = this.names.get(number);
    if (name === undefined) {
      name = encodeText(header.dictionary.contigs[number].name);
      this.names.set(number, name);
    }
    return name;
  }
}

function putField(view: DataView, at: number, value: number): number {
  view.setUint8(at, TAB);
  return putDecimal(view, at + 1, value);
}

function putName(view: DataView, at: number, name: Buffer): number {
  view.setUint8(at, TAB);
  for (let index = 0; index < name.length; index++) view.setUint8(at + 1 + index, name[index]);
  return at + 1 + name.length;
}

function copyWords(from: DataView, start: number, end: number, view: DataView, offset: number): number {
  let at = offset;
  let next = start;
  for (; next + 4 <= end; next += 4, at += 4) view.setInt32(at, from.getInt32(next, true), true);
  while (next < end) view.setUint8(at++, from.getUint8(next++));
  return at;
}

function putCigar(from: DataView, start: number, count: number, view: DataView, offset: number): number {
  if (count === 0) return putName(view, offset, NO_NAME);
  let at = offset;
  view.setUint8(at++, TAB);
  for (let next = start; next < start + 4 * count; next += 4) {
    const packed = from.getInt32(next, true);
    at = putDecimal(view, at, packed >>> 4);
    view.setUint8(at++, OPERATOR_LETTERS[packed & 15]);
  }
  return at;
}

function putSequence(from: DataView, start: number, length: number, view: DataView, offset: number): number {
  if (length === 0) return putName(view, offset, NO_NAME);
  view.setUint8(offset, TAB);
  const end = start + ((length + 1) >> 1);
  let at = offset + 1;
  let next = start;
  for (; next + 4 <= end; next += 4, at += 8) {
    const word = from.getInt32(next, true);
    view.setInt32(at, BASE_PAIRS[word & 255] | (BASE_PAIRS[(word >> 8) & 255] << 16), true);
    view.setInt32(at + 4, BASE_PAIRS[(word >> 16) & 255] | (BASE_PAIRS[word >>> 24] << 16), true);
  }
  for (; next < end; next++, at += 2) view.setUint16(at, BASE_PAIRS[from.getUint8(next)], true);
  return offset + 1 + length;
}

function putQualities(from: DataView, start: number, length: number, view: DataView, offset: number): number {
  if (length === 0 || from.getUint8(start) === layout.MISSING_QUALITY) return putName(view, offset, NO_NAME);
  view.setUint8(offset, TAB);
  const end = start + length;
  let at = offset + 1;
  let next = start;
  // Adds 33 to four bytes at once. The top bits are set aside so that no byte carries into the next.
  for (; next + 4 <= end; next += 4, at += 4) {
    const word = from.getInt32(next, true);
    view.setInt32(at, ((word & 0x7f7f7f7f) + 0x21212121) ^ (word & 0x80808080), true);
  }
  while (next < end) view.setUint8(at++, from.getUint8(next++) + 33);
  return at;
}

export const samInFormatter: FramedInFormatter<Alignment> = {
  writeHeader(header, output) {
    for (const line of header.lines) output.text(`${line}\n`);
  },
  createEncoder: () => new SamEncoder(),
};
