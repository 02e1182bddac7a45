import type { GenomicRecord, Header } from '../../../model/record.js';
import { createRowWriter } from '../../rows/codecs.js';
import { ColumnBuilder } from '../columns/column-builder.js';
import { shred } from '../columns/nested.js';
import { type Columns, Schema } from '../columns/shape.js';
import type { TableWriter } from './table.js';
import { toNumbers } from './variant-columns.js';

/** The fields of features, sequences and lines, which are stored as their rows have them. */
const PLAIN_COLUMNS: Columns = {
  ...{ contig: 'label', start: 'int64', end: 'int64', source: 'label', type: 'label', name: 'text' },
  ...{ score: 'double', scoreText: 'label', strand: 'label', phase: 'int32' },
  ...{ attributes: { map: { list: 'label' } }, extra: { list: 'text' } },
  ...{ description: 'text', sequence: 'text', qualities: 'text' },
  ...{ mate: 'int32', lineWidth: 'int32', partStart: 'int64', isContinued: 'boolean' },
  ...{ text: 'text', spelling: { map: 'text' } },
};

export function createRowTableWriter(header: Header): TableWriter {
  const rows = createRowWriter(header);
  const schema = new Schema(Object.fromEntries(rows.fields.map((name) => [name, PLAIN_COLUMNS[name]])));
  const builders = schema.leaves.map((leaf) => new ColumnBuilder(leaf));
  function add(record: GenomicRecord): void {
    const row = rows.toRow(record);
    if (typeof row.score === 'string') row.score = toNumbers(row.score);
    for (const node of schema.nodes) shred(node, row[node.name], builders);
  }
  return { schema, builders, add };
}
