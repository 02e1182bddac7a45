import { BinScheme } from './bins.js';
import { blockOf, type VirtualOffset, type VirtualRange } from './virtual-offset.js';

const { windowSize } = BinScheme.standard;
const HEIGHTS = 16;

/** A bin by its height above the smallest bins and its place on that level, which hold in a scheme of any depth. */
export interface BuiltBin {
  readonly height: number;
  readonly place: number;
  readonly ranges: { start: VirtualOffset; end: VirtualOffset }[];
}

/** `offset` is that of the first record that reaches any window from the run before up to `lastWindow`. */
export interface WindowRun {
  readonly lastWindow: number;
  readonly offset: VirtualOffset;
}

/** Gathers the bins and the linear index of one contig, from its records in order. */
export class ContigBuilder {
  readonly bins = new Map<number, BuiltBin>();
  readonly windows: WindowRun[] = [];
  mapped = 0;
  unmapped = 0;
  span: VirtualRange = { start: 0n, end: 0n };
  private key = -1;
  private keyStart = 0n;
  private lastWindow = -1;

  /** Most records need no virtual offset, so they come with their offset in the content, and `locate` converts it. */
  constructor(private readonly locate: (offset: number) => VirtualOffset) {}

  get end(): number {
    return (this.lastWindow + 1) * windowSize;
  }

  add(start: number, end: number, offset: number): void {
    const lastWindow = Math.floor((end - 1) / windowSize);
    let height = 0;
    let place = Math.floor(start / windowSize);
    for (let last = lastWindow; last !== place; height++) {
      place = Math.floor(place / 8);
      last = Math.floor(last / 8);
    }
    const key = place * HEIGHTS + height;
    if (key !== this.key) {
      this.endRun(this.locate(offset));
      this.key = key;
    }
    if (lastWindow > this.lastWindow) {
      this.windows.push({ lastWindow, offset: this.locate(offset) });
      this.lastWindow = lastWindow;
    }
  }

  /** `offset` is the end of the last record. */
  finish(offset: number): void {
    this.span = { start: this.windows[0].offset, end: this.locate(offset) };
    this.endRun(this.span.end);
  }

  private endRun(end: VirtualOffset): void {
    const { key, keyStart: start } = this;
    this.keyStart = end;
    if (key < 0) return;
    const ranges = this.bins.get(key)?.ranges;
    const last = ranges?.at(-1);
    if (last !== undefined && blockOf(last.end) === blockOf(start)) last.end = end;
    else if (ranges !== undefined) ranges.push({ start, end });
    else this.bins.set(key, { height: key % HEIGHTS, place: Math.floor(key / HEIGHTS), ranges: [{ start, end }] });
  }
}
