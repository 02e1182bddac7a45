import { Flag } from '../../../model/alignment/flags.js';

export interface FlagStatistics {
  /** Reads that pass quality control, and reads flagged as failing it. */
  readonly passed: FlagCounts;
  readonly failed: FlagCounts;
}

export interface FlagCounts {
  total: number;
  primary: number;
  secondary: number;
  supplementary: number;
  duplicates: number;
  mapped: number;
  primaryMapped: number;
  /** From here on, primary reads only. */
  paired: number;
  first: number;
  last: number;
  properlyPaired: number;
  bothMapped: number;
  singletons: number;
  mateOnOtherContig: number;
  /** With a mapping quality of 5 or more. */
  mateOnOtherContigWellMapped: number;
  primaryDuplicates: DuplicateCounts;
  secondaryDuplicates: DuplicateCounts;
}

export interface DuplicateCounts {
  total: number;
  bothMapped: number;
  /** Mapped, with a mate that is unmapped or with none. */
  onlyReadMapped: number;
  /** Both mapped, on different contigs. */
  acrossContigs: number;
}

export function emptyFlagCounts(): FlagCounts {
  const duplicates = { total: 0, bothMapped: 0, onlyReadMapped: 0, acrossContigs: 0 };
  return {
    ...{ total: 0, primary: 0, secondary: 0, supplementary: 0, duplicates: 0, mapped: 0, primaryMapped: 0 },
    ...{ paired: 0, first: 0, last: 0, properlyPaired: 0, bothMapped: 0, singletons: 0 },
    ...{ mateOnOtherContig: 0, mateOnOtherContigWellMapped: 0 },
    primaryDuplicates: { ...duplicates },
    secondaryDuplicates: { ...duplicates },
  };
}

interface ReadClass {
  readonly flags: number;
  readonly isMateElsewhere: boolean;
  readonly isWellMapped: boolean;
}

export function addReads(counts: FlagCounts, kind: ReadClass, count: number): void {
  const { flags } = kind;
  counts.total += count;
  if (!(flags & Flag.unmapped)) counts.mapped += count;
  if (flags & Flag.duplicate) counts.duplicates += count;
  if (flags & Flag.secondary) {
    counts.secondary += count;
    addDuplicates(counts.secondaryDuplicates, kind, count);
  } else if (flags & Flag.supplementary) {
    counts.supplementary += count;
  } else {
    counts.primary += count;
    if (!(flags & Flag.unmapped)) counts.primaryMapped += count;
    if (flags & Flag.paired) addPaired(counts, kind, count);
    addDuplicates(counts.primaryDuplicates, kind, count);
  }
}

function addPaired(counts: FlagCounts, { flags, isMateElsewhere, isWellMapped }: ReadClass, count: number): void {
  counts.paired += count;
  if (flags & Flag.first) counts.first += count;
  if (flags & Flag.last) counts.last += count;
  if (flags & Flag.unmapped) return;
  if (flags & Flag.properPair) counts.properlyPaired += count;
  if (flags & Flag.mateUnmapped) {
    counts.singletons += count;
    return;
  }
  counts.bothMapped += count;
  if (isMateElsewhere) counts.mateOnOtherContig += count;
  if (isMateElsewhere && isWellMapped) counts.mateOnOtherContigWellMapped += count;
}

function addDuplicates(counts: DuplicateCounts, { flags, isMateElsewhere }: ReadClass, count: number): void {
  if (!(flags & Flag.duplicate)) return;
  counts.total += count;
  if (flags & Flag.unmapped) return;
  const isMateMapped = (flags & (Flag.paired | Flag.mateUnmapped)) === Flag.paired;
  if (isMateMapped) counts.bothMapped += count;
  else counts.onlyReadMapped += count;
  if (isMateMapped && isMateElsewhere) counts.acrossContigs += count;
}
