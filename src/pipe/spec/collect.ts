import { extname, isAbsolute, resolve } from 'node:path';
import { formatFromExtension } from '../../formatters/registry.js';
import { quote, UsageError } from '../../model/errors.js';
import type { Header } from '../../model/record.js';
import type { CollectOption, PipeOptions } from './options.js';
import { KEEP_MODES } from './options.js';
import type { Plan } from './plan.js';
import type { Collected, Settings } from './settings.js';
import { DEFAULT_FLANK, hasPositions, isOrdered } from './settings.js';
import { resolveTableSettings, spellSum } from './table-settings.js';

// A run has one main output, and may collect more. Each is checked and gathered under a plan of its own.

/** Checks `collect`, and adds it to the settings of the main output. `input` is absent until it has been opened. */
export function withCollected(
  settings: Settings,
  { collect = [], flank }: PipeOptions,
  input: Header | undefined,
): Settings {
  checkCollectOptions(collect);
  if (collect.length === 0) return settings;
  const hasRegions = settings.chunkRecords === undefined && (input === undefined || isOrdered(input));
  const collected = collect.map((option) => resolveCollected(option, hasRegions));
  const needsFlank = typeof flank !== 'number' && collected.some(({ keep }) => keep === 'start');
  return {
    ...settings,
    flank: needsFlank ? DEFAULT_FLANK : settings.flank,
    collect: collected,
    collectTo: collect.map(({ file }) => resolve(file)),
  };
}

export function checkCollectOptions(collect: readonly CollectOption[]): void {
  if (
    !Array.isArray(collect) ||
    !collect.every((option) => [option?.name, option?.file].every((text) => text && typeof text === 'string'))
  ) {
    throw new UsageError("collect must be a list such as [{ name: 'c.summary', file: 'summary.txt', how: 'sum=2-' }]");
  }
  for (const [at, { name, file }] of collect.entries()) {
    if (isAbsolute(name) || name.split('/').includes('..')) {
      throw new UsageError(`--collect ${quote(name)}: give the file's name within {scratch}, such as counts.summary`);
    }
    if (file === '-') throw new UsageError(`--collect ${quote(name)} needs a file, since stdout is the main output's`);
    if (collect.findIndex((other) => resolve(other.file) === resolve(file)) < at) {
      throw new UsageError(`${file}: two --collect options name it. Give each a file of its own`);
    }
  }
}

function resolveCollected({ name, file, how, reduce }: CollectOption, hasRegions: boolean): Collected {
  if (reduce !== undefined) {
    if (how !== undefined) throw new UsageError(`collect ${quote(name)}: give how or reduce, not both`);
    return { name, keep: 'all', expect: 'lines', reduce: resolveTableSettings({ reduce }, 'lines').reduce };
  }
  if (how?.startsWith('sum=')) return { name, keep: 'all', expect: 'lines', sum: spellSum(how.slice('sum='.length)) };
  const format = formatFromExtension(name) ?? (extname(name) === '' ? formatFromExtension(file) : undefined);
  const isPlaced = format !== undefined && format.kind !== 'any' && hasPositions(format.kind);
  const keep = KEEP_MODES.find((mode) => mode === (how ?? (isPlaced && hasRegions ? 'start' : 'all')));
  if (keep === undefined)
    throw new UsageError(
      `--collect ${quote(name)}: HOW is start, clip, all or sum=LIST, and not ${quote(String(how))}`,
    );
  if (keep !== 'all' && !hasRegions) {
    throw new UsageError(
      `--collect ${quote(name)}: ${keep} needs regions, and these chunks are cut by records. Use all`,
    );
  }
  // Many a table begins as BED does.
  const isText = keep === 'all' && (format?.kind === 'line' || (format === undefined && extname(name) !== ''));
  return { name, keep, expect: isText ? 'lines' : undefined };
}

/** The main output's plan first. */
export function listOutputPlans(plan: Plan): Plan[] {
  const { settings } = plan;
  const { collect = [] } = settings;
  const unshared = { expect: undefined, sum: undefined, columns: undefined, headerLines: undefined, reduce: undefined };
  const hasFlanks = toCutSettings(settings).keep !== 'all';
  const withFlank = (own: Settings): Settings => (own.keep === 'all' && hasFlanks ? { ...own, flank: 0 } : own);
  return [
    { ...plan, settings: withFlank(settings) },
    ...collect.map(({ keep, expect, sum, reduce }, collected) => ({
      ...plan,
      collected,
      settings: withFlank({ ...settings, ...unshared, keep, expect, sum, reduce }),
    })),
  ];
}

/** The settings by which chunks are cut: with flanks if any output is kept by position. */
export function toCutSettings(settings: Settings): Settings {
  if (settings.collect === undefined) return settings;
  const keep = [settings, ...settings.collect].find((output) => output.keep !== 'all')?.keep ?? 'all';
  return { ...settings, keep };
}

/** Absent for the main output. */
export function nameOfOutput({ settings, collected }: Plan): string | undefined {
  return collected === undefined ? undefined : settings.collect?.[collected].name;
}
