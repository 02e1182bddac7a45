import { crc32 } from 'node:zlib';
import type { ByteSink } from '../../io/byte-sink.js';
import { ByteWriter } from '../../model/byte-writer.js';
import { checkLimit, MAX_HEADER_BYTES } from '../../model/limits.js';
import type { Row } from '../rows/row.js';
import * as checksums from './checksums.js';
import type { PlainChunk } from './columns/column-builder.js';
import { PHYSICAL_TYPES, type Schema } from './columns/shape.js';
import type { CompressedPages } from './compress-task.js';
import { MAGIC } from './constants.js';
import { findLayout, listHeader } from './footer-layout.js';
import {
  type ColumnChunk,
  encodeFooter,
  encodePageHeader,
  type FileMetaData,
  type PageHeader,
  type RowGroup,
} from './hyparquet-writer.js';

const WRITE_SIZE = 256 * 1024;

/** One Parquet file: its row groups as they come, then the footer. */
export class FileWriter {
  /** Their descriptions, as the footer will have them. */
  private readonly groups = new ByteWriter();
  private groupCount = 0;
  private rowCount = 0;
  private readonly checksums = new ByteWriter();
  private readonly pending = new ByteWriter();
  private written = 0;

  constructor(
    private readonly sink: Pick<ByteSink, 'write'>,
    private readonly schema: Schema,
  ) {
    this.pending.text(MAGIC);
  }

  async addGroup(rowCount: number, chunks: readonly PlainChunk[], pages: CompressedPages): Promise<void> {
    const columns: ColumnChunk[] = [];
    let page = 0;
    let at = 0;
    const nextPage = (): Uint8Array => {
      const start = at;
      at += pages.sizes[page++];
      return pages.bytes.subarray(start, at);
    };
    for (const chunk of chunks) {
      columns.push(this.addChunk(chunk, chunk.pageSizes.map(nextPage)));
      if (this.pending.length >= WRITE_SIZE) await this.drain();
    }
    const size = columns.reduce((sum, column) => sum + (column.meta_data?.total_uncompressed_size ?? 0n), 0n);
    const footer = this.describe([{ columns, num_rows: BigInt(rowCount), total_byte_size: size }], []);
    const [start, end] = findLayout(footer).groups.starts;
    this.groups.copy(footer, start, end);
    this.groupCount++;
    this.rowCount += rowCount;
  }

  /** Returns the footer's checksum, which stands for the whole file. */
  async finish(envelope: Row): Promise<string> {
    const withoutGroups = this.describe(
      [],
      [
        { key: checksums.HEADER_KEY, value: JSON.stringify(envelope) },
        { key: checksums.CHUNK_CHECKSUMS_KEY, value: this.checksums.written().toString('base64') },
        { key: checksums.FOOTER_CHECKSUM_KEY, value: checksums.BLANK_CHECKSUM },
      ],
    );
    const { at, starts } = findLayout(withoutGroups).groups;
    const groups = [Buffer.from(listHeader(this.groupCount)), this.groups.written()];
    const footer = Buffer.concat([withoutGroups.subarray(0, at), ...groups, withoutGroups.subarray(starts[0])]);
    const checksumAt = checksums.findFooterChecksum(footer);
    const checksum = checksums.computeFooterChecksum(footer, checksumAt);
    footer.write(checksum, checksumAt);
    checkLimit('the size of the footer', footer.length, MAX_HEADER_BYTES);
    this.pending.copy(footer);
    this.pending.int32(footer.length);
    this.pending.text(MAGIC);
    await this.drain();
    return checksum;
  }

  /** A footer, without the length that follows it. */
  private describe(groups: RowGroup[], values: FileMetaData['key_value_metadata']): Buffer {
    return encodeFooter({
      version: 1,
      created_by: 'lociflow',
      schema: this.schema.elements as FileMetaData['schema'],
      num_rows: BigInt(this.rowCount),
      row_groups: groups,
      key_value_metadata: values,
      metadata_length: 0,
    });
  }

  private addChunk(chunk: PlainChunk, pages: readonly Uint8Array[]): ColumnChunk {
    const { pending } = this;
    const start = pending.length;
    const offsets: bigint[] = [];
    let plainSize = 0;
    pages.forEach((page, index) => {
      offsets.push(BigInt(this.written + pending.length));
      const header = encodePageHeader(describePage(chunk, index, page.length));
      pending.copy(header);
      pending.copy(page);
      plainSize += header.length + chunk.pageSizes[index];
    });
    this.checksums.int32(crc32(pending.bytes.subarray(start, pending.length)));
    const hasDictionary = chunk.dictionarySize !== undefined;
    return {
      file_offset: 0n,
      meta_data: {
        type: PHYSICAL_TYPES[chunk.leaf.type],
        encodings: hasDictionary ? ['PLAIN', 'RLE', 'RLE_DICTIONARY'] : ['PLAIN', 'RLE'],
        path_in_schema: chunk.leaf.path as string[],
        codec: 'GZIP',
        num_values: BigInt(chunk.valueCount),
        total_uncompressed_size: BigInt(plainSize),
        total_compressed_size: BigInt(pending.length - start),
        data_page_offset: offsets[offsets.length - 1],
        dictionary_page_offset: hasDictionary ? offsets[0] : undefined,
        statistics: chunk.statistics,
      },
    };
  }

  private async drain(): Promise<void> {
    await this.sink.write(this.pending.written());
    this.written += this.pending.length;
    this.pending.clear();
  }
}

function describePage({ dictionarySize, pageSizes, valueCount }: PlainChunk, index: number, size: number): PageHeader {
  const sizes = { uncompressed_page_size: pageSizes[index], compressed_page_size: size };
  if (dictionarySize !== undefined && index === 0) {
    const header = { num_values: dictionarySize, encoding: 'PLAIN' } as const;
    return { type: 'DICTIONARY_PAGE', ...sizes, dictionary_page_header: header };
  }
  const encoding = dictionarySize === undefined ? 'PLAIN' : 'RLE_DICTIONARY';
  const levels = { definition_level_encoding: 'RLE', repetition_level_encoding: 'RLE' } as const;
  return { type: 'DATA_PAGE', ...sizes, data_page_header: { num_values: valueCount, encoding, ...levels } };
}
