import { Option } from 'commander';
import { concatenate } from '../../streams/merging/concatenate.js';
import { merge } from '../../streams/merging/merge.js';
import type { CommandDefinition } from '../command.js';
import { addInputOptions, inputsOrStdin, readOptions } from '../options/input.js';
import { addOrderOptions, type OrderFlags, orderOptions, readTogether } from '../options/order.js';
import { addOutputOptions, type OutputFlags, writeRecords } from '../options/output.js';
import { addRegionOptions } from '../options/regions.js';

interface Flags extends OutputFlags, OrderFlags {
  readonly concatenate?: boolean;
}

export const command: CommandDefinition<Flags> = {
  description:
    'Merge sorted inputs of one kind into one sorted output, with the union of their contigs, read groups and ' +
    'other header lines. It holds a few MB for each input in memory.',
  examples: [
    'lociflow merge tumour.bam normal.bam -o both.bam --write-index',
    'lociflow merge --concatenate r1.fq r2.fq',
  ],
  configure(command) {
    addOrderOptions(command.argument('[INPUT...]', 'paths, URLs, or - for stdin')).addOption(
      new Option('--concatenate', 'one input after another, whatever their order').conflicts([
        'byName',
        'lexicographic',
      ]),
    );
    addOutputOptions(addRegionOptions(addInputOptions(command)));
  },
  async run(named, flags, context) {
    const inputs = inputsOrStdin(named);
    const options = await readOptions(flags, context, inputs);
    const join = flags.concatenate ? concatenate : merge;
    await writeRecords(join(readTogether(inputs, options), orderOptions(flags, options)), inputs, flags, context);
  },
};
