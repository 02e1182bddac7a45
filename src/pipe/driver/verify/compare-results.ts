import type { Header } from '../../../model/record.js';
import type { Source } from '../../../streams/types.js';
import { PROVENANCE } from '../../gather/headers.js';
import type { Row } from '../../gather/rows.js';
import { nameChanges, pairRows, prepareRows } from '../../gather/rows.js';
import type { Verification } from '../../spec/report.js';
import type { Settings } from '../../spec/settings.js';

export interface Comparison {
  /** In the first result, as far as it was compared. */
  readonly records: number;
  readonly difference?: NonNullable<Verification['difference']>;
}

type Rules = Pick<Settings, 'keep' | 'ignoreFields' | 'sum'>;

const MAX_UNORDERED_ROWS = 100_000;

/** Finds the first record in which two results differ. Of their headers, only a VCF's samples count. */
export async function compareResults(uncut: Source, gathered: Source, rules: Rules): Promise<Comparison> {
  const headers: (Header | undefined)[] = [];
  const [ours, theirs] = [uncut, gathered].map((source, at) => groupRows(readRows(source, rules, headers, at), rules));
  let records = 0;
  try {
    for (;;) {
      const [one = [], other = []] = [(await ours.next()).value, (await theirs.next()).value];
      if (one.length + other.length === 0) return { records, difference: compareSamples(headers) };
      const difference = compareGroups(one, other, headers[0]?.textFormat ?? '', rules);
      if (difference !== undefined) return { records, difference };
      records += one.length;
    }
  } finally {
    await Promise.all([ours.return(undefined), theirs.return(undefined)]);
  }
}

function compareSamples(headers: readonly (Header | undefined)[]): Comparison['difference'] {
  const [uncut, gathered] = [0, 1].map((at) => headers[at]?.lines.find((line) => line.startsWith('#CHROM\t')));
  return uncut === gathered || !uncut || !gathered ? undefined : { uncut, gathered, fields: [] };
}

function compareGroups(
  ours: Row[],
  theirs: Row[],
  format: string,
  { keep, ignoreFields }: Rules,
): Comparison['difference'] {
  const [one, other] = [ours[0], theirs[0]];
  if (keep !== 'all' && one !== undefined && one.contig === other?.contig && one.start !== other.start) {
    return one.start < other.start ? { uncut: one.text, fields: [] } : { gathered: other.text, fields: [] };
  }
  if (one?.contig !== other?.contig) return { uncut: one?.text, gathered: other?.text, fields: [] };
  const { changed, unmatched } = pairRows(ours, theirs);
  const [uncut, gathered] = unmatched.map((rows) => rows[0]?.text);
  if (uncut !== undefined || gathered !== undefined) return { uncut, gathered, fields: [] };
  if (changed.length === 0) return undefined;
  const fields = format === 'lines' ? [] : nameChanges(format, changed, ignoreFields);
  return { uncut: changed[0][0].text, gathered: changed[0][1].text, fields };
}

/** Reference blocks that touch and have one genotype become one row, since only that much is the same wherever a cut is. */
async function* readRows(
  source: Source,
  { ignoreFields }: Rules,
  headers: (Header | undefined)[],
  at: number,
): AsyncGenerator<Row[]> {
  let block: Row | undefined;
  for await (const { header, records } of source) {
    headers[at] = header;
    const rows: Row[] = [];
    for (const row of (await prepareRows(header, ignoreFields))(records)) {
      // A table's header lines are records to us.
      if (header.kind === 'line' && PROVENANCE.test(row.text ?? '')) continue;
      const { contig, start, end, blockGenotypes } = row;
      const continues =
        blockGenotypes !== undefined &&
        blockGenotypes === block?.blockGenotypes &&
        contig === block.contig &&
        start === block.end;
      if (block !== undefined && !continues) rows.push(block);
      const first = continues ? (block as Row) : row;
      block =
        blockGenotypes === undefined ? undefined : { ...first, end, key: `${end} ${blockGenotypes}`, checksum: 0 };
      if (block === undefined) rows.push(row);
    }
    yield rows;
  }
  if (block !== undefined) yield [block];
}

/** Records that start at one position may come in any order, unless all output is kept in the order written. So may sums. */
async function* groupRows(batches: AsyncIterable<Row[]>, { keep, sum }: Rules): AsyncGenerator<Row[], undefined> {
  let group: Row[] = [];
  for await (const rows of batches) {
    for (const row of rows) {
      const [first] = group;
      const joins =
        sum !== undefined
          ? group.length < MAX_UNORDERED_ROWS
          : keep !== 'all' && row.contig !== undefined && row.contig === first?.contig && row.start === first.start;
      if (first !== undefined && !joins) {
        yield group;
        group = [];
      }
      group.push(row);
    }
  }
  if (group.length > 0) yield group;
  return undefined;
}
