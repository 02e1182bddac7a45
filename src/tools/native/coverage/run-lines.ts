import { putDecimal } from '../../../model/byte-writer.js';
import type { Batch, GenomicRecord } from '../../../model/record.js';
import type { TextOptions } from '../../../streams/loci/options.js';
import { PositionText } from '../../../streams/loci/position-text.js';
import type { LineBuffer } from './line-buffer.js';
import type { Runs } from './runs.js';

const TAB = 9;
const NEWLINE = 10;
const VALUES_ROOM = 32;

type LineOptions = TextOptions & { readonly starts?: boolean };

/** Writes lines from some run on, until the buffer is full. Returns the run to go on from. */
type LineWriter = (runs: Runs, first: number, lines: LineBuffer<GenomicRecord>, place: PositionText) => number;

export async function* writeRuns<R extends GenomicRecord>(
  source: AsyncIterable<Runs>,
  lines: LineBuffer<R>,
  write: LineWriter,
): AsyncGenerator<Batch<R>> {
  let place = new PositionText('');
  let contig: string | undefined;
  for await (const runs of source) {
    if (runs.contig !== contig) place = new PositionText(`${runs.contig}\t`);
    contig = runs.contig;
    for (let next = 0; next < runs.count; ) {
      next = write(runs, next, lines, place);
      if (lines.isFull) yield lines.take();
    }
  }
  yield lines.take();
}

export function linePerRun(options: LineOptions): LineWriter {
  const endText = new PositionText('\t');
  return (runs, first, lines, place) => {
    const { from, to, depths, starts, count } = runs;
    const withEmpty = wantsEmpty(runs, options);
    const limit = lines.open(place.room + endText.room + VALUES_ROOM);
    const { view } = lines.writer;
    let at = lines.writer.length;
    let index = first;
    for (; index < count && at < limit; index++) {
      if (depths[index] === 0 && starts[index] === 0 && !withEmpty) continue;
      at = endText.put(view, place.put(view, at, from[index]), to[index]);
      at = putValues(view, at, depths[index], options.starts ? starts[index] : -1);
    }
    lines.writer.length = at;
    return index;
  };
}

export function linePerBase(options: LineOptions): LineWriter {
  return (runs, first, lines, place) => {
    const { from, to, depths, gaps, starts, count } = runs;
    const withEmpty = wantsEmpty(runs, options);
    const limit = lines.open(place.room + VALUES_ROOM);
    const { view } = lines.writer;
    let at = lines.writer.length;
    let index = first;
    for (; index < count; index++) {
      const depth = depths[index];
      if (depth === 0 && gaps[index] === 0 && !withEmpty) continue;
      const started = options.starts ? starts[index] : -1;
      const end = to[index];
      let position = from[index];
      while (position < end && at < limit) at = putValues(view, place.put(view, at, ++position), depth, started);
      if (position === end) continue;
      // A run may be as long as its contig. What is left of it goes into the next batch.
      from[index] = position;
      break;
    }
    lines.writer.length = at;
    return index;
  };
}

function wantsEmpty({ hasRecords }: Runs, { empty }: LineOptions): boolean {
  return empty === 'allContigs' || (empty === 'usedContigs' && hasRecords);
}

/** A tab, a number of one or two digits, and a line end, as one word. */
const SHORT_ENDINGS = Int32Array.from({ length: 100 }, (_, depth) =>
  Buffer.from(`\t${depth}\n `, 'latin1').readInt32LE(),
);

function putValues(view: DataView, at: number, depth: number, starts: number): number {
  if (depth >= SHORT_ENDINGS.length || starts >= 0) return putLongValues(view, at, depth, starts);
  view.setInt32(at, SHORT_ENDINGS[depth], true);
  return at + (depth < 10 ? 3 : 4);
}

function putLongValues(view: DataView, offset: number, depth: number, starts: number): number {
  view.setUint8(offset, TAB);
  let at = putDecimal(view, offset + 1, depth);
  if (starts >= 0) {
    view.setUint8(at, TAB);
    at = putDecimal(view, at + 1, starts);
  }
  view.setUint8(at, NEWLINE);
  return at + 1;
}
