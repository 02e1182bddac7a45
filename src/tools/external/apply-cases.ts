import type { PipeOptions } from '../../pipe/spec/options.js';
import { type Argument, findLast } from './parse-arguments.js';
import type { CaseCondition, Preset } from './preset.js';

/** The preset with the fields of its cases that hold. */
export function applyCases(preset: Preset, given: readonly Argument[], { chunkSize, onTimeout }: PipeOptions): Preset {
  const hasWholeContigs = chunkSize === 'contig' && onTimeout !== 'split';
  const holds = ({ options, value = '', wholeContigs = hasWholeContigs }: CaseCondition): boolean => {
    const found = findLast(given, options);
    const fits = options === undefined || (found !== undefined && new RegExp(value).test(found.value ?? ''));
    return fits && wholeContigs === hasWholeContigs;
  };
  const applied = { ...preset };
  for (const { when, ...fields } of preset.cases ?? []) {
    if (when.every(holds)) Object.assign(applied, fields, fields.shell !== undefined && { command: undefined });
  }
  return applied;
}
