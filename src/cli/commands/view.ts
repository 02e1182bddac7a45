import { Option } from 'commander';
import { count } from '../../streams/count.js';
import { headerOnly } from '../../streams/header-only.js';
import { peekHeader } from '../../streams/peek-header.js';
import { selectRecords } from '../../streams/selecting/select-records.js';
import type { CommandDefinition } from '../command.js';
import { addCriteriaOptions, type CriteriaFlags, criteriaOf } from '../options/criteria.js';
import { addInputOptions, inputsOrStdin, readOptions } from '../options/input.js';
import { addOutputOptions } from '../options/output.js';
import { addPairOptions, type PairFlags, writeRecordsOrPairs } from '../options/pairs.js';
import { protectInputs } from '../options/protect-inputs.js';
import { addRegionMatchOptions, addRegionOptions } from '../options/regions.js';
import {
  addSamtoolsOptions,
  refuseClashes,
  type SamtoolsFlags,
  translateSamtoolsFlags,
} from '../options/samtools-flags.js';
import { checkTextOutput, writeText } from '../options/text-output.js';
import { addLengths, guessIfEmpty, keepSamples, readPairOrEach } from '../options/view-source.js';

interface Flags extends CriteriaFlags, SamtoolsFlags, PairFlags {
  readonly count?: boolean;
}

export const command: CommandDefinition<Flags> = {
  description:
    'Convert and select records. Two FASTQ files are a pair; other inputs follow one another. ' +
    'It holds a few batches in memory.',
  examples: [
    'lociflow view sample.bam chr1:1,000-2,000',
    'lociflow view -q 20 -F DUP,SECONDARY -o good.bam sample.bam',
    'lociflow view --feature-type exon -O bed genes.gtf',
    "lociflow view --where 'r.quality >= 30' calls.vcf.gz",
    'lociflow view r1.fq r2.fq -o unaligned.bam',
  ],
  configure(command) {
    command
      .argument('[INPUT...]', 'paths, URLs, or - for stdin; then regions, as in samtools')
      .addOption(
        new Option('-c, --count', 'print only the number of records').conflicts(['headerOnly', 'H', 'first', 'second']),
      )
      .addOption(new Option('--header-only', 'write only the header').conflicts('header'));
    addRegionMatchOptions(addRegionOptions(addCriteriaOptions(command)));
    addSamtoolsOptions(addPairOptions(addOutputOptions(addInputOptions(command))));
  },
  async run(words, typed, context) {
    const [named, flags] = translateSamtoolsFlags(words, typed, context.listedCount);
    const inputs = inputsOrStdin(named);
    protectInputs(flags.output, inputs, flags);
    const criteria = criteriaOf(flags);
    const options = { ...(await readOptions(flags, context, inputs)), formatIfEmpty: guessIfEmpty(flags, criteria) };
    const { header, source } = await peekHeader(await readPairOrEach(inputs, options));
    refuseClashes(flags, header);
    const selected = selectRecords(criteria)(await keepSamples(source, header, flags.samples));
    if (flags.count) {
      checkTextOutput(flags.output);
      const total = await count()(selected, context);
      context.progress.clear();
      return writeText(flags.output, Buffer.from(`${total}\n`));
    }
    const records = await addLengths(selected, header, flags, context);
    await writeRecordsOrPairs(flags.headerOnly ? headerOnly(records) : records, inputs, flags, context);
  },
};
