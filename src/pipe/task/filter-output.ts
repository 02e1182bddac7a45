import { SharedBuffers } from '../../io/threads/shared-memory.js';
import { DataError, quote } from '../../model/errors.js';
import type { Header } from '../../model/record.js';
import { peekHeader } from '../../streams/peek-header.js';
import { sort } from '../../streams/sorting/sort.js';
import type { Source } from '../../streams/types.js';
import type { Work } from '../spec/chunk.js';
import { resolveSlice } from '../spec/file-slice.js';
import type { Tool } from '../spec/placeholders.js';
import { findUses } from '../spec/placeholders.js';
import type { FilteredOutput } from '../spec/result.js';
import { hasPositions, type Settings } from '../spec/settings.js';
import { Scan, type ScanOptions } from '../store/scan.js';
import { findOverhangs } from './find-overhangs.js';
import { KEEP_ALL_ADVICE, OwnershipFilter, PILE_UP_ADVICE } from './ownership-filter.js';

export interface FilterOptions extends Pick<ScanOptions, 'folder' | 'name' | 'signal'> {
  readonly settings: Tool & Pick<Settings, 'keep' | 'flank'>;
  readonly threads: number;
  readonly ownsNothing: boolean;
  inputHeader(): Promise<Header>;
}

export const COLUMNS_ADVICE = 'A table with positions can be kept by --columns, and one of counts added up by --sum';

const SORT_MEMORY = 8 * 1024 * 1024;
/** One chunk's sort hands them on to the next, since V8 is slow to free what threads have shared. */
const buffers = new SharedBuffers(SORT_MEMORY / 2);

/** Checks all of a tool's output, and finds the records that the chunk owns. Those come sorted. */
export async function filterOutput(
  open: () => Promise<Source | undefined>,
  work: Work,
  options: FilterOptions,
): Promise<FilteredOutput | undefined> {
  const source = await open();
  if (source === undefined) return undefined;
  const first = await filterOnce(source, work, options);
  const filtered = first.isSorted
    ? first.filtered
    : await sortAndFilter(open, work, options, first.filtered.kept.format);
  const { settings, folder } = options;
  if (settings.keep !== 'start' || findUses(settings).seeks) return filtered;
  const kept = resolveSlice(folder, filtered.kept);
  return { ...filtered, overhangs: await findOverhangs(work, { ...filtered, kept }, settings.flank) };
}

async function sortAndFilter(
  open: () => Promise<Source | undefined>,
  work: Work,
  options: FilterOptions,
  format: string,
): Promise<FilteredOutput> {
  const { threads, folder, signal } = options;
  const inOrder = sort({ memory: SORT_MEMORY, buffers, threads, temporaryFolder: folder, lendsMemory: true });
  const sorted = inOrder((await open()) as Source, { signal });
  return (await filterOnce(sorted, work, options, format)).filtered;
}

async function filterOnce(
  source: Source,
  work: Work,
  options: FilterOptions,
  format?: string,
): Promise<{ filtered: FilteredOutput; isSorted: boolean }> {
  const opened = await peekHeader(source);
  let scan: Scan | undefined;
  try {
    checkKind(opened.header, options.settings.keep);
    scan = await Scan.open(opened, { ...options, format });
    const filter = new OwnershipFilter(work, options.settings);
    await scan.visitAll(options.ownsNothing ? () => {} : (record) => filter.add(record));
    if (filter.otherContigs.size > 0) checkContigs(filter, await options.inputHeader());
    const filtered = {
      kind: opened.header.kind,
      kept: scan.slice(filter.list('kept')),
      atFirstCut: scan.slice(filter.atFirstCut),
      atLastCut: scan.slice(filter.atLastCut),
      onContigs:
        options.settings.keep === 'all'
          ? undefined
          : { all: scan.slice(filter.list('all')), head: scan.slice(filter.head), tail: scan.slice(filter.tail) },
      placesChecksum: opened.header.kind === 'alignment' ? undefined : filter.placesChecksum,
      writtenRecords: scan.count,
      keptRecords: filter.keptRecords,
      strays: filter.strays,
    };
    return { filtered, isSorted: filter.isSorted };
  } finally {
    scan?.close();
    opened.close();
  }
}

function checkKind({ kind, textFormat }: Header, keep: Settings['keep']): void {
  if (keep !== 'all' && !hasPositions(kind)) {
    const what = kind === 'line' ? 'in no known format, so it has' : `${textFormat}, which has`;
    const advice = `${KEEP_ALL_ADVICE}; or name its format with --expect${kind === 'line' ? `. ${PILE_UP_ADVICE}. ${COLUMNS_ADVICE}` : ''}`;
    throw new DataError(`is ${what} no positions to keep it by. ${advice}`);
  }
  if (keep === 'clip' && kind !== 'feature') {
    throw new DataError(`is ${textFormat}, and only intervals such as BED can be clipped. Use --keep start`);
  }
}

function checkContigs({ otherContigs, keptRecords }: OwnershipFilter, { dictionary }: Header): void {
  // Only the end of an input without a dictionary tells its contigs. But if the chunk keeps nothing, they were renamed.
  if (dictionary.size === 0 && keptRecords > 0) return;
  const unknown = [...otherContigs].find((contig) => dictionary.numberOf(contig) === undefined);
  if (unknown === undefined) return;
  throw new DataError(`has a record on ${quote(unknown)}, a contig that the chunk was not given. ${KEEP_ALL_ADVICE}`);
}
