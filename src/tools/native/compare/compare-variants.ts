import { setImmediate } from 'node:timers/promises';
import { Reference } from '../../../io/reference/reference.js';
import { resolveThreads } from '../../../io/threads/thread-count.js';
import { AdjustedRegions, asksForRegions, type RegionAdjustments } from '../../../model/adjusted-regions.js';
import { type Aliases, createContigKey } from '../../../model/aliases.js';
import { checkChoice } from '../../../model/check-options.js';
import { checkSameAssembly, checkSharedContigs } from '../../../model/contig-names.js';
import type { Provenance } from '../../../model/record.js';
import type { RegionRequest } from '../../../model/resolve-regions.js';
import type { Variant } from '../../../model/variant/variant.js';
import { emitWarning, withoutRepeats } from '../../../model/warnings.js';
import { checkKind } from '../../../streams/check-kind.js';
import { entryEnd } from '../../../streams/sorting/entries.js';
import { RunStore } from '../../../streams/sorting/run-store.js';
import { RunMerger } from '../../../streams/sorting/runs.js';
import type { Sink, Source } from '../../../streams/types.js';
import type { NormalizerOptions } from '../normalize/normalizer.js';
import { REFERENCE_CHECKS } from '../normalize/normalizer.js';
import type { VariantType } from './alleles.js';
import { withBothInputs } from './both-inputs.js';
import { ClassFiles, type ClassOutputs } from './class-files.js';
import { KeyedAlleleReader } from './keyed-alleles.js';
import { Scorer, type VariantScores } from './scores.js';
import { Side, type SideRules } from './side.js';

export interface CompareVariantsOptions extends Pick<NormalizerOptions, 'checkReference'>, RegionAdjustments {
  /** The path of a FASTA. Without it alleles are trimmed, but not left-aligned. */
  readonly reference?: string;
  /** Only alleles that overlap one of these, once they are normalized. */
  readonly regions?: readonly RegionRequest[];
  readonly aliases?: Aliases;
  /** Needed where an input has several samples, and the other's names don't single one out. */
  readonly sample?: string;
  readonly truthSample?: string;
  /** Counts every ALT, whatever the genotypes. */
  readonly sites?: boolean;
  /** Counts records that failed a filter too. */
  readonly keepFiltered?: boolean;
  /** Where to write the normalized records of each class. */
  readonly outputs?: ClassOutputs;
  /** @internal */
  readonly provenance?: Provenance;
  readonly threads?: number;
  readonly onWarning?: (message: string) => void;
}

export interface VariantComparison extends Readonly<Record<VariantType | 'all', VariantScores>> {
  readonly samples: { readonly calls: string | undefined; readonly truth: string | undefined };
  /** Alleles that were left out because their record failed a filter. */
  readonly filtered: { readonly calls: number; readonly truth: number };
}

const SORT_MEMORY = 16 * 1024 * 1024;
const BYTES_PER_FLUSH = 256 * 1024;

/** Scores calls against a truth set, allele by allele, after splitting, decomposing and left-aligning both. */
export function compareVariants(
  truthSource: Source<Variant>,
  options: CompareVariantsOptions = {},
): Sink<Variant, VariantComparison> {
  const { aliases, onWarning = emitWarning } = options;
  checkChoice('checkReference', options.checkReference, REFERENCE_CHECKS);
  return (callsSource, { signal } = {}) =>
    withBothInputs(callsSource, truthSource, async (first, second) => {
      for (const input of [first, second]) checkKind(input, 'variant');
      const [calls, truth] = [new Side('calls', first), new Side('truth', second)];
      const [ours, theirs] = [calls, truth].map(({ name, header }) => ({ name, dictionary: header.dictionary }));
      checkSameAssembly(ours, theirs, aliases);
      if (!options.sites) chooseSamples(calls, truth, options);
      const path = options.reference;
      const reference = path === undefined ? undefined : await Reference.open(path, { aliases, signal, onWarning });
      try {
        if (reference) for (const input of [ours, theirs]) checkSameAssembly(input, reference, aliases);
        const scores = await score(calls, truth, listAlleles(calls, truth, reference, options), options, signal);
        const samples = { calls: calls.sampleName, truth: truth.sampleName };
        return { ...scores, samples, filtered: { calls: calls.filteredCount, truth: truth.filteredCount } };
      } finally {
        reference?.close();
      }
    });
}

function chooseSamples(calls: Side, truth: Side, { sample, truthSample }: CompareVariantsOptions): void {
  calls.chooseSample(sample, truthSample === undefined ? truth.header.samples : [truthSample], '--sample');
  truth.chooseSample(truthSample, calls.sampleName === undefined ? [] : [calls.sampleName], '--truth-sample');
}

async function* listAlleles(
  calls: Side,
  truth: Side,
  reference: Reference | undefined,
  options: CompareVariantsOptions,
): AsyncGenerator<Buffer> {
  const { aliases, checkReference, keepFiltered = false, outputs = {} } = options;
  const warn = withoutRepeats(options.onWarning ?? emitWarning);
  const dictionary = calls.header.dictionary.merge(truth.header.dictionary, aliases);
  const query = asksForRegions(options)
    ? new AdjustedRegions(options, { dictionary, file: calls.name, aliases, warn })
    : undefined;
  const regions = query?.toSet();
  const rankOf = rankContigs(aliases);
  for (const { name } of dictionary.contigs) rankOf(name);
  const rules: SideRules = { reference, regions, keepFiltered, checkReference, rankOf, warn };
  yield* calls.keyedAlleles(
    rules,
    Boolean(outputs.truePositives ?? outputs.falsePositives ?? outputs.genotypeMismatches),
  );
  yield* truth.keyedAlleles(rules, outputs.falseNegatives !== undefined);
  checkSharedContigs(calls.contigNames, truth.contigNames, aliases, warn);
  query?.checkNames([...calls.contigNames.contigs, ...truth.contigNames.contigs]);
}

/** Numbers contigs as they are first met. */
function rankContigs(aliases: Aliases | undefined): (contig: string) => number {
  const keyOf = createContigKey(aliases);
  const ranks = new Map<string, number>();
  return (contig) => {
    const key = keyOf(contig);
    if (!ranks.has(key)) ranks.set(key, ranks.size);
    return ranks.get(key) as number;
  };
}

async function score(
  calls: Side,
  truth: Side,
  alleles: AsyncIterable<Buffer>,
  { outputs = {}, provenance, threads, onWarning = emitWarning, reference }: CompareVariantsOptions,
  signal: AbortSignal | undefined,
): Promise<ReturnType<Scorer['finish']>> {
  const files = new ClassFiles();
  const scorer = new Scorer((verdict, { line }) => line && files.add(verdict, line));
  const store = await RunStore.open({ memory: SORT_MEMORY, threads: resolveThreads(threads), signal });
  let merger: RunMerger | undefined;
  try {
    await files.open(outputs, calls.header, truth.header, { provenance, threads, signal, onWarning });
    for await (const entries of alleles) {
      signal?.throwIfAborted();
      await store.add(entries);
    }
    merger = new RunMerger(await store.finish());
    const reader = new KeyedAlleleReader();
    while (scoreSome(merger, reader, scorer)) {
      await files.flush();
      // Merging is synchronous, and signals arrive only when the event loop turns.
      await setImmediate();
      signal?.throwIfAborted();
    }
    const scores = scorer.finish();
    await files.finish();
    if (reference === undefined && scores.indel.falsePositives > 0 && scores.indel.falseNegatives > 0) {
      onWarning(
        'without -T indels are not left-aligned, so one that is spelled in two ways counts as false and as missed',
      );
    }
    return scores;
  } finally {
    merger?.close();
    store.close();
    await files.abort();
  }
}

/** Returns whether there may be more. */
function scoreSome(merger: RunMerger, reader: KeyedAlleleReader, scorer: Scorer): boolean {
  for (let size = 0; size < BYTES_PER_FLUSH; ) {
    const entry = merger.next();
    if (entry === undefined) return false;
    scorer.add(reader.read(entry.bytes, entry.at));
    size += entryEnd(entry.bytes, entry.at) - entry.at;
  }
  return true;
}
