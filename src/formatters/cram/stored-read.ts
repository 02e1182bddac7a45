import { Flag } from '../../model/alignment/flags.js';
import { ByteWriter } from '../../model/byte-writer.js';
import { checkLimit, MAX_RECORD_BYTES } from '../../model/limits.js';
import { MANY_CONTIGS } from './containers.js';
import { corrupt } from './cursor.js';
import type { SeriesName } from './gmod-cram.js';
import { EVERYTHING, type Needs } from './needs.js';
import { ReadFeatures } from './read-features.js';
import type { CopyArray, CopyBytes, NextNumber, Series } from './series.js';
import type { Slice } from './slices.js';
import { StoredTags } from './stored-tags.js';

const HAS_QUALITIES = 1;
const IS_DETACHED = 2;
const HAS_MATE_LATER = 4;
const HAS_NO_BASES = 8;
const MATE_IS_REVERSE = 1;
const MATE_IS_UNMAPPED = 2;

/** Stands in for qualities that are not needed, since a read's features keep theirs between their bases. */
const copyNoQualities: CopyBytes = (count, output) => {
  output.reserve(count);
  output.length += count;
};

/**
 * One read after another, as a slice stores them (CRAM specification, section 10). It needs no reference.
 * The series of what is not needed are left alone, and their blocks stay compressed.
 */
export class StoredRead {
  flags = 0;
  contig = -1;
  /** Both are 0-based. A read that covers no reference counts as one base long. */
  start: number;
  end = 0;
  length = 0;
  readGroup = -1;
  mappingQuality = 0;
  mateContig = -1;
  mateStart = -1;
  templateLength = 0;
  /** How many reads later its mate comes, or 0 if the mate's fields are stored here. */
  mateDistance = 0;
  hasBases = true;
  hasQualities = false;
  /** Empty where the writer dropped it. */
  readonly name = new ByteWriter();
  /** Of an unmapped read only. */
  readonly bases = new ByteWriter();
  readonly qualities = new ByteWriter();
  readonly tags: StoredTags | undefined;
  readonly features: ReadFeatures | undefined;
  private readonly numbers: ReturnType<typeof openNumbers>;
  private readonly copyName: CopyArray | undefined;
  private readonly copyBases: CopyBytes | undefined;
  private readonly copyQualities: CopyBytes;

  constructor(
    private readonly slice: Slice,
    series: Series,
    private readonly contigCount: number,
    private readonly needs: Needs = EVERYTHING,
  ) {
    this.start = slice.start - 1;
    this.numbers = openNumbers(series, needs);
    this.copyName = needs.name ? series.arrays('RN') : undefined;
    this.copyBases = needs.alignment ? series.runs('BA') : undefined;
    this.copyQualities = needs.qualities ? series.runs('QS') : copyNoQualities;
    this.tags = needs.tags ? new StoredTags(slice.scheme, series) : undefined;
    this.features = needs.alignment ? new ReadFeatures(series, this.copyQualities) : undefined;
  }

  next(): void {
    const { numbers, slice } = this;
    this.flags = numbers.BF();
    const storage = numbers.CF();
    this.contig = this.checkContig(slice.contig === MANY_CONTIGS ? numbers.RI() : slice.contig);
    this.length = numbers.RL() >>> 0;
    checkLimit('the length of the read', this.length, MAX_RECORD_BYTES / 2);
    this.start = numbers.AP() + (slice.scheme.APdelta ? this.start : -1);
    this.readGroup = numbers.RG();
    this.name.clear();
    if (slice.scheme.readNamesIncluded) this.copyName?.(this.name);
    this.readMate(storage);
    this.tags?.next();
    this.hasBases = (storage & HAS_NO_BASES) === 0;
    this.hasQualities = (storage & HAS_QUALITIES) !== 0;
    if (this.flags & Flag.unmapped) this.readUnmapped();
    else this.readMapped();
    this.qualities.clear();
    if (this.hasQualities && this.needs.qualities) this.copyQualities(this.length, this.qualities);
  }

  private readMate(storage: number): void {
    const { numbers } = this;
    this.mateContig = -1;
    this.mateStart = -1;
    this.templateLength = 0;
    this.mateDistance = 0;
    if (storage & IS_DETACHED) {
      const mateFlags = numbers.MF();
      if (mateFlags & MATE_IS_REVERSE) this.flags |= Flag.paired | Flag.mateReverse;
      if (mateFlags & MATE_IS_UNMAPPED) this.flags |= Flag.mateUnmapped;
      if (!this.slice.scheme.readNamesIncluded) this.copyName?.(this.name);
      const mateContig = this.checkContig(numbers.NS());
      if (this.flags & Flag.paired) this.mateContig = mateContig;
      this.mateStart = numbers.NP() - 1;
      this.templateLength = numbers.TS();
    } else if (storage & HAS_MATE_LATER) {
      this.mateDistance = (numbers.NF() >>> 0) + 1;
    }
  }

  private readMapped(): void {
    this.features?.next();
    this.mappingQuality = this.numbers.MQ();
    this.end = this.start + Math.max(1, this.length + (this.features?.spanChange ?? 0));
  }

  private readUnmapped(): void {
    this.mappingQuality = 0;
    this.end = this.start + 1;
    this.bases.clear();
    if (this.hasBases) this.copyBases?.(this.length, this.bases);
  }

  private checkContig(contig: number): number {
    if (contig >= -1 && contig < this.contigCount) return contig;
    throw corrupt('a read has a contig number that the header lacks');
  }
}

function openNumbers(series: Series, { alignment, tags }: Needs) {
  const open = (name: SeriesName, isNeeded = true, otherwise = 0): NextNumber =>
    isNeeded ? series.integers(name) : () => otherwise;
  return {
    BF: open('BF'),
    CF: open('CF'),
    RI: open('RI'),
    MF: open('MF'),
    NS: open('NS'),
    NF: open('NF'),
    MQ: open('MQ'),
    RL: open('RL', alignment),
    AP: open('AP', alignment),
    NP: open('NP', alignment),
    TS: open('TS', alignment),
    RG: open('RG', tags, -1),
  };
}
