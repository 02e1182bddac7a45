import { Option } from 'commander';
import { UsageError } from '../../model/errors.js';
import { JOIN_TYPES, type JoinType } from '../../streams/join/join.js';
import { joinTable } from '../../streams/join/join-table.js';
import { type JoinOptions, STRATEGIES } from '../../streams/join/options.js';
import { antiJoin, semiJoin } from '../../streams/join/semi-join.js';
import { read } from '../../streams/reading/read.js';
import type { Source } from '../../streams/types.js';
import type { CommandDefinition } from '../command.js';
import { addInputOptions, inputsOrStdin, readOptions } from '../options/input.js';
import { addOutputOptions, type OutputFlags, writeRecords } from '../options/output.js';
import { addRegionOptions } from '../options/regions.js';
import { writeTable } from '../options/table-output.js';
import { wholeNumber } from '../options/values.js';

interface Flags extends OutputFlags, Pick<JoinOptions, 'flank' | 'sameStrand' | 'strategy'> {
  readonly type: JoinType | 'semi' | 'anti';
  readonly count?: boolean;
  readonly group?: 'left' | 'right';
}

const MIRRORED = { inner: 'inner', left: 'right', right: 'left', full: 'full' } as const;

export const command: CommandDefinition<Flags> = {
  description:
    'Join two inputs of any kind by overlap. With sorted inputs it holds the records of B that overlap one of A; ' +
    'otherwise all of B. By default a large B passes through a temporary file. -r, -R and --exclude select from A.',
  examples: [
    'lociflow join peaks.bed genes.gtf',
    'lociflow join --type semi calls.vcf.gz targets.bed',
    'lociflow join --count targets.bed sample.bam',
  ],
  configure(command) {
    command
      .argument('<A>', 'a path, a URL, or - for stdin')
      .argument('<B>', 'the same')
      .addOption(
        new Option(
          '--type <TYPE>',
          "pairs, with the unmatched records of neither side, one or both; or A's records that overlap B (semi) or don't (anti)",
        )
          .choices([...JOIN_TYPES, 'semi', 'anti'])
          .default('inner'),
      )
      .addOption(new Option('-c, --count', 'each record of A, with the number of its matches').conflicts('group'))
      .addOption(
        new Option('--group <SIDE>', 'one line for each record of that side, with all its matches').choices([
          'left',
          'right',
        ]),
      )
      .option('--flank <N>', 'also join records with a gap of less than N between them', wholeNumber())
      .option('-s, --same-strand', 'join only records on the same strand')
      .addOption(
        new Option('--strategy <NAME>', 'merge streams two sorted inputs, and broadcast holds B in memory')
          .choices(STRATEGIES)
          .default('auto'),
      );
    addOutputOptions(addRegionOptions(addInputOptions(command)));
  },
  async run(words, flags, context) {
    const inputs = inputsOrStdin(words);
    const reading = await readOptions(flags, context);
    const { format, regions, padding, exclude, index, ...shared } = reading;
    const left = read(inputs[0], { ...reading, format: inputs[1] === '-' ? undefined : format });
    const right = read(inputs[1], { ...shared, format: inputs[1] === '-' ? format : undefined });
    const { flank, sameStrand, strategy, type } = flags;
    const options = {
      flank,
      sameStrand,
      strategy,
      lendsMemory: true,
      aliases: reading.aliases,
      signal: context.signal,
      onWarning: context.warn,
    };
    const isFilter = type === 'semi' || type === 'anti';
    await (isFilter ? writeRecords : writeTable)(joinAsAsked(left, right, flags, options), inputs, flags, context);
  },
};

function joinAsAsked(left: Source, right: Source, { type, count, group }: Flags, options: JoinOptions): Source {
  if (count && type !== 'inner' && type !== 'left') throw new UsageError(`--count does not go with --type ${type}`);
  if (type === 'semi' || type === 'anti') {
    if (group !== undefined) throw new UsageError(`--group does not go with --type ${type}`);
    return (type === 'semi' ? semiJoin : antiJoin)(right, options)(left);
  }
  if (group === 'right') return joinTable(right, left, { ...options, type: MIRRORED[type], rows: 'groups' });
  return joinTable(left, right, { ...options, type, rows: count ? 'counts' : group ? 'groups' : 'pairs' });
}
