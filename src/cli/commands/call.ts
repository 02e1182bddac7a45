import { Option } from 'commander';
import { readAlignments } from '../../streams/reading/read.js';
import { type CallOptions, callVariants } from '../../tools/native/call/call.js';
import type { CommandDefinition } from '../command.js';
import { addInputOptions, inputsOrStdin, readOptions } from '../options/input.js';
import {
  addPileupOptions,
  addReadFilterOptions,
  type ReadFilterFlags,
  readFilter,
  withFastaRef,
} from '../options/loci.js';
import { addOutputOptions, type OutputFlags, writeRecords } from '../options/output.js';
import { addRegionOptions } from '../options/regions.js';
import { realNumber, wholeNumber } from '../options/values.js';

interface Flags
  extends OutputFlags,
    ReadFilterFlags,
    Pick<CallOptions, 'model' | 'minFraction' | 'minReads' | 'minQuality'> {
  readonly normal?: string;
}

export const command: CommandDefinition<Flags> = {
  description:
    'Call SNVs and short indels, one locus at a time and without local assembly. ' +
    'It holds the reads of one short window in memory.',
  examples: [
    'lociflow call -T ref.fa sample.bam -o calls.vcf.gz',
    'lociflow call -T ref.fa --model somatic --normal normal.bam tumour.bam',
  ],
  configure(command) {
    command
      .argument('[INPUT...]', 'sorted alignments; each SM of their read groups is a sample')
      .addOption(
        new Option('--model <MODEL>', 'how to decide')
          .choices(['threshold', 'germline', 'somatic'])
          .default('germline'),
      )
      .option('--normal <BAM>', 'for somatic: the normal sample; INPUT is the tumour')
      .option(
        '--min-fraction <SHARE>',
        'of the reads, for an allele (default: threshold 0.2, somatic 0.05)',
        realNumber(0, 1),
      )
      .option('--min-reads <N>', 'that an allele needs (default: 2, somatic 3)', wholeNumber(1))
      .option('--min-quality <QUAL>', 'leave out calls below it (default: 20, threshold 0)', realNumber(0));
    addPileupOptions(addReadFilterOptions(command, { mappingQuality: 10, baseQuality: 13 }));
    addOutputOptions(addRegionOptions(addInputOptions(command)));
  },
  async run(named, given, context) {
    const [inputs, flags] = [inputsOrStdin(named), withFastaRef(given)];
    const { model, minFraction, minReads, minQuality } = flags;
    const all = inputsOrStdin(flags.normal === undefined ? inputs : [...inputs, flags.normal]);
    const reading = await readOptions(flags, context, all);
    const normal = flags.normal === undefined ? undefined : readAlignments(flags.normal, reading);
    const reference = flags.reference as string;
    const stage = callVariants({ ...readFilter(flags), reference, model, normal, minFraction, minReads, minQuality });
    const samples = inputs.map((input) => readAlignments(input, reading));
    await writeRecords(stage(samples, context), all, flags, context);
  },
};
