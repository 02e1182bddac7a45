import { convertToLines } from '../../formatters/lines/conversion.js';
import type { Feature } from '../../model/feature/feature.js';
import type { RecordKind } from '../../model/record.js';
import { decodeText } from '../../model/text.js';
import { halfOf } from '../spec/chunk.js';
import type { FileSlice } from '../spec/file-slice.js';
import type { SeamDisagreement } from '../spec/report.js';
import type { Outcome } from '../spec/result.js';
import type { Settings } from '../spec/settings.js';
import { checksum, readSlice } from '../store/read-slice.js';
import { clipTo } from './clip.js';
import { compareRows, type Row } from './compare-records.js';

type SeamRules = Pick<Settings, 'keep' | 'flank'>;

/** Of each side, to bound memory. Records past these are compared by checksum alone. */
const MOST_BYTES_COMPARED = 8 * 1024 * 1024;

/** Whether two outcomes both computed the bases around a cut between them. */
export function shareSeam(before: Outcome, after: Outcome, { keep, flank }: SeamRules): boolean {
  const [last, first] = [before.spans.at(-1), after.spans.at(0)];
  const isWhole = before.status === 'complete' && after.status === 'complete';
  return (
    isWhole &&
    keep !== 'all' &&
    halfOf(flank) > 0 &&
    last?.contig === first?.contig &&
    first !== undefined &&
    last?.end === first.start
  );
}

/** The outcomes' paths must be absolute. */
export async function compareSeam(
  before: Outcome,
  after: Outcome,
  settings: SeamRules,
): Promise<SeamDisagreement | undefined> {
  const sides = [before.output?.atLastCut, after.output?.atFirstCut];
  const sums = await Promise.all(sides.map((side) => (side === undefined ? 0 : checksum(side))));
  if (sums[0] === sums[1]) return undefined;
  const { contig, start: cut } = after.spans[0];
  const half = halfOf(settings.flank);
  const zone = settings.keep === 'clip' ? ([cut - half, cut + half] as const) : undefined;
  const [ours, theirs] = await Promise.all(sides.map((side) => readRows(side, zone)));
  const limit = Math.min(ours.limit, theirs.limit);
  const kind = (before.output ?? after.output)?.kind as RecordKind;
  const within = ({ rows }: Rows): Row[] => rows.filter(({ start }) => start < limit);
  const difference = compareRows(kind, within(ours), within(theirs));
  if (difference === undefined && limit === Infinity) return undefined;
  const { start = limit, unmatched = 0, changed = 1, fields = [] } = difference ?? {};
  return { contig, cut, position: start, unmatched, changed, fields };
}

interface Rows {
  readonly rows: Row[];
  /** Where reading stopped. */
  readonly limit: number;
}

async function readRows(side: FileSlice | undefined, zone: readonly [number, number] | undefined): Promise<Rows> {
  const rows: Row[] = [];
  let size = 0;
  for await (const batch of side === undefined ? [] : readSlice(side)) {
    const records = zone ? batch.records.map((record) => clipTo(record as Feature, ...zone)) : batch.records;
    const lines = (await convertToLines(batch.header, () => {})).apply(records);
    for (const [at, { bytes, offset, limit }] of lines.entries()) {
      const { start = 0 } = records[at];
      size += limit - offset;
      if (size > MOST_BYTES_COMPARED) return { rows, limit: start };
      rows.push({ start, text: decodeText(bytes, offset, limit) });
    }
  }
  return { rows, limit: Infinity };
}
