import { setMaxListeners } from 'node:events';
import type { Input } from '../../io/open-source.js';
import { checkSameAssembly, checkSharedContigs } from '../../model/contig-names.js';
import { UsageError } from '../../model/errors.js';
import type { GenomicRecord, Header } from '../../model/record.js';
import type { RegionSet } from '../../model/region-set.js';
import type { VariantHeader } from '../../model/variant/variant.js';
import { emitWarning } from '../../model/warnings.js';
import { type PeekedSource, peekHeader } from '../../streams/peek-header.js';
import { readerOf } from '../../streams/reading/capabilities.js';
import type { ReadOptions } from '../../streams/reading/options.js';
import { read } from '../../streams/reading/read.js';
import type { Source } from '../../streams/types.js';
import type { Tool } from '../spec/placeholders.js';
import { findUses } from '../spec/placeholders.js';
import { INPUT_REVISION, type InputDescription } from '../spec/plan.js';
import type { Settings } from '../spec/settings.js';
import { locateForOthers } from '../store/locate.js';
import { combine } from './combine-inputs.js';
import { GenomeInput } from './genome-input.js';
import { listIndexedContigs } from './indexed-contigs.js';
import { describePooled, describeUnreceived } from './input-warnings.js';

/** The opened inputs of a run. */
export interface Inputs {
  readonly descriptions: readonly InputDescription[];
  /** One for each input that the tool gets apart, or one for all. */
  readonly sources: readonly PeekedSource<GenomicRecord>[];
  /** The first source's. */
  readonly header: Header;
  readonly revision: number;
  /** How many pairs of files are interleaved. */
  readonly pairCount: number;
  /** For each source, the contigs that only an index declares. */
  readonly indexedContigs: readonly (readonly string[])[];
  /** Those about how the inputs reach the tool, which have been given. */
  readonly warnings: readonly string[];
  readonly targets: RegionSet | undefined;
  /** Present where the input stands for its contigs, and has no records. */
  readonly genome?: GenomeInput;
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

type InputRules = Tool & Pick<Settings, 'keep' | 'flank' | 'chunkRecords' | 'runEmpty'>;

export async function openInputs(
  locations: readonly Input[],
  reading: ReadOptions,
  rules: InputRules,
  revision = INPUT_REVISION,
): Promise<Inputs> {
  const { keep, flank } = rules;
  const bytesRead = locations.map(() => 0);
  const isMany = locations.length > MOST_READ_AHEAD;
  if (isMany && reading.signal !== undefined) setMaxListeners(0, reading.signal);
  const genome = GenomeInput.expect(locations.length, rules);
  const readers = locations.map((location, at) =>
    read(location, {
      ...reading,
      ...genome?.readOptions,
      ...(isMany && { threads: 1, readSize: SMALL_READ }),
      regionFlank: keep === 'all' ? 0 : flank,
      onProgress: ({ bytes }) => void bytesRead.fill(bytes, at, at + 1),
    }),
  );
  try {
    const inputs = await adoptSources(readers, reading, rules, revision);
    const { selection } = await readers[0].prepare();
    const canReopen = inputs.descriptions.every(({ location }) => location !== undefined);
    const reopen = canReopen
      ? () => openInputs(locations, { ...reading, onWarning: () => {} }, rules, revision)
      : undefined;
    const close = (): void => {
      genome?.close();
      inputs.close();
    };
    return {
      ...inputs,
      targets: selection.asked,
      genome: genome?.isFound ? genome : undefined,
      bytesRead,
      reopen,
      close,
    };
  } catch (error) {
    for (const reader of readers) reader.close();
    genome?.close();
    throw error;
  }
}

/** For records that come from other stages. */
export async function adoptSources(
  given: readonly Source[],
  reading: ReadOptions,
  rules: InputRules,
  revision = INPUT_REVISION,
): Promise<Inputs> {
  const { aliases, onWarning = emitWarning } = reading;
  const opened: PeekedSource<GenomicRecord>[] = [];
  for (const source of given) opened.push(await peekHeader(source));
  const descriptions = await Promise.all(opened.map(describe));
  const { separateInputs, seeks } = findUses(rules);
  const isApart = opened.length === 1 || separateInputs || (seeks && haveOtherSamples(opened));
  // A tool that seeks reads no merged record, so those serve only to place the cuts.
  const combining = { aliases, onWarning, keepsIds: seeks || revision === 0 };
  const indexed = seeks ? [] : await listIndexedContigs(opened);
  const combined = isApart ? undefined : await combine(opened, combining, rules.chunkRecords !== undefined);
  const sources = combined === undefined ? opened : [combined.source];
  if (combined?.pairCount === 1 && opened.length === 2) checkTwoFiles(descriptions);
  const headers = opened.map(({ header }) => header);
  const pooled = isApart || seeks ? undefined : describePooled(descriptions, headers, combining.keepsIds);
  const warnings = [describeUnreceived(descriptions, rules), pooled].filter((warning) => warning !== undefined);
  for (const warning of warnings) onWarning(warning);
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
    revision,
    pairCount: combined?.pairCount ?? 0,
    indexedContigs: sources.map(({ header }, at) =>
      [...new Set(isApart ? indexed[at] : indexed.flat())].filter(
        (name) => header.dictionary.numberOf(name) === undefined,
      ),
    ),
    warnings,
    targets: undefined,
    bytesRead: [],
    checkContigs: sides.some(({ dictionary }) => dictionary.size === 0) ? checkContigs : () => {},
    close() {
      for (const { close } of [...sources, ...opened]) close();
    },
  };
}

/** Such variants can't be merged, and a tool that reads the files for itself has no need of that. */
function haveOtherSamples(inputs: readonly PeekedSource<GenomicRecord>[]): boolean {
  return (
    new Set(inputs.map(({ header }) => header.kind === 'variant' && (header as VariantHeader).samples.join('\t')))
      .size > 1
  );
}

function checkTwoFiles([first, second]: readonly InputDescription[]): void {
  if (first.location === undefined || first.location !== second.location) return;
  throw new UsageError(`${first.name} is given twice, and would be paired with itself. Give the file of its mates`);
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
