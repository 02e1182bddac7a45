import { setMaxListeners } from 'node:events';
import type { Input } from '../../io/open-source.js';
import { checkSameAssembly, checkSharedContigs } from '../../model/contig-names.js';
import { UsageError } from '../../model/errors.js';
import type { GenomicRecord, Header } from '../../model/record.js';
import type { RegionSet } from '../../model/region-set.js';
import { emitWarning } from '../../model/warnings.js';
import { type PeekedSource, peekHeader } from '../../streams/peek-header.js';
import { readerOf } from '../../streams/reading/capabilities.js';
import type { ReadOptions } from '../../streams/reading/options.js';
import { read } from '../../streams/reading/read.js';
import type { Source } from '../../streams/types.js';
import type { Tool } from '../spec/placeholders.js';
import { findUses } from '../spec/placeholders.js';
import type { InputDescription } from '../spec/plan.js';
import type { Settings } from '../spec/settings.js';
import { locateForOthers } from '../store/locate.js';
import { combine } from './combine-inputs.js';

/** The opened inputs of a run. */
export interface Inputs {
  readonly descriptions: readonly InputDescription[];
  /** One for each input that the tool gets apart, or one for all. */
  readonly sources: readonly PeekedSource<GenomicRecord>[];
  /** The first source's. */
  readonly header: Header;
  readonly targets: RegionSet | undefined;
  /** How many bytes of each input have been read. */
  readonly bytesRead: readonly number[];
  /** Absent for streams. */
  readonly reopen?: () => Promise<Inputs>;
  /** Takes the contigs that each source turned out to have. */
  checkContigs(seen: readonly ReadonlySet<string>[]): void;
  close(): void;
}

/** More inputs than this are each read on one thread, in small steps, since reading ahead takes memory for each. */
const MOST_READ_AHEAD = 4;
const SMALL_READ = 64 * 1024;

type InputRules = Tool & Pick<Settings, 'keep' | 'flank' | 'chunkRecords'>;

export async function openInputs(
  locations: readonly Input[],
  reading: ReadOptions,
  rules: InputRules,
): Promise<Inputs> {
  const { keep, flank } = rules;
  const bytesRead = locations.map(() => 0);
  const isMany = locations.length > MOST_READ_AHEAD;
  if (isMany && reading.signal !== undefined) setMaxListeners(0, reading.signal);
  const readers = locations.map((location, at) =>
    read(location, {
      ...reading,
      ...(isMany && { threads: 1, readSize: SMALL_READ }),
      regionFlank: keep === 'all' ? 0 : flank,
      onProgress: ({ bytes }) => void bytesRead.fill(bytes, at, at + 1),
    }),
  );
  try {
    const inputs = await adoptSources(readers, reading, rules);
    const { selection } = await readers[0].prepare();
    const canReopen = inputs.descriptions.every(({ location }) => location !== undefined);
    const reopen = canReopen ? () => openInputs(locations, { ...reading, onWarning: () => {} }, rules) : undefined;
    return { ...inputs, targets: selection.asked, bytesRead, reopen };
  } catch (error) {
    for (const reader of readers) reader.close();
    throw error;
  }
}

/** For records that come from other stages. */
export async function adoptSources(given: readonly Source[], reading: ReadOptions, rules: InputRules): Promise<Inputs> {
  const { aliases, onWarning = emitWarning } = reading;
  const opened: PeekedSource<GenomicRecord>[] = [];
  for (const source of given) opened.push(await peekHeader(source));
  const descriptions = await Promise.all(opened.map(describe));
  const isApart = opened.length === 1 || findUses(rules).separateInputs;
  const sources = isApart ? opened : [await combine(opened, { aliases, onWarning }, rules.chunkRecords !== undefined)];
  const sides = sources.map(({ header }, at) => ({ name: descriptions[at].name, dictionary: header.dictionary }));
  if (sources.length > 1 && aliases !== undefined) {
    throw new UsageError('inputs that the tool gets apart must name their contigs alike, so --aliases has no use');
  }
  for (const side of sides.slice(1)) checkSameAssembly(sides[0], side);
  const checkContigs = (names: readonly Iterable<string>[]): void => {
    const [first, ...others] = sides.map(({ name }, at) => ({ name, contigs: names[at] }));
    for (const other of others) checkSharedContigs(first, other, undefined, onWarning);
  };
  if (sources.length > 1) checkContigs(sides.map(({ dictionary }) => dictionary.contigs.map(({ name }) => name)));
  return {
    descriptions,
    sources,
    header: sources[0].header,
    targets: undefined,
    bytesRead: [],
    checkContigs: sides.some(({ dictionary }) => dictionary.size === 0) ? checkContigs : () => {},
    close() {
      for (const { close } of [...sources, ...opened]) close();
    },
  };
}

async function describe({ source, header }: PeekedSource<GenomicRecord>): Promise<InputDescription> {
  const ownFormat = header.kind === 'alignment' ? 'bam' : header.textFormat;
  const reader = readerOf(source);
  if (reader === undefined) return { name: 'the input', format: ownFormat };
  const { input } = await reader.prepare();
  // Better now than after hours of work.
  await input.checkEndMarker();
  const { name, location, size } = input.source;
  const format = input.format.kind === 'any' || input.format.kind === header.kind ? input.format.name : ownFormat;
  return { name, location: location === undefined ? undefined : locateForOthers(location), size, format };
}
