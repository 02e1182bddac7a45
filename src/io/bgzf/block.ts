// The BGZF block: a gzip member with its own size in an extra field (SAM specification, section 4.1).
import { int32At, uint16At } from '../../model/alignment/layout.js';

export const BLOCK_HEADER_SIZE = 18;
export const BLOCK_FOOTER_SIZE = 8;
export const MAX_BLOCK_SIZE = 0x10000;
/** What is put into one block, as htslib does: it fits even when it doesn't compress. */
export const MAX_BLOCK_CONTENT = 0xff00;

/** An empty block. A file that doesn't end with one was cut short. */
export const END_MARKER: Buffer = Buffer.from('1f8b08040000000000ff0600424302001b0003000000000000000000', 'hex');

export const INCOMPLETE = 0;
export const NOT_BGZF = -1;

export function isGzip(bytes: Uint8Array, at = 0): boolean {
  return bytes[at] === 0x1f && bytes[at + 1] === 0x8b;
}

/** The size of the block at `at`, from its header alone; or `INCOMPLETE`, or `NOT_BGZF`. */
export function blockSize(bytes: Buffer, at: number): number {
  if (at + BLOCK_HEADER_SIZE > bytes.length) return INCOMPLETE;
  if (!isGzip(bytes, at) || bytes[at + 2] !== 8 || bytes[at + 3] !== 4) return NOT_BGZF;
  const dataAt = at + headerSize(bytes, at);
  for (let field = at + 12; field + 6 <= dataAt; field += 4 + uint16At(bytes, field + 2)) {
    if (field + 6 > bytes.length) return INCOMPLETE;
    if (bytes[field] !== 66 || bytes[field + 1] !== 67) continue;
    const size = uint16At(bytes, field + 4) + 1;
    return at + size >= dataAt + BLOCK_FOOTER_SIZE ? size : NOT_BGZF;
  }
  return NOT_BGZF;
}

export function headerSize(bytes: Buffer, at: number): number {
  return 12 + uint16At(bytes, at + 10);
}

/** How many bytes the block that ends at `end` says that it holds. */
export function contentSize(bytes: Buffer, end: number): number {
  return int32At(bytes, end - 4) >>> 0;
}
