// The only file that reaches into hyparquet-writer. These modules are not its public API, which is why its version is pinned.
import { ByteWriter } from 'hyparquet-writer/src/bytewriter.js';
import { writePageHeader } from 'hyparquet-writer/src/datapage.js';
import { writeRleBitPackedHybrid } from 'hyparquet-writer/src/encoding.js';
import { writeMetadata } from 'hyparquet-writer/src/metadata.js';
import { asBuffer } from '../../io/threads/shared-memory.js';

export { ByteWriter as LevelWriter, writeRleBitPackedHybrid };

// The writer brings its own release of hyparquet, whose types differ a little.
export type FileMetaData = Parameters<typeof writeMetadata>[1];
export type PageHeader = Parameters<typeof writePageHeader>[1];
export type RowGroup = FileMetaData['row_groups'][number];
export type ColumnChunk = RowGroup['columns'][number];

/** Without the length that follows it in a file. */
export function encodeFooter(metadata: FileMetaData): Buffer {
  const thrift = new ByteWriter();
  writeMetadata(thrift, metadata, Infinity);
  return asBuffer(thrift.getBytes()).subarray(0, -4);
}

export function encodePageHeader(header: PageHeader): Uint8Array {
  const thrift = new ByteWriter(64);
  writePageHeader(thrift, header);
  return thrift.getBytes();
}
