import type { ByteSource } from '../../io/byte-source.js';
import type { AlignmentHeader } from '../../model/alignment/alignment.js';
import { DataError, locate } from '../../model/errors.js';
import type { Batch, Header } from '../../model/record.js';
import type { FormatInput, StreamContext, StreamOutFormatter } from '../format.js';
import { fromEnvelope } from '../rows/envelope.js';
import type { Schema } from './columns/shape.js';
import { FileReader } from './file-reader.js';
import { type Footer, readFooter } from './footer.js';
import { AlignmentReader } from './tables/alignment-reader.js';
import type { TableReader } from './tables/table.js';

async function createTableReader(schema: Schema, header: Header, context: StreamContext): Promise<TableReader> {
  const { fields } = context.wanted();
  if (header.kind === 'alignment') return AlignmentReader.open(schema, header as AlignmentHeader, fields);
  return (await import('./tables/row-reader.js')).createRowTableReader(schema, header, fields, context);
}

/** The records of files that share a header and a schema: one file, or the parts of a folder. */
async function* readFiles(
  files: AsyncIterable<[ByteSource, Footer]> | Iterable<[ByteSource, Footer]>,
  header: Header,
  context: StreamContext,
  onGroup?: (end: number) => void,
): AsyncGenerator<Batch> {
  yield { header, records: [] };
  let table: TableReader | undefined;
  for await (const [source, footer] of files) {
    table ??= await createTableReader(footer.schema, header, context);
    const reader = new FileReader(source, footer, context.threads);
    for await (const { columns, rowCount, end } of reader.groups(table.leaves, context.wanted())) {
      for (const records of table.read(columns, rowCount)) yield { header, records };
      onGroup?.(end);
    }
  }
  table?.finish?.();
}

async function* readFile(source: ByteSource, context: StreamContext): AsyncGenerator<Batch> {
  const totalBytes = source.size as number;
  const footer = await readFooter(source, totalBytes);
  if (footer.envelope.header === null) throw new DataError('is a part without the header. Read its whole folder');
  const header = await fromEnvelope(footer.envelope, context);
  yield* readFiles([[source, footer]], header, context, (bytes) => context.onProgress?.({ bytes, totalBytes }));
}

async function* read(
  { chunks, source, isFolder, isCompressed }: FormatInput,
  context: StreamContext,
): AsyncGenerator<Batch> {
  if (isFolder) {
    const { readManifest, openParts } = await import('./folder/read-folder.js');
    const { envelope, parts } = await readManifest(chunks);
    return yield* readFiles(openParts(source, parts, context), await fromEnvelope(envelope, context), context);
  }
  const isSeekable = source.size !== undefined && !isCompressed;
  const file = isSeekable ? source : await (await import('./spool.js')).spool(chunks, source.name);
  try {
    yield* readFile(file, context);
  } catch (error) {
    throw locate(error, { file: source.name });
  } finally {
    if (!isSeekable) file.close();
  }
}

export const parquetOutFormatter: StreamOutFormatter = { read };
