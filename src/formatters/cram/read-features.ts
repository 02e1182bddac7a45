import { ByteWriter } from '../../model/byte-writer.js';
import { checkLimit } from '../../model/limits.js';
import { corrupt } from './cursor.js';
import type { CopyArray, CopyBytes, NextNumber, Series } from './series.js';

/** The kinds of "read feature" (CRAM specification, section 10.6), by their letters. */
export const Kind = {
  baseAndQuality: 66,
  deletion: 68,
  hardClip: 72,
  insertion: 73,
  skip: 78,
  padding: 80,
  quality: 81,
  softClip: 83,
  substitution: 88,
  bases: 98,
  insertedBase: 105,
  qualities: 113,
} as const;

const MAX_READ_FEATURES = 20_000_000;

/** How the read in hand differs from the reference. */
export class ReadFeatures {
  count = 0;
  readonly kinds: number[] = [];
  /** In the read, from 0. */
  readonly places: number[] = [];
  /** A length, or a substitution's code. */
  readonly values: number[] = [];
  /** The bases and qualities that they bring, end to end. */
  readonly data = new ByteWriter();
  /** The bases of reference that the read covers, less its own length. */
  spanChange = 0;
  private readonly nextCount: NextNumber;
  private readonly nextKind: NextNumber;
  private readonly nextStep: NextNumber;
  private readonly nextValue: (NextNumber | undefined)[] = [];

  constructor(series: Series, copyQualities: CopyBytes) {
    this.nextCount = series.integers('FN');
    this.nextKind = series.bytes('FC');
    this.nextStep = series.integers('FP');
    const { nextValue, data } = this;
    const sized = (copy: CopyArray) => (): number => {
      const start = data.length;
      copy(data);
      return data.length - start;
    };
    const single =
      (...copies: CopyBytes[]) =>
      (): number => {
        for (const copy of copies) copy(1, data);
        return 1;
      };
    nextValue[Kind.baseAndQuality] = single(series.runs('BA'), copyQualities);
    nextValue[Kind.deletion] = series.integers('DL');
    nextValue[Kind.hardClip] = series.integers('HC');
    nextValue[Kind.insertion] = sized(series.arrays('IN'));
    nextValue[Kind.skip] = series.integers('RS');
    nextValue[Kind.padding] = series.integers('PD');
    nextValue[Kind.quality] = single(copyQualities);
    nextValue[Kind.softClip] = sized(series.arrays('SC'));
    nextValue[Kind.substitution] = series.bytes('BS');
    nextValue[Kind.bases] = sized(series.arrays('BB'));
    nextValue[Kind.insertedBase] = single(series.runs('BA'));
    nextValue[Kind.qualities] = sized(series.arrays('QQ'));
  }

  next(): void {
    this.count = this.nextCount() >>> 0;
    checkLimit("the number of a read's differences from the reference", this.count, MAX_READ_FEATURES);
    this.data.clear();
    this.spanChange = 0;
    for (let index = 0, place = -1; index < this.count; index++) {
      const kind = this.nextKind();
      place += this.nextStep();
      const value = this.nextValue[kind]?.() ?? -1;
      if (value < 0 || place < 0) throw corrupt('a read has a difference from the reference that is not valid');
      this.kinds[index] = kind;
      this.places[index] = place;
      this.values[index] = value;
      if (kind === Kind.deletion || kind === Kind.skip) this.spanChange += value;
      else if (kind === Kind.insertion || kind === Kind.insertedBase || kind === Kind.softClip)
        this.spanChange -= value;
    }
  }
}
