import type { Alignment } from './alignment.js';

/** Contig and start of the reads that tell whether a batch is sorted: at its ends, and around each step back or aside. */
export function findSortCheckpoints(reads: readonly Alignment[]): number[] {
  const checkpoints: number[] = [];
  let contig = 0;
  let start = 0;
  for (let number = 0; number < reads.length; number++) {
    const { rawContig, rawStart } = reads[number];
    const isTurn = number > 0 && (rawContig !== contig || rawStart < start);
    if (isTurn) checkpoints.push(contig, start);
    if (isTurn || number === 0 || number === reads.length - 1) checkpoints.push(rawContig, rawStart);
    contig = rawContig;
    start = rawStart;
  }
  return checkpoints;
}
