import { SharedBuffers } from '../../io/threads/shared-memory.js';
import { DataError, quote } from '../../model/errors.js';
import type { Header } from '../../model/record.js';
import { peekHeader } from '../../streams/peek-header.js';
import { sort } from '../../streams/sorting/sort.js';
import type { Source } from '../../streams/types.js';
import type { Work } from '../plan/chunk.js';
import { hasPositions, type Settings } from '../settings.js';
import { Scan, type ScanOptions } from '../store/scan.js';
import type { Sifted } from './result.js';
import { KEEP_ALL_ADVICE, PILE_UP_ADVICE, Sieve } from './sieve.js';

export interface SiftOptions extends Pick<ScanOptions, 'folder' | 'name' | 'signal'> {
  readonly settings: Settings;
  readonly threads: number;
  readonly ownsNothing: boolean;
  inputHeader(): Promise<Header>;
}

const SORT_MEMORY = 8 * 1024 * 1024;
/** One chunk's sort hands them on to the next, since V8 is slow to free what threads have shared. */
const buffers = new SharedBuffers(SORT_MEMORY / 2);

/** Checks all of a tool's output, and finds the records that the chunk owns. Those come sorted. */
export async function sift(
  open: () => Promise<Source | undefined>,
  work: Work,
  options: SiftOptions,
): Promise<Sifted | undefined> {
  const source = await open();
  if (source === undefined) return undefined;
  const first = await siftOnce(source, work, options);
  if (first.isSorted) return first.sifted;
  const { threads, folder, signal } = options;
  const inOrder = sort({ memory: SORT_MEMORY, buffers, threads, temporaryFolder: folder, lendsMemory: true });
  const sorted = inOrder((await open()) as Source, { signal });
  return (await siftOnce(sorted, work, options, first.sifted.kept.format)).sifted;
}

async function siftOnce(
  source: Source,
  work: Work,
  options: SiftOptions,
  format?: string,
): Promise<{ sifted: Sifted; isSorted: boolean }> {
  const opened = await peekHeader(source);
  let scan: Scan | undefined;
  try {
    checkKind(opened.header, options.settings);
    scan = await Scan.open(opened, { ...options, format });
    const sieve = new Sieve(work, options.settings);
    await scan.visitAll(options.ownsNothing ? () => {} : (record) => sieve.add(record));
    if (sieve.otherContigs.size > 0) checkContigs(sieve.otherContigs, await options.inputHeader());
    const sifted = {
      kind: opened.header.kind,
      kept: scan.excerpt(sieve.kept),
      atFirstCut: scan.excerpt(sieve.atFirstCut),
      atLastCut: scan.excerpt(sieve.atLastCut),
      writtenRecords: scan.count,
      keptRecords: sieve.keptRecords,
      strays: sieve.strays,
    };
    return { sifted, isSorted: sieve.isSorted };
  } finally {
    scan?.close();
    opened.close();
  }
}

function checkKind({ kind, textFormat }: Header, { keep }: Settings): void {
  if (keep !== 'all' && !hasPositions(kind)) {
    const what = kind === 'line' ? 'in no known format, so it has' : `${textFormat}, which has`;
    const advice = `${KEEP_ALL_ADVICE}; or name its format with --expect${kind === 'line' ? `. ${PILE_UP_ADVICE}` : ''}`;
    throw new DataError(`is ${what} no positions to keep it by. ${advice}`);
  }
  if (keep === 'clip' && kind !== 'feature') {
    throw new DataError(`is ${textFormat}, and only intervals such as BED can be clipped. Use --keep start`);
  }
}

function checkContigs(others: ReadonlySet<string>, { dictionary }: Header): void {
  const unknown = [...others].find((contig) => dictionary.numberOf(contig) === undefined);
  if (unknown === undefined) return;
  throw new DataError(`has a record on ${quote(unknown)}, a contig that the chunk was not given. ${KEEP_ALL_ADVICE}`);
}
