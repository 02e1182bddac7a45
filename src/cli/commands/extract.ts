import { Option } from 'commander';
import { UsageError } from '../../model/errors.js';
import { readSequences } from '../../streams/reading/read-sequences.js';
import { extract } from '../../tools/native/extract/extract.js';
import { joinSlices } from '../../tools/native/extract/join-slices.js';
import type { CommandDefinition } from '../command.js';
import { addInputOptions, inputsOrStdin, readOptions } from '../options/input.js';
import { addOutputOptions, type OutputFlags, writeRecords } from '../options/output.js';
import { addAdjustmentOptions, aliasesOption } from '../options/regions.js';
import { collect, wholeNumber } from '../options/values.js';

interface Flags extends OutputFlags {
  readonly slice?: number;
  readonly flank?: number;
  readonly joinSlices?: boolean;
  readonly reverseComplement?: boolean;
  readonly upperCase?: boolean;
  readonly lineWidth?: number;
}

const NOT_FOR_JOINING = [
  'slice',
  'flank',
  'reverseComplement',
  'upperCase',
  'region',
  'regionsFile',
  'padding',
  'exclude',
  'reference',
];

export const command: CommandDefinition<Flags> = {
  description:
    'Print reference bases by region, as samtools faidx does, or cut them into slices and join those again. ' +
    'It holds the index in memory, and never a whole contig.',
  examples: [
    'lociflow extract ref.fa chr1:1,000-1,200',
    'lociflow extract ref.fa -R targets.bed --flank 50',
    'lociflow extract ref.fa --slice 5k --flank 100 | lociflow extract --join-slices',
  ],
  configure(command) {
    command
      .argument('[FASTA]', 'a path, a URL, or - for stdin; left out if -T names it')
      .argument('[REGION...]', 'such as chr1 or chr1:1,000-2,000: 1-based and inclusive (default: every contig)')
      .option('-r, --region <REGION>', 'a region; repeatable', collect)
      .option('-R, --regions-file <FILE>', 'regions from a feature file, a VCF or a list; repeatable', collect);
    addAdjustmentOptions(command)
      .addOption(aliasesOption())
      .option('--slice <N>', 'cut each region into slices of N bases', wholeNumber(1))
      .option('--flank <N>', 'add N bases to each side of each region or slice', wholeNumber())
      .addOption(new Option('--join-slices', 'read slices, and put them together again').conflicts(NOT_FOR_JOINING))
      .option('-i, --reverse-complement', 'the other strand, with /rc after the name')
      .option('--upper-case', 'undo soft-masking')
      .option('-n, --line-width <N>', 'bases on each line, or 0 for one line (default: 60)', wholeNumber());
    addOutputOptions(addInputOptions(command));
  },
  async run(words, flags, context) {
    const [fasta, ...typed] = flags.reference === undefined ? inputsOrStdin(words) : [flags.reference, ...words];
    if (flags.joinSlices && typed.length > 0) throw new UsageError('--join-slices takes one input, and no regions');
    const options = await readOptions(
      { ...flags, region: typed.length > 0 ? [...typed, ...(flags.region ?? [])] : flags.region },
      context,
    );
    const source = flags.joinSlices
      ? joinSlices(flags)(readSequences(fasta, options))
      : extract(fasta, { ...flags, ...options, aliases: options.aliases });
    await writeRecords(source, [fasta], flags, context);
  },
};
