import type { ByteWriter } from '../../../model/byte-writer.js';
import { formatFixed } from '../../../model/numbers.js';
import type { Batch, GenomicRecord } from '../../../model/record.js';
import type { LineBuffer } from '../../../streams/line-buffer.js';
import type { Runs } from './runs.js';

/** A interval with its sums of depth and of starts. */
export interface Sums {
  contig: string;
  start: number;
  end: number;
  depth: number;
  starts: number;
}

/** Windows lie at multiples of their size, and are cut short by the end of a contig or a region. */
export async function* meansByWindow<R extends GenomicRecord>(
  source: AsyncIterable<Runs>,
  lines: LineBuffer<R>,
  size: number,
  withStarts: boolean,
): AsyncGenerator<Batch<R>> {
  const open: Sums = { contig: '', start: 0, end: 0, depth: 0, starts: 0 };
  let border = 0;
  const close = (): void => {
    if (open.end > open.start) writeMean(lines.writer, open, open.end - open.start, undefined, withStarts);
  };
  function addRuns(runs: Runs, first: number): number {
    for (let index = first; index < runs.count; ) {
      const from = runs.from[index];
      if (from !== open.end || from === border || runs.contig !== open.contig) {
        if (lines.isFull) return index;
        close();
        Object.assign(open, { contig: runs.contig, start: from, depth: 0, starts: 0 });
        border = from - (from % size) + size;
      }
      open.end = Math.min(runs.to[index], border);
      open.depth += runs.depths[index] * (open.end - from);
      open.starts += runs.starts[index] * (open.end - from);
      if (open.end < runs.to[index]) runs.from[index] = open.end;
      else index++;
    }
    return runs.count;
  }
  for await (const runs of source) {
    for (let next = addRuns(runs, 0); next < runs.count; next = addRuns(runs, next)) yield lines.take();
  }
  close();
  yield lines.take();
}

export function writeMean(
  output: ByteWriter,
  { contig, start, end, depth, starts }: Sums,
  length: number,
  name: string | undefined,
  withStarts: boolean,
): void {
  const mean = depth % length === 0 ? `${depth / length}.00` : formatFixed(depth / length, 2);
  const values = `${name === undefined ? '' : `${name}\t`}${mean}${withStarts ? `\t${starts}` : ''}`;
  output.text(`${contig}\t${start}\t${end}\t${values}\n`);
}
