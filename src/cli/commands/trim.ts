import type { Alignment } from '../../model/alignment/alignment.js';
import type { Sequence } from '../../model/sequence/sequence.js';
import { readOrNoReads } from '../../streams/reading/read.js';
import { readPairs } from '../../streams/sequences/read-pairs.js';
import type { Source } from '../../streams/types.js';
import type { TrimOptions } from '../../tools/native/trim/cut.js';
import { trim } from '../../tools/native/trim/trim.js';
import type { CommandDefinition } from '../command.js';
import { addInputOptions, inputsOrStdin, readOptions } from '../options/input.js';
import { addOutputOptions } from '../options/output.js';
import { addPairOptions, type PairFlags, writeRecordsOrPairs } from '../options/pairs.js';
import { addRegionOptions } from '../options/regions.js';
import { wholeNumber } from '../options/values.js';

export const command: CommandDefinition<PairFlags & TrimOptions> = {
  description:
    'Trim reads, aligned or not. Aligned reads get hard clips, with their positions and tags set to match, ' +
    'and need sorting again. It holds a few batches in memory.',
  examples: [
    'lociflow trim --quality 20 r1.fq r2.fq -1 trimmed1.fq.gz -2 trimmed2.fq.gz',
    'lociflow trim --head 5 --tail 2 sample.bam -u | lociflow sort -o trimmed.bam',
  ],
  configure(command) {
    command
      .argument('[INPUT]', 'reads: a path, a URL, or - for stdin')
      .argument('[MATES]', 'the second file of paired FASTQ')
      .option('--head <N>', 'take N bases from the start of each read, as it was sequenced', wholeNumber())
      .option('--tail <N>', 'take N bases from its end', wholeNumber())
      .option('--quality <N>', 'then take the poor end off, as bwa aln -q and cutadapt -q do', wholeNumber(0, 93))
      .option('--read-group <ID>', 'trim only this read group, and pass the others on');
    addPairOptions(addOutputOptions(addRegionOptions(addInputOptions(command))));
  },
  async run(named, flags, context) {
    const inputs = inputsOrStdin(named);
    const options = await readOptions(flags, context, inputs);
    const reads = inputs.length === 2 ? readPairs(inputs[0], inputs[1], options) : readOrNoReads(inputs[0], options);
    await writeRecordsOrPairs(trim(flags)(reads as Source<Alignment | Sequence>), inputs, flags, context);
  },
};
