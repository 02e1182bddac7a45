import type { Reference } from '../../../io/reference/reference.js';
import type { Alignment } from '../../../model/alignment/alignment.js';
import { checkWholeNumbers } from '../../../model/check-options.js';
import { quote, UsageError } from '../../../model/errors.js';
import type { Variant } from '../../../model/variant/variant.js';
import { emit, type LociStage } from '../../../streams/loci/emit.js';
import { type OpenSample, type Samples, toList, withSamples } from '../../../streams/loci/open-sample.js';
import type { PileupReadOptions } from '../../../streams/loci/pileup-flat-map.js';
import { type LocusReads, walkReads } from '../../../streams/loci/walk-reads.js';
import { withReference } from '../../../streams/loci/with-reference.js';
import type { Source, StageContext } from '../../../streams/types.js';
import { findSites } from './evidence.js';
import { germlineModel } from './germline.js';
import { columnsBySample, columnsOfPair } from './samples.js';
import type { Model } from './site.js';
import { somaticModel } from './somatic.js';
import { thresholdModel } from './threshold.js';
import { createHeader, toVariant } from './to-variant.js';

const MODELS = { threshold: thresholdModel, germline: germlineModel, somatic: somaticModel };
const DEFAULT_MIN_MAPPING_QUALITY = 10;
const DEFAULT_MIN_QUALITY = 20;

export interface CallOptions extends PileupReadOptions {
  readonly reference: string | Reference;
  /** The default is `germline`. */
  readonly model?: 'threshold' | 'germline' | 'somatic';
  /** For `somatic`: the reads of the normal sample. The stage's own input is the tumour. */
  readonly normal?: Source<Alignment>;
  /** The least share of the reads that an allele needs: by default 0.2 for `threshold`, and 0.05 for `somatic`. */
  readonly minFraction?: number;
  /** The least number of fragments that an allele needs: by default 2, and 3 for `somatic`. */
  readonly minReads?: number;
  /** The least QUAL that is reported: by default 20, and 0 for `threshold`. */
  readonly minQuality?: number;
}

/** Calls SNVs and short indels from sorted reads, one locus at a time. */
export function callVariants(options: CallOptions): LociStage<Alignment, Variant> {
  const model = chooseModel(options);
  return (samples, context) =>
    withSamples(withNormal(samples, options.normal), options, context, (inputs) =>
      withReference(inputs, options.reference, (reference) =>
        callAll(inputs, reference as Reference, model, options, context),
      ),
    );
}

function callAll(
  inputs: readonly OpenSample<Alignment>[],
  reference: Reference,
  model: Model,
  options: CallOptions,
  context: StageContext | undefined,
): Source<Variant> {
  if (!reference.isLocal) throw new UsageError(`${reference.name}: calling needs the reference as a file. Download it`);
  const { minReads = model.minReads, minMappingQuality = DEFAULT_MIN_MAPPING_QUALITY } = options;
  const { minQuality = options.model === 'threshold' ? 0 : DEFAULT_MIN_QUALITY } = options;
  const columns = options.model === 'somatic' ? columnsOfPair(inputs) : columnsBySample(inputs);
  const header = createHeader(inputs, columns.names, model);
  function* callLocus(locus: LocusReads): Generator<Variant> {
    for (const site of findSites(columns.regroup(locus), reference, minReads)) {
      const call = model.decide(site);
      if (call !== undefined && call.quality >= minQuality) yield toVariant(header, reference, locus, site, call);
    }
  }
  const signal = context?.signal;
  const walk = { ...options, minMappingQuality, minDifferences: minReads, withSkips: false, signal };
  return emit(walkReads(inputs, reference, walk), callLocus, header, signal) as Source<Variant>;
}

function chooseModel({ model = 'germline', normal, reference, minFraction, minReads }: CallOptions): Model {
  checkWholeNumbers({ minReads }, 1);
  if (!Object.hasOwn(MODELS, model)) {
    throw new UsageError(`unknown model ${quote(model)}. The models are ${Object.keys(MODELS).join(', ')}`);
  }
  if (reference === undefined) throw new UsageError('calling needs the reference: give it with -T');
  if ((model === 'somatic') !== (normal !== undefined)) {
    throw new UsageError('--model somatic needs --normal, and no other model takes it');
  }
  if (minFraction !== undefined && (model === 'germline' || !(minFraction >= 0 && minFraction <= 1))) {
    throw new UsageError('--min-fraction is a number from 0 to 1, for the models threshold and somatic');
  }
  return MODELS[model](minFraction);
}

function withNormal(samples: Samples<Alignment>, normal: Source<Alignment> | undefined): Samples<Alignment> {
  if (normal === undefined) return samples;
  if (toList(samples).length !== 1) throw new UsageError('the somatic model takes one tumour');
  return [...toList(samples), normal];
}
