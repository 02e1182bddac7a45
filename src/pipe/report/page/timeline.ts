import { plural } from '../../../model/plural.js';
import { type Html, html, legend, note, percent, placed, section } from './html.js';
import { formatDuration, listTicks } from './measures.js';
import type { TimedAttempt, Timeline, TimelineRow } from './timeline-rows.js';

const MOST_ROWS = 128;
/** Of attempts that finished. Beyond it short ones are drawn together, so that the page stays small. */
const MOST_BARS = 3000;
const FINEST_GRAIN = 1 / 400;
const MOST_LABELS = 24;
const LABELLED_SHARE = 0.04;
/** The later ones are drawn on top. */
const STATUSES = ['done', 'timed-out', 'failed'] as const;

interface Bar {
  readonly first: TimedAttempt;
  to: number;
  count: number;
}

export function renderTimeline({ rows, isPacked, span, pauses }: Timeline): Html {
  if (rows.length === 0) return section('timeline', 'Timeline', note('The tool was never started.'));
  const lines = fold(rows);
  const grain = span * Math.max(FINEST_GRAIN, lines.length / MOST_BARS);
  const height = Math.max(4, Math.min(28, Math.floor(480 / lines.length)));
  const labelStep = Math.ceil(lines.length / MOST_LABELS);
  const tracks = lines.map(({ name, attempts }, at) => {
    const bars = STATUSES.flatMap((status) =>
      toBars(
        attempts.filter(({ attempt }) => attempt.status === status),
        status === 'done' ? grain : span * FINEST_GRAIN,
      ),
    );
    const label = at % labelStep === 0 && html`<b title="${name}">${name}</b>`;
    return html`<div class="row" style="height:${height}px">${label}${bars.map((bar) => renderBar(bar, span, height))}</div>\n`;
  });
  const ticks = listTicks(span, 7).map(
    (time) =>
      html`<span class="tick" style="left:${percent(time / span)}"><b>${time === 0 ? 0 : formatDuration(time)}</b></span>`,
  );
  const cuts = pauses.map(
    ({ at, length }) =>
      html`<span class="pause" style="left:${percent(at / span)}" title="${formatDuration(length)} left out"></span>`,
  );
  const explanation = [
    isPacked ? 'Each row holds workers that ran one after another. ' : 'Each row is a worker. ',
    lines.length < rows.length && `There are ${plural(rows.length, 'row')}, drawn several to a line. `,
    'Each bar is a run of the tool, or several short ones. Point at one for its region.',
    pauses.length > 0 &&
      ` At a dashed line nothing ran, for ${pauses.map(({ length }) => formatDuration(length)).join(', ')}.`,
  ];
  return section(
    'timeline',
    'Timeline',
    note(explanation),
    html`<div class="chart ${lines.some(({ name }) => name.length > 7) && 'named'}">${ticks}${tracks}${cuts}</div>`,
    legend(STATUSES.map((status) => [status, status.replace('-', ' ')])),
  );
}

function fold(rows: readonly TimelineRow[]): readonly TimelineRow[] {
  const size = Math.ceil(rows.length / MOST_ROWS);
  return Array.from({ length: Math.ceil(rows.length / size) }, (_, line) => {
    const group = rows.slice(line * size, (line + 1) * size);
    const attempts = group.flatMap((row) => row.attempts).sort((first, second) => first.from - second.from);
    return { name: group[0].name, attempts };
  });
}

/** An attempt joins the bar before it if they overlap, or if both fit into one grain of time. */
function toBars(attempts: readonly TimedAttempt[], grain: number): Bar[] {
  const bars: Bar[] = [];
  for (const timed of attempts) {
    const last = bars.at(-1);
    if (last !== undefined && (timed.from < last.to || timed.to - last.first.from < grain)) {
      last.to = Math.max(last.to, timed.to);
      last.count++;
    } else bars.push({ first: timed, to: timed.to, count: 1 });
  }
  return bars;
}

function renderBar({ first: { chunk, attempt, from }, to, count }: Bar, span: number, height: number): Html {
  const { status, region, worker, reason } = attempt;
  const what = `chunk ${chunk}, ${region}`;
  const title =
    count > 1
      ? `${plural(count, 'run')} in ${formatDuration(to - from)}, the first of ${what}`
      : `${what}\n${formatDuration(to - from)} on worker ${worker}${reason === undefined ? '' : `\n${reason}`}`;
  const share = (to - from) / span;
  const label =
    count === 1 && height >= 18 && share >= LABELLED_SHARE && (share > 0.2 ? `${chunk} · ${region}` : chunk);
  return html`<i class="bar ${status}" style="${placed(from / span, to / span)}" title="${title}">${label}</i>`;
}
