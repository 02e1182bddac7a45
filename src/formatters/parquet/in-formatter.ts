import type { ByteSink } from '../../io/byte-sink.js';
import type { AlignmentHeader } from '../../model/alignment/alignment.js';
import { UsageError } from '../../model/errors.js';
import type { Header } from '../../model/record.js';
import type { VariantHeader } from '../../model/variant/variant.js';
import { hasGzipExtension } from '../extensions.js';
import type { StreamEncoder, StreamInFormatter } from '../format.js';
import { toEnvelope } from '../rows/envelope.js';
import type { Schema } from './columns/shape.js';
import { FileWriter } from './file-writer.js';
import { FolderEncoder } from './folder/folder-encoder.js';
import { PartitionedSink } from './folder/partitioned-sink.js';
import { GroupWriter } from './group-writer.js';
import { AlignmentWriter } from './tables/alignment-writer.js';
import type { TableWriter } from './tables/table.js';

/** Columns compress so well that level 6 takes twice the time for a file 3% smaller. */
const DEFAULT_LEVEL = 3;

async function createTableWriter(header: Header): Promise<TableWriter> {
  if (header.kind === 'alignment') return new AlignmentWriter(header as AlignmentHeader);
  if (header.kind === 'variant') {
    return new (await import('./tables/variant-writer.js')).VariantWriter(header as VariantHeader);
  }
  return (await import('./tables/row-writer.js')).createRowTableWriter(header);
}

function createFileEncoder(first: Header, sink: ByteSink, schema: Schema, groups: GroupWriter): StreamEncoder {
  const file = new FileWriter(sink, schema);
  let header = first;
  return {
    async write(records) {
      for (const record of records) {
        const { contig } = record;
        if (groups.isFullFor(contig)) await groups.flush(file);
        groups.add(record, contig);
      }
    },
    useHeader(later) {
      header = later;
    },
    async finish() {
      await groups.flush(file);
      await groups.finish();
      await file.finish(toEnvelope(header));
    },
    abort: async () => groups.close(),
  };
}

export const parquetInFormatter: StreamInFormatter = {
  async open(header, sink, { level = DEFAULT_LEVEL, threads }) {
    if (hasGzipExtension(sink.name)) throw new UsageError(`${sink.name}: Parquet is compressed inside. Leave off .gz`);
    const table = await createTableWriter(header);
    const groups = await GroupWriter.open(table, level, threads);
    if (sink instanceof PartitionedSink) return new FolderEncoder(header, sink, table.schema, groups);
    return createFileEncoder(header, sink, table.schema, groups);
  },
};
