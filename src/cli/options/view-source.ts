import type { Format } from '../../formatters/format.js';
import { formatFromExtension, resolveFormat } from '../../formatters/registry.js';
import { UsageError } from '../../model/errors.js';
import type { Header } from '../../model/record.js';
import type { Sequence } from '../../model/sequence/sequence.js';
import type { Variant } from '../../model/variant/variant.js';
import type { OpenOptions } from '../../streams/reading/open-input.js';
import { read } from '../../streams/reading/read.js';
import type { RecordReader } from '../../streams/reading/record-reader.js';
import type { SelectionCriteria } from '../../streams/selecting/criteria.js';
import type { Source } from '../../streams/types.js';
import type { CommandContext } from '../command.js';
import { findGenome } from './genome.js';
import type { OutputFlags } from './output.js';

// What `view` does only when asked, so that it loads none of it otherwise.

/** Two FASTQ files are a pair. Any other inputs follow one another. */
export async function readPairOrEach(inputs: readonly string[], options: OpenOptions): Promise<Source> {
  const readers = inputs.map((input) => read(input, options));
  if (readers.length === 1) return readers[0];
  const headers = readers.length === 2 ? await Promise.all(readers.map((reader) => reader.header())) : [];
  if (headers.length === 2 && headers.every(({ textFormat }) => textFormat === 'fastq')) {
    const [first, second] = readers as RecordReader<Sequence>[];
    return (await import('../../streams/sequences/read-pairs.js')).readPairs(first, second, options);
  }
  return (await import('../../streams/merging/concatenate.js')).concatenate(readers, options);
}

/** An empty pipe has no format of its own, so it takes the one that suits what is asked of it. */
export function guessIfEmpty(flags: OutputFlags, criteria: SelectionCriteria): string {
  if (namedFormat(flags)?.kind === 'sequence') return 'fastq';
  const { featureTypes, genes, transcripts, exons, proteins, parents, attributes } = criteria;
  if (parents !== undefined) return 'gff3';
  return (featureTypes ?? genes ?? transcripts ?? exons ?? proteins ?? attributes) === undefined ? 'bed' : 'gtf';
}

function namedFormat({ outputFormat, output = '' }: OutputFlags): Format | undefined {
  return outputFormat ? resolveFormat(outputFormat) : formatFromExtension(output);
}

/** `names` is as bcftools takes it: a `^` before the first excludes them all. */
export async function keepSamples(
  source: Source,
  header: Header,
  names: readonly string[] | undefined,
): Promise<Source> {
  if (names === undefined) return source;
  if (header.kind !== 'variant') {
    throw new UsageError(
      `selecting by sample (--samples) needs variants, and these are ${header.kind}s (${header.textFormat})`,
    );
  }
  const { selectSamples } = await import('../../streams/select-samples.js');
  const [first, ...others] = names;
  return selectSamples([first.replace(/^\^/, ''), ...others], { exclude: first.startsWith('^') })(
    source as Source<Variant>,
  );
}

/** An interval list needs the contigs' lengths, which `-T` can give. */
export async function addLengths(
  source: Source,
  header: Header,
  flags: OutputFlags,
  context: CommandContext,
): Promise<Source> {
  if (namedFormat(flags)?.name !== 'interval-list' || (header.kind !== 'feature' && header.kind !== 'variant'))
    return source;
  const dictionary = await findGenome(header, flags, context);
  if (dictionary === undefined) return source;
  return (await import('../../streams/writing/to-interval-list.js')).toIntervalList(dictionary)(source);
}
