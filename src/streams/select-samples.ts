import { quote, UsageError } from '../model/errors.js';
import { Column } from '../model/variant/columns.js';
import { joinInfo, splitInfo } from '../model/variant/values.js';
import type { Variant, VariantHeader } from '../model/variant/variant.js';
import { checkKind } from './check-kind.js';
import { defineStep } from './kernels/step.js';
import { stepStage } from './kernels/step-stage.js';
import type { Stage } from './types.js';

export interface SelectSamplesOptions {
  /** Keeps all samples but those named. */
  readonly exclude?: boolean;
  /** False leaves INFO as it is. By default `AC` and `AN` are counted from the genotypes that remain. */
  readonly recount?: boolean;
}

const COUNT_LINES = {
  AC: '##INFO=<ID=AC,Number=A,Type=Integer,Description="Allele count in genotypes">',
  AN: '##INFO=<ID=AN,Number=1,Type=Integer,Description="Total number of alleles in called genotypes">',
};

const samplesStep = defineStep<SelectSamplesOptions & { names: readonly string[] }, Variant>(
  import.meta.url,
  'selectSamples',
  ({ names, exclude = false, recount = true }, given) => {
    checkKind({ header: given }, 'variant');
    const all = given as VariantHeader;
    const kept = findSamples(all.samples, names, exclude);
    const recounts = recount && kept.length > 0;
    const added = Object.entries(COUNT_LINES).flatMap(([key, line]) => (recounts && !all.info.has(key) ? [line] : []));
    const header = all.withLines([...all.lines, ...added]).withSamples(kept.map((index) => all.samples[index]));
    const select = (record: Variant): Variant => record.withSampleColumns(kept, header);
    return { header, apply: (records) => records.map(recounts ? (record) => countAlleles(select(record)) : select) };
  },
);

/** Keeps these samples, in this order, as `bcftools view --samples` does. */
export function selectSamples(names: readonly string[], options: SelectSamplesOptions = {}): Stage<Variant> {
  return stepStage(samplesStep, { ...options, names });
}

function findSamples(samples: readonly string[], names: readonly string[], exclude = false): number[] {
  const numbers = new Map(samples.map((name, index) => [name, index]));
  const unknown = names.find((name) => !numbers.has(name));
  if (unknown !== undefined) {
    const known = samples.length === 0 ? 'It has none' : `It has ${quote(samples.join(','))}`;
    throw new UsageError(`the input has no sample ${quote(unknown)}. ${known}`);
  }
  const named = new Set(names);
  return (exclude ? samples.filter((name) => !named.has(name)) : [...named]).map((name) => numbers.get(name) as number);
}

function countAlleles(record: Variant): Variant {
  const { genotypes, alternates } = record;
  if (genotypes[0] === undefined) return record;
  const counts = alternates.map(() => 0);
  let total = 0;
  for (const genotype of genotypes) {
    for (const allele of genotype?.alleles ?? []) {
      if (allele === undefined) continue;
      total++;
      if (allele > 0 && allele <= counts.length) counts[allele - 1]++;
    }
  }
  const columns = record.columns();
  const info = new Map(splitInfo(columns[Column.info]));
  if (counts.length === 0) info.delete('AC');
  else info.set('AC', counts.join(','));
  columns[Column.info] = joinInfo([...info.set('AN', String(total))]);
  return record.withColumns(columns);
}
