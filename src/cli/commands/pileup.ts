import { Option } from 'commander';
import { readAlignments } from '../../streams/reading/read.js';
import { pileup } from '../../tools/native/pileup/pileup.js';
import type { CommandDefinition } from '../command.js';
import { addInputOptions, inputsOrStdin, readOptions } from '../options/input.js';
import {
  addAllOption,
  addPileupOptions,
  addReadFilterOptions,
  emptyLoci,
  type ReadFilterFlags,
  readFilter,
  withFastaRef,
} from '../options/loci.js';
import { addOutputOptions, type OutputFlags, writeRecords } from '../options/output.js';
import { addRegionOptions } from '../options/regions.js';

interface Flags extends OutputFlags, ReadFilterFlags {
  readonly all?: number;
}

export const command: CommandDefinition<Flags> = {
  description:
    'Print the bases of all reads at each position, as samtools mpileup -B -x -d 0 does. ' +
    'It holds the reads of a few short windows in memory, and has no limit on depth.',
  examples: ['lociflow pileup -T ref.fa sample.bam -r chr1:1,000-1,020', 'lociflow pileup -q 20 tumour.bam normal.bam'],
  configure(command) {
    addAllOption(command.argument('[INPUT...]', 'sorted alignments, one input for each sample'))
      // samtools' switches for what is always so here.
      .addOption(new Option('-B, --no-BAQ').hideHelp())
      .addOption(new Option('-x, --ignore-overlaps').hideHelp())
      .addOption(new Option('-d, --max-depth <N>').choices(['0']).hideHelp());
    addPileupOptions(addReadFilterOptions(command, { mappingQuality: 0, baseQuality: 13 }));
    addOutputOptions(addRegionOptions(addInputOptions(command)));
  },
  async run(named, given, context) {
    const [inputs, flags] = [inputsOrStdin(named), withFastaRef(given)];
    const reading = await readOptions(flags, context, inputs);
    const options = {
      ...readFilter(flags),
      reference: flags.reference,
      empty: emptyLoci(flags.all),
      lendsMemory: true,
    };
    const samples = inputs.map((input) => readAlignments(input, reading));
    await writeRecords(pileup(options)(samples, context), inputs, flags, context);
  },
};
