import { type ByteSource, readAt } from '../../io/byte-source.js';
import { asBuffer } from '../../io/threads/shared-memory.js';
import { viewOf } from '../../model/byte-writer.js';
import { DataError } from '../../model/errors.js';
import { checkLimit, MAX_HEADER_BYTES } from '../../model/limits.js';
import { checkVersion } from '../rows/envelope.js';
import type { Row } from '../rows/row.js';
import * as checksums from './checksums.js';
import { type Leaf, Schema } from './columns/shape.js';
import { MAGIC } from './constants.js';
import { findLayout, type ListLayout } from './footer-layout.js';
import { ConvertedTypes, deserializeTCompactProtocol, ParquetTypes } from './hyparquet.js';

/** One leaf of one row group. */
export interface Chunk {
  readonly start: number;
  readonly end: number;
  /** Nulls included. */
  readonly valueCount: number;
  readonly checksum: number;
  /** From its statistics, in PLAIN encoding. Absent if all values are null. */
  readonly least: Buffer | undefined;
  readonly most: Buffer | undefined;
}

export class Footer {
  readonly envelope: Row;
  readonly schema: Schema;
  /** Of each row group. */
  readonly rowCounts: readonly number[];
  private readonly chunks: readonly number[];
  private readonly chunkChecksums: Buffer;

  constructor(
    private readonly bytes: Buffer,
    readonly checksum: string,
  ) {
    const { schema, metadata, chunks, rowCounts } = findLayout(bytes);
    const parseAll = ({ starts }: ListLayout): ThriftObject[] => starts.slice(0, -1).map((at) => this.parse(at));
    const values = new Map(parseAll(metadata).map((pair) => [toText(pair.field_1), toText(pair.field_2)]));
    this.envelope = JSON.parse(values.get(checksums.HEADER_KEY) ?? '{}');
    this.chunkChecksums = Buffer.from(values.get(checksums.CHUNK_CHECKSUMS_KEY) ?? '', 'base64');
    this.schema = Schema.fromElements(
      parseAll(schema).map(({ field_1: type, field_4: name, field_5: childCount, field_6: annotation }) => ({
        type: ParquetTypes[type],
        name: toText(name),
        num_children: childCount,
        converted_type: ConvertedTypes[annotation],
      })),
    );
    this.chunks = chunks;
    this.rowCounts = rowCounts;
  }

  chunk(group: number, leaf: Leaf): Chunk {
    const number = group * this.schema.leaves.length + leaf.index;
    const description = this.parse(this.chunks[number]).field_3;
    const {
      field_5: count,
      field_7: size,
      field_9: dataAt,
      field_11: dictionaryAt,
      field_12: statistics,
    } = description;
    const start = Number(dictionaryAt ?? dataAt);
    return {
      start,
      end: start + Number(size),
      valueCount: Number(count),
      checksum: this.chunkChecksums.readUInt32LE(4 * number),
      least: statistics?.field_6 && asBuffer(statistics.field_6),
      most: statistics?.field_5 && asBuffer(statistics.field_5),
    };
  }

  /** Where the last column chunk ends, and so where the footer begins. */
  get dataEnd(): number {
    const { rowCounts, schema } = this;
    return rowCounts.length === 0 ? MAGIC.length : this.chunk(rowCounts.length - 1, schema.leaves.at(-1) as Leaf).end;
  }

  private parse(offset: number): ThriftObject {
    return deserializeTCompactProtocol({ view: viewOf(this.bytes), offset });
  }
}

type ThriftObject = ReturnType<typeof deserializeTCompactProtocol>;

const toText = (bytes: Uint8Array): string => asBuffer(bytes).toString();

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
  const stored = bytes.subarray(0, -TAIL_SIZE);
  const footer = new Footer(stored, verify(stored));
  if (footer.dataEnd === size - length) return footer;
  const reason = 'the data does not end where the footer begins: the file is damaged, or several were joined';
  throw new DataError(`${reason}. ${AGAIN}, or give the files as separate inputs`, { place: `byte ${footer.dataEnd}` });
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
