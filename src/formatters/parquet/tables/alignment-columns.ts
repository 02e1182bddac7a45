import type { Column } from '../columns/column.js';
import type { Columns } from '../columns/shape.js';

export const ALIGNMENT_COLUMNS = {
  name: 'text',
  flags: 'int32',
  contig: 'label',
  start: 'int32',
  end: 'int64',
  mappingQuality: 'int32',
  cigar: 'label',
  mateContig: 'label',
  mateStart: 'int32',
  templateLength: 'int32',
  sequence: 'text',
  qualities: 'text',
  /** The tags in order, each with its type in BAM: `NM:C MD:Z ML:B:C`. Their values follow, by type. */
  tagTypes: 'label',
  integerTags: { map: 'int64' },
  floatTags: { map: 'float' },
  textTags: { map: 'text' },
  arrayTags: { map: { list: 'double' } },
  spelling: { map: 'text' },
} as const satisfies Columns;

export type AlignmentColumn = keyof typeof ALIGNMENT_COLUMNS;

/** The first leaf of a column in one row group, if it has been read. */
export type FindColumn = (name: AlignmentColumn) => Column | undefined;
