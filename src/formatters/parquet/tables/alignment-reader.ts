import { Alignment } from '../../../model/alignment/alignment.js';
import { sealAlignment } from '../../../model/alignment/build.js';
import type { AlignmentHeader } from '../../../model/alignment/header.js';
import * as layout from '../../../model/alignment/layout.js';
import { ByteWriter } from '../../../model/byte-writer.js';
import { ContigError, quote } from '../../../model/errors.js';
import { fromPortable } from '../../rows/portable-text.js';
import { SamSpelling } from '../../rows/sam-spelling.js';
import type { Column } from '../columns/column.js';
import { assemble } from '../columns/nested.js';
import type { Leaf, Schema } from '../columns/shape.js';
import type { AlignmentColumn } from './alignment-columns.js';
import { copyText } from './copy-text.js';
import { PackedCigars, writeQualities, writeSequence } from './read-parts.js';
import { columnsBehind, rowsPerBatch, type TableReader } from './table.js';
import { TagReader } from './tag-reader.js';
import { TAG_COLUMNS } from './tag-types.js';

const BASES = ['sequence', 'qualities'] as const;
const COLUMNS_BEHIND: Readonly<Record<string, readonly AlignmentColumn[]>> = {
  name: ['name'],
  flags: ['flags'],
  strand: ['flags'],
  contig: ['contig'],
  start: ['contig', 'start'],
  end: ['contig', 'start', 'flags', 'cigar'],
  mappingQuality: ['mappingQuality'],
  cigar: ['cigar'],
  mateContig: ['mateContig'],
  mateStart: ['mateStart'],
  templateLength: ['templateLength'],
  // A CIGAR is checked against the bases only if the read is mapped.
  sequence: ['flags', ...BASES],
  sequenceLength: ['flags', ...BASES],
  qualities: ['flags', ...BASES],
  tags: ['tagTypes', ...TAG_COLUMNS],
};

const NUMBERS = ['flags', 'start', 'mappingQuality', 'mateStart', 'templateLength'] as const;
const CONTIGS = ['contig', 'mateContig'] as const;
const TEXTS = ['name', 'cigar', ...BASES] as const;
const TAKEN = [...NUMBERS, ...CONTIGS, ...TEXTS] as const;
type Taken = (typeof TAKEN)[number];
const ZERO_IF_UNREAD: readonly Taken[] = ['flags', 'mappingQuality', 'templateLength'];

/** What one row group has of the parts that vary in size. */
interface Parts extends Partial<Record<'name' | 'sequence' | 'qualities', Column>> {
  readonly cigars: PackedCigars | undefined;
  readonly tags: TagReader | undefined;
}

/** Builds BAM records, so that every kernel runs as it does on BAM. Fields that are not wanted are left empty. */
export class AlignmentReader implements TableReader<Alignment> {
  readonly leaves: readonly Leaf[];
  private readonly isWhole: boolean;
  private spellings: SamSpelling | undefined;
  private bytesPerRead = layout.NAME_AT + 1;

  constructor(
    private readonly schema: Schema,
    private readonly header: AlignmentHeader,
    fields: readonly string[] | undefined,
  ) {
    const wanted = columnsBehind(fields, COLUMNS_BEHIND);
    this.isWhole = wanted === undefined;
    this.leaves = schema.nodes.filter(({ name }) => wanted?.has(name) ?? true).flatMap((node) => node.leaves);
  }

  *read(columns: readonly Column[], rowCount: number): Generator<readonly Alignment[]> {
    const find = (name: AlignmentColumn): Column | undefined => columns[this.schema.node(name).leaves[0].index];
    const cigar = find('cigar');
    const parts: Parts = {
      ...{ name: find('name'), sequence: find('sequence'), qualities: find('qualities') },
      cigars: cigar && new PackedCigars(cigar),
      tags: find('tagTypes') && new TagReader(this.schema, columns),
    };
    const sources = TAKEN.flatMap((name) => {
      const column = find(name);
      return column === undefined ? [] : [{ name, column, table: this.tableOf(name, column) }];
    });
    const isSpelled = (find('spelling')?.bytes.length ?? 0) > 0;
    const size = rowsPerBatch(columns, rowCount);
    let rows = createRows(size);
    for (let first = 0; first < rowCount; first += size) {
      if (first + size > rowCount) rows = createRows(rowCount - first);
      for (const { name, column, table } of sources) column.take(rows[name], table);
      const reads = this.build(rows, parts);
      yield isSpelled ? reads.map((read) => this.respell(read, columns)) : reads;
    }
  }

  /** What each entry of a column is in a BAM record, for those that become one number. */
  private tableOf(name: Taken, column: Column): Int32Array | undefined {
    if (NUMBERS.some((known) => known === name)) return column.numbers as Int32Array;
    if (!CONTIGS.some((known) => known === name)) return undefined;
    return Int32Array.from(column.texts(), (text) => {
      const number = this.header.dictionary.numberOf(fromPortable(text));
      if (number === undefined) throw new ContigError(`contig ${quote(text)} is not in the header`);
      return number;
    });
  }

  private build(rows: Rows, parts: Parts): Alignment[] {
    const count = rows.flags.length;
    const output = new ByteWriter(Math.ceil(count * this.bytesPerRead * 1.05) + 256);
    const { ends } = rows;
    const hasParts = Object.values(parts).some(Boolean);
    for (let row = 0; row < count; row++) {
      const start = output.length;
      writeFixedFields(rows, row, output);
      if (hasParts) this.writeParts(rows, row, parts, start, output);
      ends[row] = output.length;
    }
    this.bytesPerRead = output.length / count;
    return viewReads(this.header, output.bytes, ends);
  }

  private writeParts(rows: Rows, row: number, parts: Parts, start: number, output: ByteWriter): void {
    const { name, sequence, qualities } = parts;
    if (name !== undefined) {
      output.length--;
      copyText(name, rows.name[row], output);
      output.byte(0);
      output.bytes[start + layout.NAME_SIZE_AT] = output.length - start - layout.NAME_AT;
    }
    const cigarCount = parts.cigars?.write(rows.cigar[row], output) ?? 0;
    if (sequence !== undefined && qualities !== undefined) {
      const length = writeSequence(sequence, rows.sequence[row], output);
      writeQualities(qualities, rows.qualities[row], length, output);
      output.view.setInt32(start + layout.SEQUENCE_LENGTH_AT, length, true);
    }
    parts.tags?.write(output);
    if (this.isWhole || cigarCount > layout.MAX_INLINE_CIGAR_COUNT) {
      sealAlignment(output, start, cigarCount);
    } else {
      output.view.setUint16(start + layout.CIGAR_COUNT_AT, cigarCount, true);
      output.view.setInt32(start, output.length - start - 4, true);
    }
  }

  private respell(read: Alignment, columns: readonly Column[]): Alignment {
    const spelling = assemble(this.schema.node('spelling'), columns);
    this.spellings ??= new SamSpelling(this.header);
    return spelling === null ? read : this.spellings.apply(read, spelling);
  }
}

/** For each read of a batch: a field's number or its entry in the column, and where the record ends. */
type Rows = Record<Taken | 'ends', Int32Array>;

function createRows(count: number): Rows {
  const memory = new Int32Array((TAKEN.length + 1) * count);
  const arrays = [...TAKEN, 'ends' as const].map((name, place) => {
    const array = memory.subarray(place * count, (place + 1) * count);
    return [name, array.fill(ZERO_IF_UNREAD.some((known) => known === name) ? 0 : -1)];
  });
  return Object.fromEntries(arrays);
}

/** A whole record with an empty name, and no CIGAR, bases or tags. */
function writeFixedFields(rows: Rows, row: number, output: ByteWriter): void {
  output.reserve(layout.NAME_AT + 1);
  const { view, length: at } = output;
  view.setInt32(at, layout.NAME_AT + 1 - 4, true);
  view.setInt32(at + layout.CONTIG_AT, rows.contig[row], true);
  view.setInt32(at + layout.POSITION_AT, rows.start[row], true);
  view.setInt32(at + layout.NAME_SIZE_AT, 1 | (rows.mappingQuality[row] << 8), true);
  view.setInt32(at + layout.CIGAR_COUNT_AT, rows.flags[row] << 16, true);
  view.setInt32(at + layout.SEQUENCE_LENGTH_AT, 0, true);
  view.setInt32(at + layout.MATE_CONTIG_AT, rows.mateContig[row], true);
  view.setInt32(at + layout.MATE_POSITION_AT, rows.mateStart[row], true);
  view.setInt32(at + layout.TEMPLATE_LENGTH_AT, rows.templateLength[row], true);
  view.setUint8(at + layout.NAME_AT, 0);
  output.length = at + layout.NAME_AT + 1;
}

function viewReads(header: AlignmentHeader, bytes: Buffer, ends: Int32Array): Alignment[] {
  const reads = new Array<Alignment>(ends.length);
  for (let row = 0, start = 0; row < ends.length; start = ends[row++]) {
    reads[row] = new Alignment(header, bytes, start, ends[row]);
  }
  return reads;
}
