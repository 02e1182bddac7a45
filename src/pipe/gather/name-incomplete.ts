import type { Header } from '../../model/record.js';
import { describeWork } from '../spec/chunk.js';
import { findUses } from '../spec/placeholders.js';
import type { Plan } from '../spec/plan.js';
import type { WorkFolder } from '../workdir/folder.js';
import type { ResultOutput } from './tables/outputs.js';

/** How a free line of the header begins, in the formats whose readers expect one. */
const COMMENT_MARKS: Readonly<Record<string, string>> = {
  vcf: '##',
  sam: '@CO\t',
  'interval-list': '@CO\t',
  gff3: '#',
  gtf: '#',
};
const MOST_LINES = 10_000;

/**
 * Names in the header the regions that timeouts left short. They are known only when all chunks have run. So a last,
 * empty output brings them, or with `allFinished` nothing is given until that resolves.
 */
export async function* nameIncomplete(
  outputs: AsyncIterable<ResultOutput>,
  folder: WorkFolder,
  plan: Plan,
  allFinished?: () => Promise<void>,
): AsyncGenerator<ResultOutput> {
  if (plan.settings.onTimeout === 'fail') return yield* outputs;
  let lines: string[] | undefined;
  let last: { readonly given: Header; readonly named: Header } | undefined;
  for await (const output of outputs) {
    const given = output.header;
    if (allFinished !== undefined && lines === undefined && given.textFormat in COMMENT_MARKS) {
      await allFinished();
      lines = listLines(folder, plan, given);
    }
    if (last?.given !== given) last = { given, named: withLines(given, lines ?? []) };
    yield last.named === given || 'rows' in output || 'path' in output ? output : { ...output, header: last.named };
  }
  if (last === undefined || lines !== undefined || !(last.given.textFormat in COMMENT_MARKS)) return;
  const header = withLines(last.given, listLines(folder, plan, last.given));
  if (header !== last.given) yield { header, records: [] };
}

function withLines(header: Header, lines: readonly string[]): Header {
  return lines.length === 0 ? header : header.withLines([...new Set([...header.lines, ...lines])]);
}

function listLines(folder: WorkFolder, { settings, collected }: Plan, { kind, textFormat }: Header): string[] {
  const takesUnplaced = kind === 'alignment' || (settings.keep === 'all' && !findUses(settings).region);
  const names: string[] = [];
  for (let number = 0; folder.isFinished(number); number++) {
    const result = folder.readResult(number);
    for (const outcome of collected === undefined ? result.pieces : (result.collected?.[collected] ?? [])) {
      const { status, spans, isUnplaced } = outcome;
      if ((status !== 'partial' && status !== 'skipped') || (isUnplaced && !takesUnplaced)) continue;
      if (spans.length === 0) names.push(`${status} ${describeWork(outcome)}`);
      for (const span of spans) names.push(`${status} ${describeWork({ ...outcome, spans: [span] })}`);
    }
  }
  const rest = names.length > MOST_LINES ? [`and ${names.length - MOST_LINES} more regions`] : [];
  return [...names.slice(0, MOST_LINES), ...rest].map(
    (name) => `${COMMENT_MARKS[textFormat]}lociflowIncomplete=${name}`,
  );
}
