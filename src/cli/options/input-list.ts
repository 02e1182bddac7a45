import type { Command } from 'commander';
import { absoluteLocation } from '../../io/location.js';
import { UsageError } from '../../model/errors.js';
import type { Warn } from '../../model/warnings.js';
import { collect } from './values.js';

export interface InputListFlags {
  readonly inputList?: string[];
}

/** Gives the option to a command that takes any number of inputs, and to no other. */
export function addInputListOption(command: Command): Command {
  if (!command.registeredArguments.some((argument) => argument.variadic && argument.name() === 'INPUT')) return command;
  return command
    .optionsGroup('Input:')
    .option('--input-list <FILE>', 'more inputs, one path or URL on each line; repeatable', collect)
    .optionsGroup('Options:');
}

/** `named` are the inputs on the command line, which these follow. */
export async function readListedInputs(
  { inputList: lists }: InputListFlags,
  named: readonly string[],
  warn: Warn,
): Promise<string[]> {
  if (lists === undefined) return [];
  if (lists.includes('-') && named.includes('-')) throw new UsageError("stdin can't be both a list and an input");
  const { readInputList } = await import('../../streams/reading/read-input-list.js');
  const perList: string[][] = [];
  for (const list of lists) perList.push(await readInputList(list));
  const listed = perList.flat();
  const seen = new Set(named.map(absoluteLocation));
  const repeat = listed.findIndex((input) => seen.size === seen.add(absoluteLocation(input)).size);
  if (repeat >= 0) warn(`input ${repeat + 1} of --input-list was named before, and is read twice`);
  return listed;
}
