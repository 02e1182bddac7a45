import type { Batch, GenomicRecord } from '../../../model/record.js';
import type { LineBuffer } from '../../../streams/line-buffer.js';
import type { Runs } from './runs.js';

type Side = 'above' | 'below';

/** How many runs and bases are below the cutoff, and how many at it or above. */
export type CutoffTotals = Readonly<Record<Side, { readonly runs: number; readonly bases: number }>>;

export async function* runsByCutoff<R extends GenomicRecord>(
  source: AsyncIterable<Runs>,
  lines: LineBuffer<R>,
  cutoff: number,
  onTotals: ((totals: CutoffTotals) => void) | undefined,
): AsyncGenerator<Batch<R>> {
  const totals = { above: { runs: 0, bases: 0 }, below: { runs: 0, bases: 0 } };
  let open = { contig: '', start: 0, end: 0, side: 'below' as Side };
  function close(): void {
    const { contig, start, end, side } = open;
    if (end === start) return;
    lines.writer.text(`${contig}\t${start}\t${end}\t${side}\n`);
    totals[side].runs++;
    totals[side].bases += end - start;
  }
  function addRuns({ contig, from, to, depths, count }: Runs): void {
    for (let index = 0; index < count; index++) {
      const side = depths[index] >= cutoff ? 'above' : 'below';
      if (side === open.side && from[index] === open.end && contig === open.contig) {
        open.end = to[index];
      } else {
        close();
        open = { contig, start: from[index], end: to[index], side };
      }
    }
  }
  for await (const runs of source) {
    addRuns(runs);
    if (lines.isFull) yield lines.take();
  }
  close();
  yield lines.take();
  onTotals?.(totals);
}

export function formatCutoffTotals(totals: CutoffTotals, cutoff: number): string {
  const all = totals.above.bases + totals.below.bases;
  const row = (side: Side, depths: string): string => {
    const { runs, bases } = totals[side];
    return `${side}\t${depths}\t${runs}\t${bases}\t${((100 * bases) / (all || 1)).toFixed(2)}\n`;
  };
  return `side\tdepth\truns\tbases\tpercent\n${row('above', `>=${cutoff}`)}${row('below', `<${cutoff}`)}`;
}
