import { resolve } from 'node:path';
import { InvalidArgumentError } from 'commander';
import { UsageError } from '../../model/errors.js';
import type { CollectOption } from '../../pipe/spec/options.js';
import type { InputFlags } from './input.js';
import { protectInputs } from './protect-inputs.js';

const SPELLING = /^([^=]+)=(.+?)(?::(start|clip|all|sum=[^:/]*))?$/s;

/** Parses `NAME=FILE[:HOW]`. */
export function addCollected(text: string, earlier: readonly CollectOption[] = []): CollectOption[] {
  const [, name, file, how] = SPELLING.exec(text) ?? [];
  // A mistyped HOW would become part of the file's name.
  if (name === undefined || (how === undefined && /:[^/.]*$/.test(file))) {
    throw new InvalidArgumentError('It must be NAME=FILE or NAME=FILE:HOW, where HOW is start, clip, all or sum=LIST.');
  }
  return [...earlier, { name, file, how: how as CollectOption['how'] }];
}

/** Refuses a collected file that is an input, or the report. */
export function protectFromCollected(
  files: readonly string[],
  inputs: readonly string[],
  flags: InputFlags & { readonly report?: string },
): void {
  for (const file of files) {
    protectInputs(file, inputs, flags);
    if (flags.report !== undefined && resolve(flags.report) === resolve(file)) {
      throw new UsageError(`${file}: the report would replace a collected file. Give it another name`);
    }
  }
}
