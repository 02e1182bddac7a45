import { Option } from 'commander';
import { readAlignments } from '../../streams/reading/read.js';
import { flagstat } from '../../tools/native/flagstat/flagstat.js';
import { formatFlagstat } from '../../tools/native/flagstat/report.js';
import type { CommandDefinition } from '../command.js';
import { addInputOptions, type InputFlags, inputsOrStdin, readOptions } from '../options/input.js';
import { protectInputs } from '../options/protect-inputs.js';
import { addRegionOptions } from '../options/regions.js';
import { checkTextOutput, reportFormatOf, writeText } from '../options/text-output.js';

interface Flags extends InputFlags {
  readonly output?: string;
  readonly outputFormat?: 'text' | 'default' | 'json' | 'tsv';
  readonly duplicates?: boolean;
}

export const command: CommandDefinition<Flags> = {
  description: 'Count reads by their flags, as samtools flagstat does. It holds only the counts in memory.',
  examples: ['lociflow flagstat sample.bam', 'lociflow flagstat -O json --duplicates sample.bam'],
  configure(command) {
    command
      .argument('[INPUT]', 'alignments: a path, a URL, or - for stdin')
      .option('-o, --output <FILE>', 'default: stdout')
      .addOption(
        new Option('-O, --output-format <FORMAT>', 'default: by extension, or text').choices([
          'text',
          'default',
          'json',
          'tsv',
        ]),
      )
      .option('--duplicates', 'add primary and secondary duplicates by the state of their mates');
    addRegionOptions(addInputOptions(command));
  },
  async run(inputs, flags, context) {
    const [input] = inputsOrStdin(inputs);
    protectInputs(flags.output, [input], flags);
    checkTextOutput(flags.output);
    const statistics = await flagstat()(readAlignments(input, await readOptions(flags, context)));
    const named = flags.outputFormat ?? reportFormatOf(flags.output, ['json', 'tsv']);
    const format = named === 'json' || named === 'tsv' ? named : 'text';
    context.progress.clear();
    await writeText(flags.output, Buffer.from(formatFlagstat(statistics, { format, duplicates: flags.duplicates })));
  },
};
