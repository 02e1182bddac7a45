import { fstatSync, type Stats, statSync } from 'node:fs';
import { UsageError } from '../../model/errors.js';
import type { InputFlags } from './input.js';

/** Refuses an output that is one of the inputs, under any name. */
export function protectInputs(output: string | undefined, inputs: readonly string[], flags: InputFlags = {}): void {
  const target = statOf(output ?? '-', 1);
  if (!target?.isFile() && !target?.isDirectory()) return;
  const { reference, aliases, regionsFile = [], exclude = [], inputList = [] } = flags;
  for (const input of [...inputs, reference, aliases, ...regionsFile, ...exclude, ...inputList]) {
    const stats = input === undefined ? undefined : statOf(input, 0);
    if (stats?.ino === target.ino && stats.dev === target.dev) {
      throw new UsageError(`${output ?? input}: the output would replace an input. Write to another name`);
    }
  }
}

function statOf(path: string, standardDescriptor: number): Stats | undefined {
  try {
    return path === '-' ? fstatSync(standardDescriptor) : statSync(path);
  } catch {
    return undefined;
  }
}
