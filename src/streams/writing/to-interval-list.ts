import { convertToFeatures } from '../../formatters/features/convert.js';
import type { Conversion } from '../../formatters/format.js';
import { type Contig, SequenceDictionary } from '../../model/dictionary.js';
import { ContigError, quote } from '../../model/errors.js';
import type { Feature } from '../../model/feature/feature.js';
import type { GenomicRecord } from '../../model/record.js';
import { defineStep } from '../kernels/step.js';
import { stepStage } from '../kernels/step-stage.js';
import type { Stage } from '../types.js';

const intervalListStep = defineStep<readonly Contig[], GenomicRecord, Feature>(
  import.meta.url,
  'toIntervalList',
  (contigs, from, warn) => {
    const dictionary = new SequenceDictionary(contigs);
    const { header, apply } = convertToFeatures(from, 'interval-list', warn, dictionary) as Conversion<
      GenomicRecord,
      Feature
    >;
    const check = (feature: Feature): Feature => {
      if (dictionary.numberOf(feature.contig) !== undefined) return feature;
      throw new ContigError(`the reference has no contig ${quote(feature.contig)}, so Picard would refuse the list`);
    };
    return { header, apply: (records) => apply(records).map(check) };
  },
);

/** Makes an interval list of records with positions, whose own header need not have the contigs' lengths. */
export function toIntervalList({ contigs }: SequenceDictionary): Stage<GenomicRecord, Feature> {
  return stepStage(intervalListStep, contigs);
}
