import { join } from 'node:path';
import { DataError } from '../../model/errors.js';
import type { Header } from '../../model/record.js';
import type { Work } from '../spec/chunk.js';
import { feedsOnce } from '../spec/placeholders.js';
import { hasTargets } from '../spec/plan.js';
import type { FilteredOutput } from '../spec/result.js';
import { isTable, isUnparsed } from '../spec/table-settings.js';
import { readSliceHeader } from '../store/read-slice.js';
import type { TaskContext } from './context.js';
import { COLUMNS_ADVICE, filterOutput } from './filter-output.js';
import { PILE_UP_ADVICE } from './ownership-filter.js';
import { looksLikeFeatures, readOutput } from './read-output.js';
import { RowError, readHeading, readTable } from './read-table.js';
import { storeUnparsed } from './store-unparsed.js';

/** Checks the file that a tool wrote, and finds what the chunk owns of it. Undefined if a file of records is empty. */
export async function checkOutputFile(
  path: string,
  work: Work,
  name: string,
  isPartial: boolean,
  { plan, staging, threads, signal }: Pick<TaskContext, 'plan' | 'staging' | 'signal'> & { readonly threads: number },
  onWarning: (message: string) => void,
): Promise<FilteredOutput | undefined> {
  const { settings } = plan;
  if (isUnparsed(settings)) return storeUnparsed(path, staging, join(name, 'records'));
  const inputHeader = (): Promise<Header> => readSliceHeader(work.feeds[0]);
  const reading = {
    format: settings.expect,
    reference: settings.reference,
    threads,
    signal,
    onWarning,
    isPartial,
    inputHeader,
  };
  // Where no target has a record, the tool runs for its header. What it finds at `*` or by an empty BED file is off target.
  const isForHeader = settings.isOverGenome
    ? plan.targetContigs?.length === 0
    : work.spans.length === 0 && work.records === 0;
  const ownsNothing = isForHeader && hasTargets(plan) && !feedsOnce(settings);
  const options = { folder: staging, name: join(name, 'records'), settings, threads, signal, inputHeader, ownsNothing };
  if (isTable(settings)) {
    // Rows on the contig * are those of unplaced reads, and no other chunk has them.
    const wantsUnplaced = settings.keep !== 'all' && work.spans.length === 0 && work.isUnplaced === true;
    const tableReading = { settings, threads, isPartial, wantsUnplaced, onWarning };
    const heading = await readHeading(path, tableReading);
    const keeping = wantsUnplaced ? { ...options, settings: { keep: 'all', flank: 0 } as const } : options;
    const rows = await filterOutput(async () => readTable(path, heading, tableReading), work, keeping);
    return rows && { ...rows, heading };
  }
  try {
    return await filterOutput(() => readOutput(path, reading), work, options);
  } catch (error) {
    // Many a table, such as that of samtools depth, begins as BED does. Where positions are not needed, it is lines.
    const mayBeTable = error instanceof DataError && settings.keep === 'all' && settings.expect === undefined;
    if (!mayBeTable || !(await looksLikeFeatures(path))) throw error;
    return filterOutput(() => readOutput(path, { ...reading, format: 'lines' }), work, options);
  }
}

export function describeBadOutput(error: DataError, expect: string | undefined): string {
  const { reason, place } = error;
  if (/^(?:has|is|was) /.test(reason) && place === undefined) return `the tool's output ${reason}`;
  // The usual advice is about files that a user can get again.
  const fault = reason.replace(/\. (?:Copy or make|Get a fresh|If it is whole).*/, '');
  const advice =
    expect === undefined && place?.startsWith('line') && !(error instanceof RowError)
      ? `. If its format was mistaken, name it with --expect: a table is lines, under --keep all. ${PILE_UP_ADVICE}. ${COLUMNS_ADVICE}`
      : '';
  return `the tool exited with status 0, but its output is bad: ${place === undefined ? '' : `${place}: `}${fault}${advice}`;
}
