import type { RegionSet } from '../../../model/region-set.js';

/** Intervals of one contig, ascending, in each of which all channels are constant. It is filled again and again. */
export class Runs {
  contig = '';
  /** Whether any record on the contig counts. */
  hasRecords = false;
  count = 0;
  from = new Float64Array(0);
  to = new Float64Array(0);
  depths = new Int32Array(0);
  gaps = new Int32Array(0);
  starts = new Int32Array(0);

  /** Empties it, and makes room for `size` runs. */
  reset(size: number): void {
    this.count = 0;
    if (size <= this.from.length) return;
    const room = 2 * size;
    this.from = new Float64Array(room);
    this.to = new Float64Array(room);
    this.depths = new Int32Array(room);
    this.gaps = new Int32Array(room);
    this.starts = new Int32Array(room);
  }

  push(from: number, to: number, depth: number, gaps: number, starts: number): void {
    const index = this.count++;
    this.from[index] = from;
    this.to[index] = to;
    this.depths[index] = depth;
    this.gaps[index] = gaps;
    this.starts[index] = starts;
  }
}

/** Keeps the parts of runs that lie in the regions. */
export async function* clipRuns(source: AsyncIterable<Runs>, set: RegionSet): AsyncGenerator<Runs> {
  const clipped = new Runs();
  let next = 0;
  for await (const runs of source) {
    const regions = set.on(runs.contig);
    if (runs.contig !== clipped.contig) next = 0;
    clipped.contig = runs.contig;
    clipped.hasRecords = runs.hasRecords;
    clipped.reset(runs.count + regions.length);
    for (let index = 0; index < runs.count; index++) {
      for (; next < regions.length && regions[next].start < runs.to[index]; next++) {
        const { start, end } = regions[next];
        const [from, to] = [Math.max(start, runs.from[index]), Math.min(end, runs.to[index])];
        if (from < to) clipped.push(from, to, runs.depths[index], runs.gaps[index], runs.starts[index]);
        if (end > runs.to[index]) break;
      }
    }
    if (clipped.count > 0) yield clipped;
  }
}
