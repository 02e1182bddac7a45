import { Option } from 'commander';
import { UsageError } from '../../model/errors.js';
import { indexFile } from '../../streams/indexing/index-file.js';
import type { CommandDefinition } from '../command.js';
import { addInputOptions, type InputFlags, inputsOrStdin, readOptions } from '../options/input.js';
import { protectInputs } from '../options/protect-inputs.js';
import { wholeNumber } from '../options/values.js';

interface Flags extends InputFlags {
  readonly output?: string;
  readonly csi?: boolean;
  readonly sbi?: boolean;
  readonly granularity?: number;
  readonly baiJson?: boolean;
}

export const command: CommandDefinition<Flags> = {
  description:
    'Write the index that fits each input: BAI for BAM, CRAI for CRAM, CSI for BCF and past 512 Mb, TBI for other ' +
    'sorted BGZF text, FAI and GZI for FASTA. It holds the index in memory.',
  examples: ['lociflow index sample.bam', 'lociflow index --csi calls.vcf.gz', 'lociflow index --sbi sample.bam'],
  configure(command) {
    command
      .argument('[INPUT...]', 'paths; with -o, also a URL or - for stdin')
      .option('-o, --output <FILE>', 'the index (default: beside the input)')
      .addOption(new Option('-c, --csi', 'CSI in place of BAI or TBI').conflicts(['sbi', 'baiJson']))
      .addOption(new Option('--sbi', 'an SBI in place of a BAI: it splits a BAM in any order').conflicts('baiJson'))
      .addOption(
        new Option('--granularity <N>', 'records between two offsets of an SBI (default: 4096)')
          .argParser(wholeNumber(1))
          .implies({ sbi: true })
          .conflicts(['csi', 'baiJson']),
      )
      .option('--bai-json', 'add a .bai.json, with the byte range of each contig inside the BAI');
    addInputOptions(command);
  },
  async run(named, flags, context) {
    const inputs = inputsOrStdin(named);
    const { output, csi, sbi, granularity, baiJson } = flags;
    if (output !== undefined && inputs.length > 1) throw new UsageError('-o names one index, so it takes one input');
    if (output !== undefined) protectInputs(output, inputs, flags);
    const options = { ...(await readOptions(flags, context)), output, csi, sbi, granularity, baiJson };
    for (const input of inputs) await indexFile(input, options);
  },
};
