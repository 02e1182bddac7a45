import { read } from '../../streams/reading/read.js';
import { STATISTICS, type WindowAggregate } from '../../tools/native/window/table.js';
import { windows } from '../../tools/native/window/window.js';
import type { CommandDefinition } from '../command.js';
import { findGenome, genomeOption } from '../options/genome.js';
import { addInputOptions, inputsOrStdin, readOptions } from '../options/input.js';
import { addOutputOptions, type OutputFlags } from '../options/output.js';
import { addRegionOptions } from '../options/regions.js';
import { writeTable } from '../options/table-output.js';
import { wholeNumber } from '../options/values.js';

interface Flags extends OutputFlags {
  readonly size: number;
  readonly step?: number;
  readonly count?: boolean;
  readonly genome?: string;
  readonly aggregates?: WindowAggregate[];
}

export const command: CommandDefinition<Flags> = {
  description:
    'Cut the contigs, or the regions, into windows, and count or summarize the records that overlap each. A FIELD is ' +
    "length, score, mappingQuality, quality, INFO/KEY, a tag, an attribute or a column's number. " +
    "It holds one window's positions in memory, or all of them if the input is not sorted.",
  examples: [
    'lociflow window --size 10k sample.bam',
    'lociflow window --size 1000 --step 500 --mean score -T ref.fa peaks.bed',
  ],
  configure(command) {
    command
      .argument('[INPUT]', 'a path, a URL, or - for stdin')
      .requiredOption('--size <N>', 'the bases in a window', wholeNumber(1))
      .option('--step <N>', 'the bases from one start to the next (default: the size)', wholeNumber(1))
      .addOption(genomeOption())
      .option('-c, --count', 'the count, before any other figures (default without them)');
    for (const statistic of STATISTICS) {
      // One list for all four keeps the columns in the order that they were asked for.
      command
        .option(`--${statistic} <FIELD>`, `the ${statistic} of a field; repeatable`)
        .on(`option:${statistic}`, (field) => {
          command.setOptionValue('aggregates', [...(command.getOptionValue('aggregates') ?? []), { statistic, field }]);
        });
    }
    addOutputOptions(addRegionOptions(addInputOptions(command)));
  },
  async run(inputs, flags, context) {
    const [input] = inputsOrStdin(inputs);
    const { size, step, count, aggregates, genome } = flags;
    const reading = await readOptions(flags, context);
    const reader = read(input, reading);
    const dictionary = await findGenome(await reader.header(), flags, context);
    const stage = windows({
      size,
      step,
      count,
      aggregates,
      dictionary,
      aliases: reading.aliases,
      onWarning: context.warn,
    });
    await writeTable(stage(reader, context), genome === undefined ? [input] : [input, genome], flags, context);
  },
};
