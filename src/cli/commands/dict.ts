import { encodeText } from '../../model/text.js';
import { compareInputs, mergeInputs } from '../../tools/native/dict/dict.js';
import { type DictionaryFormatOptions, formatDictionary } from '../../tools/native/dict/format.js';
import type { CommandDefinition } from '../command.js';
import { addInputOptions, type InputFlags, inputsOrStdin, readOptions } from '../options/input.js';
import { protectInputs } from '../options/protect-inputs.js';
import { aliasesOption } from '../options/regions.js';
import { writeText } from '../options/text-output.js';

interface Flags extends InputFlags, DictionaryFormatOptions {
  readonly output?: string;
  readonly compare?: boolean;
}

export const command: CommandDefinition<Flags> = {
  description:
    'Print the contigs of FASTA (with MD5s, as samtools dict does), of a .dict, .fai or table of sizes, or of any header. ' +
    'Several inputs are merged. It holds the names in memory, and never a whole contig.',
  examples: [
    'lociflow dict ref.fa -o ref.dict',
    'lociflow dict --compare sample.bam ref.fa',
    'lociflow dict --merge tumour.bam normal.bam',
  ],
  configure(command) {
    command
      .argument('[INPUT...]', 'paths, URLs, or - for stdin')
      .option('-o, --output <FILE>', 'default: stdout')
      .option('--merge', 'print the union of the inputs, which is the default')
      .addOption(
        command
          .createOption('--compare', 'list how two inputs differ; exit 1 if they are incompatible')
          .conflicts('merge'),
      )
      .addOption(aliasesOption())
      .option('-a, --assembly <NAME>', 'add AS tags')
      .option('-s, --species <NAME>', 'add SP tags')
      .option('-u, --uri <URI>', "the UR tag (default: the FASTA file's own)")
      .option('-A, --alternative-names', 'add AN tags, with or without "chr"')
      .option('-H, --no-header', 'no @HD line');
    addInputOptions(command);
  },
  async run(named, flags, context) {
    const inputs = inputsOrStdin(named.length === 0 && flags.reference !== undefined ? [flags.reference] : named);
    protectInputs(flags.output, inputs, flags);
    const options = await readOptions(flags, context);
    const { report, error } = flags.compare
      ? await compareInputs(inputs, options)
      : { report: formatDictionary(await mergeInputs(inputs, options), flags), error: undefined };
    context.progress.clear();
    await writeText(flags.output, encodeText(report));
    if (error !== undefined) throw error;
  },
};
