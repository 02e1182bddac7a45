// Where the fixed fields of a BAM record are, counted from its leading size (SAM specification, section 4.2).
export const CONTIG_AT = 4;
export const POSITION_AT = 8;
export const NAME_SIZE_AT = 12;
export const MAPPING_QUALITY_AT = 13;
export const BIN_AT = 14;
export const CIGAR_COUNT_AT = 16;
export const FLAGS_AT = 18;
export const SEQUENCE_LENGTH_AT = 20;
export const MATE_CONTIG_AT = 24;
export const MATE_POSITION_AT = 28;
export const TEMPLATE_LENGTH_AT = 32;
export const NAME_AT = 36;

export const MAX_NAME_LENGTH = 254;
export const MAX_INLINE_CIGAR_COUNT = 0xffff;
export const MISSING_QUALITY = 0xff;

/** Bases by their 4-bit code. */
export const BASES = '=ACMGRSVTWYHKDBN';

/** 4-bit codes by ASCII letter, in either case. What is not a base reads as N. */
export const BASE_CODES = new Uint8Array(256).fill(15);
[...BASES].forEach((base, code) => {
  BASE_CODES[base.charCodeAt(0)] = code;
  BASE_CODES[base.toLowerCase().charCodeAt(0)] = code;
});

// Buffer's own readers check their arguments, which costs more than the read.
export function int32At(bytes: Uint8Array, at: number): number {
  return bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16) | (bytes[at + 3] << 24);
}

export function uint16At(bytes: Uint8Array, at: number): number {
  return bytes[at] | (bytes[at + 1] << 8);
}

/** The BAI bin that each BAM record carries. Past 512 Mb it has no meaning, and readers ignore it. */
export function recordBin(start: number, end: number): number {
  const last = end - 1;
  for (let shift = 14, firstBin = 4681; shift <= 26; shift += 3, firstBin >>= 3) {
    if (start >> shift === last >> shift) return (firstBin + (start >> shift)) & 0xffff;
  }
  return 0;
}
