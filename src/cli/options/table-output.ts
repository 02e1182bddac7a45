import { formatFromExtension, resolveFormat } from '../../formatters/registry.js';
import { UsageError } from '../../model/errors.js';
import { peekHeader } from '../../streams/peek-header.js';
import type { Source } from '../../streams/types.js';
import type { CommandContext } from '../command.js';
import { type OutputFlags, writeRecords } from './output.js';
import { protectInputs } from './protect-inputs.js';

/** Writes lines with added columns. Converting them to the format that an extension names would drop those columns. */
export async function writeTable(
  table: Source,
  inputs: readonly string[],
  flags: OutputFlags,
  context: CommandContext,
): Promise<void> {
  protectInputs(flags.output, inputs, flags);
  const { header, source } = await peekHeader(table);
  const named = flags.outputFormat ? resolveFormat(flags.outputFormat) : formatFromExtension(flags.output ?? '');
  if (named === undefined || named.kind === 'any' || named.name === header.textFormat) {
    return writeRecords(source, inputs, flags, context);
  }
  const isTable =
    named.kind === 'line' || (named.kind === 'feature' && (!flags.outputFormat || named.name.startsWith('bed')));
  if (!isTable)
    throw new UsageError(`this result is a table, which can't be written as ${named.name}. Write it as .bed or .tsv`);
  return writeRecords(source, inputs, { ...flags, outputFormat: header.textFormat }, context);
}
