import { crc32 } from 'node:zlib';

export const HEADER_KEY = 'lociflow';
/** The CRC-32 of each column chunk with its page headers, row group after row group: little-endian, in base64. */
export const CHUNK_CHECKSUMS_KEY = 'lociflow.chunk_checksums';
/** The CRC-32 of the whole footer, taken with zeros in this value's place. It is the last key. */
export const FOOTER_CHECKSUM_KEY = 'lociflow.footer_checksum';
export const BLANK_CHECKSUM = '00000000';

// Thrift puts a field's number and the value's length between a key and its value.
const BYTES_BEFORE_VALUE = 2;

/** Where the footer's own checksum is in its bytes, or -1. Finding it takes no parsing, so it can come first. */
export function findFooterChecksum(footer: Buffer): number {
  const at = footer.lastIndexOf(FOOTER_CHECKSUM_KEY);
  return at < 0 ? -1 : at + FOOTER_CHECKSUM_KEY.length + BYTES_BEFORE_VALUE;
}

export function computeFooterChecksum(footer: Buffer, at: number): string {
  const before = crc32(BLANK_CHECKSUM, crc32(footer.subarray(0, at)));
  return toHex(crc32(footer.subarray(at + BLANK_CHECKSUM.length), before));
}

export function toHex(checksum: number): string {
  return checksum.toString(16).padStart(BLANK_CHECKSUM.length, '0');
}
