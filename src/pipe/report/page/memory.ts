import { formatMemory } from '../../../model/memory-size.js';
import type { PipeReport } from '../../spec/report.js';
import { type Html, html, note, section, table } from './html.js';
import { formatDuration, median, sum, timeOf } from './measures.js';

const MOST_LISTED = 10;

export function renderMemory({ chunks, memory, options, status }: PipeReport): Html | undefined {
  if (memory === undefined) return undefined;
  const measured = chunks.flatMap(({ peakMemory, ...chunk }) => (peakMemory ? [{ ...chunk, peakMemory }] : []));
  measured.sort((first, second) => second.peakMemory - first.peakMemory);
  const rows = measured
    .slice(0, MOST_LISTED)
    .map((chunk) => [
      chunk.number,
      html`<code>${chunk.region}</code>`,
      formatMemory(chunk.peakMemory),
      formatDuration(chunk.cpuTime ?? 0),
      formatDuration(timeOf(chunk)),
    ]);
  const usual = formatMemory(median(measured.map(({ peakMemory }) => peakMemory)));
  const cpuTime = formatDuration(sum(chunks, (chunk) => chunk.cpuTime ?? 0));
  const isOver = options.memory !== undefined && memory.peak > options.memory;
  return section(
    'memory',
    'Memory and CPU time',
    note(
      `The tool with its children took ${cpuTime} of CPU time. Its peak was ${formatMemory(memory.peak)}, and ${usual} in the median chunk.`,
    ),
    html`<p>${isOver && `That is more than the ${formatMemory(options.memory)} given. `}Suggested: <code>--memory ${formatMemory(memory.suggested)}</code>${status !== 'complete' && ' at least, since not all chunks ran to their end'}.</p>`,
    table(['#Chunk', 'Region', '#Peak memory', '#CPU time', '#Time'], rows),
  );
}
