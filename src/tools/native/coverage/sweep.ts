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

  constructor(private readonly stride: number) {}

  begin(contig: string): void {
    this.runs.contig = contig;
    this.runs.hasRecords = false;
    this.position = 0;
  }

  /** Takes sorted pairs of key and amount. No later change may lie before `frontier`. */
  advance(changes: Float64Array, frontier: number): Runs {
    const { ahead, aheadSize, stride } = this;
    const size = aheadSize + changes.length;
    if (this.spare.length < size) this.spare = new Float64Array(2 * size);
    const { spare } = this;
    const frontierKey = frontier * stride;
    this.runs.reset(size / 2 + 1);
    let kept = 0;
    for (let old = 0, fresh = 0; old + fresh < size; ) {
      const oldKey = old < aheadSize ? ahead[old] : Infinity;
      const freshKey = fresh < changes.length ? changes[fresh] : Infinity;
      const key = Math.min(oldKey, freshKey);
      let amount = 0;
      if (oldKey === key) {
        amount += ahead[old + 1];
        old += 2;
      }
      if (freshKey === key) {
        amount += changes[fresh + 1];
        fresh += 2;
      }
      if (amount === 0) continue;
      if (key < frontierKey) {
        this.apply(key, amount);
      } else {
        spare[kept++] = key;
        spare[kept++] = amount;
      }
    }
    this.spare = ahead;
    this.ahead = spare;
    this.aheadSize = kept;
    return this.runs;
  }

  /** The rest of the contig, which is empty from its last record to `end`. */
  finish(end: number): Runs {
    const runs = this.advance(NO_CHANGES, Infinity);
    if (end > this.position) runs.push(this.position, end, 0, 0, 0);
    return runs;
  }

  private apply(key: number, amount: number): void {
    const { levels, stride } = this;
    const position = stride === 1 ? key : Math.floor(key / stride);
    if (position > this.position) {
      this.runs.push(this.position, position, levels[Channel.depth], levels[Channel.gaps], levels[Channel.starts]);
      this.position = position;
    }
    levels[(key - position * stride) | 0] += amount;
  }
}
