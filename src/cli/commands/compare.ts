import { resolve } from 'node:path';
import { Option } from 'commander';
import { UsageError } from '../../model/errors.js';
import { compareInputs } from '../../tools/native/compare/compare-inputs.js';
import { type ComparisonFormat, formatComparison } from '../../tools/native/compare/report.js';
import type { VariantClass } from '../../tools/native/compare/scores.js';
import type { CommandDefinition } from '../command.js';
import { addInputOptions, type InputFlags, inputsOrStdin, readOptions } from '../options/input.js';
import { protectInputs } from '../options/protect-inputs.js';
import { type ReferenceCheckFlags, referenceCheckOption } from '../options/reference-check.js';
import { addRegionOptions } from '../options/regions.js';
import { checkTextOutput, reportFormatOf, writeText } from '../options/text-output.js';

interface Flags extends InputFlags, ReferenceCheckFlags, Readonly<Partial<Record<VariantClass, string>>> {
  readonly output?: string;
  readonly outputFormat?: ComparisonFormat;
  readonly sample?: string;
  readonly truthSample?: string;
  readonly sites?: boolean;
  readonly keepFiltered?: boolean;
  readonly pg?: boolean;
}

const FORMATS: readonly ComparisonFormat[] = ['text', 'tsv', 'json'];

export const command: CommandDefinition<Flags> = {
  description:
    'Score the variants of A against the truth B, after normalizing both; or pair the reads of A and B by name, ' +
    'and count how they differ. Neither need be sorted. It sorts in 48 MB, and puts the rest in temporary files.',
  examples: [
    'lociflow compare -T ref.fa -R targets.bed calls.vcf.gz truth.vcf.gz',
    'lociflow compare -T ref.fa calls.vcf.gz truth.vcf.gz -O json --false-negatives missed.vcf',
    'lociflow compare tumour.bam normal.bam',
  ],
  configure(command) {
    command
      .argument('<A>', 'calls, or reads: a path, a URL, or - for stdin')
      .argument('<B>', 'the truth, or other reads')
      .option('-o, --output <FILE>', 'the report (default: stdout)')
      .addOption(new Option('-O, --output-format <FORMAT>', 'default: by extension, or text').choices(FORMATS))
      .optionsGroup('Variants:')
      .option('--sample <NAME>', "A's sample (default: its only one, or the one that B has too)")
      .option('--truth-sample <NAME>', "B's sample")
      .addOption(new Option('--sites', 'count every ALT, whatever the genotypes').conflicts(['sample', 'truthSample']))
      .option('--keep-filtered', 'count records that failed a filter too')
      .addOption(referenceCheckOption())
      .option('--true-positives <FILE>', 'write the calls that the truth has')
      .option('--false-positives <FILE>', 'write the calls that it lacks')
      .option('--false-negatives <FILE>', 'write the variants of the truth that were missed')
      .option('--genotype-mismatches <FILE>', 'write the true calls whose genotype is wrong')
      .option('--no-pg', 'no provenance line in those files');
    addRegionOptions(addInputOptions(command));
  },
  async run(inputs, flags, context) {
    const [first, second] = inputsOrStdin(inputs);
    const { output = '-', truePositives, falsePositives, falseNegatives, genotypeMismatches } = flags;
    const outputs = { truePositives, falsePositives, falseNegatives, genotypeMismatches };
    protectFiles([output, ...Object.values(outputs).filter((path) => path !== undefined)], inputs, flags);
    checkTextOutput(output);
    const { sample, truthSample, sites, keepFiltered, checkRef: checkReference } = flags;
    const provenance = flags.pg === false ? undefined : context.provenance;
    const choices = { sample, truthSample, sites, keepFiltered, checkReference, outputs, provenance };
    const comparison = await compareInputs(
      [first, second],
      await readOptions(flags, context, [first, second]),
      choices,
    );
    const format = flags.outputFormat ?? reportFormatOf(output, FORMATS);
    context.progress.clear();
    await writeText(output, Buffer.from(formatComparison(comparison, format)));
  },
};

function protectFiles(outputs: readonly string[], inputs: readonly string[], flags: Flags): void {
  for (const output of outputs) protectInputs(output, inputs, flags);
  const paths = outputs.map((output) => resolve(output));
  const repeated = outputs.find((_, index) => paths.indexOf(paths[index]) < index);
  if (repeated !== undefined) throw new UsageError(`two outputs would go to ${repeated === '-' ? 'stdout' : repeated}`);
}
