import type { ReadCursor } from './read-cursor.js';

/** Moves one sample's cursors forward over a locus batch. */
export class ReadWindow {
  /** The reads that have begun, in order. Some may have ended. */
  private begun: ReadCursor[] = [];
  /** Those of them that are looked at. A read in a skip that is left out is not, so an intron's length costs nothing. */
  private active: ReadCursor[] = [];
  private firstSkipEnd = Infinity;
  private lastEnd = 0;
  private next = 0;

  constructor(
    private readonly cursors: readonly ReadCursor[],
    private readonly minBaseQuality: number,
    private readonly withSkips: boolean,
  ) {}

  /** The first locus from `from` on that a read spans, given that the window has been at all such loci before it. */
  nextLocus(from: number): number {
    if (from < this.lastEnd) return from;
    return this.next < this.cursors.length ? Math.max(from, this.cursors[this.next].start) : Infinity;
  }

  /** The cursors of the reads that count at a locus, in order. They stay at it until the next call. */
  moveTo(position: number): ReadCursor[] {
    if (position >= this.firstSkipEnd) {
      this.begun = this.begun.filter(({ end }) => end > position);
      this.active = this.begun.slice();
      this.firstSkipEnd = Infinity;
    }
    this.admit(position);
    const { active, minBaseQuality, withSkips } = this;
    const counted = active.slice();
    let activeCount = 0;
    let count = 0;
    for (let index = 0; index < active.length; index++) {
      const cursor = active[index];
      if (cursor.end <= position) continue;
      const place = cursor.moveTo(position);
      if (!withSkips && cursor.kind === 'skip') {
        this.firstSkipEnd = Math.min(this.firstSkipEnd, cursor.operationEnd);
        continue;
      }
      // Most cursors stay where they are, and storing an object costs more than the test.
      if (activeCount < index) active[activeCount] = cursor;
      activeCount++;
      if (cursor.qualityAt(place) < minBaseQuality) continue;
      if (count < index) counted[count] = cursor;
      count++;
    }
    if (activeCount < active.length) active.length = activeCount;
    if (count < counted.length) counted.length = count;
    return counted;
  }

  private admit(position: number): void {
    const { cursors } = this;
    while (this.next < cursors.length && cursors[this.next].start <= position) {
      const cursor = cursors[this.next++];
      if (cursor.end <= position) continue;
      this.begun.push(cursor);
      this.active.push(cursor);
      this.lastEnd = Math.max(this.lastEnd, cursor.end);
    }
  }
}
