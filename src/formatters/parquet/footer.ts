import type { FileMetaData } from 'hyparquet';
import { parquetMetadata } from 'hyparquet/src/metadata.js';
import { type ByteSource, readAt } from '../../io/byte-source.js';
import { DataError } from '../../model/errors.js';
import { checkLimit, MAX_HEADER_BYTES } from '../../model/limits.js';
import { checkVersion } from '../rows/envelope.js';
import type { Row } from '../rows/row.js';
import * as checksums from './checksums.js';
import { Schema } from './columns/shape.js';
import { MAGIC } from './format.js';

export interface Footer {
  readonly envelope: Row;
  readonly schema: Schema;
  readonly groups: FileMetaData['row_groups'];
  readonly chunkChecksums: Buffer;
  readonly checksum: string;
}

/** The footer's length, then the magic. */
const TAIL_SIZE = 8;
const FIRST_READ = 64 * 1024;
const AGAIN = 'Copy or make the file again';

export async function readFooter(source: ByteSource, size: number): Promise<Footer> {
  let bytes = await readAt(source, Math.max(0, size - FIRST_READ), FIRST_READ);
  if (size < MAGIC.length + TAIL_SIZE || bytes.toString('latin1', bytes.length - MAGIC.length) !== MAGIC) {
    throw new DataError(`truncated, or not Parquet: it does not end with ${MAGIC}. ${AGAIN}`, {
      place: `byte ${size}`,
    });
  }
  const length = bytes.readUInt32LE(bytes.length - TAIL_SIZE) + TAIL_SIZE;
  if (length > size - MAGIC.length) throw new DataError(`damaged: the footer is longer than the file. ${AGAIN}`);
  checkLimit('the size of the footer', length, MAX_HEADER_BYTES);
  bytes = length > bytes.length ? await readAt(source, size - length, length) : bytes.subarray(-length);
  const checksum = verify(bytes.subarray(0, -TAIL_SIZE));
  const metadata = parquetMetadata(bytes, { geoparquet: false });
  const findValue = (name: string): string => metadata.key_value_metadata?.find(({ key }) => key === name)?.value ?? '';
  return {
    envelope: JSON.parse(findValue(checksums.HEADER_KEY)),
    schema: Schema.fromElements(metadata.schema),
    groups: metadata.row_groups,
    chunkChecksums: Buffer.from(findValue(checksums.CHUNK_CHECKSUMS_KEY), 'base64'),
    checksum,
  };
}

/** Nothing is parsed until the footer is known to be as it was written. A later version may check in another way. */
function verify(footer: Buffer): string {
  const envelopeAt = footer.lastIndexOf('{"lociflow":');
  const version = /^[^:]*:(\d+)/.exec(footer.toString('latin1', envelopeAt, envelopeAt + 24))?.[1];
  if (envelopeAt >= 0 && version !== undefined) checkVersion({ lociflow: Number(version) });
  const at = checksums.findFooterChecksum(footer);
  if (envelopeAt < 0 && at < 0) {
    const advice = 'Have the program that wrote it export SAM, VCF, BED or FASTQ';
    throw new DataError(`this Parquet was not written by lociflow, so its columns are not known. ${advice}`);
  }
  const stored = footer.toString('latin1', at, at + checksums.BLANK_CHECKSUM.length);
  if (at >= 0 && stored === checksums.computeFooterChecksum(footer, at)) return stored;
  const reason = `the checksum does not match: the file is damaged, or another program has rewritten it. ${AGAIN}`;
  throw new DataError(reason, { place: 'footer' });
}
