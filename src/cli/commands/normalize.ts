import { readVariants } from '../../streams/reading/read-variants.js';
import { normalize } from '../../tools/native/normalize/normalize.js';
import type { CommandDefinition } from '../command.js';
import { addInputOptions, inputsOrStdin, readOptions } from '../options/input.js';
import { addOutputOptions, type OutputFlags, writeRecords } from '../options/output.js';
import { type ReferenceCheckFlags, referenceCheckOption } from '../options/reference-check.js';
import { addRegionOptions } from '../options/regions.js';
import { wholeNumber } from '../options/values.js';

interface Flags extends OutputFlags, ReferenceCheckFlags {
  readonly split?: boolean;
  readonly decompose?: boolean;
  readonly window?: number;
}

export const command: CommandDefinition<Flags> = {
  description:
    'Left-align and trim sorted variants against the reference, as bcftools norm does. They stay sorted. ' +
    'It holds the records of one --window, and 16 MB of the reference.',
  examples: [
    'lociflow normalize -T ref.fa calls.vcf.gz -o normal.vcf.gz',
    'lociflow normalize -T ref.fa --split --decompose calls.vcf.gz',
  ],
  configure(command) {
    command
      .argument('[INPUT]', 'variants: a path, a URL, or - for stdin')
      .option('--split', 'one record for each ALT, with its own A, R and G values and genotypes')
      .option('--decompose', 'one SNV for each changed base of an MNV')
      .addOption(referenceCheckOption())
      .option('--window <N>', 'how many bases a variant may move left past others (default: 10000)', wholeNumber());
    addOutputOptions(addRegionOptions(addInputOptions(command)));
  },
  async run(inputs, flags, context) {
    const [input] = inputsOrStdin(inputs);
    const reading = await readOptions(flags, context);
    const { reference, split, decompose, window, checkRef: checkReference } = flags;
    const { aliases, onWarning } = reading;
    const stage = normalize({ reference, split, decompose, window, checkReference, aliases, onWarning });
    await writeRecords(stage(readVariants(input, reading), context), [input], flags, context);
  },
};
