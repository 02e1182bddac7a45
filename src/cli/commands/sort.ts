import { Option } from 'commander';
import type { Format } from '../../formatters/format.js';
import { formatFromExtension, resolveFormat } from '../../formatters/registry.js';
import { UsageError } from '../../model/errors.js';
import { concatenate } from '../../streams/merging/concatenate.js';
import { readDictionary } from '../../streams/sequences/read-dictionary.js';
import { sort } from '../../streams/sorting/sort.js';
import type { CommandDefinition } from '../command.js';
import { addInputOptions, inputsOrStdin, readOptions } from '../options/input.js';
import { addOrderOptions, type OrderFlags, orderOptions, readTogether } from '../options/order.js';
import { addOutputOptions, type OutputFlags, writeRecords } from '../options/output.js';
import { addRegionOptions } from '../options/regions.js';
import { memorySize } from '../options/values.js';

interface Flags extends OutputFlags, OrderFlags {
  readonly dictionary?: string;
  readonly memory?: number;
  readonly tmpDir?: string;
}

export const command: CommandDefinition<Flags> = {
  description:
    'Sort records of any kind by position or by name. Equal records keep their order. ' +
    'It holds -m of records in memory, and the rest in compressed temporary files.',
  examples: [
    'lociflow sort sample.bam -o sorted.bam --write-index',
    'lociflow sort -n -m 1G sample.bam -o by-name.bam',
    'lociflow sort --dictionary sample.bam peaks.bed',
  ],
  configure(command) {
    addOrderOptions(command.argument('[INPUT...]', 'paths, URLs, or - for stdin; several are sorted together'))
      .addOption(
        new Option('--dictionary <FILE>', 'take the order of contigs from this header, .dict, .fai or FASTA').conflicts(
          ['byName', 'lexicographic'],
        ),
      )
      .option('-m, --memory <SIZE>', 'memory for records, for all threads together (default: 32M)', memorySize)
      .option('--tmp-dir <DIR>', 'where temporary files go (default: $TMPDIR, or /tmp)');
    addOutputOptions(addRegionOptions(addInputOptions(command)));
  },
  async run(named, flags, context) {
    const inputs = inputsOrStdin(named);
    if (flags.byName && flags.writeIndex)
      throw new UsageError('only an order by position can be indexed: leave out -n or --write-index');
    const options = await readOptions(flags, context, inputs);
    const format = flags.outputFormat ?? formatFromExtension(flags.output ?? '')?.name;
    const sorting = sort({
      ...orderOptions(flags, options),
      dictionary: flags.dictionary === undefined ? undefined : await readDictionary(flags.dictionary),
      memory: flags.memory,
      temporaryFolder: flags.tmpDir,
      threads: flags.jobs,
      keepsSpelling: format !== 'bam' && format !== 'cram',
      lendsMemory: format === undefined ? flags.partitionSize === undefined : encodesAtOnce(resolveFormat(format)),
    });
    const sorted = sorting(concatenate(readTogether(inputs, options), options), context);
    await writeRecords(sorted, inputs.concat(flags.dictionary ?? []), flags, context);
  },
};

function encodesAtOnce({ encoding, kind }: Format): boolean {
  return encoding !== 'binary' && kind !== 'sequence';
}
