import { copyBytes } from '../../../model/byte-writer.js';
import { Channel } from './options.js';
import { Runs } from './runs.js';

const NO_CHANGES = new Float64Array(0);

/** Adds up one contig's changes into runs. It holds only the changes that lie ahead: the ends of open records. */
export class Sweep {
  readonly runs: Runs = new Runs();
  private readonly levels = new Int32Array(Channel.starts + 1);
  private ahead: Float64Array = NO_CHANGES;
  private spare: Float64Array = NO_CHANGES;
  private position = 0;

  constructor(private readonly stride: number) {}

  begin(contig: string): void {
    this.runs.contig = contig;
    this.runs.hasRecords = false;
    this.position = 0;
  }

  /** Takes sorted pairs of key and amount. No later change may lie before `frontier`. */
  advance(changes: Float64Array, frontier: number): Runs {
    const { ahead, runs } = this;
    const room = ahead.length + changes.length;
    const merged = mergeChanges(ahead, changes, this.spare.length < room ? new Float64Array(2 * room) : this.spare);
    let settled = merged.length;
    while (settled > 0 && merged[settled - 2] >= frontier * this.stride) settled -= 2;
    runs.reset(settled / 2 + 1);
    runs.count = this.apply(merged, settled);
    if (runs.count > 0) this.position = runs.to[runs.count - 1];
    this.spare = new Float64Array(ahead.buffer);
    this.ahead = merged.subarray(settled);
    return runs;
  }

  /** The rest of the contig, which is empty from its last record to `end`. */
  finish(end: number): Runs {
    const runs = this.advance(NO_CHANGES, Infinity);
    if (end > this.position) runs.push(this.position, end, 0, 0, 0);
    return runs;
  }

  /** Ends a run at each position that has a change, and returns their number. */
  private apply(changes: Float64Array, size: number): number {
    const { levels, stride } = this;
    const { from, to, depths, gaps, starts } = this.runs;
    // Exact, since the stride is a power of two.
    const inverseStride = 1 / stride;
    let last = this.position;
    let count = 0;
    // Added up in `levels`, each sum would wait for the last to be stored. A store after the loop would undo its compiling.
    let depth = levels[Channel.depth];
    for (let at = 0; at < size; at += 2) {
      const key = changes[at];
      const position = stride === 1 ? key : Math.floor(key * inverseStride);
      if (position > last) {
        if (stride > Channel.gaps) gaps[count] = levels[Channel.gaps];
        if (stride > Channel.starts) starts[count] = levels[Channel.starts];
        depths[count] = depth;
        from[count] = last;
        to[count++] = position;
        last = position;
      }
      if (key === position * stride) depth = (depth + (changes[at + 1] | 0)) | 0;
      else levels[(key - position * stride) | 0] += changes[at + 1] | 0;
      levels[Channel.depth] = depth;
    }
    return count;
  }
}

/** Changes at one key add up, and vanish if they cancel. Most of `fresh` lies past `old`, and is copied as it is. */
function mergeChanges(old: Float64Array, fresh: Float64Array, target: Float64Array): Float64Array {
  let size = 0;
  let next = 0;
  for (let at = 0; at < old.length; at += 2) {
    for (; next < fresh.length && fresh[next] < old[at]; next += 2, size += 2) {
      target[size] = fresh[next];
      target[size + 1] = fresh[next + 1];
    }
    const isShared = next < fresh.length && fresh[next] === old[at];
    target[size] = old[at];
    target[size + 1] = old[at + 1] + (isShared ? fresh[next + 1] : 0);
    if (isShared) next += 2;
    if (target[size + 1] !== 0) size += 2;
  }
  const rest = fresh.subarray(next);
  copyBytes(asBytes(rest), 0, rest.byteLength, asBytes(target), size * target.BYTES_PER_ELEMENT);
  return target.subarray(0, size + rest.length);
}

function asBytes({ buffer, byteOffset, byteLength }: Float64Array): Buffer {
  return Buffer.from(buffer, byteOffset, byteLength);
}
