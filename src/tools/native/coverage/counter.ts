import type { Alignment } from '../../../model/alignment/alignment.js';
import { CONSUMES_READ, CONSUMES_REFERENCE, DELETION, MATCH } from '../../../model/alignment/cigar.js';
import { CIGAR_COUNT_AT, int32At, uint16At } from '../../../model/alignment/layout.js';
import { ChangeCollector } from './changes.js';
import { Channel, type KernelOptions } from './options.js';

/** Turns each record into intervals of the channels. */
export class RecordCounter {
  readonly changes: ChangeCollector = new ChangeCollector();
  /** A half window stops here. */
  contigLength = Infinity;
  private readonly stride: number;
  private readonly halfWindow: number;
  private readonly minBaseQuality: number;
  private readonly isPlain: boolean;
  /** How far the record at hand has been counted, so that its widened blocks don't count twice. */
  private reached = 0;

  constructor(private readonly options: KernelOptions) {
    this.stride = options.stride;
    this.halfWindow = options.halfWindow ?? 0;
    this.minBaseQuality = options.minBaseQuality ?? 0;
    this.isPlain = this.halfWindow === 0 && this.minBaseQuality === 0 && this.stride <= Channel.starts;
  }

  /** An interval of no length covers a base before the one where it starts. */
  addInterval(start: number, end: number, ownStart: number = start): void {
    this.begin(start, ownStart);
    this.cover(start, end);
  }

  /** Most reads are one match, and need no walk. */
  addRead(read: Alignment, start: number): void {
    const { bytes, offset } = read;
    const isSingle = this.isPlain && uint16At(bytes, offset + CIGAR_COUNT_AT) === 1;
    const packed = isSingle ? int32At(bytes, read.nameLimit) : 0;
    if (packed > 0 && (packed & 15) === MATCH) this.add(Channel.depth, start, start + (packed >> 4));
    else this.walkRead(read, start);
  }

  private walkRead(read: Alignment, start: number): void {
    const { bytes, cigarOffset, cigarCount } = read;
    const hasQualities = this.minBaseQuality > 0 && read.sequenceLength > 0;
    let qualityAt = hasQualities ? read.qualityOffset : 0;
    let position = start;
    this.begin(start, start);
    for (let at = cigarOffset, left = cigarCount; left > 0; at += 4, left--) {
      const packed = int32At(bytes, at);
      const operator = packed & 15;
      const length = packed >>> 4;
      const inRead = (CONSUMES_READ >> operator) & 1;
      if ((CONSUMES_REFERENCE >> operator) & 1) {
        if (inRead && hasQualities) this.coverGoodBases(position, bytes, qualityAt, length);
        else if (inRead) this.cover(position, position + length);
        else if (operator === DELETION && this.options.countDeletions) {
          // As in samtools, a deletion has the quality of the base after it.
          const isPoor = hasQualities && qualityAt < read.tagsOffset && bytes[qualityAt] < this.minBaseQuality;
          if (!isPoor) this.cover(position, position + length);
        }
        position += length;
      }
      if (inRead) qualityAt += length;
    }
    this.addGap(this.reached, position > start ? position : start + 1);
  }

  private begin(start: number, ownStart: number): void {
    const widened = Math.max(0, start - this.halfWindow);
    this.reached = widened;
    if (this.stride <= Channel.starts) return;
    const position = this.options.wholeSpans ? widened : Math.max(0, ownStart);
    this.add(Channel.starts, position, position + 1);
  }

  private coverGoodBases(position: number, bytes: Buffer, qualityAt: number, length: number): void {
    const { minBaseQuality } = this;
    let first = 0;
    for (let index = 0; index < length; index++) {
      if (bytes[qualityAt + index] >= minBaseQuality) continue;
      this.cover(position + first, position + index);
      first = index + 1;
    }
    this.cover(position + first, position + length);
  }

  private cover(start: number, end: number): void {
    if (start >= end) return;
    const { halfWindow, reached } = this;
    const from = Math.max(start - halfWindow, reached);
    const to = halfWindow === 0 ? end : Math.max(end, Math.min(end + halfWindow, this.contigLength));
    if (from >= to) return;
    this.addGap(reached, from);
    this.add(Channel.depth, from, to);
    this.reached = to;
  }

  private addGap(start: number, end: number): void {
    if (start < end && this.options.withGaps) this.add(Channel.gaps, start, end);
  }

  private add(channel: number, start: number, end: number): void {
    this.changes.add(start * this.stride + channel, end * this.stride + channel);
  }
}
