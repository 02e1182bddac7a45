import { plural } from '../../../model/plural.js';
import { formatRegion } from '../../../model/region.js';
import type { Incomplete } from '../../spec/incomplete.js';
import type { ChunkReport, PipeReport } from '../../spec/report.js';
import type { Attempt } from '../../spec/result.js';
import { badge, type Html, html, note, section, table } from './html.js';
import { formatCount, formatDuration } from './measures.js';

const MOST_CHUNKS = 50;
const MOST_OPEN = 3;
const MOST_ATTEMPTS = 4;
export const MOST_ROWS = 50;
const WORST_FIRST = ['failed', 'incomplete', 'complete'];

export function noteOnTheRest(total: number, shown: number, noun: string): Html | false {
  return total > shown && note(`And ${plural(total - shown, `more ${noun}`)}. A report in JSON has them all.`);
}

export function renderFailures({ chunks }: PipeReport): Html | undefined {
  const troubled = chunks.filter(({ tries }) => tries.some(({ status }) => status !== 'done'));
  if (troubled.length === 0) return undefined;
  troubled.sort((first, second) => WORST_FIRST.indexOf(first.status) - WORST_FIRST.indexOf(second.status));
  const shown = troubled.slice(0, MOST_CHUNKS).map((chunk, at) => renderChunk(chunk, at < MOST_OPEN));
  return section('failures', 'Failures and timeouts', shown, noteOnTheRest(troubled.length, MOST_CHUNKS, 'chunk'));
}

function renderChunk({ number, region, status, tries }: ChunkReport, isOpen: boolean): Html {
  const bad = tries.filter((attempt) => attempt.status !== 'done');
  const outcome = badge(status, status === 'complete' ? 'recovered' : status);
  const count = `${formatCount(bad.length)} of ${plural(tries.length, 'run')} did not finish`;
  return html`<details ${isOpen && 'open'}><summary>${outcome} Chunk ${number}, <code>${region}</code> <span class="note">${count}</span></summary>
${bad.length > MOST_ATTEMPTS && note(`The last ${MOST_ATTEMPTS}:`)}${bad.slice(-MOST_ATTEMPTS).map(renderAttempt)}</details>\n`;
}

function renderAttempt(
  { status, reason, region, worker, startedAt, endedAt, command, stderr }: Attempt,
  at: number,
  all: Attempt[],
): Html {
  const isNewCommand = command !== all[at - 1]?.command;
  return html`<div class="attempt ${status}"><p><code>${region}</code>: ${reason} <span class="note">(worker ${worker}, ${formatDuration(endedAt - startedAt)})</span></p>
${isNewCommand && html`<pre class="command">${command}</pre>`}${stderr.trim() === '' ? note('Nothing on stderr.') : html`<pre>${stderr.trimEnd()}</pre>`}</div>`;
}

export function renderIncomplete({ incomplete }: PipeReport): Html | undefined {
  if (incomplete.length === 0) return undefined;
  const namesOf = ({ region, regions }: Incomplete): string[] =>
    regions.length > 0 ? regions.map(formatRegion) : [region];
  const rows = incomplete
    .slice(0, MOST_ROWS)
    .map(({ chunk, region, status }) => [
      chunk,
      html`<code>${region}</code>`,
      status === 'skipped' ? 'nothing' : 'only what the tool had written',
    ]);
  const names = incomplete.flatMap(namesOf);
  const all = html`<details><summary>All ${plural(names.length, 'region')}, as a list</summary><pre>${names.join('\n')}</pre></details>`;
  return section(
    'incomplete',
    'Incomplete regions',
    note('The tool timed out here, so the output is short. Its stderr is under the failures.'),
    table(['#Chunk', 'Region', 'The output has'], rows),
    names.length > rows.length && all,
  );
}
