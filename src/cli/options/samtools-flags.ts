import { existsSync } from 'node:fs';
import { type Command, Option } from 'commander';
import { hasGzipExtension } from '../../formatters/extensions.js';
import { formatFromExtension } from '../../formatters/registry.js';
import { UsageError } from '../../model/errors.js';
import type { Header } from '../../model/record.js';
import type { OutputFlags } from './output.js';
import { collect, wholeNumber } from './values.js';

export interface SamtoolsFlags extends OutputFlags {
  readonly headerOnly?: boolean;
  readonly h?: boolean;
  readonly H?: boolean;
  readonly L?: string[];
  readonly threads?: number;
}

export function addSamtoolsOptions(command: Command): Command {
  const format = (flag: string, name: string): Option =>
    new Option(`${flag}, --${name}`, `-O ${name}`).implies({ outputFormat: name });
  return command
    .helpOption('--help')
    .optionsGroup("In samtools' spelling:")
    .option('-h', 'with the header, as is the default')
    .option('-H', '--header-only')
    .addOption(format('-b', 'bam').conflicts('cram'))
    .addOption(format('-C', 'cram'))
    .option('-L <FILE>', '-R FILE', collect)
    .option('-@, --threads <N>', 'threads beside the main one: -j N+1', wholeNumber())
    .addOption(new Option('-S').hideHelp())
    .optionsGroup('Options:');
}

/** Puts samtools' spellings into lociflow's, regions after the input included. */
export function translateSamtoolsFlags<Flags extends SamtoolsFlags>(
  words: readonly string[],
  flags: Flags,
): [string[], Flags] {
  const isInput = (word: string, index: number): boolean => index === 0 || looksLikeInput(word);
  const join = (...lists: (string[] | undefined)[]): string[] | undefined =>
    lists.some((list) => list?.length) ? lists.flatMap((list) => list ?? []) : undefined;
  const translated = {
    region: join(
      flags.region,
      words.filter((word, index) => !isInput(word, index)),
    ),
    regionsFile: join(flags.regionsFile, flags.L),
    headerOnly: flags.headerOnly ?? flags.H,
    jobs: flags.jobs ?? (flags.threads === undefined ? undefined : flags.threads + 1),
  };
  return [words.filter(isInput), { ...flags, ...translated }];
}

/** A mistyped file name must fail as a missing file, and not pass for a contig without records. */
function looksLikeInput(word: string): boolean {
  const hasExtension = formatFromExtension(word) !== undefined || hasGzipExtension(word);
  return word === '-' || word.includes('/') || hasExtension || existsSync(word);
}

/** bcftools gives these letters other meanings, so on variants either reading would surprise someone. */
export function refuseClashes({ h, H }: SamtoolsFlags, header: Header): void {
  if (header.kind !== 'variant' || !(h || H)) return;
  throw new UsageError(
    `${h ? '-h' : '-H'} means one thing to samtools and another to bcftools. Give --header-only or --no-header`,
  );
}
