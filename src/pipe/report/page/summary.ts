import { formatMemory } from '../../../model/memory-size.js';
import { plural } from '../../../model/plural.js';
import { describeTool } from '../../spec/placeholders.js';
import type { PipeReport } from '../../spec/report.js';
import { badge, type Html, html, note, section, table } from './html.js';
import { formatCount, formatDuration, sum } from './measures.js';
import type { Timeline } from './timeline-rows.js';

const MOST_WARNINGS = 20;

export function renderSummary(report: PipeReport, timeline: Timeline): Html {
  const { status, inputs, command, error, warnings, startedAt } = report;
  const began = `${new Date(startedAt).toISOString().slice(0, 19).replace('T', ' ')} UTC`;
  const named = inputs.length > 4 ? `${inputs[0]} and ${inputs.length - 1} more` : inputs.join(', ');
  return html`<header><p class="note">lociflow pipe · ${began}</p><h1>${named} ${badge(status)}</h1>
<pre class="command">${command}</pre>${error !== undefined && html`<pre class="alert failed">${error}</pre>`}
<div class="tiles">${renderTiles(report, timeline)}</div>
${warnings.slice(0, MOST_WARNINGS).map((warning) => html`<p class="alert incomplete">Warning: ${warning}</p>`)}
${warnings.length > MOST_WARNINGS && note(`And ${plural(warnings.length - MOST_WARNINGS, 'more warning')}.`)}</header>\n`;
}

function renderTiles({ chunks, incomplete, seams, mending }: PipeReport, { rows, span, pauses }: Timeline): Html[] {
  const toolTime = sum(rows, ({ attempts }) => sum(attempts, ({ from, to }) => to - from));
  const complete = chunks.filter(({ status }) => status === 'complete').length;
  const countAttempts = (status: string): number =>
    sum(chunks, ({ tries }) => sum(tries, (one) => Number(one.status === status)));
  const [failed, timedOut, disagreeing] = [
    countAttempts('failed'),
    countAttempts('timed-out'),
    seams.disagreements.length,
  ];
  const busy = Math.round((100 * toolTime) / (span * Math.max(1, rows.length)));
  const shortfall =
    incomplete.length > 0 ? `${plural(incomplete.length, 'region')} incomplete` : `of ${formatCount(chunks.length)}`;
  const isCounted = chunks.every(({ inputRecords }) => inputRecords !== undefined);
  const recordsIn = isCounted ? `from ${formatCount(sum(chunks, (chunk) => chunk.inputRecords ?? 0))}` : 'kept in all';
  return [
    tile(
      pauses.length > 0 ? 'Time, less pauses' : 'Wall time',
      formatDuration(span),
      `${formatDuration(toolTime)} in chunks`,
    ),
    tile('Workers', formatCount(rows.length), `${busy}% busy`),
    tile(
      'Chunks complete',
      formatCount(complete),
      shortfall,
      complete < chunks.length && (incomplete.length > 0 ? 'incomplete' : 'failures'),
    ),
    tile(
      'Records out',
      formatCount(sum(chunks, (chunk) => chunk.outputRecords) + (mending?.addedRecords ?? 0)),
      recordsIn,
    ),
    tile(
      'Failed runs',
      formatCount(failed + timedOut),
      `${formatCount(timedOut)} by timeout`,
      failed + timedOut > 0 && 'failures',
    ),
    tile(
      'Seams differing',
      formatCount(disagreeing),
      `of ${formatCount(seams.compared)} compared`,
      disagreeing > 0 && 'seams',
    ),
  ];
}

/** One that needs attention leads to its section. */
function tile(name: string, value: string, detail: string, target: string | false = false): Html {
  const content = html`<span>${name}</span><b>${value}</b><span>${detail}</span>`;
  return target ? html`<a href="#${target}">${content}</a>` : html`<div>${content}</div>`;
}

export function renderOptions({ options: { command, shell, prefix, memory, ...options }, inputs }: PipeReport): Html {
  const rows = Object.entries({
    inputs,
    ...options,
    prefix: describeTool({ command: prefix }),
    memory: memory && formatMemory(memory),
  })
    .map(([name, value]) => [
      name,
      name === 'timeout' && value ? formatDuration(Number(value)) : [value ?? []].flat().join(', '),
    ])
    .filter(([, value]) => value !== '');
  return section(
    'options',
    'Options',
    html`<details><summary>As the run used them</summary>${table(['Option', 'Value'], rows)}</details>`,
  );
}
