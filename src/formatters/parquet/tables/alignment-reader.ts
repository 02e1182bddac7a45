import type { Alignment, AlignmentHeader } from '../../../model/alignment/alignment.js';
import type { SamSpelling } from '../../rows/sam-spelling.js';
import type { Column } from '../columns/column.js';
import { assemble } from '../columns/nested.js';
import type { Leaf, Schema } from '../columns/shape.js';
import type { AlignmentColumn, FindColumn } from './alignment-columns.js';
import { FixedFields } from './fixed-fields.js';
import { ReadBuilder } from './read-builder.js';
import { PackedCigars } from './read-parts.js';
import { MOST_SLOT_OPERATIONS, ReadSlots } from './read-slots.js';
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

/** Builds BAM records, so that every kernel runs as it does on BAM. Fields that are not wanted are left empty. */
export class AlignmentReader implements TableReader<Alignment> {
  readonly leaves: readonly Leaf[];
  private slots: ReadSlots | undefined;

  private constructor(
    private readonly schema: Schema,
    private readonly header: AlignmentHeader,
    wanted: ReadonlySet<string> | undefined,
    private readonly spellings: SamSpelling | undefined,
  ) {
    this.leaves = schema.nodes.filter(({ name }) => wanted?.has(name) ?? true).flatMap((node) => node.leaves);
  }

  static async open(
    schema: Schema,
    header: AlignmentHeader,
    fields: readonly string[] | undefined,
  ): Promise<AlignmentReader> {
    const wanted = columnsBehind(fields, COLUMNS_BEHIND);
    const spelling = wanted === undefined ? await import('../../rows/sam-spelling.js') : undefined;
    return new AlignmentReader(schema, header, wanted, spelling && new spelling.SamSpelling(header));
  }

  *read(columns: readonly Column[], rowCount: number): Generator<readonly Alignment[]> {
    const { schema, header } = this;
    const find: FindColumn = (column) => columns[schema.node(column).leaves[0].index];
    const [name, cigar, sequence, qualities] = [find('name'), find('cigar'), find('sequence'), find('qualities')];
    const fixed = new FixedFields(find, header.dictionary);
    const cigars = cigar && new PackedCigars(cigar);
    const tags = find('tagTypes') && new TagReader(schema, columns);
    const longest = cigars?.longest ?? 0;
    if (!name && !sequence && !tags && longest <= MOST_SLOT_OPERATIONS) {
      if (this.slots === undefined || this.slots.mostOperations < longest) this.slots = new ReadSlots(header, longest);
      return yield* this.slots.fill(rowCount, fixed, cigars);
    }
    const size = rowsPerBatch(columns, rowCount);
    const builder = new ReadBuilder(header, { fixed, name, cigars, sequence, qualities, tags }, size);
    const isSpelled = (find('spelling')?.bytes.length ?? 0) > 0;
    for (let left = rowCount; left > 0; left -= size) {
      const reads = builder.build(Math.min(size, left));
      yield isSpelled ? reads.map((read) => this.respell(read, columns)) : reads;
    }
  }

  private respell(read: Alignment, columns: readonly Column[]): Alignment {
    const spelling = assemble(this.schema.node('spelling'), columns);
    return spelling === null ? read : (this.spellings?.apply(read, spelling) ?? read);
  }
}
