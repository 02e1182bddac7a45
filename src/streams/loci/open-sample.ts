import type { Aliases } from '../../model/aliases.js';
import { checkChoice } from '../../model/check-options.js';
import { UsageError } from '../../model/errors.js';
import type { GenomicRecord } from '../../model/record.js';
import { RegionSet } from '../../model/region-set.js';
import { resolveRegions } from '../../model/resolve-regions.js';
import { emitWarning, type Warn } from '../../model/warnings.js';
import { type PeekedSource, peekHeader } from '../peek-header.js';
import { readerOf } from '../reading/capabilities.js';
import type { Source, StageContext } from '../types.js';
import { withSignal } from '../with-signal.js';
import { EMPTY_LOCI, type LociOptions, type TextOptions } from './options.js';

type SampleOptions = LociOptions & Pick<TextOptions, 'empty'> & { readonly halfWindow?: number };

/** A source whose header is known, with the settings that it takes over from its reader. */
export interface OpenSample<R extends GenomicRecord = GenomicRecord> extends PeekedSource<R> {
  readonly regions: RegionSet | undefined;
  readonly aliases: Aliases | undefined;
  readonly threads: number | undefined;
  readonly warn: Warn;
  /** Whether a batch's memory is overwritten once the next is asked for. */
  readonly isBorrowed?: boolean;
}

export async function openSample<R extends GenomicRecord>(
  given: Source<R>,
  options: SampleOptions,
  context: StageContext | undefined,
): Promise<OpenSample<R>> {
  checkChoice('empty', options.empty, EMPTY_LOCI);
  const source = withSignal(given, context?.signal);
  const { halfWindow = 0 } = options;
  const peeked = await peekHeader(source);
  const { header, name: file = 'the input' } = peeked;
  try {
    if (header.kind === 'line' || header.kind === 'sequence') {
      throw new UsageError(`${file}: ${header.textFormat} records have no position. Give alignments or intervals`);
    }
    const reading = await readerOf(source)?.prepare();
    const { aliases: theirs, threads, regionFlank = 0 } = reading?.input.options ?? {};
    const aliases = options.aliases ?? theirs;
    const warn = reading?.input.context.warn ?? emitWarning;
    let regions = reading?.selection.asked;
    if (options.regions !== undefined) {
      const names = { dictionary: header.dictionary, file, aliases, warn };
      regions = new RegionSet(resolveRegions(options.regions, names), aliases);
    } else if (regions !== undefined && regionFlank < halfWindow) {
      throw new UsageError(`a half window needs the records around the regions: read with regionFlank: ${halfWindow}`);
    }
    return { ...peeked, regions, aliases, threads, warn };
  } catch (error) {
    peeked.close();
    throw error;
  }
}

/** One sample, or several. */
export type Samples<R extends GenomicRecord> = Source<R> | readonly Source<R>[];

/** Opens the samples, hands them to `consume`, and lets go of them however that ends. */
export async function* withSamples<R extends GenomicRecord, T>(
  samples: Samples<R>,
  options: SampleOptions,
  context: StageContext | undefined,
  consume: (samples: readonly OpenSample<R>[]) => AsyncIterable<T>,
): AsyncGenerator<T> {
  const sources = toList(samples);
  if (sources.length === 0) throw new UsageError('at least one sample is needed');
  const opened: OpenSample<R>[] = [];
  try {
    for (const source of sources) opened.push(await openSample(source, options, context));
    yield* consume(opened);
  } finally {
    for (const sample of opened) sample.close();
    for (const source of sources) readerOf(source)?.close();
  }
}

export function toList<R extends GenomicRecord>(samples: Samples<R>): readonly Source<R>[] {
  return Symbol.asyncIterator in samples ? [samples] : samples;
}
