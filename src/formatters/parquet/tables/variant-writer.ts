import { Column, columnEnd, skipColumns } from '../../../model/variant/columns.js';
import { type Variant, type VariantHeader, viewColumns } from '../../../model/variant/variant.js';
import { createRowWriter, type RowWriter } from '../../rows/codecs.js';
import { portableText } from '../../rows/portable-text.js';
import { findSpelling } from '../../rows/spelling.js';
import { VariantLayout } from '../../rows/variant-rows.js';
import { ColumnBuilder } from '../columns/column-builder.js';
import { shred } from '../columns/nested.js';
import { Schema, type SchemaNode } from '../columns/shape.js';
import { SampleWriter } from './sample-writer.js';
import type { TableWriter } from './table.js';
import { StoredVariants, variantColumns } from './variant-columns.js';

/** A variant's site goes to its columns by way of a row, and its samples straight from their text. */
export class VariantWriter implements TableWriter<Variant> {
  readonly schema: Schema;
  readonly builders: readonly ColumnBuilder[];
  private readonly stored: StoredVariants;
  private readonly rows: RowWriter;
  private readonly sites: VariantLayout;
  private readonly siteNodes: readonly SchemaNode[];
  private readonly samples: SampleWriter;

  constructor(private readonly header: VariantHeader) {
    const columns = variantColumns(header);
    this.schema = new Schema(columns);
    this.builders = this.schema.leaves.map((leaf) => new ColumnBuilder(leaf));
    this.stored = new StoredVariants(columns);
    this.rows = createRowWriter(header);
    this.sites = new VariantLayout(header.withSamples([]));
    this.siteNodes = this.schema.nodes.filter(({ name }) => name !== 'genotypes');
    this.samples = new SampleWriter(header, this.schema.node('genotypes'), this.stored, this.builders);
  }

  add(record: Variant): void {
    if (this.header.samples.length > 0 && this.addWithSamples(record)) return;
    const row = this.stored.store(this.rows.toRow(record));
    for (const node of this.schema.nodes) shred(node, row[node.name], this.builders);
  }

  /** False, with nothing added, where FORMAT is missing or has keys that a row must leave out. */
  private addWithSamples(record: Variant): boolean {
    // The line of a record from BCF has rounded floats, and its columns have not.
    const { bytes, offset, limit } = record.stored ? viewColumns(this.header, record.columns()) : record;
    const formatAt = skipColumns(bytes, offset, limit, Column.format);
    const formatEnd = columnEnd(bytes, formatAt, limit);
    const format = this.samples.formatOf(portableText(bytes, formatAt, formatEnd));
    if (format === undefined) return false;
    const columns = portableText(bytes, offset, formatAt - 1).split('\t');
    const site = this.sites.toFields(columns, record);
    const spelling = findSpelling(this.sites.toColumns(site), columns) ?? {};
    const isWhole = this.samples.add(format, bytes, formatEnd + 1, limit, spelling);
    const row = this.stored.store(site);
    row.format = format.keys;
    if (!isWhole) row.spelling = { 0: portableText(bytes, offset, limit) };
    else if (Object.keys(spelling).length > 0) row.spelling = spelling;
    for (const node of this.siteNodes) shred(node, row[node.name], this.builders);
    return true;
  }
}
