import { Flag } from '../../model/alignment/flags.js';
import { ByteWriter } from '../../model/byte-writer.js';
import { checkLimit, MAX_RECORD_BYTES } from '../../model/limits.js';
import { MANY_CONTIGS } from './containers.js';
import { corrupt } from './cursor.js';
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
const NUMBERS = ['BF', 'CF', 'RI', 'RL', 'AP', 'RG', 'MF', 'NS', 'NP', 'TS', 'NF', 'MQ'] as const;

/** One read after another, as a slice stores them (CRAM specification, section 10). It needs no reference. */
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
  readonly tags: StoredTags;
  readonly features: ReadFeatures;
  private readonly numbers: Record<(typeof NUMBERS)[number], NextNumber>;
  private readonly copyName: CopyArray;
  private readonly copyBases: CopyBytes;
  private readonly copyQualities: CopyBytes;

  constructor(
    private readonly slice: Slice,
    series: Series,
    private readonly contigCount: number,
  ) {
    this.start = slice.start - 1;
    this.numbers = Object.fromEntries(NUMBERS.map((name) => [name, series.integers(name)])) as typeof this.numbers;
    this.copyName = series.arrays('RN');
    this.copyBases = series.runs('BA');
    this.copyQualities = series.runs('QS');
    this.tags = new StoredTags(slice.scheme, series);
    this.features = new ReadFeatures(series);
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
    if (slice.scheme.readNamesIncluded) this.copyName(this.name);
    this.readMate(storage);
    this.tags.next();
    this.hasBases = (storage & HAS_NO_BASES) === 0;
    this.hasQualities = (storage & HAS_QUALITIES) !== 0;
    if (this.flags & Flag.unmapped) this.readUnmapped();
    else this.readMapped();
    this.qualities.clear();
    if (this.hasQualities) this.copyQualities(this.length, this.qualities);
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
      if (!this.slice.scheme.readNamesIncluded) this.copyName(this.name);
      const mateContig = this.checkContig(numbers.NS());
      if (this.flags & Flag.paired) this.mateContig = mateContig;
      this.mateStart = numbers.NP() - 1;
      this.templateLength = numbers.TS();
    } else if (storage & HAS_MATE_LATER) {
      this.mateDistance = (numbers.NF() >>> 0) + 1;
    }
  }

  private readMapped(): void {
    this.features.next();
    this.mappingQuality = this.numbers.MQ();
    this.end = this.start + Math.max(1, this.length + this.features.spanChange);
  }

  private readUnmapped(): void {
    this.mappingQuality = 0;
    this.end = this.start + 1;
    this.bases.clear();
    if (this.hasBases) this.copyBases(this.length, this.bases);
  }

  private checkContig(contig: number): number {
    if (contig >= -1 && contig < this.contigCount) return contig;
    throw corrupt('a read has a contig number that the header lacks');
  }
}
