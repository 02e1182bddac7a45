import { parseSum } from './table-settings.js';

/** The columns that `--sum` names, counted from 0. */
export class SummedColumns {
  /** Those before `openFrom`, ascending. */
  readonly listed: readonly number[];
  /** This one and all after it. `Infinity` without an open range. */
  readonly openFrom: number;
  /** The fewest columns that a row can have. */
  readonly leastWidth: number;

  constructor(sum: string) {
    const ranges = parseSum(sum);
    this.openFrom = Math.min(...ranges.map(([first, last]) => (last === Infinity ? first - 1 : Infinity)));
    const named = ranges.flatMap(([first, last]) =>
      last === Infinity ? [] : Array.from({ length: last - first + 1 }, (_, at) => first - 1 + at),
    );
    this.listed = [...new Set(named)].filter((column) => column < this.openFrom).sort((one, other) => one - other);
    this.leastWidth = 1 + (this.openFrom < Infinity ? this.openFrom : this.listed[this.listed.length - 1]);
  }

  /** In a row of this many columns. */
  within(width: number): number[] {
    const open = Array.from({ length: Math.max(0, width - this.openFrom) }, (_, at) => this.openFrom + at);
    return [...this.listed, ...open];
  }
}
