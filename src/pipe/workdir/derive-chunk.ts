import { existsSync } from 'node:fs';
import { DataError } from '../../model/errors.js';
import { Reaches } from '../plan/reaches.js';
import type { Chunk, ChunkId, Extent, Overrides, Span } from '../spec/chunk.js';
import { describeWork } from '../spec/chunk.js';
import { toCutSettings } from '../spec/collect.js';
import type { FileSlice } from '../spec/file-slice.js';
import { feedsOnce } from '../spec/placeholders.js';
import type { ExtraRun } from '../spec/report.js';
import type { Settings } from '../spec/settings.js';
import { LONGEST_TIMEOUT } from '../spec/settings.js';
import type { Scan } from '../store/scan.js';
import type { Selection } from '../store/select-records.js';
import { selectFromSlice } from '../store/select-records.js';
import type { WorkFolder } from './folder.js';

/** A chunk to be made of the records of some planned ones, which follow each other. */
export interface Derivation {
  /** The same name must mean the same chunk, since a finished one is not run again. */
  readonly name: string;
  readonly first: number;
  readonly last: number;
  /** Those of them that it takes records from, if not all. */
  readonly only?: readonly number[];
  readonly spans: readonly Span[];
  /** Whether it takes the unplaced reads too. Without spans it takes all records. */
  readonly isUnplaced?: boolean;
  readonly overrides?: Omit<Overrides, 'timeout' | 'onTimeout'>;
}

/** Runs a chunk that is in the work folder. */
export type RunChunk = (id: ChunkId) => Promise<void>;

/** Copied records are deleted once their chunk has been gathered. */
export function hasRecords({ feeds }: Chunk): boolean {
  return feeds.every(({ parts }) => parts.every(({ file }) => existsSync(file)));
}

/** Puts a derived chunk into the folder. No record is copied. */
export async function deriveChunk(folder: WorkFolder, derivation: Derivation): Promise<void> {
  const { name, first, last, spans, isUnplaced, overrides } = derivation;
  const settings = toCutSettings({ ...folder.plan.settings, ...overrides });
  const numbers = derivation.only ?? Array.from({ length: last - first + 1 }, (_, at) => first + at);
  const sources = numbers.map((number) => folder.readChunk(number));
  if (!sources.every(hasRecords)) {
    const reason = 'no longer has the records of its finished chunks. Run pipe again, with --resume';
    throw new DataError(reason, { file: folder.path });
  }
  const byContig = new Map(spans.map((span) => [span.contig, span]));
  const reaches = new Reaches();
  const isWanted = (record: Scan): boolean => {
    if (record.contig === undefined) return isUnplaced === true;
    if (!isFed(byContig.get(record.contig), record, settings)) return false;
    reaches.add(record);
    return true;
  };
  const feeds: FileSlice[] = [];
  const selections: Selection[] = [];
  for (const [input, feed] of sources[0].feeds.entries()) {
    const slices = sources.map((source) => source.feeds[input]);
    const selected = await (spans.length === 0 ? selectAll(slices) : selectOnce(slices, isWanted));
    feeds.push({ ...feed, parts: selected.flatMap(({ slice }) => slice.parts) });
    selections.push(...selected);
  }
  const records = selections.reduce((sum, { count }) => sum + count, 0);
  const { timeout, onTimeout } = settings;
  folder.writeChunk({
    number: first,
    name,
    // It takes as long as its sources together, and a part of its output would be of no use.
    overrides: {
      ...overrides,
      timeout: timeout && Math.min(timeout * sources.length, LONGEST_TIMEOUT),
      onTimeout: onTimeout === 'fail' ? 'fail' : 'skip',
    },
    spans: spans.map((span) => reaches.applyTo(span)),
    firstRecord: spans.length === 0 ? sources[0].firstRecord : undefined,
    isUnplaced,
    feeds,
    fedRecords: records,
    records,
    bytes: selections.reduce((sum, { bytes }) => sum + bytes, 0),
  });
}

function isFed(span: Span | undefined, { start, end }: Extent, settings: Settings): boolean {
  if (span === undefined) return false;
  if (feedsOnce(settings)) return start >= span.ownStart && start < span.ownEnd;
  const flank = settings.keep === 'all' ? 0 : settings.flank;
  // The last chunk of a contig has the records past its end too.
  return end > span.start - flank && (start < span.end + flank || span.end >= (span.contigLength ?? Infinity));
}

async function selectAll(slices: readonly FileSlice[]): Promise<Selection[]> {
  const selections: Selection[] = [];
  for (const slice of slices) selections.push(await selectFromSlice(slice, () => true));
  return selections;
}

/** Neighbours share the records of their flanks: those of a slice that start no later than the last one before it. */
async function selectOnce(slices: readonly FileSlice[], isWanted: (record: Scan) => boolean): Promise<Selection[]> {
  const selections: Selection[] = [];
  let lastContig: string | undefined;
  let lastStart = -1;
  for (const slice of slices) {
    const [sharedContig, sharedUpTo] = [lastContig, lastStart];
    const accept = (record: Scan): boolean => {
      const { contig, start } = record;
      if (contig !== undefined && contig === sharedContig && start <= sharedUpTo) return false;
      [lastContig, lastStart] = [contig, start];
      return isWanted(record);
    };
    selections.push(await selectFromSlice(slice, accept));
  }
  return selections;
}

export function describeExtraRun(folder: WorkFolder, name: string): ExtraRun {
  const { pieces, collected = [], tries } = folder.readResult(name);
  const outcomes = [pieces, ...collected].flat();
  return { name, region: describeWork(outcomes[0]), inputBytes: outcomes[0].bytes, tries };
}
