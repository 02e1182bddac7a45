import { crc32 } from 'node:zlib';
import { DataError } from '../../../model/errors.js';
import { checkVersion } from '../../rows/envelope.js';
import { isRow, type Row } from '../../rows/row.js';
import { toHex } from '../checksums.js';
import { MANIFEST_NAME } from '../constants.js';

export interface Part {
  /** From the folder, with `/`. */
  readonly path: string;
  /** Of the part's footer, so that no other file passes for it. */
  readonly checksum: string;
  /** Null for records without a position. */
  readonly contig: string | null;
  /** The least start and the greatest end of its records. */
  readonly start: number;
  readonly end: number;
}

/** The header, and the parts in the order of their records. */
export interface Manifest {
  readonly envelope: Row;
  readonly parts: readonly Part[];
}

const checksumOf = (content: Row): string => toHex(crc32(JSON.stringify(content)));

export function formatManifest({ envelope, parts }: Manifest): Buffer {
  const content = { ...envelope, parts };
  return Buffer.from(`${JSON.stringify({ ...content, checksum: checksumOf(content) }, undefined, 1)}\n`);
}

const PART_PATH = /^contig=[\w.%~-]+\/bin=\w+\/part-\d+\.parquet$/;

export function parseManifest(bytes: Buffer): Manifest {
  const damaged = new DataError(`${MANIFEST_NAME} is damaged. Copy or make the folder again`);
  let stored: unknown;
  try {
    stored = JSON.parse(bytes.toString());
  } catch {
    throw damaged;
  }
  if (!isRow(stored) || stored.lociflow === undefined) throw damaged;
  checkVersion(stored);
  const { checksum, ...content } = stored;
  const { parts, ...envelope } = content;
  const isList = Array.isArray(parts) && parts.every((part) => PART_PATH.test(part?.path));
  if (!isList || checksum !== checksumOf(content)) throw damaged;
  return { envelope, parts };
}
