import type { Alignment, AlignmentHeader } from '../../../model/alignment/alignment.js';
import { BASES, MISSING_QUALITY, NAME_AT } from '../../../model/alignment/layout.js';
import { cigarText, PHRED_OFFSET, qualitiesToText } from '../../rows/alignment-text.js';
import { toPortable } from '../../rows/portable-text.js';
import { SamSpelling } from '../../rows/sam-spelling.js';
import { ColumnBuilder } from '../columns/column-builder.js';
import { shred } from '../columns/nested.js';
import { Schema } from '../columns/shape.js';
import { ALIGNMENT_COLUMNS, type AlignmentColumn } from './alignment-columns.js';
import type { TableWriter } from './table.js';
import { TagWriter } from './tag-writer.js';

/** The two letters of each packed byte, as a little-endian pair. */
const BASE_PAIRS = Uint16Array.from({ length: 256 }, (_, packed) => {
  return BASES.charCodeAt(packed >> 4) | (BASES.charCodeAt(packed & 15) << 8);
});

/** Goes from a record's bytes to the columns' bytes, since a row object for each read would cost more than all else. */
export class AlignmentWriter implements TableWriter<Alignment> {
  readonly schema = new Schema(ALIGNMENT_COLUMNS);
  readonly builders = this.schema.leaves.map((leaf) => new ColumnBuilder(leaf));
  private readonly columns = Object.fromEntries(
    this.schema.nodes.map(({ name, leaves }) => [name, this.builders[leaves[0].index]]),
  ) as Record<AlignmentColumn, ColumnBuilder>;
  private readonly spellingNode = this.schema.node('spelling');
  private readonly tags = new TagWriter(this.schema, this.builders);
  private readonly spellings: SamSpelling;
  private lastContig: { name: string | undefined; portable: string | undefined } = { name: '', portable: '' };

  constructor(header: AlignmentHeader) {
    this.spellings = new SamSpelling(header);
  }

  add(read: Alignment): void {
    const { columns } = this;
    const { contig, rawStart } = read;
    columns.name.beginText().addBytes(read.bytes, read.offset + NAME_AT, read.nameLimit - 1);
    columns.flags.addNumber(read.flags);
    columns.contig.addText(this.portable(contig));
    columns.start.addNumber(contig === undefined && rawStart === -1 ? undefined : rawStart);
    columns.end.addNumber(read.end);
    columns.mappingQuality.addNumber(read.mappingQuality);
    columns.cigar.addText(cigarText(read));
    columns.mateContig.addText(this.portable(read.mateContig));
    columns.mateStart.addNumber(read.rawMateStart === -1 ? undefined : read.rawMateStart);
    columns.templateLength.addNumber(read.templateLength);
    addSequence(read, columns.sequence);
    addQualities(read, columns.qualities);
    this.tags.add(read);
    shred(this.spellingNode, this.spellings.find(read), this.builders);
  }

  private portable(name: string | undefined): string | undefined {
    if (name === undefined) return undefined;
    if (name !== this.lastContig.name) this.lastContig = { name, portable: toPortable(name) };
    return this.lastContig.portable;
  }
}

function addSequence({ bytes, sequenceOffset, sequenceLength }: Alignment, column: ColumnBuilder): void {
  if (sequenceLength === 0) {
    column.addText(undefined);
    return;
  }
  const { plain } = column.beginText();
  plain.int32(sequenceLength);
  plain.reserve(sequenceLength + 1);
  const { view, length: start } = plain;
  for (let at = 0; at < sequenceLength; at += 2) {
    view.setUint16(start + at, BASE_PAIRS[bytes[sequenceOffset + (at >> 1)]], true);
  }
  plain.length += sequenceLength;
}

function addQualities(read: Alignment, column: ColumnBuilder): void {
  const { bytes, qualityOffset, sequenceLength } = read;
  if (sequenceLength === 0 || bytes[qualityOffset] === MISSING_QUALITY) {
    column.addText(undefined);
    return;
  }
  const values = column.beginText();
  const { plain } = values;
  plain.reserve(4 + sequenceLength);
  const target = plain.bytes;
  const start = plain.length + 4;
  let allBits = 0;
  for (let at = 0; at < sequenceLength; at++) {
    const letter = bytes[qualityOffset + at] + PHRED_OFFSET;
    allBits |= letter;
    target[start + at] = letter;
  }
  if (allBits >= 0x80) {
    values.add(qualitiesToText(read.qualities as Uint8Array));
  } else {
    plain.int32(sequenceLength);
    plain.length += sequenceLength;
  }
}
