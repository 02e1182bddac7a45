import { realpathSync } from 'node:fs';
import { resolve } from 'node:path';
import { type Input, isUrl } from '../io/open-source.js';
import { checkSameAssembly, checkSharedContigs } from '../model/contig-names.js';
import { UsageError } from '../model/errors.js';
import type { GenomicRecord, Header } from '../model/record.js';
import type { RegionSet } from '../model/region-set.js';
import { emitWarning } from '../model/warnings.js';
import { type PeekedSource, peekHeader } from '../streams/peek-header.js';
import type { ReadOptions } from '../streams/reading/options.js';
import { read } from '../streams/reading/read.js';
import { RecordReader } from '../streams/reading/record-reader.js';
import type { Source } from '../streams/types.js';
import { combine } from './combine.js';
import type { PipeOptions } from './options.js';
import { resolveSettings } from './settings.js';
import { findUses } from './tool/placeholders.js';

export interface InputDescription {
  readonly name: string;
  /** An absolute path or a URL, where the input can be read again. */
  readonly location?: string;
  readonly size?: number;
  readonly format: string;
}

/** The opened inputs of a run. */
export interface Inputs {
  readonly descriptions: readonly InputDescription[];
  /** One for each input that the tool gets apart, or one for all. */
  readonly lanes: readonly PeekedSource<GenomicRecord>[];
  /** The first lane's. */
  readonly header: Header;
  readonly targets: RegionSet | undefined;
  /** How many bytes of each input have been read. */
  readonly bytesRead: readonly number[];
  /** Absent for streams. */
  readonly reopen?: () => Promise<Inputs>;
  /** Takes the contigs that each lane turned out to have. */
  checkContigs(seen: readonly ReadonlySet<string>[]): void;
  close(): void;
}

export async function openInputs(
  locations: readonly Input[],
  reading: ReadOptions,
  pipe: PipeOptions,
): Promise<Inputs> {
  const { keep, flank } = resolveSettings(pipe);
  const bytesRead = locations.map(() => 0);
  const readers = locations.map((location, at) =>
    read(location, {
      ...reading,
      regionFlank: keep === 'all' ? 0 : flank,
      onProgress: ({ bytes }) => void bytesRead.fill(bytes, at, at + 1),
    }),
  );
  try {
    const inputs = await adoptSources(readers, reading, pipe);
    const { selection } = await readers[0].prepare();
    const canReopen = inputs.descriptions.every(({ location }) => location !== undefined);
    const reopen = canReopen ? () => openInputs(locations, { ...reading, onWarning: () => {} }, pipe) : undefined;
    return { ...inputs, targets: selection.asked, bytesRead, reopen };
  } catch (error) {
    for (const reader of readers) reader.close();
    throw error;
  }
}

/** For records that come from other stages. */
export async function adoptSources(
  sources: readonly Source[],
  reading: ReadOptions,
  pipe: PipeOptions,
): Promise<Inputs> {
  const { aliases, onWarning = emitWarning } = reading;
  const opened: PeekedSource<GenomicRecord>[] = [];
  for (const source of sources) opened.push(await peekHeader(source));
  const descriptions = await Promise.all(opened.map(describe));
  const isApart = opened.length === 1 || findUses(pipe).separateInputs;
  const lanes = isApart ? opened : [await combine(opened, { aliases, onWarning }, pipe.chunkRecords !== undefined)];
  const sides = lanes.map(({ header }, at) => ({ name: descriptions[at].name, dictionary: header.dictionary }));
  if (lanes.length > 1 && aliases !== undefined) {
    throw new UsageError('inputs that the tool gets apart must name their contigs alike, so --aliases has no use');
  }
  for (const side of sides.slice(1)) checkSameAssembly(sides[0], side);
  const checkContigs = (names: readonly Iterable<string>[]): void => {
    const [first, ...others] = sides.map(({ name }, at) => ({ name, contigs: names[at] }));
    for (const other of others) checkSharedContigs(first, other, undefined, onWarning);
  };
  if (lanes.length > 1) checkContigs(sides.map(({ dictionary }) => dictionary.contigs.map(({ name }) => name)));
  return {
    descriptions,
    lanes,
    header: lanes[0].header,
    targets: undefined,
    bytesRead: [],
    checkContigs: sides.some(({ dictionary }) => dictionary.size === 0) ? checkContigs : () => {},
    close() {
      for (const { close } of [...lanes, ...opened]) close();
    },
  };
}

async function describe({ source, header }: PeekedSource<GenomicRecord>): Promise<InputDescription> {
  const ownFormat = header.kind === 'alignment' ? 'bam' : header.textFormat;
  if (!(source instanceof RecordReader)) return { name: 'the input', format: ownFormat };
  const { input } = await source.prepare();
  // Better now than after hours of work.
  await input.checkEndMarker();
  const { name, location, size } = input.source;
  const format = input.format.kind === 'any' || input.format.kind === header.kind ? input.format.name : ownFormat;
  return { name, location: location === undefined ? undefined : locateForOthers(location), size, format };
}

/** A path such as /dev/stdin means another file in another process. */
export function locateForOthers(location: string): string {
  if (isUrl(location)) return location;
  return /^\/(?:dev\/(?:stdin|fd\/)|proc\/)/.test(location) ? realpathSync(location) : resolve(location);
}
