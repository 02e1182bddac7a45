import { read } from '../../streams/reading/read.js';
import type { CommandDefinition } from '../command.js';
import { addInputOptions, inputsOrStdin, readOptions } from '../options/input.js';
import { addOutputOptions, type OutputFlags, writeRecords } from '../options/output.js';
import { addRegionOptions } from '../options/regions.js';

export const command: CommandDefinition<OutputFlags> = {
  description: 'Convert and select records. It holds a few batches in memory.',
  examples: ['lociflow view sample.bam -r chr20:1,000,000-2,000,000'],
  configure(command) {
    addOutputOptions(addRegionOptions(addInputOptions(command.argument('[INPUT]', 'a path, a URL, or - for stdin'))));
  },
  async run(inputs, flags, context) {
    const [input] = inputsOrStdin(inputs);
    await writeRecords(read(input, await readOptions(flags, context)), [input], flags, context);
  },
};
