import { createHash } from 'node:crypto';

/** Hive's name for null. */
const NO_VALUE = '__HIVE_DEFAULT_PARTITION__';
/** File systems allow 255 bytes in a name. */
const LONGEST_VALUE = 240;
const HASH_LENGTH = 16;

/** `contig` is a portable string. Numbers run through the whole folder, so they hold where case is ignored. */
export function partPath(contig: string | null, bin: number, number: number): string {
  const folder = contig === null ? `contig=${NO_VALUE}/bin=${NO_VALUE}` : `contig=${escapeValue(contig)}/bin=${bin}`;
  return `${folder}/part-${String(number).padStart(5, '0')}.parquet`;
}

/** Percent escapes, which readers of Hive folders undo. Windows drops a last dot, and some names would read as null. */
function escapeValue(name: string): string {
  const escapeBytes = (text: string): string => Buffer.from(text).toString('hex').toUpperCase().replace(/../g, '%$&');
  const escaped = name.replace(/[^\w.-]|\.$|^[nN](?=[uU][lL]{2}$)|^_(?=_HIVE_)/gu, escapeBytes);
  if (escaped.length <= LONGEST_VALUE) return escaped;
  const hash = createHash('sha256').update(name).digest('hex').slice(0, HASH_LENGTH);
  return `${escaped.slice(0, LONGEST_VALUE - HASH_LENGTH - 1).replace(/%.*/, '')}~${hash}`;
}
