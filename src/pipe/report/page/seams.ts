import { plural } from '../../../model/plural.js';
import type { ExtraRun, MendedSeam, PipeReport, SeamDisagreement } from '../../spec/report.js';
import { timeOfAttempts } from '../../spec/result.js';
import { MOST_ROWS, noteOnTheRest } from './faults.js';
import type { Content } from './html.js';
import { badge, type Html, html, note, section, table } from './html.js';
import { formatBytes, formatCount, formatDuration } from './measures.js';

const CAUSES: Readonly<Record<NonNullable<SeamDisagreement['cause']>, string>> = {
  long: 'a record reaches past the flank',
  present: 'one side lacks a record',
  moved: 'a record moved past the flank',
  unseen: 'no chunk saw all of a record',
  fields: 'fields differ',
};

export function renderSeams({ seams: { compared, disagreements }, options, mending }: PipeReport): Html {
  if (disagreements.length === 0) {
    const reason =
      options.seams === 'off' ? ', by --seams off' : options.keep === 'all' ? ', since all output is kept' : '';
    const agreement = `The output on both sides of a cut agrees, at ${plural(compared, 'seam')}${mending ? ', once mended' : ''}.`;
    return section('seams', 'Seams', note(compared === 0 ? `None were compared${reason}.` : agreement));
  }
  const worstFirst = disagreements.toSorted(
    (first, second) => Math.sign(second.unmatched) - Math.sign(first.unmatched),
  );
  const rows = worstFirst
    .slice(0, MOST_ROWS)
    .map(({ contig, cut, position, unmatched, changed, fields, cause }) => [
      ...[cut, position].map((place) => html`<code>${contig}:${place + 1}</code>`),
      CAUSES[cause ?? (unmatched > 0 ? 'present' : 'fields')],
      ...[unmatched, changed].map(formatCount),
      fields.join(', '),
    ]);
  return section(
    'seams',
    'Seams',
    note(
      `The chunks on both sides of a cut disagree at ${formatCount(disagreements.length)} of ${plural(compared, 'seam')}.`,
    ),
    table(['Cut before', 'First difference', 'Cause', '#Records in doubt', '#Records changed', 'In the fields'], rows),
    noteOnTheRest(disagreements.length, MOST_ROWS, 'seam'),
  );
}

export function renderMending({ mending }: PipeReport): Html | undefined {
  if (mending === undefined) return undefined;
  const { seams, runs, milliseconds, advice } = mending;
  const countOf = (wanted: MendedSeam['how']): string => formatCount(seams.filter(({ how }) => how === wanted).length);
  const ways = `${countOf('spliced')} spliced at another point, ${countOf('joined')} by joining reference blocks, and ${countOf('rerun')} by running the tool again`;
  const cost = runs.length > 0 && ` That took ${formatDuration(milliseconds)} in ${plural(runs.length, 'run')}.`;
  return section(
    'mending',
    'Mending',
    note([`${plural(seams.length, 'seam')} mended: ${ways}.`, cost, advice && ` ${advice}.`]),
    renderRuns(runs),
  );
}

export function renderVerification({ verification }: PipeReport): Html | undefined {
  if (verification === undefined) return undefined;
  const { scope, verdict, regions, records, difference, cure, runs } = verification;
  const compared = scope === 'all' ? 'a serial run' : `uncut runs over ${plural(regions.length, 'cut')}`;
  const summary = {
    same: `The gathered result equals ${compared}, in ${plural(records, 'record')}.`,
    different: `The gathered result differs from ${compared}. ${cure === undefined ? 'No other option made them agree' : `With ${cure} they agree`}.`,
    unstable: 'The tool differs from itself on a second run.',
    unchecked: 'There was no cut to compare.',
  }[verdict];
  const names = verdict === 'unstable' ? ['first run', 'second run'] : ['uncut', 'gathered'];
  const sides =
    difference &&
    [difference.uncut, difference.gathered].map(
      (text, at) => html`${note(names[at])}<pre>${text ?? '(no such record)'}</pre>`,
    );
  const status = verdict === 'same' ? 'complete' : verdict === 'unchecked' ? 'not-run' : 'failed';
  return section(
    'verification',
    'Verification',
    note([badge(status, verdict), ` ${summary}`]),
    sides,
    renderRuns(runs),
  );
}

function renderRuns(runs: readonly ExtraRun[]): Content {
  const rows = runs
    .slice(0, MOST_ROWS)
    .map(({ region, inputBytes, tries }) => [
      html`<code>${region}</code>`,
      formatBytes(inputBytes),
      formatDuration(timeOfAttempts(tries)),
    ]);
  return rows.length > 0 && [table(['Run on', '#Input', '#Time'], rows), noteOnTheRest(runs.length, MOST_ROWS, 'run')];
}
