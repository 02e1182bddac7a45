import { decodeText } from '../../../model/text.js';
import type { Outcome } from '../../spec/result.js';
import { isComment, isNumber } from '../../spec/table-heading.js';
import { readSliceBytes } from '../../store/tables/whole-rows.js';

/** The beginning of a run's lines, taken for a table. */
export interface TableSample {
  /** Leading comments, and names above numbers. */
  readonly heading: readonly string[];
  /** The lines below that. */
  readonly lines: readonly string[];
  /** The cells of those that are no comments. */
  readonly rows: readonly (readonly string[])[];
}

const SAMPLE_BYTES = 32 * 1024;
const MARGIN = 10_000;

/** Undefined unless the run wrote lines. */
export async function sampleTable({ output }: Outcome): Promise<TableSample | undefined> {
  if (output?.kind !== 'line' || output.keptRecords === 0) return undefined;
  let head = Buffer.alloc(0);
  for await (const bytes of readSliceBytes(output.kept)) {
    head = Buffer.concat([head, bytes.subarray(0, SAMPLE_BYTES - head.length)]);
    if (head.length === SAMPLE_BYTES) break;
  }
  const all = decodeText(head).split('\n').slice(0, -1);
  const comments = all.findIndex((line) => !isComment(line));
  const [first, ...others] = all.filter((line) => !isComment(line)).map(splitCells);
  const isNames =
    others.length > 0 &&
    !first.some(isNumber) &&
    first.some((_, at) => others.every((cells) => isNumber(cells[at] ?? '')));
  const size = comments < 0 ? all.length : comments + Number(isNames);
  return {
    heading: all.slice(0, size),
    lines: all.slice(size),
    rows: isNames || comments < 0 ? others : [first, ...others],
  };
}

function splitCells(line: string): string[] {
  return line.includes('\t') ? line.split('\t') : line.trim().split(/ +|,/);
}

/** Whether a row has one of the run's contigs in one column, and a place near its core in another. */
export function isNearCore(contig: string | undefined, position: string | undefined, { spans }: Outcome): boolean {
  const at = /^\d+$/.test(position ?? '') ? Number(position) : Number.NaN;
  return spans.some(
    (span) => (contig ?? span.contig) === span.contig && at >= span.start - MARGIN && at <= span.end + MARGIN,
  );
}

/** Whether few keys come twice. A line for each record mostly has the same few again and again. */
export function areDistinct(keys: readonly string[]): boolean {
  return new Set(keys).size > 0.7 * keys.length;
}
