import type { Alignment } from '../../model/alignment/alignment.js';
import type { Sequence } from '../../model/sequence/sequence.js';
import { readOrNoReads } from '../../streams/reading/read.js';
import type { Source } from '../../streams/types.js';
import { type KmerOptions, LONGEST_KMER, writeKmers } from '../../tools/native/kmers/kmers.js';
import type { CommandDefinition } from '../command.js';
import { addInputOptions, type InputFlags, inputsOrStdin, readOptions } from '../options/input.js';
import { protectInputs } from '../options/protect-inputs.js';
import { addRegionOptions } from '../options/regions.js';
import { checkTextOutput } from '../options/text-output.js';
import { memorySize, wholeNumber } from '../options/values.js';

interface Flags extends InputFlags, KmerOptions {
  readonly output?: string;
  readonly tmpDir?: string;
}

export const command: CommandDefinition<Flags> = {
  description:
    'Count the k-mers of reads or sequences, as jellyfish count and dump -c -t do: k-mer, tab, count. ' +
    'It holds up to -m in memory, and the rest in a temporary file.',
  examples: [
    'lociflow kmers -k 21 --canonical --min-count 2 r1.fq r2.fq -o kmers.tsv.gz',
    'lociflow kmers -k 3 ref.fa',
  ],
  configure(command) {
    command
      .argument('[INPUT...]', 'sequences or alignments: paths, URLs, or - for stdin')
      .requiredOption('-k <N>', 'the length; up to 32 is fast', wholeNumber(1, LONGEST_KMER))
      .option('-C, --canonical', 'count a k-mer and its reverse complement as one')
      .option('--min-count <N>', 'leave out rarer k-mers', wholeNumber())
      .option('--max-count <N>', 'leave out commoner k-mers', wholeNumber())
      .option('-m, --memory <SIZE>', 'such as 2G (default: 48M of input, 384M of tables)', memorySize)
      .option('--tmp-dir <DIR>', 'where the temporary file goes (default: $TMPDIR, or /tmp)')
      .option('-o, --output <FILE>', '.gz means BGZF (default: stdout)');
    addRegionOptions(addInputOptions(command));
  },
  async run(named, flags, context) {
    const inputs = inputsOrStdin(named);
    protectInputs(flags.output, inputs, flags);
    checkTextOutput(flags.output);
    const options = await readOptions(flags, context, inputs);
    const sources = inputs.map((input) => readOrNoReads(input, options) as Source<Alignment | Sequence>);
    await writeKmers(
      sources,
      flags.output ?? '-',
      { ...flags, threads: flags.jobs, temporaryFolder: flags.tmpDir },
      context,
    );
  },
};
