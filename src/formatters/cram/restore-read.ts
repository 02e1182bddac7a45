import {
  CIGAR_OPERATORS,
  DELETION,
  HARD_CLIP,
  INSERTION,
  MATCH,
  MAX_OPERATION_LENGTH,
  SKIP,
  SOFT_CLIP,
} from '../../model/alignment/cigar.js';
import { MISSING_QUALITY } from '../../model/alignment/layout.js';
import { ByteWriter } from '../../model/byte-writer.js';
import { corrupt } from './cursor.js';
import { MismatchTags } from './mismatch-tags.js';
import { Kind, type ReadFeatures } from './read-features.js';
import { type ReferenceWindow, toWindow } from './reference-window.js';
import type { StoredRead } from './stored-read.js';

const PADDING = CIGAR_OPERATORS.indexOf('P');
const N = 78;
const EQUALS = 61;
/** What htslib gives the other bases of a read that has qualities for only some. */
const UNSTATED_QUALITY = 30;
const NO_WINDOW: ReferenceWindow = toWindow(0, new Uint8Array(0));

/** Applies a mapped read's features to the reference, which gives its CIGAR, bases, MD and NM. */
export class RestoredRead {
  readonly cigar = new ByteWriter();
  readonly mismatches = new MismatchTags();
  /** The base for each code, four to each letter of the reference. */
  private readonly substitutions = new Uint8Array(256 * 4);
  private reference = NO_WINDOW;
  /** How far it has come in the read, in the window of reference, and in the features' data. */
  private place = 0;
  private at = 0;
  private dataAt = 0;

  constructor(
    private readonly read: StoredRead,
    private readonly features: ReadFeatures,
    matrix: readonly (readonly string[])[],
  ) {
    this.substitutions.forEach((_, index, table) => {
      const row = matrix['ACGT'.indexOf(String.fromCharCode(index >> 2))] ?? matrix[4];
      table[index] = row[index & 3]?.charCodeAt(0) ?? N;
    });
  }

  /** Fills in the read's `bases`, and its `qualities` if they are among the features. */
  restore(reference: ReferenceWindow | undefined): void {
    const { read } = this;
    const { count, kinds, places, values } = this.features;
    this.reference = reference ?? NO_WINDOW;
    this.at = read.start - this.reference.start;
    this.place = 0;
    this.dataAt = 0;
    this.cigar.clear();
    this.mismatches.clear();
    read.bases.clear();
    read.bases.reserve(read.length);
    for (let index = 0; index < count; index++) {
      const kind = kinds[index];
      if (kind === Kind.quality || kind === Kind.qualities) {
        this.takeQualities(places[index], values[index]);
      } else {
        this.match(places[index] - this.place);
        this.apply(kind, values[index]);
      }
    }
    if (read.hasBases || read.length > this.place) this.match(read.length - this.place);
  }

  private apply(kind: number, value: number): void {
    if (kind === Kind.substitution) this.substitute(value);
    else if (kind === Kind.softClip) this.takeBases(SOFT_CLIP, value);
    else if (kind === Kind.hardClip) this.operate(HARD_CLIP, value);
    else if (kind === Kind.padding) this.operate(PADDING, value);
    else if (kind === Kind.skip) this.passReference(SKIP, value);
    else if (kind === Kind.deletion) {
      this.mismatches.delete(this.reference.bases.subarray(this.at, this.at + value), value);
      this.passReference(DELETION, value);
    } else if (kind === Kind.insertion || kind === Kind.insertedBase) {
      this.mismatches.insert(value);
      this.takeBases(INSERTION, value);
    } else {
      this.replace(value);
      if (kind === Kind.baseAndQuality) this.takeQualities(this.place - 1, 1);
    }
  }

  private match(count: number): void {
    if (count === 0) return;
    const from = this.advance(count);
    const { at, mismatches } = this;
    const { bases } = this.reference;
    this.passReference(MATCH, count);
    if (!this.read.hasBases) return;
    const { bytes } = this.read.bases;
    if (at + count > bases.length || this.reference === NO_WINDOW) {
      bytes.fill(this.reference === NO_WINDOW ? EQUALS : N, from, from + count);
      bytes.set(bases.subarray(at, at + count), from);
      mismatches.match(count);
      return;
    }
    if (!this.reference.hasN) {
      this.read.bases.length = from;
      this.read.bases.copyFrom(this.reference.view, at, at + count);
      mismatches.match(count);
      return;
    }
    let matchedFrom = 0;
    for (let index = 0; index < count; index++) {
      const base = bases[at + index];
      bytes[from + index] = base;
      if (base !== N) continue;
      // An N matches nothing, not even an N.
      mismatches.match(index - matchedFrom);
      mismatches.mismatch(N);
      matchedFrom = index + 1;
    }
    mismatches.match(count - matchedFrom);
  }

  private substitute(code: number): void {
    const base: number | undefined = this.reference.bases[this.at];
    this.read.bases.bytes[this.advance(1)] = this.substitutions[4 * (base ?? N) + (code & 3)];
    this.mismatches.mismatch(base);
    this.passReference(MATCH, 1);
  }

  private replace(count: number): void {
    if (this.reference !== NO_WINDOW) {
      for (let index = 0; index < count; index++) this.mismatches.mismatch(this.reference.bases[this.at + index]);
    }
    this.takeBases(MATCH, count);
    this.at += count;
  }

  private takeBases(operator: number, count: number): void {
    const { features } = this;
    const { bases, hasBases } = this.read;
    bases.length = this.advance(count);
    if (hasBases) bases.copy(features.data.bytes, this.dataAt, this.dataAt + count);
    this.dataAt += count;
    this.operate(operator, count);
  }

  private takeQualities(place: number, count: number): void {
    const { features } = this;
    const { qualities, length, hasQualities, hasBases } = this.read;
    this.dataAt += count;
    if (hasQualities || !hasBases) return;
    if (place + count > length) throw corrupt('a read has more qualities than bases');
    if (qualities.length === 0 || qualities.bytes[0] === MISSING_QUALITY) {
      qualities.reserve(length);
      qualities.bytes.fill(UNSTATED_QUALITY, 0, length);
      qualities.length = length;
    }
    features.data.bytes.copy(qualities.bytes, place, this.dataAt - count, this.dataAt);
  }

  /** Returns the place before. */
  private advance(count: number): number {
    this.place += count;
    if (count >= 0 && (this.place <= this.read.length || !this.read.hasBases)) return this.place - count;
    throw corrupt("a read's differences from the reference overlap, or lie past its end");
  }

  private passReference(operator: number, count: number): void {
    this.at += count;
    this.operate(operator, count);
  }

  private operate(operator: number, count: number): void {
    if (count === 0) return;
    const { cigar } = this;
    const last = cigar.length === 0 ? -1 : cigar.view.getInt32(cigar.length - 4, true);
    const length = (last & 15) === operator ? count + (last >>> 4) : count;
    if (length > MAX_OPERATION_LENGTH) throw corrupt('a CIGAR operation is too long');
    if (length > count) cigar.length -= 4;
    cigar.int32((length << 4) | operator);
  }
}
