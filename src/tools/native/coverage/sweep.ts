import { Channel } from './options.js';
import { Runs } from './runs.js';

const NO_CHANGES = new Float64Array(0);

/** Adds up one contig's changes into runs. It holds only the changes that lie ahead: the ends of open records. */
export class Sweep {
  readonly runs: Runs = new Runs();
  private readonly levels = new Int32Array(Channel.starts + 1);
  private ahead = new Float64Array(0);
  private spare = new Float64Array(0);
  private aheadSize = 0;
  private position = 0;

  /** Exact, since the stride is a power of two. */
  private readonly inverseStride: number;

  constructor(private readonly stride: number) {
    this.inverseStride = 1 / stride;
  }

  begin(contig: string): void {
    this.runs.contig = contig;
    this.runs.hasRecords = false;
    this.position = 0;
  }

  /** Takes sorted pairs of key and amount. No later change may lie before `frontier`. */
  advance(changes: Float64Array, frontier: number): Runs {
    const { ahead } = this;
    const size = this.aheadSize + changes.length;
    if (this.spare.length < size) this.spare = new Float64Array(2 * size);
    this.runs.reset(size / 2 + 1);
    this.aheadSize = this.merge(changes, frontier * this.stride);
    this.ahead = this.spare;
    this.spare = ahead;
    return this.runs;
  }

  /** The rest of the contig, which is empty from its last record to `end`. */
  finish(end: number): Runs {
    const runs = this.advance(NO_CHANGES, Infinity);
    if (end > this.position) runs.push(this.position, end, 0, 0, 0);
    return runs;
  }

  /** Applies old and new changes in order. Those from `frontierKey` on go into `spare`; it returns the size they take. */
  private merge(changes: Float64Array, frontierKey: number): number {
    const { ahead, aheadSize, spare } = this;
    let kept = 0;
    for (let old = 0, fresh = 0; old < aheadSize || fresh < changes.length; ) {
      const isOld = old < aheadSize && (fresh === changes.length || ahead[old] <= changes[fresh]);
      const key = isOld ? ahead[old++] : changes[fresh++];
      let amount = isOld ? ahead[old++] : changes[fresh++];
      if (isOld && fresh < changes.length && changes[fresh] === key) {
        amount += changes[fresh + 1];
        fresh += 2;
      }
      if (amount === 0) continue;
      if (key < frontierKey) {
        this.apply(key, amount | 0);
      } else {
        spare[kept++] = key;
        spare[kept++] = amount;
      }
    }
    return kept;
  }

  private apply(key: number, amount: number): void {
    const { levels, stride } = this;
    const position = Math.floor(key * this.inverseStride);
    if (position > this.position) {
      this.runs.push(this.position, position, levels[Channel.depth], levels[Channel.gaps], levels[Channel.starts]);
      this.position = position;
    }
    levels[(key - position * stride) | 0] += amount;
  }
}
