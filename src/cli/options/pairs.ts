import { type Command, Option } from 'commander';
import type { Alignment } from '../../model/alignment/alignment.js';
import { UsageError } from '../../model/errors.js';
import type { Sequence } from '../../model/sequence/sequence.js';
import type { Source } from '../../streams/types.js';
import type { CommandContext } from '../command.js';
import { type OutputFlags, writeRecords } from './output.js';
import { protectInputs } from './protect-inputs.js';

export interface PairFlags extends OutputFlags {
  readonly first?: string;
  readonly second?: string;
  readonly singles?: string;
}

export function addPairOptions(command: Command): Command {
  return command
    .optionsGroup('Output of pairs:')
    .addOption(new Option('-1, --first <FILE>', 'the first reads of pairs').conflicts('output'))
    .option('-2, --second <FILE>', 'their mates, in the same order')
    .option('--singles <FILE>', 'reads without a mate, which are otherwise an error')
    .optionsGroup('Options:');
}

/** `writeRecords` for a command that has `addPairOptions`. */
export async function writeRecordsOrPairs(
  source: Source,
  inputs: readonly string[],
  flags: PairFlags,
  context: CommandContext,
): Promise<void> {
  const { first, second, singles } = flags;
  if ((first ?? second ?? singles) === undefined) return writeRecords(source, inputs, flags, context);
  if (first === undefined || second === undefined) throw new UsageError('pairs need both -1 and -2');
  for (const output of [first, second, singles ?? first]) protectInputs(output, inputs, flags);
  const { writePairs } = await import('../../streams/sequences/write-pairs.js');
  const { outputFormat: format, level, jobs: threads, reference } = flags;
  const options = { format, level, threads, reference, signal: context.signal, onWarning: context.warn };
  await writePairs({ first, second, singles }, options)(source as Source<Alignment | Sequence>);
}
