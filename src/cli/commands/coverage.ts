import { Option } from 'commander';
import { read } from '../../streams/reading/read.js';
import { coverage, perBaseCoverage } from '../../tools/native/coverage/coverage.js';
import type { CommandDefinition } from '../command.js';
import { type CoverageFlags, CoverageReports, readWindows } from '../options/coverage.js';
import { findGenome, genomeOption } from '../options/genome.js';
import { addInputOptions, inputsOrStdin, readOptions } from '../options/input.js';
import { addAllOption, addReadFilterOptions, emptyLoci, readFilter } from '../options/loci.js';
import { addOutputOptions, writeRecords } from '../options/output.js';
import { addRegionOptions } from '../options/regions.js';
import { wholeNumber } from '../options/values.js';

export const command: CommandDefinition<CoverageFlags> = {
  description:
    'Print the depth of sorted reads or intervals, by default as a bedGraph of the covered runs. ' +
    'It holds the ends of the records that overlap one locus in memory, and the targets of --by.',
  examples: [
    'lociflow coverage sample.bam -o depth.bedgraph.gz --plot depth.svg',
    'lociflow coverage --per-base -q 20 -r chr1:1,000-1,020 sample.bam',
    'lociflow coverage --by targets.bed sample.bam',
    'lociflow coverage --cutoff 10 sample.bam',
  ],
  configure(command) {
    command
      .argument('[INPUT]', 'sorted alignments, features or variants: a path, a URL, or - for stdin')
      .addOption(
        new Option('--per-base', 'one line for each position, as samtools depth prints').conflicts(['by', 'cutoff']),
      )
      .option('--by <N|BED>', 'the mean depth in windows of N bases, or in each interval of a file')
      .addOption(
        new Option('--cutoff <N>', 'the runs below depth N and those at it or above, with totals on stderr')
          .argParser(wholeNumber(1))
          .conflicts(['by', 'starts']),
      )
      .option('--totals <FILE>', 'write the totals of --cutoff to a file instead')
      .addOption(genomeOption())
      .option('--half-window <N>', 'count a record at all loci within N bases of it', wholeNumber())
      .option('--starts', 'add a column: how many records start there')
      .option('--plot <FILE.svg>', 'also draw depth by position, and its distribution');
    addReadFilterOptions(addAllOption(command), { mappingQuality: 0, baseQuality: 0 });
    command.option('-J, --count-deletions', 'a read covers the bases that it lacks by a deletion');
    addOutputOptions(addRegionOptions(addInputOptions(command)));
  },
  async run(inputs, flags, context) {
    const [input] = inputsOrStdin(inputs);
    const { halfWindow, starts, cutoff, countDeletions } = flags;
    const { by, files } = await readWindows(flags, input, context);
    const reports = await CoverageReports.open(flags, files);
    try {
      const counting = { ...readFilter(flags), countDeletions, halfWindow, starts, ...reports.listeners };
      const source = read(input, { ...(await readOptions(flags, context)), regionFlank: halfWindow });
      const dictionary = await findGenome(await source.header(), flags, context);
      const options = { ...counting, by, cutoff, dictionary, empty: emptyLoci(flags.all), lendsMemory: true };
      await writeRecords((flags.perBase ? perBaseCoverage : coverage)(options)(source, context), files, flags, context);
      await reports.finish(context);
    } finally {
      reports.abort();
    }
  },
};
