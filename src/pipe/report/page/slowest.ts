import type { ChunkReport, PipeReport } from '../../spec/report.js';
import { GenomeAxis } from './genome-axis.js';
import { badge, type Html, html, legend, note, percent, placed, section, table } from './html.js';
import { formatBytes, formatCount, formatDuration, listTicks, median, timeOf } from './measures.js';

const COLUMNS = 500;
const MOST_LISTED = 10;
const NARROWEST_CONTIG = 0.004;

interface Timed {
  readonly chunk: ChunkReport;
  readonly time: number;
}

export function renderSlowest(report: PipeReport): Html | undefined {
  const timed = report.chunks.filter(({ tries }) => tries.length > 0).map((chunk) => ({ chunk, time: timeOf(chunk) }));
  if (timed.length === 0) return undefined;
  timed.sort((first, second) => second.time - first.time);
  const axis = new GenomeAxis(report.chunks);
  const usual = median(timed.map(({ time }) => time));
  const rows = timed
    .slice(0, MOST_LISTED)
    .map(({ chunk, time }) => [
      chunk.number,
      html`<code>${chunk.region}</code> ${chunk.status !== 'complete' && badge(chunk.status)}`,
      formatDuration(time),
      `${(time / Math.max(1, usual)).toFixed(1)}×`,
      chunk.tries.length,
      formatBytes(chunk.inputBytes),
      formatCount(chunk.outputRecords),
    ]);
  const order = axis.isEmpty ? 'in the order of the input' : 'along the genome';
  return section(
    'slowest',
    axis.isEmpty ? 'Slowest chunks' : 'Slowest regions',
    note(`The time of each chunk with all its attempts, ${order}. The median is ${formatDuration(usual)}.`),
    renderChart(report, timed, axis),
    table(['#Chunk', 'Region', '#Time', '#Of median', '#Attempts', '#Input', '#Records out'], rows),
  );
}

function renderChart({ chunks, seams }: PipeReport, slowestFirst: readonly Timed[], axis: GenomeAxis): Html {
  const top = Math.max(1, slowestFirst[0].time) * 1.08;
  const drawn = slowestFirst
    .filter(({ chunk }) => axis.isEmpty || chunk.regions.length > 0)
    .map(({ chunk, time }) => {
      const [from, to] = axis.isEmpty
        ? [0, 1].map((side) => (chunk.number + side) / chunks.length)
        : axis.cover(chunk.regions);
      return { chunk, time, from, to };
    });
  const bars = ['complete', 'incomplete', 'failed'].flatMap((status) =>
    onePerColumn(drawn.filter(({ chunk }) => chunk.status === status)).map(({ chunk, time, from, to }) => {
      const title = `chunk ${chunk.number}, ${chunk.region}\n${formatDuration(time)}`;
      return html`<i class="bar ${status}" style="${placed(from, to)};height:${percent(time / top)}" title="${title}"></i>`;
    }),
  );
  const cuts = seams.disagreements.map(({ contig, cut }) => ({ contig, cut, from: axis.place(contig, cut) }));
  const marks = onePerColumn(cuts).map(
    ({ contig, cut, from }) =>
      html`<i class="seam" style="left:${percent(from)}" title="seam at ${contig}:${cut + 1}"></i>`,
  );
  const levels = listTicks(top, 5).map(
    (time) =>
      html`<span class="level" style="bottom:${percent(time / top)}"><b>${time === 0 ? 0 : formatDuration(time)}</b></span>`,
  );
  const keys = legend([
    ['complete', 'complete'],
    ['incomplete', 'incomplete'],
    ['failed', 'failed'],
    ['seam', 'seam that disagrees'],
  ]);
  return html`<div class="chart genome">${levels}${bars}${marks}<div class="axis">${renderAxis(axis, chunks.length)}</div></div>${keys}`;
}

/** Of those that start in one column of the chart, the first, and any that reach beyond it. */
function onePerColumn<T extends { from: number; to?: number }>(items: readonly T[]): T[] {
  const taken = new Set<number>();
  return items.filter(({ from, to = from }) => {
    const column = Math.floor(from * COLUMNS);
    return (to - from) * COLUMNS >= 1 || (!taken.has(column) && taken.add(column));
  });
}

function renderAxis(axis: GenomeAxis, chunkCount: number): Html[] {
  if (axis.isEmpty) return [html`<span style="${placed(0, 1)}">chunks 0 to ${formatCount(chunkCount - 1)}</span>`];
  const groups: { name: string; from: number; to: number; count: number; isSmall: boolean }[] = [];
  for (const { name, from, to } of axis.contigs) {
    const [last, isSmall] = [groups.at(-1), to - from < NARROWEST_CONTIG];
    if (isSmall && last?.isSmall) Object.assign(last, { to, count: last.count + 1 });
    else groups.push({ name, from, to, count: 1, isSmall });
  }
  const isCrowded = groups.length > 12;
  return groups.map(({ name, from, to, count }) => {
    const title = count > 1 ? `${formatCount(count)} contigs from ${name}` : name;
    return html`<span style="${placed(from, to)}" title="${title}">${isCrowded ? title.replace(/^chr/, '') : title}</span>`;
  });
}
