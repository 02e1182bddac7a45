// Neighbouring k-mers mostly share their minimizer: the m-mer in them with the least hash. A run of those, a
// super-k-mer, is stored once, in the bin that its minimizer picks. So equal k-mers meet in one bin, which is
// small enough to count in the processor's cache.
//
// A super-k-mer is whole 32-bit words. From the top bit on: 8 bits for how many k-mers it holds, then 2 for each base.
// A run, which is what one batch of records gives, is where each bin begins and the last ends, then the bins.

export const BIN_BITS = 11;
export const BIN_COUNT = 1 << BIN_BITS;
export const MOST_KMERS = 255;
/** The bases whose room the count takes. */
export const COUNT_BASES = 4;
/** Readers may look this many words past the last super-k-mer. */
export const PADDING_WORDS = 2;
export const LETTERS = 'ACGT';

export interface KmerKind {
  readonly k: number;
  readonly canonical: boolean;
}

export function wordsOf(kmerCount: number, k: number): number {
  return (COUNT_BASES + kmerCount + k - 1 + 15) >> 4;
}

/** The 32 bits that begin `shift` bits into `first`. */
export function bitsFrom(first: number, second: number, shift: number): number {
  return (first << shift) | ((second >>> 1) >>> (31 - shift));
}
